// Package web serves fixlab: its pages, the websocket that streams frames, and the JSON API.
//
// The server keeps nothing between connections. A page holds its whole state
// (see state), a socket runs that state (see session), and what goes back is
// frames: HTML for the parts of the page that changed.
package web

import (
	"log/slog"
	"net/http"
	"time"

	"fixlab/content"
	"fixlab/core"
	"fixlab/static"
)

// Config says how to serve.
type Config struct {
	// Limits bounds one request: a call of the API, or one press of Run or Continue.
	Limits core.Limits
	// MaxSteps bounds a run however often it is continued; 0 lifts that.
	MaxSteps int
}

// DefaultConfig returns the limits of a public server.
func DefaultConfig() Config {
	limits := core.DefaultLimits()
	limits.Steps, limits.Iterations, limits.Time, limits.Memory = 10_000, 0, 10*time.Second, 256<<20
	return Config{Limits: limits, MaxSteps: 1_000_000}
}

type server struct {
	Config
	library *content.Library
	assets  *static.Assets
}

// New returns the handler of all routes. A socket closes when its request's context is done.
func New(config Config) (http.Handler, error) {
	library, err := content.BuiltIn()
	if err != nil {
		return nil, err
	}
	s := &server{Config: config, library: library, assets: static.New()}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", s.home)
	mux.HandleFunc("GET /play", s.play)
	mux.HandleFunc("GET /examples", s.examples)
	mux.HandleFunc("GET /lessons", s.lessons)
	mux.HandleFunc("GET /lessons/{name}", s.lesson)
	mux.HandleFunc("GET /ws", s.socket)
	mux.HandleFunc("/api/run", s.apiRun)
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("ok\n")) })
	mux.Handle("GET /static/{version}/{file...}", s.assets)
	mux.HandleFunc("/", s.notFound)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Referrer-Policy", "same-origin") // an address can hold a program
		mux.ServeHTTP(w, r)
	}), nil
}

// path returns the address of one of the site's routes.
func (s *server) path(route string) string { return route }

func (s *server) asset(file string) string {
	return s.path("/static/" + s.assets.Version() + "/" + file)
}

// messageBytes bounds a request that holds a program and a query. JSON may spell a byte with six.
func (s *server) messageBytes() int64 {
	if s.Limits.ProgramBytes == 0 {
		return 1 << 40
	}
	return 6*int64(s.Limits.ProgramBytes) + 1<<16
}

// within returns what was asked for, unless the limit is less. For both, 0 is no limit.
func within[T int | time.Duration](asked, limit T) T {
	if asked == 0 || limit > 0 && limit < asked {
		return limit
	}
	return asked
}

// logPanic reports a bug in a run. The value is left out, since it could quote a user's program.
func logPanic(stack []byte) { slog.Error("a run panicked", "stack", string(stack)) }
