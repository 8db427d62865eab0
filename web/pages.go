package web

import (
	"context"
	"io"
	"net/http"
	"time"

	"github.com/a-h/templ"

	"fixlab/content"
)

// renderTime is how long a page waits for a run. Its socket does the rest.
const renderTime = time.Second

func page(w http.ResponseWriter, r *http.Request, code int, c templ.Component) {
	templ.Handler(c, templ.WithStatus(code)).ServeHTTP(w, r)
}

// withRun runs a state for as long as a page can wait, and draws it.
func (s *server) withRun(st state, draw func(*session) templ.Component) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		session := s.newSession(st)
		waiting, cancel := context.WithTimeout(ctx, renderTime)
		defer cancel()
		session.work(waiting)
		// The session is gone before anything is written, so a slow reader holds no memory.
		var html string
		session.locked(func() {
			defer session.release()
			html = session.draw(ctx, draw)
		})
		_, err := io.WriteString(w, html)
		return err
	})
}

func (s *server) home(w http.ResponseWriter, r *http.Request) {
	page(w, r, http.StatusOK, s.homePage())
}

func (s *server) play(w http.ResponseWriter, r *http.Request) { s.linked(w, r, explorerPage) }

func (s *server) embed(w http.ResponseWriter, r *http.Request) { s.linked(w, r, embedPage) }

// linked serves a page whose state is in its address.
func (s *server) linked(w http.ResponseWriter, r *http.Request, draw func(s *session, fault string) templ.Component) {
	st, fault := s.stateFrom(r.URL.RawQuery)
	code := http.StatusOK
	if name := r.URL.Query().Get("example"); name != "" && st.Example == "" {
		code = http.StatusNotFound
	} else if fault != "" {
		code = http.StatusBadRequest
	}
	page(w, r, code, s.withRun(st, func(ss *session) templ.Component { return draw(ss, fault) }))
}

func (s *server) examples(w http.ResponseWriter, r *http.Request) {
	page(w, r, http.StatusOK, s.examplesPage())
}

func (s *server) notFound(w http.ResponseWriter, r *http.Request) {
	page(w, r, http.StatusNotFound, s.notFoundPage())
}

// systemTitles holds each system's name for people.
var systemTitles = map[string]string{
	"horn": "Horn clauses", "hh": "HH(C)", "db": "HH¬(C) databases", "gclp": "Γ-clp", "linear": "Linear logic",
}

// A card is an example in the gallery.
type card struct {
	*content.Document
	view string
}

// sortExamples returns the examples by their systems.
func (s *server) sortExamples() map[string][]card {
	cards := map[string][]card{}
	for _, d := range s.library.Examples {
		p := load(context.Background(), stateOf(d.Stepper()), "", s.Limits)
		cards[p.System] = append(cards[p.System], card{d, p.View.Title})
	}
	return cards
}
