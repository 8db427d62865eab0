package socket_test

import (
	"encoding/json"
	"maps"
	"net/http"
	"runtime/pprof"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"fixlab/core"
	"fixlab/internal/stepper"
	"fixlab/web"
	"fixlab/web/internal/pages"
	"fixlab/web/internal/socket"
	"fixlab/web/internal/webtest"
)

func TestAForeignOriginIsRefused(t *testing.T) {
	site := webtest.Start(t, nil)
	for _, origin := range []string{"https://example.org", "null", site.URL + "0"} {
		_, response, err := websocket.DefaultDialer.Dial(site.SocketURL(), http.Header{"Origin": {origin}})
		if err == nil || response.StatusCode != http.StatusForbidden {
			t.Fatalf("%s: %v", origin, err)
		}
		response.Body.Close()
	}
}

func TestMoves(t *testing.T) {
	c := webtest.Dial(t, webtest.Start(t, nil))
	c.Send(webtest.Opening(webtest.Chain, "", "", 0))
	for _, move := range []struct {
		to         string
		step, line int
	}{
		{"back", 0, 0}, {"next", 1, 3}, {"next-round", 3, 3}, {"next-round", 6, 2}, {"next", 7, 1},
		{"back-round", 6, 2}, {"last", 10, 0}, {"next", 10, 0}, {"first", 0, 0},
	} {
		f := c.Send(socket.Message{Do: "move", To: move.to})
		line := 0
		if len(f.Sources) > 0 {
			line = f.Sources[0].Line
		}
		if f.Step != move.step || line != move.line {
			t.Fatalf("%s: step %d on line %d, want %d on %d", move.to, f.Step, line, move.step, move.line)
		}
	}
}

func TestAStepLooksTheSameHoweverItIsReached(t *testing.T) {
	site := webtest.Start(t, func(c *web.Config) { c.Limits.Steps = 60 })
	for _, view := range core.Views("horn") {
		query := "anc(X, Y)"
		if view.Name == "unify" {
			query = "[A, B, C] = [B, C, a]"
		}
		direct, roundabout := webtest.Dial(t, site), webtest.Dial(t, site)
		last := roundabout.Send(webtest.Opening(webtest.Chain, query, view.Name, stepper.End)).Last
		step := min(9, last-2)
		direct.Send(webtest.Opening(webtest.Chain, query, view.Name, step))
		end := roundabout.Parts["picture"]
		roundabout.Send(socket.Message{Do: "seek", Step: step})
		if !maps.Equal(direct.Parts, roundabout.Parts) || end == direct.Parts["picture"] {
			t.Errorf("%s: step %d depends on the way there, or looks like the end", view.Name, step)
		}
	}
}

func TestContinueGoesOnToTheMostSteps(t *testing.T) {
	c := webtest.Dial(t, webtest.Start(t, func(c *web.Config) {
		c.Limits.Steps = 100
		c.MaxSteps = 250
	}))
	f := c.Send(webtest.Opening("p :- p.", "p", "sld", stepper.End))
	for _, want := range []int{100, 200, 250, 250} {
		if offered := strings.Contains(c.Parts["outcome"], "Continue"); f.Step != want || offered != (want < 250) {
			t.Fatalf("at step %d, want %d: %s", f.Step, want, c.Parts["outcome"])
		}
		f = c.Send(socket.Message{Do: "continue"})
	}
	if f := c.Send(webtest.Opening("p :- p.", "p", "sld", 180)); f.Step != 180 {
		t.Errorf("a link beyond the first limit opens at step %d", f.Step)
	}
}

// engines counts the runs that have begun and are not closed.
func engines() int {
	var dump strings.Builder
	_ = pprof.Lookup("goroutine").WriteTo(&dump, 2)
	return strings.Count(dump.String(), "core.(*Run).work(")
}

func TestStopAndClosingReachIntoAStep(t *testing.T) {
	c := webtest.Dial(t, webtest.Start(t, func(c *web.Config) { c.Limits.Time = 0 }))
	running := func(f pages.Frame) bool { return f.Running }
	c.Until(webtest.Opening(webtest.Silent, "", "", stepper.End), running)
	c.Send(socket.Message{Do: "stop"})
	if !strings.Contains(c.Parts["outcome"], "Stopped by you") {
		t.Error(c.Parts["outcome"])
	}
	c.Until(socket.Message{Do: "continue"}, running)
	if engines() == 0 {
		t.Fatal("no engine is running")
	}
	c.Conn.Close()
	webtest.Eventually(t, "the run ends with its socket", func() bool { return engines() == 0 })
}

func TestWhatARunFindsJoinsTheMessages(t *testing.T) {
	c := webtest.Dial(t, webtest.Start(t, nil))
	c.Tell(webtest.Opening("n(0). p(X) :- n(Y), X is 1 / Y.", "p(X)", "", stepper.End))
	if list := awaitReport(t, c, "zero"); !strings.Contains(list.HTML, "zero") {
		t.Error(list.HTML)
	}
	second := webtest.Opening("p(a).", "p(X)", "compare", stepper.End)
	second.State.System = "hh"
	second.State.Inputs = map[string]string{"other": "p(a"}
	c.Tell(second)
	if list := awaitReport(t, c, "In the second program"); list.Diagnostics[0].Input != "other" || !strings.Contains(list.HTML, "other") {
		t.Errorf("%+v", list)
	}
	c.Await(func(webtest.Reply) bool {
		return strings.Contains(c.Parts["outcome"], "An error in the second program")
	})
}

// awaitReport waits for the next report that holds a text.
func awaitReport(t *testing.T, c *webtest.Client, text string) (report pages.Report) {
	r := c.Await(func(r webtest.Reply) bool { return r.Kind == "checked" && strings.Contains(r.Raw, text) })
	if err := json.Unmarshal([]byte(r.Raw), &report); err != nil {
		t.Fatal(err)
	}
	return report
}
