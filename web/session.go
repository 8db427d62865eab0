package web

import (
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/viz"
	"fixlab/web/internal/fair"
	"fixlab/web/internal/room"
)

// A session is one run, with the trace so far and a place in it. Moving about
// in the trace never runs anything again. The work is done in turns: see turns.go.
type session struct {
	*server
	// wake tells the session's driver that there may be work, and changed tells its reader to look.
	wake, changed chan struct{}
	// place is where it last joined the queue, or 0.
	place atomic.Int64
	// mirrored is set if a presenter steers it, and not its readers.
	mirrored bool
	// likelySystem is the one that its text had when it was checked, or "".
	likelySystem string

	mu        sync.Mutex // guards the rest
	state     state
	allowance *allowance
	// attempts tells the present attempt from earlier ones, without keeping those alive.
	attempts int
	attempt
}

// An attempt is what a session forgets when it starts again.
type attempt struct {
	program *core.Program
	run     *core.Run // nil until the program is loaded
	trace   *trace.Trace
	account *fair.Account
	turns   turns
	// stopLoading, if not nil, abandons the loading of the program.
	stopLoading func()
	unread      bool // loading stopped at a limit
	stopped     bool // by the user
	crashed     bool
	// refusal is the limit of the server, and not of the run, that stopped it.
	refusal *refusal
}

func (s *server) newSession(st state) *session {
	ss := &session{server: s, wake: make(chan struct{}, 1), changed: make(chan struct{}, 1), allowance: &allowance{}}
	ss.open(st)
	return ss
}

func (s *session) open(st state) {
	s.forget()
	st.Step, st.Steps, st.Depth = max(st.Step, lastStep), max(st.Steps, 0), max(st.Depth, 0)
	s.state = st
	if limit := s.limits().Steps; limit > 0 && st.Step > limit {
		s.state.Steps = st.Step
	}
	room.Signal(s.wake)
}

// forget ends the attempt, and leaves an empty one.
func (s *session) forget() {
	s.release()
	s.attempts++
	s.attempt = attempt{program: &core.Program{}, trace: &trace.Trace{}}
}

// stop pauses the run. Loading cannot be taken up again, and is abandoned.
func (s *session) stop() {
	s.stopped = true
	if s.stopLoading != nil {
		s.stopLoading()
	}
}

// release frees the run and its share of memory.
func (s *session) release() {
	defer s.contain()
	if s.stopLoading != nil {
		s.stopLoading()
	}
	if s.account != nil {
		s.account.Close()
		s.account = nil
	}
	if s.run != nil {
		s.run.Close()
	}
}

// locked calls f while no turn is in progress.
func (s *session) locked(f func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f()
}

// contain ends the run, and nothing else, if there is a bug in it.
func (s *session) contain() {
	if recover() != nil {
		s.logPanic(debug.Stack())
		s.crashed = true
	}
}

func (s *session) limits() core.Limits {
	l := s.Limits
	if s.state.Steps > 0 {
		l.Steps = s.state.Steps
	}
	l.Steps = within(l.Steps, s.MaxSteps)
	return l
}

func (s *session) outcome() trace.Outcome {
	switch {
	case s.crashed:
		return trace.Outcome{Status: trace.Faulty}
	case s.refusal != nil:
		return trace.Outcome{Status: trace.Limited, Limit: s.refusal.limit, Resumable: true}
	case s.run == nil:
		return trace.Outcome{Status: trace.Running}
	}
	return s.run.Outcome()
}

// diagnostics returns the messages of loading, and then those that the run has found.
func (s *session) diagnostics() []trace.Diagnostic {
	if s.run == nil {
		return s.program.Diagnostics
	}
	all := append(slices.Clip(s.program.Diagnostics), s.run.Warnings()...)
	if s.inputFaulty() {
		all = append(all, *s.run.Fault())
	}
	return all
}

// inputFaulty reports whether the run has found an error in a second program.
func (s *session) inputFaulty() bool {
	return s.run != nil && s.run.Fault() != nil && s.run.Fault().Input != ""
}

func (s *session) working() bool { return !s.stopped && s.outcome().Status == trace.Running }

// step returns the step on show: the one that was asked for, or the nearest so far.
func (s *session) step() int {
	if last := max(0, s.trace.Last()); s.state.Step == lastStep || s.state.Step > last {
		return last
	}
	return s.state.Step
}

func (s *session) scene() viz.Scene {
	return viz.Scene{Trace: s.trace, Step: s.step(), Focus: s.state.Focus}
}

func (s *session) seek(step int) {
	s.state.Step, s.state.Focus = max(0, min(step, s.trace.Last())), 0
}

func (s *session) move(to string) {
	switch step := s.step(); to {
	case "first":
		s.seek(0)
	case "back-round":
		s.seek(s.trace.PreviousRound(step))
	case "back":
		s.seek(step - 1)
	case "next":
		s.seek(step + 1)
	case "next-round":
		s.seek(s.trace.NextRound(step))
	case "last":
		s.state.Step, s.state.Focus = lastStep, 0
	}
}

// canContinue reports whether Continue would get any further.
func (s *session) canContinue() bool {
	switch o := s.outcome(); o.Limit {
	case "":
		return s.stopped && o.Status == trace.Running
	case "depth":
		return true
	case "steps":
		return s.MaxSteps == 0 || s.limits().Steps < s.MaxSteps
	default:
		return o.Resumable
	}
}

// proceed gives the run one more request's worth of steps and time, or starts it again one level deeper.
func (s *session) proceed() {
	if !s.canContinue() {
		return
	}
	if s.step() >= s.trace.Last() {
		s.state.Step = lastStep
	}
	switch s.outcome().Limit {
	case "depth":
		s.state.Depth = s.program.Depth + 1
		s.open(s.state)
		return
	case "steps":
		s.state.Steps = s.limits().Steps + s.Limits.Steps
	}
	if s.run == nil {
		s.open(s.state)
		return
	}
	s.stopped, s.refusal, s.turns.admitted = false, nil, nil
	s.run.Continue(s.limits())
	room.Signal(s.wake)
}
