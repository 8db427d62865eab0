package web

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"fixlab/content"
	"fixlab/core"
)

func start(t *testing.T, change func(*Config)) *httptest.Server {
	config := DefaultConfig()
	if change != nil {
		change(&config)
	}
	handler, err := New(config)
	if err != nil {
		t.Fatal(err)
	}
	site := httptest.NewServer(handler)
	t.Cleanup(site.Close)
	t.Cleanup(handler.Close)
	return site
}

func fetch(t *testing.T, method, address, body string) (int, string) {
	t.Helper()
	request, _ := http.NewRequestWithContext(t.Context(), method, address, strings.NewReader(body))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(text)
}

func TestPages(t *testing.T) {
	site := start(t, nil)
	for _, c := range []struct {
		path       string
		code       int
		has, lacks string
	}{
		{"/", 200, "anc(ann, bob)", "Not run"},
		{"/healthz", 200, "ok", "<"},
		{"/examples", 200, "/play?example=append", "Not run"},
		{"/lessons", 200, "/lessons/two-ways", "Not run"},
		{"/lessons/two-ways", 200, "Search tree", "Not run"},
		{"/lessons/nope", 404, "no such page", "stepper"},
		{"/play", 200, "Proved", "Not run"},
		{"/play?example=ancestors&step=4", 200, "anc(ann, bob)", "anc(bob, cy)"},
		{"/play?example=ancestors&view=sld", 200, "Stopped at the limit of 10,000 steps", "Proved"},
		{"/play?program=p(a);-p(b).", 200, "p(a);-p(b).", "damaged"},
		{"/play?program=p(a).&query=p(b)", 200, "Finite failure", "Proved"},
		{"/play?program=p(a).&view=sld", 200, `data-query="p(X)"`, "Not run"},
		{"/play?program=p(a)", 200, "A full stop is missing", "Complete"},
		{"/play?program=p(a).&step=x", 400, "damaged", "Not run"},
		{"/play?program=%25&query=100%", 400, "damaged", "ancestors"},
		{"/play?example=nope", 404, "no example called", "ancestors"},
	} {
		code, page := fetch(t, "GET", site.URL+c.path, "")
		if code != c.code || !strings.Contains(page, c.has) || strings.Contains(page, c.lacks) {
			t.Errorf("%s: %d; has %q: %v; has %q: %v", c.path, code, c.has, strings.Contains(page, c.has), c.lacks, strings.Contains(page, c.lacks))
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	site := start(t, nil)
	const name = `'</textarea></text>"><evil>'`
	for _, view := range core.Views("horn") {
		link := url.Values{"program": {name + "(" + name + ") :- q. q. " + name + " :- '<evil>'."}, "query": {name + "(X)"}, "view": {view.Name}}
		_, page := fetch(t, "GET", site.URL+"/play?"+link.Encode(), "")
		if strings.Contains(page, "<evil") || !strings.Contains(page, "&lt;evil") || strings.Contains(page, "Not run") {
			t.Errorf("%s: the name is not shown as text", view.Name)
		}
	}
}

func TestEveryExampleRunsCleanly(t *testing.T) {
	site := start(t, nil)
	library, _ := content.BuiltIn()
	for _, example := range library.Examples {
		_, page := fetch(t, "GET", site.URL+"/play?example="+example.Name, "")
		if strings.Contains(page, `class="diagnostics"`) || strings.Contains(page, "has a bug") || example.Summary == "" {
			t.Errorf("%s has a message, or no summary", example.Name)
		}
	}
}

func TestAPI(t *testing.T) {
	site := start(t, func(c *Config) { c.Limits.Steps, c.MaxSteps, c.Limits.ProgramBytes = 10, 100, 1000 })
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
		code, text := fetch(t, c.method, site.URL+"/api/run", c.body)
		var result core.Result
		if err := json.Unmarshal([]byte(text), &result); err != nil || code != c.code || len(result.Answers) != c.answers || !strings.Contains(text, c.has) {
			t.Errorf("%.60s: %d %.300s", c.body, code, text)
		}
	}
}
