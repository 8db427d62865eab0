package web

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"fixlab/core"
)

// large takes many polls of the meter to load, and more than a MiB.
var large = strings.Repeat("p(a, b, c). ", 5000)

// messages waits for the next list of messages that holds a text.
func (c *client) messages(text string) (list checked) {
	h := c.await(func(h heard) bool { return h.Kind == "checked" && strings.Contains(h.raw, text) })
	if err := json.Unmarshal([]byte(h.raw), &list); err != nil {
		c.t.Fatal(err)
	}
	return list
}

func TestALimitWhileLoadingIsShownAsALimit(t *testing.T) {
	site := start(t, func(c *Config) { c.Limits.Memory = 1 << 20 })
	const said = "Stopped at the memory limit of 1 MiB"
	for _, route := range []string{"/play", "/embed"} {
		_, page := fetch(t, "GET", site.URL+route+"?query=q&program="+url.QueryEscape(large), "")
		if !strings.Contains(page, said) || !strings.Contains(page, "not read to its end") || strings.Contains(page, `data-do="continue"`) {
			t.Errorf("%s does not show the limit", route)
		}
	}
	c := dial(t, site)
	c.send(opening(large, "q", "sld", lastStep))
	if outcome := c.parts["outcome"]; !strings.Contains(outcome, said) || strings.Contains(outcome, "Another view") {
		t.Error(outcome)
	}
	c.tell(message{Do: "export", Format: "svg"})
	if h := c.await(func(h heard) bool { return h.Kind == "exported" }); !strings.Contains(h.raw, "no picture") {
		t.Error(h.raw)
	}
	c.tell(message{Do: "check", State: state{Program: large}})
	c.messages("reading it stopped at the memory limit of 1 MiB")
	code, text := fetch(t, "POST", site.URL+"/api/run", string(encode(map[string]string{"program": large, "query": "q"})))
	if code != http.StatusOK || !strings.Contains(text, `"status":"limit","limit":"memory"`) {
		t.Error(code, text)
	}
}

func TestAPageThatStopsWaitingForLoadingShowsNoLimit(t *testing.T) {
	s := inside(start(t, nil)).newSession(state{Program: large})
	defer s.release()
	gone, leave := context.WithCancel(t.Context())
	leave()
	s.turn(gone)
	if !s.working() {
		t.Error(s.badge())
	}
}

func TestTheViewOfAnotherSystemGivesWay(t *testing.T) {
	polls := 0
	ctx := core.Paced(t.Context(), func(int64) { polls++ })
	cost := func(st state, likely, wantView string) int {
		polls = 0
		if p := load(ctx, st, likely, core.DefaultLimits()); p.Failed() || p.View.Name != wantView {
			t.Errorf("%q after %q: %s, %v", st.View, likely, p.View.Name, p.Diagnostics)
		}
		return polls
	}
	once, foreign := cost(state{Program: large}, "", "fixpoint"), state{Program: large, position: position{View: "net"}}
	cost(foreign, "linear", "fixpoint")
	cost(state{Program: large, position: position{View: "ground"}}, "linear", "ground")
	inferred := cost(foreign, "horn", "fixpoint")
	foreign.System = "horn"
	if given := cost(foreign, "", "fixpoint"); once == 0 || inferred != once || given != once {
		t.Errorf("one loading has %d polls, but these have %d and %d", once, inferred, given)
	}
}

func TestWhatARunFindsJoinsTheMessages(t *testing.T) {
	c := dial(t, start(t, nil))
	c.tell(opening("n(0). p(X) :- n(Y), X is 1 / Y.", "p(X)", "", lastStep))
	if list := c.messages("zero"); !strings.Contains(list.HTML, "zero") {
		t.Error(list.HTML)
	}
	second := opening("p(a).", "p(X)", "compare", lastStep)
	second.State.System, second.State.Inputs = "hh", map[string]string{"other": "p(a"}
	c.tell(second)
	if list := c.messages("In the second program"); list.Diagnostics[0].Input != "other" || !strings.Contains(list.HTML, "other") {
		t.Errorf("%+v", list)
	}
	c.await(func(heard) bool { return strings.Contains(c.parts["outcome"], "An error in the second program") })
}

func TestTheLimitOnNestingHasItsWords(t *testing.T) {
	if got := explained("nesting", "There may be more."); got != "The term or proof is nested too deeply. There may be more." {
		t.Error(got)
	}
}

func TestDeepJSONIsRefused(t *testing.T) {
	site := start(t, nil)
	deep := `{"x": ` + strings.Repeat("[", 100_000)
	if code, text := fetch(t, "POST", site.URL+"/api/run", deep); code != http.StatusBadRequest || !strings.Contains(text, "depth") {
		t.Error(code, text)
	}
	lesson := inside(site).library.Lessons.Find("two-ways")
	if code, text := fetch(t, "POST", site.URL+"/lessons/"+progressKey(lesson, lesson.Exercises()[0]), deep); code != http.StatusBadRequest {
		t.Error(code, text)
	}
	c := dial(t, site)
	_ = c.conn.WriteMessage(websocket.TextMessage, []byte(deep))
	if reason := c.closed(); !strings.Contains(reason, "not one of fixlab's messages") {
		t.Error(reason)
	}
}
