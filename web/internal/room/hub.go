package room

import (
	"bytes"
	"errors"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// The reasons for which [Seat.Show] refuses.
var (
	ErrTooLong = errors.New("too long for a room")
	ErrNotOurs = errors.New("the room has another key")
)

// A Hub holds the rooms in which someone on this server has a seat.
type Hub struct {
	link *link // nil without NATS

	mu    sync.Mutex
	rooms map[string]*room
	// NATS is down while it is out of reach, and refused while it will not carry the rooms.
	down, refused bool
}

type room struct {
	code   string
	latest *announcement
	seats  map[*Seat]int // the followers behind each
	remote map[string]census
	// These say what the other servers are yet to be told.
	owesWord, owesLatest bool
	answers              *rate.Limiter
}

// A census is another server's count of its followers.
type census struct {
	followers int
	heard     time.Time
}

// NewHub returns a hub that shares its rooms through NATS, or keeps them to itself if the URL is empty.
func NewHub(natsURL string) (*Hub, error) {
	h := &Hub{rooms: map[string]*room{}}
	if natsURL == "" {
		return h, nil
	}
	return h, h.connect(natsURL)
}

// Close leaves NATS.
func (h *Hub) Close() {
	if h.link != nil {
		h.link.close()
	}
}

// Status returns the number of rooms, and whether NATS is wanted but does not carry them.
func (h *Hub) Status() (rooms int, cutOff bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	return len(h.rooms), h.down || h.refused
}

// A Seat watches one room, and keeps it alive.
type Seat struct {
	// Changed has a value whenever Look may give something new.
	Changed chan struct{}
	hub     *Hub
	room    *room
}

// A Sight is how a room stands.
type Sight struct {
	// Payload is nil until a presenter has been heard. It is genuine, but it is a user's input.
	Payload   []byte
	Number    uint64
	Followers int
	CutOff    bool
}

// Join takes a seat in the room of a code that [ParseCode] or [NewKey] gave.
func (h *Hub) Join(code string) *Seat {
	h.mu.Lock()
	defer h.mu.Unlock()
	r := h.rooms[code]
	if r == nil {
		r = &room{code: code, seats: map[*Seat]int{}, remote: map[string]census{}, answers: rate.NewLimiter(10, 10)}
		h.rooms[code] = r
	}
	s := &Seat{make(chan struct{}, 1), h, r}
	r.seats[s] = 0
	h.changed(r)
	return s
}

// Leave gives the seat up.
func (s *Seat) Leave() {
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	delete(s.room.seats, s)
	if len(s.room.seats) == 0 && (s.hub.link == nil || !s.room.owesLatest) {
		delete(s.hub.rooms, s.room.code) // or else once its last announcement has gone out
	}
	s.hub.changed(s.room)
}

// Count says how many followers watch through this seat.
func (s *Seat) Count(followers int) {
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	s.room.seats[s] = followers
	s.hub.changed(s.room)
}

// Look returns how the room stands.
func (s *Seat) Look() Sight {
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	sight := Sight{Number: s.room.number(), Followers: s.room.followers(), CutOff: s.hub.down || s.hub.refused}
	for _, c := range s.room.remote {
		sight.Followers += c.followers
	}
	if s.room.latest != nil {
		sight.Payload = s.room.latest.Payload
	}
	return sight
}

// Show announces a payload. Its number is above floor, which comes from the presenter's
// clock, so that it beats older ones that this server has never seen.
func (s *Seat) Show(key Key, floor uint64, payload []byte) error {
	if len(payload) > MostBytes {
		return ErrTooLong
	}
	a := key.announce(max(floor, s.Look().Number)+1, payload)
	s.hub.mu.Lock()
	defer s.hub.mu.Unlock()
	if key.Code != s.room.code || !s.room.admits(a) {
		return ErrNotOurs
	}
	if a.Number > s.room.number() {
		s.room.latest, s.room.owesLatest = a, true
		s.hub.changed(s.room)
	}
	return nil
}

// admits keeps a living room to its first key, even against another with the same code.
func (r *room) admits(a *announcement) bool {
	return r.latest == nil || bytes.Equal(r.latest.Public, a.Public)
}

func (r *room) number() uint64 {
	if r.latest == nil {
		return 0
	}
	return r.latest.Number
}

func (r *room) followers() (n int) {
	for _, behind := range r.seats {
		n += behind
	}
	return n
}

func (r *room) wake() {
	for s := range r.seats {
		Signal(s.Changed)
	}
}

// changed tells the seats and the other servers of a change made here.
func (h *Hub) changed(r *room) {
	r.wake()
	if h.link != nil {
		r.owesWord = true
		Signal(h.link.owed)
	}
}

func (h *Hub) allChanged() {
	for _, r := range h.rooms {
		h.changed(r)
	}
}

// Signal leaves a value in a channel of capacity one, unless one is there. It never waits.
func Signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}
