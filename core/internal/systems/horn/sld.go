package horn

import (
	"slices"

	"fixlab/core/internal/budget"
)

// StackGoal moves the goal of a root to a stack, where [Resolver.Leftmost] needs it.
func (s *State) StackGoal(m *budget.Meter) {
	m.Hold(stackBytes * len(s.Queue))
	for _, l := range slices.Backward(s.Queue) {
		s.stack = &stack{l, s.stack}
	}
	s.Queue = nil
}

// Leftmost resolves the first atom with the first clause that fits, from the given one on. next is the clause to try after that, or -1.
func (r *Resolver) Leftmost(at *State, from int) (child *State, next int) {
	goal := at.stack
	predicate, tops := goal.Call.Predicate, topsOf(r.Meter, &at.Subst, goal.Atom)
	for i := predicate.candidate(r.Meter, tops, from); i >= 0; i = next {
		c := predicate.Clauses[i]
		next = predicate.candidate(r.Meter, tops, i+1)
		r.Restore(at.Subst)
		if !r.resolve(goal.Atom, c) {
			continue
		}
		r.Meter.Hold(stateBytes + stackBytes*len(c.Body))
		cells, rest := make([]stack, len(c.Body)), goal.rest
		for k, call := range c.Body {
			cells[k].Literal = r.literal(call)
		}
		for k := range slices.Backward(cells) {
			cells[k].rest, rest = rest, &cells[k]
		}
		return &State{
			Parent: at, Subst: r.Save(), stack: rest, Size: at.Size - 1 + len(c.Body),
			Alternative: c.IsAlternative(), Uses: r.uses(c),
		}, next
	}
	return nil, -1
}
