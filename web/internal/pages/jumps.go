package pages

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/internal/stepper"
	"fixlab/web/internal/session"
)

const (
	// offeredPredicates bounds the predicates that a reader may choose from, and predicateWidth each one's label.
	offeredPredicates = 500
	predicateWidth    = 60
)

// portsOf returns the session's picture if it is a trace of ports, and otherwise nil.
func portsOf(s *session.Session) *trace.Ports {
	if !s.HasPicture() {
		return nil
	}
	ports, _ := s.Trace.Picture.(*trace.Ports)
	return ports
}

func predicatesOf(ports *trace.Ports) []string {
	first := ports.Predicates[:min(len(ports.Predicates), offeredPredicates)]
	return slices.Sorted(slices.Values(first))
}

func predicateLabel(predicate string) string {
	return trace.Of(trace.Symbol, predicate).Clip(predicateWidth).Spell(trace.Paper)
}

// jumpNote says why the latest jump has not moved, or is "". It reports whether Continue would let the jump look further.
func jumpNote(s *session.Session) (note string, canContinue bool) {
	j := s.Unmet()
	if j == nil {
		return "", false
	}
	sought := "step"
	switch {
	case j.Kind == stepper.ToSolution:
		sought = "solution"
	case j.Kind == stepper.ToPort && j.Predicate != "":
		sought = "port of " + predicateLabel(j.Predicate)
	case j.Kind == stepper.ToPort:
		sought = "port"
	case !j.Back && portsOf(s).At(s.Step()).Box != nil:
		sought = "port that leaves this box"
	}
	status := s.Outcome().Status
	switch {
	case j.Back:
		return "There is no earlier " + sought + ".", false
	case status == trace.Running && s.Working():
		return "Looking for the next " + sought + "…", false
	case status == trace.Complete:
		return "There is no later " + sought + ".", false
	case status == trace.Faulty:
		return "An error ends the run before any later " + sought + ".", false
	case status == trace.Limited && s.Refusal == nil:
		return "The run reached " + s.LimitName(s.Outcome().Limit) + " before any later " + sought + ". There may be one.", s.CanContinueTrace()
	}
	return "The run was stopped before any later " + sought + ". There may be one.", s.CanContinueTrace()
}
