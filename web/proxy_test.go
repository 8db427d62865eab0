package web_test

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/gorilla/websocket"

	"fixlab/web"
	"fixlab/web/internal/webtest"
)

func TestEveryAddressIsUnderTheBasePath(t *testing.T) {
	site := webtest.Start(t, func(c *web.Config) { c.PublicURL = "https://Campus.example:443/logic/lab/" })
	address := regexp.MustCompile(` (?:href|src|action|data-root)="(/[^"]*)"`)
	for _, path := range []string{"", "/", "/play", "/embed", "/examples", "/lessons", "/lessons/two-ways", "/join", "/join?code=abcd2345", "/nope"} {
		if strings.Contains(path, "?") {
			response := webtest.Get(site, "/logic/lab"+path)
			path = strings.TrimPrefix(response.Header().Get("Location"), "/logic/lab")
		}
		code, page := webtest.Fetch(t, "GET", site.URL+"/logic/lab"+path, "")
		found := address.FindAllStringSubmatch(page, -1)
		if (code == 200) == (path == "/nope") || len(found) == 0 {
			t.Errorf("%s: %d, with %d addresses", path, code, len(found))
		}
		for _, match := range found {
			if !strings.HasPrefix(match[1], "/logic/lab/") {
				t.Errorf("%s leads to %s", path, match[1])
			}
		}
	}
	for origin, want := range map[string]int{"https://campus.example": 101, "http://campus.example": 403, site.URL: 403} {
		conn, response, _ := websocket.DefaultDialer.Dial(site.SocketURL(), http.Header{"Origin": {origin}})
		response.Body.Close()
		if response.StatusCode != want {
			t.Errorf("%s: %d", origin, response.StatusCode)
		}
		if conn != nil {
			conn.Close()
		}
	}
}

func TestABadPublicURLIsRefused(t *testing.T) {
	for _, public := range []string{"host/base", "ftp://host", "https://", "https://host/a?b", "https://u:p@host", "https://host/../a", `https://host/a"b`} {
		if _, err := web.New(web.Config{PublicURL: public}); err == nil {
			t.Errorf("%s is accepted", public)
		}
	}
}

func TestOnlyEmbedMayBeFramed(t *testing.T) {
	site := webtest.Start(t, nil)
	nonces := map[string]bool{}
	for _, path := range []string{"/", "/play", "/embed?example=append", "/embed/x", "/join/ABCD-2345", "/api/run"} {
		response := webtest.Get(site, path)
		policy := response.Header().Get("Content-Security-Policy")
		nonce := regexp.MustCompile(`nonce-\w+`).FindString(policy)
		if strings.Contains(policy, "frame-ancestors 'none'") == strings.HasPrefix(path, "/embed?") || strings.Contains(policy, "unsafe-inline") || nonces[nonce] {
			t.Errorf("%s: %s", path, policy)
		}
		nonces[nonce] = true
	}
}

func TestRedirectsKeepTheBasePath(t *testing.T) {
	log := webtest.CaptureLog(t)
	site := webtest.Start(t, func(c *web.Config) { c.PublicURL = "https://campus.example/logic/lab" })
	for from, want := range map[string]string{
		"/logic/lab//play?example=append": "/logic/lab/play?example=append",
		"/logic/lab/lessons/../play":      "/logic/lab/play",
		"/logic/lab/./join//ABCD-2345":    "/logic/lab/join/ABCD-2345",
		"/logic/lab/../../play":           "/logic/lab/play",
		"/logic/lab//":                    "/logic/lab/",
		"/logic/lab/images":               "/logic/lab/images/",
		"/logic/lab/static/ABCD-2345":     "/logic/lab/static/ABCD-2345/",
		"/logic/lab/join?code=abcd2345":   "/logic/lab/join/ABCD-2345",
		"//logic/lab/play":                "/logic/lab/play",
		"/logic//lab/play":                "/logic/lab/play",
		"/x/../logic/lab/play":            "/logic/lab/play",
		// These come from a proxy that strips the base path.
		"//play":              "/logic/lab/play",
		"/images":             "/logic/lab/images/",
		"/join?code=abcd2345": "/logic/lab/join/ABCD-2345",
	} {
		response := webtest.Get(site, "http://campus.example"+from)
		to, body := response.Header().Get("Location"), response.Body.String()
		if to != want || body != "" && !strings.Contains(body, `"`+want+`"`) {
			t.Errorf("%s leads to %q, with the body %q", from, to, body)
		}
	}
	if _, metrics := webtest.Fetch(t, "GET", site.URL+"/metrics", ""); strings.Contains(metrics+log.String(), "ABCD") {
		t.Error("a code is told:", metrics, log)
	}
}
