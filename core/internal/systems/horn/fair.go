package horn

import (
	"iter"
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// FairInterleaving is Def. 4.1: the first atom is rewritten, and the body goes to the end of the goal.
func FairInterleaving(r *Resolver) Transitions {
	return func(s *State) iter.Seq[*State] {
		return func(yield func(*State) bool) {
			selected, rest := s.Queue[0], s.Queue[1:]
			predicate := selected.Call.Predicate
			tops := topsOf(r.Meter, &s.Subst, selected.Atom)
			for i := predicate.candidate(r.Meter, tops, 0); i >= 0; i = predicate.candidate(r.Meter, tops, i+1) {
				c := predicate.Clauses[i]
				r.Restore(s.Subst)
				if !r.resolve(selected.Atom, c) {
					continue
				}
				// The first child takes over the spare room of its parent's queue; the others copy it.
				queue := slices.Grow(rest, len(c.Body))
				if cap(queue) != cap(rest) {
					r.Meter.Work(len(queue) / budget.CheapPerTick)
					r.Meter.Hold(literalBytes * cap(queue))
				}
				for _, call := range c.Body {
					queue = append(queue, r.literal(call))
				}
				rest = slices.Clip(rest)
				if !yield(&State{Parent: s, Depth: s.Depth + 1, Subst: r.Save(), Queue: queue, Size: len(queue), Uses: r.uses(c)}) {
					return
				}
			}
		}
	}
}

// NearestSuccess searches fairly from several states at once, skipping any that is nil. It returns the
// position of the one with the shortest success, or -1. finished is false if it gave up after so many states.
func NearestSuccess(store *term.Store, starts []*State, most int) (best int, finished bool) {
	type descendant struct {
		*State
		start int
	}
	var queue []descendant
	for i, s := range starts {
		if s != nil {
			queue = append(queue, descendant{&State{Subst: s.Subst, Queue: slices.Clip(s.Queue), Size: s.Size}, i})
		}
	}
	defer store.Meter.ReleaseTo(store.Meter.Held())
	next := FairInterleaving(&Resolver{Store: store})
	for n := 0; n < len(queue); n++ {
		if queue[n].Size == 0 {
			return queue[n].start, true
		}
		if len(queue) > most {
			return -1, false
		}
		for child := range next(queue[n].State) {
			queue = append(queue, descendant{child, queue[n].start})
		}
	}
	return -1, true
}
