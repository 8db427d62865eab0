package gclp

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
)

const (
	// The lookahead runs so many steps ahead, and may spend so much work to get there.
	lookaheadSteps = 300
	lookaheadWork  = 2_000_000
	// With more open computations than this, one is assumed to be consistent with any result.
	maxRivals = 24
)

// A lookahead keeps the answers an antichain. An answer cannot be taken back, so before
// one is given that an open computation might subsume, a second copy of the search runs
// a bounded way ahead, with no recorder. At worst it lets a redundant answer through.
type lookahead struct {
	search *Search
	off    bool // it is not wanted, or its search was abandoned within a step
}

// findsWeaker reports whether s is soon to find a result strictly weaker than r.
func (l *lookahead) findsWeaker(s *Search, r *solver.Formula) (weaker bool) {
	if l.off || !s.hasRival(r) {
		return false
	}
	limit := budget.Catch(func() {
		l.off = !s.Meter.Try(lookaheadWork, func() {
			if l.search == nil {
				l.search = NewSearch(s.Program, s.query, nil)
				l.search.schedule = s.schedule
				l.search.lookahead.off = true
				l.search.regular = false
			}
			for !l.search.done() && l.search.steps < s.steps+lookaheadSteps {
				l.search.step()
			}
			weaker = l.search.Answers.exceeds(r)
		})
	})
	// A number that is too large further on ends the lookahead only, so that r is still given.
	l.off = l.off || limit != ""
	if limit != "" && limit != budget.Number {
		budget.Stop(limit)
	}
	return weaker
}

// hasRival reports whether an open computation may be consistent with r, as it must be to subsume it.
func (s *Search) hasRival(r *solver.Formula) (found bool) {
	if len(s.waiting) > maxRivals {
		return true
	}
	s.scratch(func() {
		for c := range s.open {
			s.store.Undo(c.store)
			decided := s.Meter.Try(lookaheadWork, func() { found = s.store.Allows(r) })
			if found || !decided {
				found = true
				return
			}
		}
	})
	return found
}
