package whynot

import (
	"slices"

	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/systems/prolog/logic"
	"fixlab/core/internal/term"
)

// mostTrials bounds the clauses that are tried alone, and the cuts that are erased.
const mostTrials = 4

// tryAlone runs the goal from each of the first written clauses that would unify, but were never entered.
func (x *explainer) tryAlone(attempts []*Attempt) {
	trials := 0
	for _, a := range attempts {
		written := prolog.ClauseOf(a.Clause)
		if written == nil || a.Entered || a.Clash != nil || trials == mostTrials {
			continue
		}
		trials++
		a.Alone = x.search(withCopies(x.Program, []*prolog.Clause{written}), trialSteps).Outcome
	}
}

// blame returns those of some cuts without which the goal succeeds.
func (x *explainer) blame(cuts []logic.Place) (blamed []logic.Place) {
	for _, cut := range cuts {
		if x.search(logic.Erased(x.Meter, x.Program, cut), trialSteps).Outcome == Succeeds {
			blamed = append(blamed, cut)
		}
	}
	return blamed
}

// writtenClauses returns the clauses that the text has for the goal, which is one call.
func (x *explainer) writtenClauses() []*prolog.Clause {
	goal := x.Program.Query.Term.(*term.Fn)
	return slices.DeleteFunc(slices.Clone(x.Program.Clauses), func(c *prolog.Clause) bool { return !c.Head.SameSymbol(goal) })
}

// copyName is the predicate of the clauses that [withCopies] adds.
const copyName = "$why not"

// withCopies returns a program whose query, which is one call, goes to copies of some clauses. Every other call is as it was.
func withCopies(program *prolog.Program, clauses []*prolog.Clause) *prolog.Program {
	p, query := *program, *program.Query
	query.Term = term.NewFn(copyName, query.Term.(*term.Fn).Args...)
	p.Query, p.Clauses = &query, slices.Clone(p.Clauses)
	for _, c := range clauses {
		copied := *c
		copied.Head = term.NewFn(copyName, c.Head.Args...)
		p.Clauses = append(p.Clauses, &copied)
	}
	return &p
}
