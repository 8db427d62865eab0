package socket

import (
	"context"
	"encoding/json"
	"maps"
	"sync"
	"sync/atomic"
	"time"

	"fixlab/web/internal/pages"
	"fixlab/web/internal/room"
	"fixlab/web/internal/session"
)

// audiences holds an audience for each room that has followers on this server.
type audiences struct {
	sync.Mutex
	byCode map[string]*audience
}

// An audience is the followers of one room. They share one run, and each frame is
// drawn and encoded once. Nothing is queued for a follower: a slow one skips to the latest.
type audience struct {
	server    *Server
	code      string
	seat      *room.Seat
	stop      func()
	followers map[*follower]bool // guarded by server.audiences
	latest    atomic.Pointer[broadcast]

	// The rest belongs to the goroutine of watch.
	mirror        *session.Mirror
	announcement  uint64 // the number of the last one that was read
	cutOff, ended bool
	// These are what a follower has after the latest broadcast.
	parts pages.Parts
	state session.State
}

// A broadcast is a frame in two forms: its changes, for those who have the one before, and the whole, for the rest.
type broadcast struct {
	number  int
	changes []byte
	whole   func() []byte
}

func (s *Server) startAudience(code string) *audience {
	ctx, cancel := context.WithCancel(s.closing)
	a := &audience{
		server: s, code: code, seat: s.hub.Join(code), stop: cancel, followers: map[*follower]bool{},
		mirror: s.runner.OpenMirror(), parts: pages.Parts{},
	}
	go a.watch(ctx)
	return a
}

// watch keeps the shared run in step with the room, and publishes its frames.
func (a *audience) watch(ctx context.Context) {
	stop := a.mirror.Drive(ctx)
	defer stop()
	a.publish(&pages.Frame{Kind: "frame", Room: "waiting"})
	var progress <-chan time.Time
	for {
		select {
		case <-ctx.Done():
			return
		case <-a.mirror.Changed:
		case <-progress:
		case <-a.seat.Changed:
			if !a.update(a.seat.Snapshot()) {
				continue
			}
		}
		var frame *pages.Frame
		a.mirror.Locked(func() {
			began := time.Now()
			frame = a.draw(ctx)
			progress = nil
			if a.mirror.AnyWorking() {
				progress = nextProgress(a.mirror.Session, time.Since(began))
			}
		})
		if frame != nil {
			a.publish(frame)
		}
	}
}

// update follows the room, and reports whether followers would see a difference.
func (a *audience) update(snapshot room.Snapshot) bool {
	changed := a.cutOff != snapshot.CutOff
	a.cutOff = snapshot.CutOff
	var p session.Presentation
	if snapshot.Number == a.announcement || json.Unmarshal(snapshot.Payload, &p) != nil {
		return changed
	}
	a.announcement = snapshot.Number
	a.ended = p.Ended
	if !p.Ended {
		a.mirror.Locked(func() { a.mirror.Follow(p) })
	}
	return true
}

// draw returns a frame with what has changed since the last, or nil if there is nothing to show yet.
func (a *audience) draw(ctx context.Context) *pages.Frame {
	m := a.mirror
	switch {
	case !m.Begun && a.ended:
		return &pages.Frame{Kind: "frame", Room: "ended"}
	case !m.Begun:
		return nil
	case !m.Started() && m.Working() && m.Place() == 0:
		return nil // the program is loading, and followers keep the old picture meanwhile
	}
	m.StopWithPresenter()
	frame := a.server.pages.Frame(ctx, m.Session, a.parts)
	switch {
	case a.ended:
		frame.Room = "ended"
	case a.cutOff:
		frame.Room = "cut-off"
	default:
		frame.Room = "live"
	}
	if st := m.PageState(); !st.SameRuns(a.state) {
		a.state = st
		frame.State = &st
	}
	return &frame
}

func (a *audience) publish(frame *pages.Frame) {
	whole := *frame
	whole.Parts = maps.Clone(a.parts)
	if a.mirror.Begun {
		whole.State = new(a.state)
	}
	b := &broadcast{number: 1, changes: pages.Encode(frame), whole: sync.OnceValue(func() []byte { return pages.Encode(whole) })}
	if before := a.latest.Load(); before != nil {
		b.number = before.number + 1
	}
	a.latest.Store(b)
	a.server.audiences.Lock()
	defer a.server.audiences.Unlock()
	for f := range a.followers {
		f.newFrame.Send()
	}
}
