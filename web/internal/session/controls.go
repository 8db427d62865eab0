package session

import (
	"fixlab/core/trace"
	"fixlab/internal/stepper"
)

// Seek is the stepper's, and takes the drawer along to the new step.
func (s *Session) Seek(step int) {
	s.Stepper.Seek(step)
	s.searching = searching{}
	s.state.Focus = 0
	s.align()
}

// Move is the stepper's, and takes the drawer along to the new step. It may also begin a search: see [Session.Search].
func (s *Session) Move(to string) {
	s.searching = searching{search: s.NewSearch(to)}
	if s.Stepper.Move(to) {
		s.state.Focus = 0
		s.align()
	}
}

// Show changes what is open below the picture.
func (s *Session) Show(d Drawer) {
	if d.Focus > 0 && d.Focus != s.state.Focus {
		s.choose()
	}
	s.state.Drawer = d
}

// Stop pauses the run. Loading cannot be taken up again, and is abandoned.
func (s *Session) Stop() {
	s.stopped = true
	if s.stopLoading != nil {
		s.stopLoading()
	}
}

// CanContinue reports whether [Session.Continue] would get any further.
func (s *Session) CanContinue() bool {
	return s.CanContinueTrace() || s.untraced != nil && s.needsUntraced() && !s.UntracedWorking()
}

// CanContinueTrace reports whether [Session.Continue] would add to the trace.
func (s *Session) CanContinueTrace() bool {
	outcome := s.Outcome()
	switch outcome.Limit {
	case "":
		return s.stopped && outcome.Status == trace.Running
	case "depth":
		return true
	case "steps":
		maxSteps := s.runner.Limits.MaxSteps
		return maxSteps == 0 || s.runLimits().Steps < maxSteps
	}
	return outcome.Resumable
}

// Continue gives the runs one more request's worth of steps and time. A run that
// stopped at its depth starts again one level deeper, and one that was evicted starts again.
func (s *Session) Continue() {
	if !s.CanContinue() {
		return
	}
	if s.Step() == s.Last() {
		s.Target = stepper.End
	}
	switch s.Outcome().Limit {
	case "depth":
		s.state.Depth = s.Program.Depth + 1
		s.restart(s.State())
		return
	case "steps":
		s.state.Steps = s.runLimits().Steps + s.runner.Limits.Request.Steps
	}
	if !s.Started() {
		s.restart(s.State())
		return
	}
	s.stopped = false
	s.spent, s.spentBeside = 0, 0
	s.Refusal = nil
	s.task.Requeue()
	s.Stepper.Continue(s.runLimits())
	s.wake.Send()
}
