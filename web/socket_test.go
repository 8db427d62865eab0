package web

import (
	"maps"
	"net/http"
	"net/http/httptest"
	"runtime/pprof"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"fixlab/core"
)

// A client is a page without a browser.
type client struct {
	t     *testing.T
	conn  *websocket.Conn
	id    int
	parts map[string]string
}

func socketOf(site *httptest.Server) string {
	return "ws" + strings.TrimPrefix(site.URL, "http") + "/ws"
}

func dial(t *testing.T, site *httptest.Server) *client {
	conn, response, err := websocket.DefaultDialer.Dial(socketOf(site), http.Header{"Origin": {site.URL}})
	if err != nil {
		t.Fatal(err)
	}
	response.Body.Close()
	t.Cleanup(func() { conn.Close() })
	return &client{t: t, conn: conn, parts: map[string]string{}}
}

// until sends a message, and returns the first frame after it that passes the test.
func (c *client) until(m message, done func(frame) bool) frame {
	c.t.Helper()
	c.id++
	m.ID = c.id
	if err := c.conn.WriteJSON(m); err != nil {
		c.t.Fatal(err)
	}
	for {
		var f frame
		_ = c.conn.SetReadDeadline(time.Now().Add(time.Minute))
		if err := c.conn.ReadJSON(&f); err != nil {
			c.t.Fatal(err)
		}
		maps.Copy(c.parts, f.Parts)
		if f.Kind == "frame" && f.ID == c.id && done(f) {
			return f
		}
	}
}

func (c *client) send(m message) frame {
	c.t.Helper()
	return c.until(m, func(f frame) bool { return !f.Running })
}

func opening(program, query, view string, step int) message {
	return message{Do: "open", State: state{Program: program, Query: query, position: position{View: view, Step: step}}}
}

func TestAForeignOriginIsRefused(t *testing.T) {
	site := start(t, nil)
	for _, origin := range []string{"https://example.org", "null", site.URL + "0"} {
		_, response, err := websocket.DefaultDialer.Dial(socketOf(site), http.Header{"Origin": {origin}})
		if err == nil || response.StatusCode != http.StatusForbidden {
			t.Fatalf("%s: %v", origin, err)
		}
		response.Body.Close()
	}
}

const chain = "anc(X, Y) :- anc(X, Z), par(Z, Y).\nanc(X, Y) :- par(X, Y).\npar(a, b). par(b, c). par(c, d)."

func TestMoves(t *testing.T) {
	c := dial(t, start(t, nil))
	c.send(opening(chain, "", "", 0))
	for _, move := range []struct {
		to         string
		step, line int
	}{
		{"back", 0, 0}, {"next", 1, 3}, {"next-round", 3, 3}, {"next-round", 6, 2}, {"next", 7, 1},
		{"back-round", 6, 2}, {"last", 10, 0}, {"next", 10, 0}, {"first", 0, 0},
	} {
		f, line := c.send(message{Do: "move", To: move.to}), 0
		if len(f.Sources) > 0 {
			line = f.Sources[0].Line
		}
		if f.Step != move.step || line != move.line {
			t.Fatalf("%s: step %d on line %d, want %d on %d", move.to, f.Step, line, move.step, move.line)
		}
	}
}

func TestAStepLooksTheSameHoweverItIsReached(t *testing.T) {
	site := start(t, func(c *Config) { c.Limits.Steps = 300 })
	for _, view := range core.Views("horn") {
		direct, roundabout := dial(t, site), dial(t, site)
		direct.send(opening(chain, "anc(X, Y)", view.Name, 9))
		roundabout.send(opening(chain, "anc(X, Y)", view.Name, lastStep))
		end := roundabout.parts["picture"]
		roundabout.send(message{Do: "seek", Step: 9})
		if !maps.Equal(direct.parts, roundabout.parts) || end == direct.parts["picture"] {
			t.Errorf("%s: step 9 depends on the way there, or looks like the end", view.Name)
		}
	}
}

func TestContinueGoesOnToTheMostSteps(t *testing.T) {
	c := dial(t, start(t, func(c *Config) { c.Limits.Steps, c.MaxSteps = 100, 250 }))
	f := c.send(opening("p :- p.", "p", "sld", lastStep))
	for _, want := range []int{100, 200, 250, 250} {
		if offered := strings.Contains(c.parts["outcome"], "Continue"); f.Step != want || offered != (want < 250) {
			t.Fatalf("at step %d, want %d: %s", f.Step, want, c.parts["outcome"])
		}
		f = c.send(message{Do: "continue"})
	}
	if f := c.send(opening("p :- p.", "p", "sld", 180)); f.Step != 180 {
		t.Errorf("a link beyond the first limit opens at step %d", f.Step)
	}
}

// silent works for ever within one step.
const silent = "d(0). d(1). d(2). d(3). d(4). d(5). d(6). d(7).\np :- d(A), d(B), d(C), d(D), d(E), d(F), d(G), d(H), d(I), d(J), d(K), d(L), d(M)."

func engines() int {
	var dump strings.Builder
	_ = pprof.Lookup("goroutine").WriteTo(&dump, 2)
	return strings.Count(dump.String(), "core.(*Run).work(")
}

func TestStopAndClosingReachIntoAStep(t *testing.T) {
	c := dial(t, start(t, func(c *Config) { c.Limits.Time = 0 }))
	running := func(f frame) bool { return f.Running }
	c.until(opening(silent, "", "", lastStep), running)
	c.send(message{Do: "stop"})
	if !strings.Contains(c.parts["outcome"], "Stopped by you") {
		t.Error(c.parts["outcome"])
	}
	c.until(message{Do: "continue"}, running)
	if engines() == 0 {
		t.Fatal("no engine is running")
	}
	c.conn.Close()
	for deadline := time.Now().Add(time.Minute); engines() > 0; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the run outlives its socket")
		}
	}
}
