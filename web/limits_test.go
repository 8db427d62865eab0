package web

import (
	"bytes"
	"context"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"fixlab/core"
	"fixlab/web/internal/fair"
	"fixlab/web/internal/room"
)

// refuses checks that a limit is named within a second.
func refuses(t *testing.T, name string, try func() string) {
	t.Helper()
	began := time.Now()
	if said := try(); !strings.Contains(said, name) {
		t.Errorf("want %q in %.400s", name, said)
	}
	if took := time.Since(began); took > time.Second {
		t.Errorf("%s: refused after %v", name, took)
	}
}

func (c *client) notice() string {
	return c.await(func(h heard) bool { return h.Kind == "notice" }).Text
}

// occupy takes every slot of a gate, until the function that it returns is called.
func occupy(t *testing.T, gate *fair.Gate, slots int) func() {
	for range slots {
		_ = gate.Enter(t.Context(), true, nil)
	}
	return func() {
		for range slots {
			gate.Leave()
		}
	}
}

func TestTheQueueIsVisibleAndBounded(t *testing.T) {
	site := start(t, func(c *Config) { c.Runs, c.Queue = 1, 2 })
	long := chain + strings.Repeat(" ", quickText)
	free := occupy(t, inside(site).long, 1)
	var waiting []*client
	for _, place := range []string{"Number 1 in the queue", "Number 2 in the queue"} {
		c := dial(t, site)
		c.until(opening(long, "", "", lastStep), func(frame) bool { return strings.Contains(c.parts["outcome"], place) })
		waiting = append(waiting, c)
	}
	const name = "the queue limit of 2 waiting runs"
	third := dial(t, site)
	refuses(t, name, func() string { third.send(opening(long, "", "", lastStep)); return third.parts["outcome"] })
	refuses(t, name, func() string {
		third.tell(message{Do: "check", State: state{Program: long}})
		return third.notice()
	})
	refuses(t, name, func() string {
		_, page := fetch(t, "GET", site.URL+"/play?program="+url.QueryEscape(long), "")
		return page
	})
	for _, program := range []string{long, silent} { // one is refused before loading, the other once it proves long
		refuses(t, name, func() string {
			_, text := fetch(t, "POST", site.URL+"/api/run", string(encode(map[string]string{"program": program})))
			return text
		})
	}
	if f := dial(t, site).send(opening(chain, "", "", lastStep)); f.Last != 10 {
		t.Error("a quick run waits behind the long ones")
	}
	free()
	for _, c := range waiting {
		c.sees(10)
	}
	if f := third.send(message{Do: "continue"}); f.Last != 10 {
		t.Error("Continue does not start a refused run")
	}
}

func TestAPageThatCannotHaveATurnLeavesItToItsSocket(t *testing.T) {
	site := start(t, func(c *Config) { c.Runs = 1 })
	defer occupy(t, inside(site).quick, 2)()
	if _, page := fetch(t, "GET", site.URL+"/play", ""); !strings.Contains(page, "Number 1 in the queue") || !strings.Contains(page, "running&#34;:true") {
		t.Errorf("%.2000s", page)
	}
}

func TestLongRunsTakeTurns(t *testing.T) {
	site := start(t, func(c *Config) { c.Runs, c.Limits.Time = 1, 0 })
	for range 3 {
		dial(t, site).until(opening(silent, "", "", lastStep), func(f frame) bool { return f.Running })
	}
	eventually(t, "one works and two wait", func() bool { in, waiting := inside(site).long.Load(); return in == 1 && waiting == 2 })
	if f := dial(t, site).send(opening(chain+strings.Repeat(" ", quickText), "", "", lastStep)); f.Last != 10 {
		t.Error("a long run does not finish beside endless ones")
	}
}

func TestTheLargestTraceGivesWayAtTheTotal(t *testing.T) {
	large, small := opening("p :- p.", "p", "sld", lastStep), opening(chain, "", "", lastStep)
	measured := start(t, nil)
	dial(t, measured).send(large)
	dial(t, measured).send(small)
	both := inside(measured).memory.Held()
	for total, fits := range map[int64]bool{both: true, both - 1: false} {
		site := start(t, func(c *Config) { c.TotalMemory = total })
		hog, student := dial(t, site), dial(t, site)
		hog.send(large)
		student.send(small)
		if !strings.Contains(student.parts["outcome"], "Complete") {
			t.Error(student.parts["outcome"])
		}
		if !fits {
			refuses(t, "the total memory limit", func() string {
				hog.await(func(h heard) bool { return h.Kind == "frame" && h.Last < 10_000 })
				return hog.parts["outcome"]
			})
			student.conn.Close()
			eventually(t, "nothing is held", func() bool { return inside(site).memory.Held() == 0 })
		}
		if f := hog.send(message{Do: map[bool]string{true: "show", false: "continue"}[fits]}); f.Last != 10_000 {
			t.Errorf("with %d bytes the large run has %d steps", total, f.Last)
		}
	}
	site := start(t, func(c *Config) { c.TotalMemory = 1 << 20 })
	refuses(t, "the total memory limit of 1 MiB", func() string {
		_, text := fetch(t, "POST", site.URL+"/api/run", `{"program": "p(a). p(f(X, Y)) :- p(X), p(Y).", "steps": 0}`)
		return text
	})
}

func TestTheLimitOnSockets(t *testing.T) {
	site := start(t, func(c *Config) { c.Sockets = 2 })
	first := dial(t, site)
	first.send(opening(chain, "", "", 0))
	dial(t, site).send(opening(chain, "", "", 0))
	refuses(t, "the limit of 2 sockets", dial(t, site).closed)
	first.conn.Close()
	eventually(t, "a place is free", func() bool { return inside(site).metrics.sockets.Load() == 1 })
	dial(t, site).send(opening(chain, "", "", 0))
}

func TestTheLimitOnMessageSize(t *testing.T) {
	site := start(t, func(c *Config) { c.Limits.ProgramBytes = 1000 })
	c, check := dial(t, site), `{"do": "check"}`
	padded := check + strings.Repeat(" ", int(inside(site).messageBytes())-len(check))
	_ = c.conn.WriteMessage(websocket.TextMessage, []byte(padded))
	c.await(func(h heard) bool { return h.Kind == "checked" })
	_ = c.conn.WriteMessage(websocket.TextMessage, []byte(padded+" "))
	refuses(t, "the limit on message size", c.closed)
}

func TestTheRateLimitDelaysAndLosesNothing(t *testing.T) {
	site := start(t, func(c *Config) { c.Rate = 5 })
	within, over := dial(t, site), dial(t, site)
	for c, moves := range map[*client]int{within: 4, over: 5} {
		c.tell(opening(chain, "", "", 0))
		for range moves {
			c.tell(message{Do: "move", To: "next"})
		}
	}
	refuses(t, "the rate limit of 5 messages a second", over.notice)
	over.sees(5)
	if h := within.await(func(h heard) bool { return h.Kind == "notice" || h.Step == 4 }); h.Step != 4 {
		t.Error("a socket pays for another at its address:", h.Text)
	}
}

func TestTheLimitOnARoomsText(t *testing.T) {
	site := start(t, nil)
	presenter, code := presenting(t, site, 0)
	program := chain + strings.Repeat(" ", room.MostBytes-len(encode(showing{State: state{Program: chain, position: position{View: "fixpoint"}}, Last: 10})))
	presenter.send(opening(program, "", "fixpoint", 0))
	following(t, site, code).await(func(h heard) bool { return h.State != nil && h.State.Program == program })
	presenter.tell(opening(program+" ", "", "fixpoint", 0))
	refuses(t, "the limit of 512 KiB on the text that a room shows", presenter.notice)
}

func TestAPanicEndsItsRunAloneAndLogsNoText(t *testing.T) {
	var log bytes.Buffer
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewJSONHandler(&log, nil)))
	site := start(t, func(c *Config) { c.Runs = 1 })
	s := inside(site)
	for range 3 { // more than there are slots
		broken := s.newSession(state{Program: silent})
		broken.work(core.Paced(context.Background(), func(int64) { panic("private text") }))
		broken.release()
		if broken.badge().title != "fixlab has a bug here" {
			t.Error(broken.badge())
		}
	}
	mux, response := http.NewServeMux(), httptest.NewRecorder()
	mux.HandleFunc("/", func(http.ResponseWriter, *http.Request) { panic("private text") })
	s.front(mux).ServeHTTP(response, httptest.NewRequest(http.MethodGet, "/", nil))
	if text := log.String(); response.Code != 500 || strings.Count(text, "a run panicked") != 4 || strings.Contains(text, "private text") {
		t.Error(response.Code, text)
	}
	if f := dial(t, site).send(opening(chain, "", "", lastStep)); f.Last != 10 {
		t.Error("the next run does not finish")
	}
	if _, text := fetch(t, "GET", site.URL+"/metrics", ""); !strings.Contains(text, "fixlab_panics_total 4\n") || !strings.Contains(text, "fixlab_frame_seconds_count 1\n") {
		t.Error(text)
	}
}
