package hh

import (
	"slices"

	"fixlab/core/internal/systems/harrop"
)

// Listing every guide is given up after so many guides, or so many rules.
const (
	mostGuides = 64
	mostRules  = 600
)

// everyGuide returns all the guides for which c is defined, with at most n nested clauses: those that
// (T^C)^n can tag an atom with. It reads the shape of the goal and solves nothing, so it shares no
// choice with the search. It reports false, with no guides, if there are too many or, where
// depth n is to be the last, if some are deeper.
func everyGuide(p *harrop.Prover, n int, last bool) (guides []*Guide, all bool) {
	held := p.Meter.Held()
	rules := 0
	for todo := []*harrop.State{p.Start()}; len(todo) > 0; {
		s := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		at := s.Open()
		if at == nil {
			guides = append(guides, &Guide{Proof: s})
			continue
		}
		choices := choicesByShape(p, at)
		tooDeep := at.Goal.Kind == harrop.Atom && at.Height >= n && len(choices) > 0
		if tooDeep && !last {
			continue
		}
		rules += len(choices)
		if tooDeep || rules > mostRules || len(guides) >= mostGuides {
			p.Meter.ReleaseTo(held)
			return nil, false
		}
		for _, choice := range slices.Backward(choices) {
			todo = append(todo, p.ApplyUnchecked(s, choice))
		}
	}
	return guides, true
}

func choicesByShape(p *harrop.Prover, at *harrop.Sequent) []harrop.Choice {
	switch at.Goal.Kind {
	case harrop.Or:
		return []harrop.Choice{{Number: 0}, {Number: 1}}
	case harrop.Atom:
		return p.ClausesFor(at.Delta, at.Goal.Atom)
	default:
		return []harrop.Choice{{}}
	}
}

// candidates returns the guides to run T^C with: every one if they are few, and otherwise the first that the search found.
func (t *tester) candidates() (guides []*Guide, all bool) {
	if t.every == nil {
		guides, all = everyGuide(t.Prover, t.n, !t.Open)
		for _, g := range guides {
			g.Answer = t.Prover.Project(t.Prover.InGamma(t.built(g).constraint), t.Prover.Asked)
		}
		t.every = &guideList{guides, all}
	}
	if t.every.all {
		return t.every.guides, true
	}
	return t.firstGuides(), false
}

// A guideList is what everyGuide returned.
type guideList struct {
	guides []*Guide
	all    bool
}
