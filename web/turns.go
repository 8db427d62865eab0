package web

import (
	"context"
	"errors"
	"time"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/web/internal/fair"
	"fixlab/web/internal/room"
)

const (
	// workSlice is the length of a turn.
	workSlice = 5 * time.Millisecond
	// A run is quick until it has worked for quickTime. Quick runs have a gate of
	// their own, so a lecture's examples never wait behind runs that do not end.
	quickTime = 30 * time.Millisecond
	// Loading cannot pause, so a text longer than quickText is loaded as a long run.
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

// turn waits for one turn and takes it. It reports whether there was work to do.
func (s *session) turn(ctx context.Context) bool {
	var (
		t    turns
		gate *fair.Gate
		of   *trace.Trace // tells this attempt from a later one
	)
	s.locked(func() {
		if t, of = s.turns, s.trace; s.working() && s.run == nil {
			gate = s.gateFor(&t, s.state.bytes())
		} else if s.working() {
			gate = s.gateFor(&t, 0)
		}
	})
	if gate == nil {
		return false
	}
	queued := false
	err := s.begin(ctx, &t, gate, func(place int) {
		queued = true
		s.place.Store(int64(place))
	})
	if !queued {
		s.place.Store(0)
	}
	defer t.end()
	s.locked(func() {
		if s.trace != of || !s.working() {
			return
		}
		first := s.run == nil
		if errors.Is(err, fair.ErrFull) {
			s.refusal = s.refused(queueLimit)
		} else if err == nil {
			s.advance(ctx)
			t.end()
			s.turns = t
		}
		if first || !s.working() {
			room.Signal(s.changed)
		}
	})
	return true
}

// advance loads the program if need be, and runs it for one slice.
func (s *session) advance(ctx context.Context) {
	defer s.contain()
	if s.run == nil {
		s.start()
	}
	ctx, cancel := context.WithTimeout(ctx, workSlice)
	defer cancel()
	for e := range s.run.Events(ctx) {
		s.trace.Add(e)
	}
	if !s.account.Hold(s.run.Held() + loadedBytes*s.state.bytes()) {
		s.evict()
	}
}

func (s *session) start() {
	s.program = s.load(s.state, s.limits())
	s.run = s.program.Start()
	if core.HasView(s.program.System, s.program.View.Name) {
		s.state.View = s.program.View.Name
	}
	of := s.trace
	s.account = s.memory.Open(func() {
		s.locked(func() {
			if s.trace == of && s.account != nil {
				s.evict()
			}
		})
	})
}

// evict drops the run and its trace. The state stays, so Continue can start it again.
func (s *session) evict() {
	s.release()
	p := s.program
	s.attempt = attempt{
		program: &core.Program{System: p.System, View: p.View, Depth: p.Depth, Query: p.Query},
		trace:   &trace.Trace{}, refusal: s.refused(memoryLimit),
	}
	room.Signal(s.changed)
}

// paced does work, on a text of the given size, whose runs take turns with all the
// others. A caller waits no longer than the time limit, queueing included; if
// that passes before the first turn, work is not called.
func (s *server) paced(ctx context.Context, limit time.Duration, size int64, work func(context.Context)) *refusal {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	account := s.memory.Open(cancel)
	defer account.Close()
	if limit > 0 {
		var stop func()
		ctx, stop = context.WithTimeout(ctx, limit)
		defer stop()
	}
	var t turns
	defer t.end()
	err := s.begin(ctx, &t, s.gateFor(&t, size), nil)
	if err == nil {
		work(core.Paced(ctx, func(held int64) {
			if err != nil || time.Since(t.since) < workSlice {
				return
			}
			account.Hold(held + loadedBytes*size)
			t.end()
			if err = s.begin(ctx, &t, s.gateFor(&t, 0), nil); err != nil {
				cancel()
			}
		}))
	}
	switch {
	case errors.Is(err, fair.ErrFull):
		return s.refused(queueLimit)
	case ctx.Err() != nil && !account.Hold(0):
		return s.refused(memoryLimit)
	}
	return nil
}
