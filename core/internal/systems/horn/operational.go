package horn

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A streamModel yields the streams of a query up to depth n.
type streamModel func(m *budget.Meter, q *Query, n int, yield func(Stream))

// oFI is O_FI (Def. 4.2). One round of it is a sweep through the goal.
func oFI(m *budget.Meter, q *Query, n int, yield func(Stream)) {
	r := &Resolver{Store: term.NewStore(m)}
	operational(r, FairInterleaving(r), q, n, func(s *State) int { return s.Size }, yield)
}

// oMP is O_MP (Def. 4.7). One round of it is one transition.
func oMP(m *budget.Meter, q *Query, n int, yield func(Stream)) {
	r := &Resolver{Store: term.NewStore(m)}
	operational(r, MaximalParallelism(r), q, n, func(*State) int { return 1 }, yield)
}

// operational is Φ of Def. 4.2 and 4.7. round tells how many transitions the round that starts at a state has.
func operational(r *Resolver, next Transitions, q *Query, n int, round func(*State) int, yield func(Stream)) {
	var from func(s *State, entries []term.Term, n, left int)
	from = func(s *State, entries []term.Term, n, left int) {
		r.Meter.Enter()
		defer r.Meter.Leave()
		r.Meter.Work(pairWork)
		if s.End() != Open || left == 0 && n == 0 {
			yield(Stream{entries, s.End()})
			return
		}
		if left == 0 {
			n--
			left = round(s)
		}
		var children []*State
		for child := range next(s) {
			r.Meter.Hold(stateBytes)
			children = append(children, child)
		}
		defer r.Meter.Release(stateBytes * len(children))
		if len(children) == 0 {
			children = append(children, s.Failure())
		}
		for _, child := range children {
			longer := entries
			if !child.Failed {
				r.Restore(child.Subst)
				longer = append(entries, r.Detach(q.Tuple)) //nolint:gocritic // siblings reuse the spare room
			}
			from(child, longer, n, left-1)
		}
	}
	_, goals := q.Roots(r.Meter)
	for _, g := range goals {
		from(g, nil, n, 0)
	}
}
