package core

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/reading"
)

// decider returns the view that may decide the query in place of the default, if the request leaves that open.
func (p *Program) decider() (view engine.View, ok bool) {
	views := systemNamed(p.System).Views
	i := slices.IndexFunc(views, func(v engine.View) bool { return v.Decides })
	if i < 0 || p.request.AsReleased || !p.choosesView() {
		return view, false
	}
	return views[i], true
}

// decide returns the finished trial of the system's decider. It returns nil if there
// is none, if the default view finishes soon, or if the decider does not.
func (s *settling) decide(usual *trial) *trial {
	view, ok := s.program.decider()
	first, second := reading.DeciderBudgets(s.program.limits.Steps)
	if !ok || usual.Finishes(first) || usual.wasCutShort() || s.isOver() {
		return nil
	}
	other := *s.program
	other.setView(view)
	t := s.start(&other)
	if !t.Finishes(second) {
		t.close()
		return nil
	}
	return t
}

// wasCutShort reports whether the trial stopped at a limit that was set below its default.
// Whoever sets one wants to see the start of that very run.
func (t *trial) wasCutShort() bool {
	limits, defaults := t.program.limits, DefaultLimits()
	switch budget.Limit(t.run.outcome.Limit) {
	case budget.Steps:
		return limits.Steps < defaults.Steps
	case budget.Iterations:
		return limits.Iterations < defaults.Iterations
	default:
		return false
	}
}
