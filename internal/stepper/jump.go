package stepper

import (
	"slices"
	"sort"
	"strings"

	"fixlab/core/trace"
)

// A Jump is a move in a trace of ports, to a step that has to be looked for.
type Jump struct {
	Kind JumpKind
	Back bool
	// Predicate is the one whose port is looked for.
	Predicate string

	from int
}

// A JumpKind says what a jump looks for.
type JumpKind string

// The kinds of jump.
const (
	// Skip goes from a Call or a Redo to the port at which control leaves the box, or back
	// from there. At any other step it is a move of one step, as in a tracer.
	Skip       JumpKind = "skip"
	ToSolution JumpKind = "solution"
	ToPort     JumpKind = "port"
)

// Unmet returns the latest move if it was a jump that has found no step to go to, and otherwise nil.
// A jump forwards still happens once its step has been pulled, unless another move comes first.
func (s *Stepper) Unmet() *Jump { return s.unmet }

// jump starts the jump that a move names, and reports whether there is one. The name is "next-" or
// "back-" and a kind. For a port, a colon and a predicate may follow; the default is that of the step on show.
func (s *Stepper) jump(move string) bool {
	ports, isPorts := s.Trace.Picture.(*trace.Ports)
	move, predicate, _ := strings.Cut(move, ":")
	direction, kind, _ := strings.Cut(move, "-")
	j := &Jump{Kind: JumpKind(kind), Back: direction == "back", Predicate: predicate, from: s.Step()}
	known := j.Kind == Skip || j.Kind == ToSolution || j.Kind == ToPort
	if !isPorts || !known || !j.Back && direction != "next" {
		return false
	}
	if j.Predicate == "" {
		j.Predicate = nearestPredicate(ports, j.from)
	}
	s.Target = j.from
	s.unmet = j
	s.land()
	return true
}

// nearestPredicate returns that of the latest port up to a step, or else that of the first port, or else "".
func nearestPredicate(ports *trace.Ports, step int) string {
	for _, passage := range slices.Backward(trace.Until(ports.Passages, step)) {
		if passage.Box != nil {
			return passage.Box.Predicate
		}
	}
	if len(ports.Predicates) > 0 {
		return ports.Predicates[0]
	}
	return ""
}

// land makes the jump that is waiting, if the trace now holds its step.
func (s *Stepper) land() {
	if s.unmet == nil {
		return
	}
	if step, found := s.unmet.find(s.Trace); found {
		s.Seek(step)
	}
}

func (j *Jump) find(t *trace.Trace) (step int, found bool) {
	ports := t.Picture.(*trace.Ports)
	switch j.Kind {
	case ToSolution:
		return j.nearest(t.Answers)
	case ToPort:
		return j.nearest(ports.Steps(j.Predicate))
	}
	passage := ports.At(j.from)
	switch {
	case j.Back && passage.Port.Leaves():
		return min(passage.Match(), j.from-1), true
	case j.Back:
		return j.from - 1, j.from > 0
	case passage.Box != nil && !passage.Port.Leaves():
		return passage.Match(), passage.Match() > 0
	}
	return j.from + 1, j.from < t.Last()
}

// nearest returns the first of some steps, which are in order, that lies in the jump's direction.
func (j *Jump) nearest(steps []int) (step int, found bool) {
	i := sort.SearchInts(steps, j.from+1)
	if j.Back {
		i = sort.SearchInts(steps, j.from) - 1
	}
	if i < 0 || i == len(steps) {
		return 0, false
	}
	return steps[i], true
}
