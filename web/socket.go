package web

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/gorilla/websocket"
	"golang.org/x/time/rate"
)

const (
	writeTimeout = 20 * time.Second
	// A peer that answers none of three pings is gone.
	pingEvery   = 20 * time.Second
	readTimeout = 3*pingEvery + 5*time.Second
	// A message counts against the rate once more for every rateBytes of its length.
	rateBytes = 16 << 10
)

// A message is what a page asks for. docs/architecture.md and docs/rooms.md list them.
type message struct {
	ID     int    `json:"id"`
	Do     string `json:"do"`
	State  state  `json:"state"`
	To     string `json:"to"`
	Step   int    `json:"step"`
	Drawer drawer `json:"drawer"`
	Format string `json:"format"`
	Figure int    `json:"figure"`
	Code   string `json:"code"`
	Secret string `json:"secret"`
	// Clock is the presenter's, in milliseconds.
	Clock uint64 `json:"clock"`

	arrived time.Time
	// refusal is set by the reader, in place of all else, when it holds a message back.
	refusal *refusal
}

// sameOrigin reports whether the request comes from one of our pages, or from no page at all.
func (s *server) sameOrigin(r *http.Request) bool {
	origin := r.Header.Get("Origin")
	if origin != "" && s.origin != "" {
		return strings.EqualFold(origin, s.origin)
	}
	u, err := url.Parse(origin)
	return origin == "" || err == nil && strings.EqualFold(u.Host, r.Host)
}

// writeBuffers lets an idle socket hold none.
var writeBuffers sync.Pool

func (s *server) socket(w http.ResponseWriter, r *http.Request) {
	if !s.sameOrigin(r) {
		http.Error(w, "This socket serves fixlab's own pages only.", http.StatusForbidden)
		return
	}
	s.serving.RLock()
	defer s.serving.RUnlock()
	upgrader := websocket.Upgrader{CheckOrigin: s.sameOrigin, HandshakeTimeout: writeTimeout, WriteBufferSize: 32 << 10, WriteBufferPool: &writeBuffers}
	conn, err := upgrader.Upgrade(w, r, nil)
	if err != nil {
		return // Upgrade has replied
	}
	defer conn.Close()
	c := &connection{server: s, conn: conn, request: r, inbox: make(chan message, 4), sent: map[string]string{}}
	defer s.socketClosed()
	if open := s.metrics.sockets.Add(1); s.Sockets > 0 && open > int64(s.Sockets) {
		// A script cannot read why a handshake failed, but it can read why a socket closed.
		c.hangUp(websocket.CloseTryAgainLater, s.refused(socketLimit).sentence())
		return
	}
	ctx, cancel := context.WithCancel(r.Context())
	defer cancel()
	defer context.AfterFunc(s.closing, func() {
		c.hangUp(websocket.CloseServiceRestart, "The server is restarting.")
		_ = conn.Close()
		cancel()
	})()
	go func() {
		defer cancel()
		c.read(ctx)
	}()
	c.serve(ctx)
}

// socketClosed gives memory back once the hall has emptied. An idle server would collect none for minutes.
func (s *server) socketClosed() {
	if s.metrics.sockets.Add(-1) == 0 {
		s.tidy.Reset(time.Second)
	}
}

func (s *server) freeMemory() {
	if s.metrics.sockets.Load() == 0 {
		runtime.GC() // pooled buffers outlive one collection
		debug.FreeOSMemory()
	}
}

func (c *connection) hangUp(code int, reason string) {
	_ = c.conn.WriteControl(websocket.CloseMessage, websocket.FormatCloseMessage(code, reason), time.Now().Add(time.Second))
}

// read fills the inbox. Messages that come too fast are held back, and none is lost.
func (c *connection) read(ctx context.Context) {
	alive := func(string) error { return c.conn.SetReadDeadline(time.Now().Add(readTimeout)) }
	c.conn.SetPongHandler(alive)
	pass := func(m message) {
		select {
		case c.inbox <- m:
		case <-ctx.Done():
		}
	}
	limiter, told := rate.NewLimiter(rate.Limit(c.Rate), c.Rate), time.Time{}
	for alive("") == nil && ctx.Err() == nil {
		m, size, ok := c.next()
		if !ok {
			return
		}
		if cost := min(1+size/rateBytes, c.Rate); c.Rate > 0 && !limiter.AllowN(time.Now(), cost) {
			if time.Since(told) > time.Second {
				told = time.Now()
				pass(message{refusal: c.refused(rateLimit)})
			}
			_ = limiter.WaitN(ctx, cost) // it fails only once the socket has gone
		}
		pass(m)
	}
}

func (c *connection) next() (m message, size int, ok bool) {
	_, r, err := c.conn.NextReader()
	if err != nil {
		return m, 0, false
	}
	data, err := io.ReadAll(io.LimitReader(r, c.messageBytes()+1))
	switch {
	case err != nil:
	case int64(len(data)) > c.messageBytes():
		c.hangUp(websocket.CloseMessageTooBig, c.refused(sizeLimit).sentence())
		// Closing with unread data would reset the connection, and lose the reason.
		_ = c.conn.SetReadDeadline(time.Now().Add(time.Second))
		_, _ = io.Copy(io.Discard, r)
	case json.Unmarshal(data, &m) != nil:
		c.hangUp(websocket.CloseUnsupportedData, "This is not one of fixlab's messages.")
	default:
		m.arrived = time.Now()
		return m, len(data), true
	}
	return m, 0, false
}

func encode(v any) []byte {
	var b bytes.Buffer
	_ = writeJSON(&b, v) // our own types always encode
	return b.Bytes()
}

func (c *connection) write(data []byte) error {
	if err := c.conn.SetWriteDeadline(time.Now().Add(writeTimeout)); err != nil {
		return err
	}
	return c.conn.WriteMessage(websocket.TextMessage, data)
}
