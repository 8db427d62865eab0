package gclp

import (
	"slices"

	"fixlab/core/internal/engine"
)

// A squeeze knows a query's meaning before the fixpoint, which for most
// recursive programs no iteration reaches. 𝒟 is monotone, so its iterates from
// False lie within the fixpoint, as those from True lie around it. Where both
// give a goal one meaning, that is its meaning.
type squeeze struct {
	upper, lower *environment
}

func newSqueeze(upper *environment) *squeeze {
	lower := newEnvironment(upper.program, upper.order)
	for _, d := range upper.order {
		lower.processes[d] = upper.upset(d.parameters())
	}
	return &squeeze{upper, lower}
}

// follow brings the lower bound up to date after an iteration of the upper one,
// which began at so many updates. A bound that grows too costly stays where it is.
func (s *squeeze) follow(since int) {
	moving := map[*declaration]bool{}
	for grew := true; grew; {
		grew = false
		for _, d := range s.upper.order {
			s.upper.meter.Work(1 + len(d.calls))
			if !moving[d] && (s.upper.changed[d] > since || slices.ContainsFunc(d.calls, func(c *goal) bool { return moving[c.callee] })) {
				moving[d], grew = true, true
			}
		}
	}
	for _, d := range s.upper.order {
		if !moving[d] {
			s.lower.processes[d] = s.upper.processes[d] // nothing that it depends on shrank, so it is final
			continue
		}
		s.lower.meter.Try(engine.CheckWork, func() { s.lower.processes[d] = s.lower.denote(d.body, d.parameters()) })
	}
}

// closed reports whether the upper environment gives the query the meaning that the fixpoint does.
func (s *squeeze) closed(q *query) (closed bool) {
	exact := func(g *goal) bool {
		return len(s.upper.denote(g, q.observed).beyond(s.lower.denote(g, q.observed))) == 0
	}
	s.upper.scratch(func() {
		s.upper.meter.Try(engine.CheckWork, func() {
			closed = exact(q.positive) && (len(q.negated) == 0 || exact(joined(and, []*goal{q.positive, joined(or, q.negated)})))
		})
	})
	return closed
}
