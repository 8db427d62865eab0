// Package stepper holds a run that one can move about in.
//
// A [Stepper] pulls the events of a run into a trace, and keeps a place in that
// trace. Only [Stepper.Pull] runs the engine. Moving never does, because the
// picture at a step depends only on the events up to it.
package stepper

import (
	"context"
	"slices"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/viz"
)

// End stands for the last step of a run, however far the run grows.
const End = -1

// A Stepper is a run, its trace so far, and a place in the trace. It is not safe for concurrent use.
type Stepper struct {
	// Program and Trace are empty until [Stepper.Start].
	Program *core.Program
	Trace   *trace.Trace
	// Target is the step that was asked for, or End. The run may not have reached it yet.
	Target int

	run    *core.Run
	unread bool
	unmet  *Jump
}

// New returns a stepper that waits for its program.
func New(target int) *Stepper {
	return &Stepper{Program: &core.Program{}, Trace: &trace.Trace{}, Target: target}
}

// Start begins the run of a program. Call it once.
func (s *Stepper) Start(program *core.Program) {
	s.run = program.Start()
	s.Program = program
	s.unread = s.run.Outcome().Status == trace.Limited
}

// Started reports whether there is a run. Pull, Continue, Held and Findings need one.
func (s *Stepper) Started() bool { return s.run != nil }

// Close ends the run. Draw first, since drawing may read from the engine.
func (s *Stepper) Close() {
	if s.run != nil {
		s.run.Close()
	}
}

// Pull adds events to the trace until it holds the given step, which may be End.
// It returns sooner if the run ends or reaches a limit, or if ctx is done.
func (s *Stepper) Pull(ctx context.Context, step int) {
	if s.Reached(step) {
		return
	}
	defer s.land()
	for e := range s.run.Events(ctx) {
		s.Trace.Add(e)
		if s.Reached(step) {
			return
		}
	}
}

// Reached reports whether the trace holds a step. It never holds End.
func (s *Stepper) Reached(step int) bool { return step != End && step <= s.Trace.Last() }

// Continue gives the run new limits, so that more can be pulled from one that stopped at the old.
func (s *Stepper) Continue(limits core.Limits) { s.run.Continue(limits) }

// Last returns the last step so far, or 0 if there is none.
func (s *Stepper) Last() int { return max(0, s.Trace.Last()) }

// Step returns the step on show: the target, or the last step if the run is short of it.
func (s *Stepper) Step() int {
	if s.Reached(s.Target) {
		return s.Target
	}
	return s.Last()
}

// Scene returns the trace at the step on show.
func (s *Stepper) Scene() viz.Scene { return viz.Scene{Trace: s.Trace, Step: s.Step()} }

// Seek goes to a step, or to the nearest that the trace holds.
func (s *Stepper) Seek(step int) {
	s.Target = max(0, min(step, s.Last()))
	s.unmet = nil
}

// Move goes to "first", "back-round", "back", "next", "next-round" or "last", or makes a [Jump].
// Given any other name it does nothing, and returns false.
func (s *Stepper) Move(to string) bool {
	switch to {
	case "first":
		s.Seek(0)
	case "back-round":
		s.Seek(s.Trace.PreviousRound(s.Step()))
	case "back":
		s.Seek(s.Step() - 1)
	case "next":
		s.Seek(s.Step() + 1)
	case "next-round":
		s.Seek(s.Trace.NextRound(s.Step()))
	case "last":
		s.Target = End
		s.unmet = nil
	default:
		return s.jump(to)
	}
	return true
}

// Outcome tells how the run stands. A run that has not started is Running.
func (s *Stepper) Outcome() trace.Outcome {
	if s.run == nil {
		return trace.Outcome{Status: trace.Running}
	}
	return s.run.Outcome()
}

// Unread reports whether a limit stopped the loading of the program, so that nothing was run.
func (s *Stepper) Unread() bool { return s.unread }

// Held returns the bytes that count against the run's memory limit.
func (s *Stepper) Held() int64 { return s.run.Held() }

// Findings returns what the run has shown so far, beyond answers and facts.
func (s *Stepper) Findings() trace.Findings { return s.run.Findings() }

// Warnings returns those that only the run could find, such as a division by zero.
func (s *Stepper) Warnings() []trace.Diagnostic {
	if s.run == nil {
		return nil
	}
	return s.run.Warnings()
}

// Fault returns the error that the run found, or nil.
func (s *Stepper) Fault() *trace.Diagnostic {
	if s.run == nil {
		return nil
	}
	return s.run.Fault()
}

// InputFaulty reports whether the run found an error in a second program, given as an input of its view.
func (s *Stepper) InputFaulty() bool { return s.Fault() != nil && s.Fault().Input != "" }

// Diagnostics returns the messages of loading, the run's warnings, and any error in a second program.
func (s *Stepper) Diagnostics() []trace.Diagnostic {
	all := append(slices.Clip(s.Program.Diagnostics), s.Warnings()...)
	if s.InputFaulty() {
		all = append(all, *s.Fault())
	}
	return all
}
