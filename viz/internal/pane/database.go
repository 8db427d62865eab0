package pane

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
)

// These bound the dynamic clauses that are on show.
const (
	shownPredicates = 12
	shownClauses    = 12
	clauseWidth     = 120
)

// A database is a window on the dynamic predicates at some step.
type database struct {
	predicates []predicate
	others     int
}

// A predicate is a window on the clauses that one has at some step, with those that the step erased.
type predicate struct {
	name           string
	clauses        []*trace.DynamicClause
	earlier, later int
}

// databaseAt puts each window where the latest change was.
func databaseAt(s scene.Scene) database {
	all := trace.Until(s.Trace.Effects.Database, s.Step)
	windows := make([]predicate, len(all))
	at, latest := 0, 0
	for i, p := range all {
		s.Pace()
		var changed int
		windows[i], changed = predicateAt(p, s.Step)
		if changed > latest {
			at, latest = i, changed
		}
	}
	from, to := scene.Window(len(all), at, shownPredicates)
	return database{predicates: windows[from:to], others: len(all) - (to - from)}
}

// predicateAt also returns the last step at which the program changed the predicate, or 0.
func predicateAt(p *trace.DynamicPredicate, step int) (window predicate, changed int) {
	var there []*trace.DynamicClause
	at := 0
	visit := func(c *trace.DynamicClause) {
		last := c.Step
		if c.Consulted {
			last = 0
		}
		gone := c.Gone != nil && c.Gone.Step <= step
		if gone {
			last = c.Gone.Step
		}
		if last > changed {
			at, changed = len(there), last
		}
		if !gone || last == step {
			there = append(there, c)
		}
	}
	for _, c := range slices.Backward(trace.Until(p.Front, step)) {
		visit(c)
	}
	for _, c := range trace.Until(p.Back, step) {
		visit(c)
	}
	from, to := scene.Window(len(there), at, shownClauses)
	return predicate{name: p.Name, clauses: there[from:to], earlier: from, later: len(there) - to}, changed
}
