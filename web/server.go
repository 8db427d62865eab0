// Package web serves fixlab: its pages, the websocket that streams frames, and the JSON API.
//
// The server keeps nothing between connections. A page holds its whole state
// (see state), a socket runs that state (see session), and what goes back is
// frames: HTML for the parts of the page that changed. Runs share the machine by
// turns (see turns), and so do slow frames (see drawing). The followers of a room
// share one run (see audience).
package web

import (
	"context"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"fixlab/content"
	"fixlab/core"
	"fixlab/static"
	"fixlab/web/internal/fair"
	"fixlab/web/internal/room"
)

// Config says how to serve. 0 lifts any of its limits.
type Config struct {
	// Limits bounds one request: a call of the API, or one press of Run or Continue.
	Limits core.Limits
	// MaxSteps bounds a run however often it is continued.
	MaxSteps int
	// Runs bounds the long runs that work at one instant, and Queue those that wait for a turn.
	Runs, Queue int
	// TotalMemory bounds the bytes that all runs hold together, as they count them. If Go has a
	// memory limit, the largest run is also stopped when measured memory comes near that.
	TotalMemory int64
	// Sockets bounds the open sockets, and Rate the messages of each in a second.
	Sockets, Rate int
	// PublicURL is the address of the home page as browsers see it, if a proxy stands between.
	PublicURL string
	// NATS is the URL through which servers share their rooms, if there are several.
	NATS string
	// Content, if not nil, is a folder of lessons and examples to serve ahead of fixlab's own.
	Content fs.FS
}

// DefaultConfig returns the limits of a public server.
func DefaultConfig() Config {
	limits := core.DefaultLimits()
	limits.Steps, limits.Iterations, limits.Time, limits.Memory = 10_000, 0, 10*time.Second, 256<<20
	return Config{
		Limits: limits, MaxSteps: 1_000_000, Runs: max(1, runtime.GOMAXPROCS(0)-1), Queue: 2000,
		TotalMemory: 400 << 20, Sockets: 5000, Rate: 100,
	}
}

type server struct {
	Config
	library *content.Library
	gallery func() map[string][]card
	assets  *static.Assets
	// origin and base are the two halves of PublicURL. base has no slash at its end.
	origin, base string

	quick, long *fair.Gate
	slowFrames  *fair.Gate
	drawingTime time.Duration // the limit on drawing one part or export, or 0
	answering   atomic.Int64  // the time spent on frames since the last long turn
	memory      *fair.Pool
	backstop    *fair.Backstop
	hub         *room.Hub
	audiences   audiences
	metrics     metrics
	tidy        *time.Timer

	// closing ends every socket, and serving is held for reading by each.
	closing context.Context
	serving sync.RWMutex
}

// A Site is the handler of all routes.
type Site struct {
	http.Handler
	server *server
	cancel func()
}

// New returns a site, which must be closed.
func New(config Config) (*Site, error) {
	s := &server{Config: config, assets: static.New(), memory: fair.NewPool(config.TotalMemory)}
	s.quick, s.long = fair.NewGate(2*config.Runs, config.Queue), fair.NewGate(config.Runs, config.Queue)
	s.slowFrames, s.backstop = fair.NewGate(config.Runs, 0), fair.NewBackstop(s.memory)
	if config.Limits.Time > 0 {
		s.drawingTime = max(config.Limits.Time, leastDrawingTime)
	}
	s.gallery, s.audiences.byCode = sync.OnceValue(s.sortExamples), map[string]*audience{}
	var err error
	s.origin, s.base, err = splitPublicURL(config.PublicURL)
	if err != nil {
		return nil, err
	}
	s.library, err = readLibrary(config.Content)
	if err != nil {
		return nil, err
	}
	s.hub, err = room.NewHub(config.NATS)
	if err != nil {
		return nil, err
	}
	s.tidy = time.AfterFunc(time.Hour, s.freeMemory)
	site := &Site{Handler: s.front(s.routes()), server: s}
	s.closing, site.cancel = context.WithCancel(context.Background())
	return site, nil
}

// Close tells every socket's page to reconnect, waits for the sockets to end, and leaves NATS.
func (site *Site) Close() {
	site.cancel()
	site.server.serving.Lock()
	defer site.server.serving.Unlock()
	site.server.tidy.Stop()
	site.server.hub.Close()
}

func (s *server) routes() *http.ServeMux {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", s.home)
	mux.HandleFunc("GET /play", s.play)
	mux.HandleFunc("GET /embed", s.embed)
	mux.HandleFunc("GET /examples", s.examples)
	mux.HandleFunc("GET /lessons", s.lessons)
	mux.HandleFunc("GET /lessons/{name}", s.lesson)
	mux.HandleFunc("POST /lessons/{name}/{id}", s.judge)
	mux.HandleFunc("GET /lessons/images/{file...}", s.image)
	mux.HandleFunc("GET /images/{file...}", s.image)
	mux.HandleFunc("GET /reference", s.reference)
	mux.HandleFunc("POST /decode", s.decode)
	mux.HandleFunc("GET /join", s.join)
	mux.HandleFunc("GET /join/{code}", s.followPage)
	mux.HandleFunc("GET /ws", s.socket)
	mux.HandleFunc("/api/run", s.apiRun)
	mux.HandleFunc("GET /healthz", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("ok\n")) })
	mux.HandleFunc("GET /metrics", s.serveMetrics)
	mux.Handle("GET /static/{version}/{file...}", s.assets)
	mux.HandleFunc("/", s.notFound)
	return mux
}

// splitPublicURL returns the origin as a browser would write it, and the base path.
func splitPublicURL(public string) (origin, base string, err error) {
	if public == "" {
		return "", "", nil
	}
	u, err := url.Parse(public)
	if err != nil || !regexp.MustCompile(`^(?i)https?://[\w.:\[\]-]+(/[\w~-][\w.~-]*)*/?$`).MatchString(public) {
		return "", "", fmt.Errorf("the public URL must look like https://host or https://host/base, and %q does not", public)
	}
	host := strings.TrimSuffix(u.Host, map[string]string{"http": ":80", "https": ":443"}[u.Scheme])
	return u.Scheme + "://" + strings.ToLower(host), strings.TrimSuffix(u.Path, "/"), nil
}

// path returns the address of one of the site's routes.
func (s *server) path(route string) string { return s.base + route }

// rooted matches the start of a link from the site's root. In text, a quote is written &quot;.
var rooted = regexp.MustCompile(` (href|src)="/([^/])`)

// rebased returns the HTML of some markdown with its links under the base path.
func (s *server) rebased(html string) string {
	if s.base == "" {
		return html
	}
	return rooted.ReplaceAllString(html, ` $1="`+s.path("/")+`$2`)
}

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
