package web

import (
	"context"
	"encoding/json"
	"maps"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gorilla/websocket"

	"fixlab/web/internal/room"
)

// join asks for a room's code, and sends one that is well formed to its room.
func (s *server) join(w http.ResponseWriter, r *http.Request) {
	typed := r.URL.Query().Get("code")
	if code, ok := room.ParseCode(typed); ok {
		http.Redirect(w, r, "/join/"+room.Spell(code), http.StatusSeeOther) // front adds the base path
	} else if typed == "" {
		page(w, r, http.StatusOK, s.joinPage(""))
	} else {
		page(w, r, http.StatusBadRequest, s.joinPage(typed))
	}
}

func (s *server) followPage(w http.ResponseWriter, r *http.Request) {
	if code, ok := room.ParseCode(r.PathValue("code")); ok {
		page(w, r, http.StatusOK, s.followerPage(room.Spell(code)))
	} else {
		page(w, r, http.StatusNotFound, s.joinPage(r.PathValue("code")))
	}
}

// audiences holds an audience for each room that has followers on this server.
type audiences struct {
	sync.Mutex
	byCode map[string]*audience
}

// An audience is the followers of one room. They share one run, and each frame is
// drawn and encoded once. Nothing is queued for a follower: a slow one skips to the latest.
type audience struct {
	*server
	code      string
	seat      *room.Seat
	stop      func()
	followers map[*follower]bool // guarded by server.audiences
	latest    atomic.Pointer[edition]
}

// An edition is a frame in two forms: for those who have the one before, and for the rest.
type edition struct {
	number int
	change []byte
	whole  func() []byte
}

type follower struct {
	audience *audience
	news     chan struct{}
	has      int
}

// next returns the message that brings the follower up to date, or nil.
func (f *follower) next() []byte {
	e, had := f.audience.latest.Load(), f.has
	if e == nil || e.number == had {
		return nil
	}
	f.has = e.number
	if e.number == had+1 {
		return e.change
	}
	return e.whole()
}

func (c *connection) follow(typed string) error {
	code, ok := room.ParseCode(typed)
	if !ok {
		c.hangUp(websocket.ClosePolicyViolation, "This is not the code of a room.")
		return errBadMessage
	}
	c.closeSession()
	c.leaveRoom()
	c.audiences.Lock()
	defer c.audiences.Unlock()
	a := c.audiences.byCode[code]
	if a == nil {
		ctx, cancel := context.WithCancel(c.closing)
		a = &audience{server: c.server, code: code, seat: c.hub.Join(code), stop: cancel, followers: map[*follower]bool{}}
		c.audiences.byCode[code] = a
		go a.watch(ctx)
	}
	c.follower = &follower{audience: a, news: make(chan struct{}, 1)}
	a.followers[c.follower] = true
	a.seat.Count(len(a.followers))
	c.metrics.followers.Add(1)
	room.Signal(c.follower.news)
	return nil
}

func (s *server) leaveAudience(f *follower) {
	s.audiences.Lock()
	defer s.audiences.Unlock()
	a := f.audience
	s.metrics.followers.Add(-1)
	delete(a.followers, f)
	a.seat.Count(len(a.followers))
	if len(a.followers) == 0 {
		delete(s.audiences.byCode, a.code)
		a.seat.Leave()
		a.stop()
	}
}

// A mirror is an audience's copy of the presenter's session.
type mirror struct {
	*session
	now    showing
	number uint64
	begun  bool // a state has come
	cutOff bool
	parts  map[string]string
	told   state
}

// watch keeps the shared run in step with the room.
func (a *audience) watch(ctx context.Context) {
	m := &mirror{session: a.newSession(state{}), parts: map[string]string{}}
	m.mirrored, m.stopped = true, true // until there is something to run
	defer m.drive(ctx)()
	a.publish(frame{Kind: "frame", Room: "waiting"}, m)
	var progress <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-m.changed:
		case <-progress:
		case <-a.seat.Changed:
			if !m.hear(a.seat.Look()) {
				continue
			}
		}
		f, ready := frame{Kind: "frame", Room: "ended"}, m.now.Ended
		m.locked(func() {
			began := time.Now()
			if m.begun && (m.run != nil || !m.working() || m.place.Load() > 0) {
				f, ready = m.draw(ctx), true
			} else if m.begun {
				ready = false
			}
			progress = nil
			if m.working() {
				progress = m.nextProgress(time.Since(began))
			}
		})
		if ready {
			a.publish(f, m)
		}
	}
}

// hear takes in how the room stands, and reports whether followers would see a difference.
func (m *mirror) hear(sight room.Sight) (news bool) {
	news, m.cutOff = m.cutOff != sight.CutOff, sight.CutOff
	var now showing
	if sight.Number == m.number || json.Unmarshal(sight.Payload, &now) != nil {
		return news
	}
	m.number = sight.Number
	if now.Ended {
		m.now.Ended = true
		return true
	}
	m.locked(func() {
		st := now.State
		if !m.begun || m.refusal != nil || !sameRun(st, m.now.State) || st.Steps < m.now.State.Steps {
			m.open(st)
		}
		further := st.Steps > m.state.Steps || m.outcome().Limit == "time" && m.trace.Last() < now.Last
		m.state.Steps, m.state.Step, m.state.drawer = max(m.state.Steps, st.Steps), max(st.Step, lastStep), st.drawer
		m.stopped = false
		if further && m.run != nil {
			m.run.Continue(m.limits())
		}
		m.now, m.begun = now, true
		m.stopWithPresenter()
		room.Signal(m.wake)
	})
	return true
}

func (m *mirror) stopWithPresenter() {
	m.stopped = m.now.Stopped && m.run != nil && m.trace.Last() >= m.now.Last
}

// sameRun reports whether two states differ only in how far they go and what they look at.
func sameRun(a, b state) bool {
	return a.Program == b.Program && a.Query == b.Query && a.System == b.System && a.View == b.View && a.Depth == b.Depth && maps.Equal(a.Inputs, b.Inputs)
}

// draw returns the frame, with what has changed since the last.
func (m *mirror) draw(ctx context.Context) frame {
	m.stopWithPresenter()
	parts := m.session.parts()
	for _, name := range []string{"tabs", "panes", "goals", "notes", "moves"} {
		delete(parts, name) // they only steer
	}
	parts["heading"] = headingPart(m.session)
	changed := m.changes(ctx, parts, m.parts)
	f := m.frame()
	f.Clauses = clauseLabels(m.program)
	f.Parts, f.Room = changed, "live"
	if m.now.Ended {
		f.Room = "ended"
	} else if m.cutOff {
		f.Room = "cut-off"
	}
	if st := m.state; !sameRun(st, m.told) {
		f.State, m.told = &st, st
	}
	return f
}

func (a *audience) publish(f frame, m *mirror) {
	whole, st := f, m.told
	whole.Parts = maps.Clone(m.parts)
	if m.begun {
		whole.State = &st
	}
	e := &edition{number: 1, change: encode(f), whole: sync.OnceValue(func() []byte { return encode(whole) })}
	if before := a.latest.Load(); before != nil {
		e.number = before.number + 1
	}
	a.latest.Store(e)
	a.audiences.Lock()
	defer a.audiences.Unlock()
	for f := range a.followers {
		room.Signal(f.news)
	}
}
