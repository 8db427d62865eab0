package web

import (
	"context"
	"errors"
	"time"

	"fixlab/core"
	"fixlab/web/internal/fair"
	"fixlab/web/internal/room"
)

const (
	// workSlice is the length of a turn.
	workSlice = 5 * time.Millisecond
	// A run is quick until it has worked for quickTime. Quick runs have a gate of
	// their own, so a lecture's examples never wait behind runs that do not end.
	quickTime = 30 * time.Millisecond
	// A text longer than quickText is loaded as a long run from the start.
	quickText = 16 << 10
	// loadedBytes is about what a loaded program takes for each byte of its text.
	loadedBytes = 64
	// Goroutines have no priorities, and a long run's garbage slows every frame. So before
	// a turn it pauses for giveWay times what frames have taken since the last, up to longestPause.
	giveWay      = 4
	longestPause = 8 * workSlice
)

// turns is one run's use of the gates.
type turns struct {
	used     time.Duration
	admitted *fair.Gate // the gate of its last turn
	inside   bool
	since    time.Time
}

// gateFor returns the gate of a run's next turn, in which it will load so many bytes.
func (s *server) gateFor(t *turns, loading int64) *fair.Gate {
	if t.used > quickTime || loading > quickText {
		return s.long
	}
	return s.quick
}

// begin waits for a turn at a gate.
func (s *server) begin(ctx context.Context, t *turns, gate *fair.Gate, tell func(place int)) error {
	if gate == s.long {
		s.backstop.Wait(ctx)
	}
	if err := gate.Enter(ctx, t.admitted == gate, tell); err != nil {
		return err
	}
	if gate == s.long {
		time.Sleep(min(giveWay*time.Duration(s.answering.Swap(0)), longestPause))
	}
	t.admitted, t.inside, t.since = gate, true, time.Now()
	return nil
}

// answered notes time that was spent on a frame. What is over a slice was spent waiting for a socket.
func (s *server) answered(since time.Time) { s.answering.Add(int64(min(time.Since(since), workSlice))) }

func (t *turns) end() {
	if t.inside {
		t.used, t.inside = t.used+time.Since(t.since), false
		t.admitted.Leave()
	}
}

func textBytes(program, query string, inputs map[string]string) int64 {
	n := len(program) + len(query)
	for name, value := range inputs {
		n += len(name) + len(value)
	}
	return int64(n)
}

func (st state) bytes() int64 { return textBytes(st.Program, st.Query, st.Inputs) }

// drive works on the session in a goroutine of its own, so that no turn is spent
// waiting for a socket. The function that it returns ends the session.
func (s *session) drive(ctx context.Context) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer s.locked(s.release)
		for {
			select {
			case <-ctx.Done():
				return
			case <-s.wake:
				s.work(ctx)
			}
		}
	}()
	return func() {
		cancel()
		<-done
	}
}

// work takes turns until the run ends or ctx is done.
func (s *session) work(ctx context.Context) {
	for more := true; more && ctx.Err() == nil; {
		more = s.turn(ctx)
	}
}

// turn loads the program, or waits for one turn and runs it. It reports whether there was work to do.
func (s *session) turn(ctx context.Context) bool {
	var (
		t               turns
		attempt         int
		working, loaded bool
	)
	s.locked(func() { t, attempt, working, loaded = s.turns, s.attempts, s.working(), s.run != nil })
	if !working {
		return false
	}
	if !loaded {
		s.loadAndStart(ctx, &t, attempt)
		return true
	}
	place := 0
	err := s.begin(ctx, &t, s.gateFor(&t, 0), func(at int) {
		place = at
		s.queued(at)
	})
	s.queued(place)
	defer t.end()
	if !s.mu.TryLock() {
		// A frame is being drawn. Others must not wait for that, so the turn is given up.
		t.end()
		s.locked(func() {})
		return true
	}
	defer s.mu.Unlock()
	if s.attempts != attempt || !s.working() {
		return true
	}
	if errors.Is(err, fair.ErrFull) {
		s.refusal = s.refused(queueLimit)
	} else if err == nil {
		s.advance(ctx)
		t.end()
		s.turns = t
	}
	if !s.working() {
		room.Signal(s.changed)
	}
	return true
}

func (s *session) queued(place int) { s.place.Store(int64(place)) }

// advance runs the program for one slice.
func (s *session) advance(ctx context.Context) {
	defer s.contain()
	ctx, cancel := context.WithTimeout(ctx, workSlice)
	defer cancel()
	for e := range s.run.Events(ctx) {
		s.trace.Add(e)
	}
	s.account.Hold(heldBytes(s.run.Held(), s.state.bytes()))
}

// heldBytes is what the pool is told of a run that counts so many bytes, and has a text of the given size.
// A run counts its program too, but only once it works, and one with an error never does.
func heldBytes(counted, size int64) int64 { return max(counted, loadedBytes*size) }

// evict drops the run and its trace. The state stays, so Continue can start it again.
func (s *session) evict(why *refusal) {
	p := s.program
	s.forget()
	s.program, s.refusal = &core.Program{System: p.System, View: p.View, Depth: p.Depth, Query: p.Query}, why
	room.Signal(s.changed)
}

// paced does work, on a text of the given size, whose runs take turns with all the
// others. A caller waits no longer than the time limit, queueing included; if
// that passes before the first turn, work is not called.
func (s *server) paced(ctx context.Context, limit time.Duration, size int64, work func(context.Context)) *refusal {
	if limit > 0 {
		var stop func()
		ctx, stop = context.WithTimeout(ctx, limit)
		defer stop()
	}
	var t turns
	defer t.end()
	return s.inTurns(ctx, &t, pacing{size: size}, work)
}

// A pacing says how some work takes its turns.
type pacing struct {
	size int64 // of its text
	// limit, if not 0, bounds the time in turns. Waiting does not count.
	limit time.Duration
	tell  func(place int)
}

// inTurns calls work in a turn, with a context under which loading and runs wait for further turns
// and count against the pool. It returns the limit of the server that stopped the work, if one did.
// The caller ends the last turn.
func (s *server) inTurns(ctx context.Context, t *turns, p pacing, work func(context.Context)) *refusal {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	done := make(chan struct{})
	defer close(done)
	account := s.memory.Open(func(why error) {
		cancel(errors.Join(core.ErrMemory, why))
		<-done
	})
	defer account.Close()
	next := func(loading int64) {
		if err := s.begin(ctx, t, s.gateFor(t, loading), p.tell); err != nil {
			cancel(err)
		}
	}
	next(p.size)
	if t.inside {
		work(core.Paced(ctx, func(held int64) {
			if ctx.Err() != nil || time.Since(t.since) < workSlice {
				return
			}
			account.Hold(heldBytes(held, p.size))
			t.end()
			if p.limit > 0 && t.used > p.limit {
				cancel(context.DeadlineExceeded)
				return
			}
			next(0)
		}))
	}
	switch why := context.Cause(ctx); {
	case errors.Is(why, fair.ErrFull):
		return s.refused(queueLimit)
	case errors.Is(why, core.ErrMemory):
		return s.evicted(why)
	}
	return nil
}
