package horn

import (
	"iter"
	"slices"

	"fixlab/core/internal/engine"
)

func runFair(job *engine.Job, emit engine.Emit) {
	s := newSearch(job, emit, fair)
	if engine.IsByHand(job) {
		s.byHand()
	}
	s.breadthFirst(fairTransitions(s.resolver))
}

// fairTransitions is Def. 4.1: the first atom is rewritten, and the body goes to the end of the goal.
func fairTransitions(r *resolver) transitions {
	return func(s *state) iter.Seq[*state] {
		return func(yield func(*state) bool) {
			selected, rest := s.queue[0], s.queue[1:]
			predicate, tops := selected.call.predicate, topsOf(r.Meter, &s.subst, selected.atom)
			for i := predicate.candidate(r.Meter, tops, 0); i >= 0; i = predicate.candidate(r.Meter, tops, i+1) {
				c := predicate.clauses[i]
				r.Restore(s.subst)
				if !r.resolve(selected.atom, c) {
					continue
				}
				// The first child takes over the spare room of its parent's queue; the others copy it.
				queue := slices.Grow(rest, len(c.body))
				if cap(queue) != cap(rest) {
					r.Meter.Work(len(queue) / cheapPerTick)
					r.Meter.Hold(literalBytes * cap(queue))
				}
				for _, call := range c.body {
					queue = append(queue, r.literal(call))
				}
				rest = slices.Clip(rest)
				if !yield(&state{parent: s, depth: s.depth + 1, subst: r.Save(), queue: queue, size: len(queue), uses: r.uses(c)}) {
					return
				}
			}
		}
	}
}
