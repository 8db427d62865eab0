package room

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"log/slog"
	"maps"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
)

const (
	subjectPrefix = "fixlab.room."
	// probeSubject is no room's. Using it shows whether NATS will carry rooms, before there are any.
	probeSubject = subjectPrefix + "probe"
	// wordEvery bounds how long a lost message goes unnoticed.
	wordEvery = 2 * time.Second
	// These bound what another server can make this one keep or believe.
	mostServers, mostName, mostFollowers = 256, 64, 1 << 20
	mostPending                          = 8 << 20
)

// A word is what one server tells the others about a room.
type word struct {
	From      string        `json:"from"`
	Followers int           `json:"followers"`
	Has       uint64        `json:"has"`
	Latest    *announcement `json:"latest,omitempty"`
}

// A link is a hub's connection to NATS. One goroutine makes all its calls, so a
// NATS that hangs holds up no room on this server.
type link struct {
	conn  *nats.Conn
	name  string
	owed  chan struct{}
	close func()
	// doubted is set when NATS connects or refuses something, and cleared when all is tried again.
	doubted atomic.Bool
}

func (h *Hub) connect(url string) error {
	l := &link{name: rand.Text(), owed: make(chan struct{}, 1)}
	h.link, h.down = l, true
	up := func(*nats.Conn) {
		l.doubted.Store(true)
		h.setDown(false)
	}
	conn, err := nats.Connect(url, nats.Name("fixlab"), nats.NoEcho(), nats.NoCallbacksAfterClientClose(),
		nats.RetryOnFailedConnect(true), nats.MaxReconnects(-1), nats.IgnoreAuthErrorAbort(), nats.ReconnectWait(250*time.Millisecond),
		nats.ReconnectBufSize(-1), nats.PingInterval(wordEvery), nats.FlusherTimeout(2*wordEvery),
		nats.ConnectHandler(up), nats.ReconnectHandler(up),
		nats.DisconnectErrHandler(func(*nats.Conn, error) { h.setDown(true) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { h.heed(err) }))
	if err != nil {
		return errors.New("the URL of NATS cannot be used") // err would quote its password
	}
	if !conn.IsConnected() {
		slog.Warn("NATS is out of reach; rooms stay on this server until it answers")
	}
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	l.conn, l.close = conn, func() {
		cancel()
		<-done
		conn.Close()
	}
	go func() {
		defer close(done)
		h.talk(ctx)
	}()
	return nil
}

func (h *Hub) setDown(down bool) {
	slog.Info("NATS", "connected", !down)
	h.mu.Lock()
	defer h.mu.Unlock()
	h.down = down
	h.allChanged()
}

// heed takes in an error from NATS. Its text is never logged, since it may quote a subject, and so a room's code.
func (h *Hub) heed(err error) {
	for _, refusal := range []error{nats.ErrPermissionViolation, nats.ErrMaxSubscriptionsExceeded, nats.ErrMaxPayload} {
		if errors.Is(err, refusal) {
			h.link.doubted.Store(true)
			h.setRefusal(refusal)
			return
		}
	}
	for _, known := range []error{nats.ErrSlowConsumer, nats.ErrAuthorization, nats.ErrAuthExpired, nats.ErrAuthRevoked, nats.ErrAccountAuthExpired} {
		if errors.Is(err, known) {
			slog.Warn("NATS reports an error", "error", known)
			return
		}
	}
	slog.Warn("NATS reports an error")
}

// setRefusal notes why NATS will not carry the rooms or, with nil, that it does.
func (h *Hub) setRefusal(refusal error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	refused := refusal != nil
	if refused == h.refused {
		return
	}
	if refused {
		slog.Warn("NATS refuses to carry rooms; they stay on this server", "error", refusal, "subjects", subjectPrefix+"*")
	} else {
		slog.Info("NATS carries rooms again")
	}
	h.refused = refused
	h.allChanged()
}

// review runs before each round of words. NATS tells of a refusal only once, and never
// that it is lifted. So all is tried again, until a whole round goes by without one.
func (h *Hub) review(subscriptions map[string]*nats.Subscription) {
	if !h.link.conn.IsConnected() {
		return
	}
	if !h.link.doubted.Swap(false) {
		h.setRefusal(nil)
		return
	}
	if probe, err := h.link.conn.SubscribeSync(probeSubject); err == nil {
		_ = h.link.conn.Publish(probeSubject, nil)
		_ = probe.Unsubscribe()
	}
	h.mu.Lock()
	refused := h.refused
	h.mu.Unlock()
	if refused {
		for _, subscription := range subscriptions {
			_ = subscription.Unsubscribe()
		}
		clear(subscriptions)
	}
}

// talk keeps a subscription for each room, and says what is owed. Errors other than
// refusals are let pass, since the next round of words mends whatever was lost.
func (h *Hub) talk(ctx context.Context) {
	tick := time.NewTicker(wordEvery)
	defer tick.Stop()
	subscriptions := map[string]*nats.Subscription{}
	for {
		all := false
		select {
		case <-ctx.Done():
			return
		case <-tick.C:
			all = true
			h.review(subscriptions)
		case <-h.link.owed:
		}
		words := h.words(all)
		for code, subscription := range subscriptions {
			if _, alive := words[code]; !alive {
				_ = subscription.Unsubscribe()
				delete(subscriptions, code)
			}
		}
		for code, w := range words {
			if subscriptions[code] == nil {
				if s, err := h.link.conn.Subscribe(subjectPrefix+code, func(m *nats.Msg) { h.hear(code, m.Data) }); err == nil {
					_ = s.SetPendingLimits(-1, mostPending)
					subscriptions[code] = s
				}
			}
			if w != nil {
				data, _ := json.Marshal(w)
				if err := h.link.conn.Publish(subjectPrefix+code, data); errors.Is(err, nats.ErrMaxPayload) {
					h.heed(err)
				}
			}
		}
	}
}

// words returns every room's code, with what there is to say of it or nil.
func (h *Hub) words(all bool) map[string]*word {
	h.mu.Lock()
	defer h.mu.Unlock()
	words := map[string]*word{}
	for code, r := range h.rooms {
		if all {
			maps.DeleteFunc(r.remote, func(_ string, c census) bool { return time.Since(c.heard) > 2*wordEvery })
			r.wake()
		}
		words[code] = nil
		if all || r.owesWord {
			words[code] = &word{From: h.link.name, Followers: r.followers(), Has: r.number()}
			if r.owesLatest {
				words[code].Latest = r.latest
			}
			r.owesWord, r.owesLatest = false, false
		}
		if len(r.seats) == 0 {
			delete(h.rooms, code)
		}
	}
	return words
}

// hear takes in a message, which anyone with access to NATS may have written.
func (h *Hub) hear(code string, data []byte) {
	var w word
	if len(data) > 2*MostBytes || json.Unmarshal(data, &w) != nil || len(w.From) > mostName || w.Latest != nil && !w.Latest.genuine(code) {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	r := h.rooms[code]
	if r == nil {
		return
	}
	if _, known := r.remote[w.From]; known || len(r.remote) < mostServers {
		r.remote[w.From] = census{max(0, min(w.Followers, mostFollowers)), time.Now()}
	}
	switch {
	case w.Latest != nil && w.Latest.Number > r.number() && r.admits(w.Latest):
		r.latest = w.Latest
	case w.Has != r.number() && r.answers.Allow():
		// The one who is behind asks, and the one who is ahead answers.
		r.owesLatest = r.owesLatest || w.Has < r.number()
		h.changed(r)
	}
	r.wake()
}
