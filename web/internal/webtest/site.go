// Package webtest starts sites on loopback for tests, and uses them as a page would.
package webtest

import (
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"fixlab/web"
)

// Timeout is how long anything may take before a test gives up. It measures nothing.
const Timeout = time.Minute

// Programs that many tests run.
const (
	// Chain has a fixpoint of ten steps.
	Chain = "anc(X, Y) :- anc(X, Z), par(Z, Y).\nanc(X, Y) :- par(X, Y).\npar(a, b). par(b, c). par(c, d)."
	// Silent works for ever within one step.
	Silent = "d(0). d(1). d(2). d(3). d(4). d(5). d(6). d(7).\np :- d(A), d(B), d(C), d(D), d(E), d(F), d(G), d(H), d(I), d(J), d(K), d(L), d(M)."
)

// New returns a site that closes with the test. change, if not nil, edits the default configuration.
func New(t testing.TB, change func(*web.Config)) *web.Site {
	config := web.DefaultConfig()
	if change != nil {
		change(&config)
	}
	site, err := web.New(config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(site.Close)
	return site
}

// Get asks a site for a page, with no network between.
func Get(site http.Handler, address string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	site.ServeHTTP(response, httptest.NewRequest(http.MethodGet, address, nil))
	return response
}

// A Server is a site that listens on loopback.
type Server struct {
	*web.Site
	URL    string
	server *httptest.Server
}

// Start is [New], on loopback.
func Start(t testing.TB, change func(*web.Config)) *Server {
	site := New(t, change)
	server := httptest.NewServer(site)
	s := &Server{Site: site, URL: server.URL, server: server}
	t.Cleanup(s.Kill)
	return s
}

// Kill closes the site and its listener.
func (s *Server) Kill() {
	s.Close()
	s.server.Close()
}

// SocketURL returns the address of the site's socket.
func (s *Server) SocketURL() string { return "ws" + strings.TrimPrefix(s.URL, "http") + "/ws" }

// Gauge returns one of the site's metrics, or -1 if there is none of that name.
func (s *Server) Gauge(name string) int64 {
	for line := range strings.Lines(Get(s, "/metrics").Body.String()) {
		if value, ok := strings.CutPrefix(line, name+" "); ok {
			n, _ := strconv.ParseInt(strings.TrimSpace(value), 10, 64)
			return n
		}
	}
	return -1
}

// Fetch returns the status and the body of a response.
func Fetch(t testing.TB, method, address, body string) (int, string) {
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

// Eventually waits until a condition holds.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	deadline := time.Now().Add(Timeout)
	for !holds() {
		if time.Now().After(deadline) {
			t.Fatal("never true:", what)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// A Log holds what has been logged, at every level.
type Log struct {
	mu   sync.Mutex
	text strings.Builder
}

// CaptureLog takes over the default logger until the test ends.
func CaptureLog(t testing.TB) *Log {
	log := &Log{}
	before := slog.Default()
	slog.SetDefault(slog.New(slog.NewJSONHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug})))
	t.Cleanup(func() { slog.SetDefault(before) })
	return log
}

func (l *Log) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

func (l *Log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}
