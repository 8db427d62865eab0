package gclp

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
)

const (
	// lead is how many steps the scout runs ahead, and leadWork what it may spend to get there.
	lead     = 300
	leadWork = 2_000_000
	// Beyond so many open computations, one of them is assumed to be consistent with a result.
	rivals = 24
)

// A scout keeps the answers an antichain. An answer cannot be taken back, so before
// one is given that an open computation might cover with a weaker result, the same
// search is run a bounded way ahead, unseen. An answer that it lets through is still a result.
type scout struct {
	search *search
	lost   bool // it has been abandoned within a step, or is not wanted
}

// unheard is the listener of a search whose steps nobody reads.
type unheard struct{}

func (unheard) reached(*config, []*config, []move) {}
func (unheard) ended(ending)                       {}
func (unheard) concluded(*report)                  {}

// foresees reports whether s is soon to find a result strictly weaker than r.
func (sc *scout) foresees(s *search, r *solver.Formula) (weaker bool) {
	if sc.lost || !s.rivalled(r) {
		return false
	}
	limit := budget.Catch(func() {
		sc.lost = !s.meter.Try(leadWork, func() {
			if sc.search == nil {
				sc.search = newSearch(s.program, s.query, unheard{})
				sc.search.schedule, sc.search.scout.lost = s.schedule, true
			}
			for !sc.search.done() && sc.search.steps < s.steps+lead {
				sc.search.step()
			}
			weaker = sc.search.answers.exceeds(r)
		})
	})
	// A number that is too large further on must not cost the result at hand.
	sc.lost = sc.lost || limit != ""
	if limit != "" && limit != budget.Number {
		budget.Stop(limit)
	}
	return weaker
}

// rivalled reports whether an open computation may be consistent with a result.
func (s *search) rivalled(r *solver.Formula) (found bool) {
	if len(s.waiting) > rivals {
		return true
	}
	s.scratch(func() {
		for c := range s.open {
			s.store.Undo(c.store)
			if !s.meter.Try(leadWork, func() { found = s.store.Allows(r) }) || found {
				found = true
				return
			}
		}
	})
	return found
}
