package web

import (
	"context"
	"runtime/debug"
	"time"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/viz"
)

// A session is one run, with the trace so far and a place in it. Moving about
// in the trace never runs anything again.
type session struct {
	*server
	state   state
	program *core.Program
	run     *core.Run
	trace   *trace.Trace
	stopped bool // by the user
	crashed bool
}

func (s *server) newSession(st state) *session {
	ss := &session{server: s}
	ss.open(st)
	return ss
}

func (s *server) load(st state, limits core.Limits) *core.Program {
	request := core.Request{Program: st.Program, Query: st.Query, System: st.System, View: st.View, Depth: st.Depth, Inputs: st.Inputs, Limits: limits}
	program := core.Load(request)
	// An edit can change the system, and the view of the old one is then no mistake.
	if core.HasView("", st.View) && !core.HasView(program.System, st.View) {
		request.View = ""
		return core.Load(request)
	}
	return program
}

func (s *session) open(st state) {
	s.close()
	st.Step, st.Steps, st.Depth = max(st.Step, lastStep), max(st.Steps, 0), max(st.Depth, 0)
	*s = session{server: s.server, state: st, trace: &trace.Trace{}}
	if limit := s.limits().Steps; limit > 0 && st.Step > limit {
		s.state.Steps = st.Step
	}
	defer s.contain()
	s.program = &core.Program{} // what is left if loading crashes
	s.program = s.load(st, s.limits())
	s.run = s.program.Start()
	if core.HasView(s.program.System, s.program.View.Name) {
		s.state.View = s.program.View.Name
	}
}

func (s *session) close() {
	if s.run != nil {
		s.run.Close()
	}
}

// contain ends the run, and nothing else, if there is a bug in it.
func (s *session) contain() {
	if recover() != nil {
		logPanic(debug.Stack())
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
	if s.crashed {
		return trace.Outcome{Status: trace.Faulty}
	}
	return s.run.Outcome()
}

func (s *session) working() bool { return !s.stopped && s.outcome().Status == trace.Running }

// work runs the engine for no longer than the given time.
func (s *session) work(ctx context.Context, slice time.Duration) {
	if !s.working() {
		return
	}
	defer s.contain()
	ctx, cancel := context.WithTimeout(ctx, slice)
	defer cancel()
	for e := range s.run.Events(ctx) {
		s.trace.Add(e)
	}
}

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
	s.stopped = false
	s.run.Continue(s.limits())
}
