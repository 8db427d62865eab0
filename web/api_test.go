package web_test

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"fixlab/content"
	"fixlab/core"
	"fixlab/web"
	"fixlab/web/internal/webtest"
)

func TestAPI(t *testing.T) {
	site := webtest.Start(t, func(c *web.Config) {
		c.Limits.Steps = 10
		c.MaxSteps = 100
		c.Limits.ProgramBytes = 1000
	})
	const nat = `"program": "n(0). n(s(X)) :- n(X).", "query": "n(X)", "view": "sld"`
	for _, c := range []struct {
		method, body  string
		code, answers int
		has           string
	}{
		{"POST", `{"program": "p(a).", "query": "p(X)"}`, 200, 1, `"status":"complete"`},
		{"POST", `{` + nat + `}`, 200, 5, `"limit":"steps"`},
		{"POST", `{` + nat + `, "steps": 0, "timeout": "5s"}`, 200, 50, `"limit":"steps"`},
		{"POST", `{` + nat + `, "steps": 5000, "timeout": 5}`, 200, 50, `"limit":"steps"`},
		{"POST", `{` + nat + `, "answers": 2}`, 200, 2, `"limit":"answers"`},
		{"POST", `{"program": "p(a)"}`, 200, 0, "full stop"},
		{"POST", `{"program": "p.", "view": "nope"}`, 200, 0, "no view"},
		{"POST", `{"program": "` + strings.Repeat(" ", 1001) + `"}`, 200, 0, "limit on program text"},
		{"POST", `{"program": "` + strings.Repeat(" ", 100_000) + `"}`, 413, 0, "limit on program text"},
		{"POST", `{"steps": -1}`, 400, 0, "steps"},
		{"POST", `{"timeout": "soon"}`, 400, 0, "timeout"},
		{"POST", `[1]`, 400, 0, "not an object"},
		{"POST", `p(a).`, 400, 0, "JSON"},
		{"GET", ``, 405, 0, "POST"},
	} {
		code, text := webtest.Fetch(t, c.method, site.URL+"/api/run", c.body)
		var result core.Result
		if err := json.Unmarshal([]byte(text), &result); err != nil || code != c.code || len(result.Answers) != c.answers || !strings.Contains(text, c.has) {
			t.Errorf("%.60s: %d %.300s", c.body, code, text)
		}
	}
}

func TestUntracedPrologHasStepsOfItsOwn(t *testing.T) {
	site := webtest.Start(t, func(c *web.Config) {
		c.Limits = c.Limits.WithSteps(10, 5_000)
		c.MaxSteps = 100
	})
	for request, want := range map[string]string{
		`"query": "between(1, 1000, X), X > 999"`:                  `"status":"complete"`,
		`"query": "between(1, 1000, X), X > 999", "steps": 0`:      `"status":"complete"`,
		`"query": "between(1, 1000, X), X > 999", "steps": 10`:     `"limit":"steps"`,
		`"query": "between(1, 9000, X), X > 999", "steps": 100000`: `"limit":"steps"`,
	} {
		if _, text := webtest.Fetch(t, "POST", site.URL+"/api/run", "{"+request+"}"); !strings.Contains(text, want) {
			t.Errorf("%s: %.300s", request, text)
		}
	}
}

func TestDeepJSONIsRefused(t *testing.T) {
	site := webtest.Start(t, nil)
	deep := `{"x": ` + strings.Repeat("[", 100_000)
	if code, text := webtest.Fetch(t, "POST", site.URL+"/api/run", deep); code != http.StatusBadRequest || !strings.Contains(text, "depth") {
		t.Error(code, text)
	}
	library, _ := content.BuiltIn()
	exercise := library.Lessons.Find("two-ways").Exercises()[0]
	if code, text := webtest.Fetch(t, "POST", site.URL+"/lessons/two-ways/"+exercise.ID, deep); code != http.StatusBadRequest {
		t.Error(code, text)
	}
	c := webtest.Dial(t, site)
	_ = c.Conn.WriteMessage(websocket.TextMessage, []byte(deep))
	if reason := c.Closed(); !strings.Contains(reason, "not one of fixlab's messages") {
		t.Error(reason)
	}
}

func TestTheServerOutlivesALongSum(t *testing.T) {
	site := webtest.Start(t, func(c *web.Config) { c.Limits.Time = 0 })
	for _, terms := range []int{350_000, 2} {
		request := `{"query": "X is 1` + strings.Repeat("+1", terms-1) + `"}`
		code, text := webtest.Fetch(t, "POST", site.URL+"/api/run", request)
		if want := `"answers":["X = ` + strconv.Itoa(terms) + `"]`; code != http.StatusOK || !strings.Contains(text, want) {
			t.Errorf("%d terms: %d %.200s", terms, code, text)
		}
	}
}
