package web

import (
	"encoding/json"
	"maps"
	"net"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"fixlab/web/internal/room"
)

var secret = strings.Repeat("5e", 32)

// A heard message is any that the server sends.
type heard struct {
	frame
	Code, Text, Invitation string
	Followers              int
	raw                    string
}

func (c *client) tell(m message) {
	c.t.Helper()
	if err := c.conn.WriteJSON(m); err != nil {
		c.t.Fatal(err)
	}
}

func (c *client) await(wanted func(heard) bool) heard {
	c.t.Helper()
	for {
		_ = c.conn.SetReadDeadline(time.Now().Add(time.Minute))
		_, data, err := c.conn.ReadMessage()
		h := heard{raw: string(data)}
		if err != nil || json.Unmarshal(data, &h) != nil || strings.Contains(h.raw, secret) {
			c.t.Fatalf("%v: %.200s", err, data)
		}
		maps.Copy(c.parts, h.Parts)
		if wanted(h) {
			return h
		}
	}
}

// closed returns the code and the reason with which the server hangs up.
func (c *client) closed() string {
	_ = c.conn.SetReadDeadline(time.Now().Add(time.Minute))
	for {
		if _, _, err := c.conn.ReadMessage(); err != nil {
			return err.Error()
		}
	}
}

func presenting(t *testing.T, site *httptest.Server, step int) (c *client, code string) {
	c = dial(t, site)
	c.send(opening(chain, "", "", step))
	c.tell(message{Do: "present", Secret: secret, Clock: uint64(time.Now().UnixMilli())})
	return c, c.await(func(h heard) bool { return h.Kind == "room" }).Code
}

func following(t *testing.T, site *httptest.Server, code string) *client {
	c := dial(t, site)
	c.tell(message{Do: "follow", Code: code})
	return c
}

func (c *client) sees(step int) {
	c.t.Helper()
	c.await(func(h heard) bool { return h.Room != "waiting" && h.Step == step && !h.Running })
}

func (c *client) roomIs(status string) {
	c.t.Helper()
	c.await(func(h heard) bool { return h.Room == status })
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never true:", what)
		}
	}
}

func inside(site *httptest.Server) *server { return site.Config.Handler.(*Site).server }

func kill(site *httptest.Server) {
	site.Config.Handler.(*Site).Close()
	site.Close()
}

func TestFollowersSeeWhatThePresenterSees(t *testing.T) {
	site := start(t, func(c *Config) { c.Limits.Steps = 50 })
	presenter, code := presenting(t, site, 2)
	early := following(t, site, strings.ToLower(code))
	early.sees(2)
	for _, m := range []message{
		{Do: "move", To: "next"}, {Do: "show", Drawer: drawer{Pane: "rule"}}, {Do: "move", To: "last"},
		opening(chain, "anc(a, X)", "sld", lastStep), {Do: "continue"}, {Do: "seek", Step: 70},
		opening(chain, "anc(a, X)", "sld", lastStep), opening("p(", "", "", 0), opening("q(z).", "q(X)", "", lastStep),
	} {
		want, late := presenter.send(m), following(t, site, code)
		for _, f := range []*client{early, late} {
			f.await(func(h heard) bool { return h.Position == want.Position && h.Last == want.Last && !h.Running })
			for _, part := range []string{"picture", "sentence", "drawer", "outcome", "answers"} {
				if f.parts[part] != presenter.parts[part] {
					t.Fatalf("after %+v a follower has another %s:\n%.300s\n%.300s", m, part, f.parts[part], presenter.parts[part])
				}
			}
		}
	}
	presenter.until(opening(silent, "", "", lastStep), func(f frame) bool { return f.Running })
	presenter.send(message{Do: "stop"})
	early.await(func(heard) bool { return strings.Contains(early.parts["outcome"], "Stopped by the presenter") })
	presenter.tell(message{Do: "end", Secret: secret})
	early.roomIs("ended")
}

func TestFollowersShareOneRun(t *testing.T) {
	site := start(t, func(c *Config) { c.Limits.Steps = 5 }) // so that engines stay alive
	presenter, code := presenting(t, site, 1)
	for range 20 {
		following(t, site, code).sees(1)
	}
	presenter.await(func(h heard) bool { return h.Followers == 20 })
	if n := engines(); n != 2 {
		t.Errorf("%d runs, want the presenter's and the room's", n)
	}
	kill(site)
	eventually(t, "all is freed", func() bool {
		rooms, _ := inside(site).hub.Status()
		return engines() == 0 && rooms == 0 && inside(site).memory.Held() == 0
	})
}

func TestOnlyTheSecretDrives(t *testing.T) {
	site := start(t, nil)
	presenter, code := presenting(t, site, 2)
	watcher, meddler := following(t, site, code), following(t, site, code)
	watcher.sees(2)
	for _, m := range []message{{Do: "seek", Step: 9}, opening("evil.", "", "", 0), {Do: "end", Secret: code}} {
		meddler.tell(m)
	}
	if reason := meddler.closed(); !strings.Contains(reason, "presenter's secret") {
		t.Error(reason)
	}
	other := dial(t, site)
	other.send(opening("evil.", "", "", 0))
	other.tell(message{Do: "present", Secret: strings.Repeat("00", 32), Code: code})
	if other.await(func(h heard) bool { return h.Kind == "room" }).Code == code {
		t.Error("another secret has the same room")
	}
	presenter.send(message{Do: "move", To: "next"})
	if h := watcher.await(func(heard) bool { return true }); h.Step != 3 || h.Room != "live" {
		t.Errorf("the next frame is %.200s", h.raw)
	}
}

func TestARoomOutlivesItsServer(t *testing.T) {
	first := start(t, nil)
	_, code := presenting(t, first, 4)
	follower := following(t, first, code)
	follower.sees(4)
	kill(first)
	if reason := follower.closed(); !strings.Contains(reason, "restarting") {
		t.Error(reason)
	}
	second := start(t, nil)
	follower = following(t, second, code)
	follower.roomIs("waiting")
	presenting(t, second, 4)
	follower.sees(4)
}

func startNATS(t *testing.T, port int) *natsserver.Server {
	return startNATSWith(t, &natsserver.Options{Host: "127.0.0.1", Port: port, NoLog: true, NoSigs: true})
}

func startNATSWith(t *testing.T, options *natsserver.Options) *natsserver.Server {
	n, err := natsserver.NewServer(options)
	if err != nil {
		t.Fatal(err)
	}
	n.Start()
	t.Cleanup(n.Shutdown)
	if !n.ReadyForConnections(time.Minute) {
		t.Fatal("NATS did not start")
	}
	return n
}

func TestALectureGoesOnWhileServersAndNATSDie(t *testing.T) {
	broker := startNATS(t, natsserver.RANDOM_PORT)
	url, port := broker.ClientURL(), broker.Addr().(*net.TCPAddr).Port
	shared := func(c *Config) { c.NATS = url }
	a, b := start(t, shared), start(t, shared)
	presenter, code := presenting(t, a, 1)
	onB := following(t, b, code)
	onB.sees(1)
	presenter.await(func(h heard) bool { return h.Followers == 1 })
	presenter.send(message{Do: "seek", Step: 2})
	onB.sees(2)

	kill(a)
	a = start(t, shared)
	onA := following(t, a, code)
	onA.sees(2) // from b, with no presenter anywhere
	presenter, _ = presenting(t, b, 3)
	onA.sees(3)
	onB.sees(3)

	broker.Shutdown()
	broker.WaitForShutdown()
	onA.roomIs("cut-off")
	presenter.send(message{Do: "seek", Step: 5})
	onB.sees(5)

	startNATS(t, port)
	onA.await(func(h heard) bool { return h.Step == 5 && h.Room == "live" })

	// The presenter comes back, to a server with no followers, only to end it.
	c := start(t, shared)
	eventually(t, "connected", func() bool { _, cutOff := inside(c).hub.Status(); return !cutOff })
	dial(t, c).tell(message{Do: "end", Secret: secret, Clock: uint64(time.Now().UnixMilli())})
	if h := onA.await(func(h heard) bool { return h.Room == "ended" }); h.Step != 5 {
		t.Errorf("the last step is lost: %.200s", h.raw)
	}
}

func TestNATSCarriesNoSecretAndIsNotTrusted(t *testing.T) {
	url := startNATS(t, natsserver.RANDOM_PORT).ClientURL()
	spy, err := nats.Connect(url, nats.NoEcho())
	if err != nil {
		t.Fatal(err)
	}
	defer spy.Close()
	all, _ := spy.SubscribeSync(">")
	_ = spy.Flush()
	site := start(t, func(c *Config) { c.NATS = url })
	eventually(t, "connected", func() bool { _, cutOff := inside(site).hub.Status(); return !cutOff })
	presenter, code := presenting(t, site, 1)
	follower := following(t, site, code)
	follower.sees(1)
	var first *nats.Msg
	for first == nil || !strings.Contains(string(first.Data), "signature") {
		first, err = all.NextMsg(time.Minute)
		if err != nil || strings.Contains(string(first.Data), secret) {
			t.Fatal(err, first)
		}
	}
	presenter.send(message{Do: "seek", Step: 2})
	follower.sees(2)
	replayed := string(first.Data)
	for _, data := range []string{
		"", "[", `{"latest":{}}`, `{"followers":-9,"has":1e99}`, replayed, strings.Replace(replayed, `"number":`, `"number":9`, 1),
		`{"from":"last","followers":700}`,
	} {
		_ = spy.Publish(first.Subject, []byte(data))
	}
	presenter.await(func(h heard) bool { return h.Followers > 700 })
	presenter.send(message{Do: "seek", Step: 3})
	if h := follower.await(func(heard) bool { return true }); h.Step != 3 {
		t.Errorf("the next frame is %.200s", h.raw)
	}
}

func TestAFollowerWhoDoesNotReadHoldsNobodyUp(t *testing.T) {
	site := start(t, func(c *Config) { c.Rate = 0 })
	presenter, code := presenting(t, site, 0)
	stuck, reading := following(t, site, code), following(t, site, code)
	_ = stuck.conn.NetConn().(*net.TCPConn).SetReadBuffer(1)
	for i := range 30 { // some megabytes in all, which no buffer takes
		program := chain + "\n%" + strings.Repeat("x", room.MostBytes/2+i)
		presenter.send(opening(program, "", "", i%10))
		reading.await(func(h heard) bool { return h.State != nil && h.State.Program == program })
	}
	if err := stuck.conn.WriteMessage(websocket.PingMessage, nil); err != nil {
		t.Error("the others got on only once it was dropped:", err)
	}
}
