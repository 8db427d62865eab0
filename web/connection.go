package web

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/gorilla/websocket"

	"fixlab/core"
	"fixlab/web/internal/fair"
)

// These space the frames of a run that nobody is steering.
const (
	progressEvery   = 120 * time.Millisecond
	slowestProgress = 2 * time.Second
)

// A connection serves one page: its own session, which it may present, or a room
// that it follows. It alone writes messages to the socket, and holds no lock or turn meanwhile.
type connection struct {
	*server
	conn    *websocket.Conn
	request *http.Request
	inbox   chan message

	session  *session
	stop     func() // ends the session
	handled  int    // the ID of the last message
	sent     map[string]string
	reported *core.Program
	// owed is when the oldest message without a frame arrived, or zero.
	owed time.Time
	// opening holds further messages until a new run has had a turn, since moves are relative to it.
	opening  bool
	progress <-chan time.Time

	presenter *presenter
	follower  *follower
}

func (c *connection) serve(ctx context.Context) {
	defer c.leaveRoom()
	defer c.closeSession()
	ping := time.NewTicker(pingEvery)
	defer ping.Stop()
	for err := error(nil); err == nil && ctx.Err() == nil; {
		var changed, roomChanged, news <-chan struct{}
		inbox := c.inbox
		if c.opening {
			inbox = nil
		}
		if c.session != nil {
			changed = c.session.changed
		}
		if c.presenter != nil {
			roomChanged = c.presenter.seat.Changed
		}
		if c.follower != nil {
			news = c.follower.news
		}
		select {
		case <-ctx.Done():
		case <-ping.C:
			err = c.conn.WriteControl(websocket.PingMessage, nil, time.Now().Add(writeTimeout))
		case m := <-inbox:
			// A burst of messages gets one frame.
			if err = c.handle(ctx, m); err == nil && !c.owed.IsZero() && !c.opening && len(c.inbox) == 0 {
				err = c.show(ctx)
			}
		case <-changed:
			err = c.show(ctx)
		case <-c.progress:
			err = c.show(ctx)
		case <-roomChanged:
			err = c.tellPresenter(ctx)
		case <-news:
			if began, data := time.Now(), c.follower.next(); data != nil {
				err = c.write(data)
				c.answered(began)
			}
		}
	}
}

func (c *connection) closeSession() {
	if c.session != nil {
		c.stop()
		c.session, c.reported, c.progress, c.owed = nil, nil, nil, time.Time{}
	}
}

func (c *connection) handle(ctx context.Context, m message) error {
	switch {
	case m.refusal != nil:
		return c.write(encode(m.refusal.notice()))
	case m.Do == "check":
		return c.check(ctx, m.State)
	case m.Do == "follow":
		return c.follow(m.Code)
	case m.Do == "present":
		return c.present(m)
	case m.Do == "end":
		return c.end(m)
	case m.Do == "open" && c.follower == nil:
		c.closeSession()
		c.session = c.newSession(m.State)
		c.stop = c.session.drive(ctx)
		c.awaitTurn()
	case c.session == nil:
		return nil
	case m.Do == "export":
		var file exported
		c.session.locked(func() { file = c.session.export(m.Format, m.Figure) })
		return c.write(encode(file))
	default:
		c.session.locked(func() {
			if c.session.obey(m); m.Do == "continue" && c.session.run == nil {
				c.awaitTurn() // it has started again
			}
		})
	}
	if c.handled = m.ID; c.owed.IsZero() {
		c.owed = m.arrived
	}
	return nil
}

func (c *connection) awaitTurn() { c.opening, c.progress = true, time.After(progressEvery) }

// nextProgress says when to draw a working run again. The more runs there are in
// the queue the rarer that is, so that drawing them all takes about a fifth of one core.
func (s *session) nextProgress(drawing time.Duration) <-chan time.Time {
	return time.After(min(progressEvery+5*drawing*time.Duration(1+s.place.Load()), slowestProgress))
}

func (s *session) obey(m message) {
	switch m.Do {
	case "move":
		s.move(m.To)
	case "seek":
		s.seek(m.Step)
	case "show":
		s.state.drawer = m.Drawer
	case "stop":
		s.stopped = true
	case "continue":
		s.proceed()
	}
}

// show sends the present frame, after the diagnostics of a program that has just been loaded.
func (c *connection) show(ctx context.Context) error {
	if !c.owed.IsZero() {
		defer c.answered(time.Now())
	}
	var (
		s      = c.session
		f      frame
		now    showing
		loaded *core.Program
	)
	s.locked(func() {
		began := time.Now()
		parts := s.changes(ctx, s.parts(), c.sent)
		f, now = s.frame(), s.showing()
		f.ID, f.Parts = c.handled, parts
		if c.opening, c.progress = false, nil; f.Running {
			c.progress = s.nextProgress(time.Since(began))
		}
		if s.run == nil {
			c.reported = nil // an evicted program must not be kept alive
		} else if s.program != c.reported {
			loaded, c.reported = s.program, s.program
		}
	})
	if err := c.announce(now); err != nil {
		return err
	}
	if loaded != nil {
		if err := c.write(encode(report(ctx, loaded))); err != nil {
			return err
		}
	}
	if !c.owed.IsZero() {
		c.metrics.observe(time.Since(c.owed))
		c.owed = time.Time{}
	}
	return c.write(encode(f))
}

// check loads a text in a turn of its own, and says what is wrong with it.
func (c *connection) check(ctx context.Context, st state) error {
	var t turns
	if err := c.begin(ctx, &t, c.gateFor(&t, st.bytes()), nil); errors.Is(err, fair.ErrFull) {
		return c.write(encode(c.refused(queueLimit).notice()))
	} else if err != nil {
		return err
	}
	s := c.newSession(st)
	func() {
		defer t.end()
		defer s.contain()
		s.program = c.load(st, c.Limits)
	}()
	return c.write(encode(report(ctx, s.program)))
}
