package web

import (
	"context"
	"net/http"
	"time"

	"github.com/gorilla/websocket"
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
	reported reported
	// edited is set once a text has been checked after the one that is run. Its messages then stay.
	edited bool
	// checkedSystem is that of the text that was checked last.
	checkedSystem string
	// allowance outlives the sessions, so that opening another brings no more of it.
	allowance allowance
	// owed is when the oldest message without a frame arrived, or zero.
	owed time.Time
	// opening holds further messages until a new run has had a turn, since moves are relative to it.
	opening  bool
	progress <-chan time.Time

	presenter *presenter
	follower  *follower
}

// A reported tells which messages a page has: so many, of one attempt.
type reported struct{ attempt, messages int }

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
			err = c.handle(ctx, m)
			if err == nil && !c.owed.IsZero() && !c.opening && len(c.inbox) == 0 {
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
		c.session, c.reported, c.progress, c.owed = nil, reported{}, nil, time.Time{}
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
		c.session.allowance, c.session.likelySystem = &c.allowance, c.checkedSystem
		c.edited, c.checkedSystem = false, ""
		c.stop = c.session.drive(ctx)
		c.awaitTurn()
	case c.session == nil:
		return nil
	case m.Do == "export":
		var file exported
		c.session.locked(func() { file = c.session.export(ctx, m.Format, m.Figure) })
		return c.write(encode(file))
	default:
		c.session.locked(func() {
			c.session.obey(m)
			if m.Do == "continue" && c.session.run == nil {
				c.awaitTurn() // it has started again
			}
		})
	}
	c.handled = m.ID
	if c.owed.IsZero() {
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
		s.stop()
	case "continue":
		s.proceed()
	}
}

// show sends the present frame, after the program's messages if there is news among them.
func (c *connection) show(ctx context.Context) error {
	if !c.owed.IsZero() {
		defer c.answered(time.Now())
	}
	var (
		s    = c.session
		f    frame
		now  showing
		news []byte
	)
	s.locked(func() {
		began := time.Now()
		parts := s.changes(ctx, s.parts(), c.sent)
		f, now = s.frame(), s.showing()
		f.ID, f.Parts = c.handled, parts
		c.opening, c.progress = false, nil
		if f.Running {
			c.progress = s.nextProgress(time.Since(began))
		}
		messages := s.diagnostics()
		if latest := (reported{s.attempts, len(messages)}); s.run != nil && !c.edited && latest != c.reported {
			news, c.reported = encode(report(ctx, s.program, messages)), latest
		}
	})
	if err := c.announce(now); err != nil {
		return err
	}
	if news != nil {
		if err := c.write(news); err != nil {
			return err
		}
	}
	if !c.owed.IsZero() {
		c.metrics.observe(time.Since(c.owed))
		c.owed = time.Time{}
	}
	return c.write(encode(f))
}
