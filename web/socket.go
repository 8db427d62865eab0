package web

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/gorilla/websocket"

	"fixlab/core"
)

const (
	// workSlice is how long a run may keep a message waiting.
	workSlice = 10 * time.Millisecond
	// progressEvery spaces the frames of a run that nobody is steering.
	progressEvery = 120 * time.Millisecond
	writeTimeout  = 20 * time.Second
	// A peer that answers none of three pings is gone.
	pingEvery   = 20 * time.Second
	readTimeout = 3*pingEvery + 5*time.Second
)

// A message is what a page asks for. docs/architecture.md lists them.
type message struct {
	ID     int    `json:"id"`
	Do     string `json:"do"`
	State  state  `json:"state"`
	To     string `json:"to"`
	Step   int    `json:"step"`
	Drawer drawer `json:"drawer"`
}

// sameOrigin reports whether the request comes from one of our pages, or from no page at all.
func (s *server) sameOrigin(r *http.Request) bool {
	origin := r.Header.Get("Origin")
	u, err := url.Parse(origin)
	return origin == "" || err == nil && strings.EqualFold(u.Host, r.Host)
}

func (s *server) socket(w http.ResponseWriter, r *http.Request) {
	if !s.sameOrigin(r) {
		http.Error(w, "This socket serves fixlab's own pages only.", http.StatusForbidden)
		return
	}
	upgrader := websocket.Upgrader{CheckOrigin: s.sameOrigin}
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return // Upgrade has replied
	}
	defer conn.Close()
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	conn.SetReadLimit(s.messageBytes())
	c := &connection{server: s, conn: conn, inbox: make(chan message, 16), sent: map[string]string{}}
	go func() {
		defer cancel()
		c.read(ctx)
	}()
	c.serve(ctx)
}

// A connection drives one session for one page. It alone writes to the socket.
type connection struct {
	*server
	conn    *websocket.Conn
	inbox   chan message
	session *session
	handled int // the ID of the last message
	sent    map[string]string
}

func (c *connection) read(ctx context.Context) {
	alive := func(string) error { return c.conn.SetReadDeadline(time.Now().Add(readTimeout)) }
	c.conn.SetPongHandler(alive)
	for alive("") == nil {
		_, data, err := c.conn.ReadMessage()
		if err != nil {
			return
		}
		var m message
		if json.Unmarshal(data, &m) != nil {
			reason := websocket.FormatCloseMessage(websocket.CloseUnsupportedData, "this is not one of fixlab's messages")
			_ = c.conn.WriteControl(websocket.CloseMessage, reason, time.Now().Add(time.Second))
			return
		}
		select {
		case c.inbox <- m:
		case <-ctx.Done():
			return
		}
	}
}

// serve takes turns between the page's messages and slices of its run.
func (c *connection) serve(ctx context.Context) {
	defer func() {
		if c.session != nil {
			c.session.close()
		}
	}()
	ping := time.NewTicker(pingEvery)
	defer ping.Stop()
	busy := make(chan struct{})
	close(busy)
	var (
		owed  bool // a message awaits its frame
		shown time.Time
	)
	for err := error(nil); err == nil && ctx.Err() == nil; {
		var work <-chan struct{}
		if len(c.inbox) == 0 && c.session != nil && (owed || c.session.working()) {
			work = busy
		}
		select {
		case <-ctx.Done():
		case <-ping.C:
			err = c.conn.WriteControl(websocket.PingMessage, nil, time.Now().Add(writeTimeout))
		case m := <-c.inbox:
			err, owed = c.handle(ctx, m), owed || m.Do != "check"
		case <-work:
			c.session.work(ctx, workSlice)
			if owed || !c.session.working() || time.Since(shown) > progressEvery {
				f := c.session.frame()
				f.ID, f.Parts = c.handled, c.session.changes(ctx, c.sent)
				err, owed, shown = c.write(f), false, time.Now()
			}
		}
	}
}

func (c *connection) write(v any) error {
	if err := c.conn.SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
		return err
	}
	w, err := c.conn.NextWriter(websocket.TextMessage)
	if err != nil {
		return err
	}
	if err := writeJSON(w, v); err != nil {
		return err
	}
	return w.Close()
}

func (c *connection) handle(ctx context.Context, m message) error {
	if m.Do == "check" {
		return c.report(ctx, c.load(m.State, c.Limits))
	}
	c.handled = m.ID
	s := c.session
	switch {
	case m.Do == "open":
		if s != nil {
			s.close()
		}
		c.session = c.newSession(m.State)
		return c.report(ctx, c.session.program)
	case s == nil:
	case m.Do == "move":
		s.move(m.To)
	case m.Do == "seek":
		s.seek(m.Step)
	case m.Do == "show":
		s.state.drawer = m.Drawer
	case m.Do == "stop":
		s.stopped = true
	case m.Do == "continue":
		s.proceed()
	}
	return nil
}

func (c *connection) report(ctx context.Context, p *core.Program) error {
	return c.write(checked{
		Kind: "checked", System: p.System, Diagnostics: p.Diagnostics, HTML: render(ctx, diagnosticList(p.Diagnostics)),
	})
}
