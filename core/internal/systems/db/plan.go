package db

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// A plan is the parts of a body in the order in which they are matched, and their places in that order.
type plan struct {
	parts  []*part
	places []int
}

const (
	// plannedParts is the longest conjunction that is worth more than sorting by kind.
	plannedParts = 24
	// planBytes is a plan with its place in a map.
	planBytes = 2 * int(unsafe.Sizeof(plan{}))
)

// ranks puts what fixes variables before what gains from their values: a
// negation becomes a test, and an assumption needs fewer parameters.
var ranks = [...]int{harrop.Atom: 0, harrop.Constraint: 1, harrop.Or: 2, harrop.Not: 3, harrop.Forall: 4, harrop.Implies: 4}

// plan orders a conjunction. It starts with the given atom, if any, goes on by
// shared variables, and makes each test as soon as it can. Compound goals come
// last and always in one order, so every plan reaches the same worlds.
func (db *Database) plan(b *body, first *part) plan {
	if known, ok := b.plans[first]; ok || len(b.parts) == 0 {
		return known
	}
	db.Meter.Work(4 * len(b.parts))
	order := slices.Clone(b.parts)
	slices.SortStableFunc(order, func(p, q *part) int { return ranks[p.Kind] - ranks[q.Kind] })
	bound := map[*term.Var]bool{}
	for done := 0; done < len(order) && (done == 0 || len(order) <= plannedParts); done++ {
		for _, p := range order[done:] {
			db.Meter.Work(len(p.free) / 4)
		}
		next := slices.IndexFunc(order[done:], func(p *part) bool { return p == first })
		for _, wanted := range []func(*part, map[*term.Var]bool) bool{(*part).testable, (*part).linked} {
			if next < 0 {
				next = slices.IndexFunc(order[done:], func(p *part) bool { return wanted(p, bound) })
			}
		}
		for ; next > 0; next-- {
			order[done+next], order[done+next-1] = order[done+next-1], order[done+next]
		}
		for _, v := range order[done].free {
			bound[v] = true
		}
	}
	result := plan{order, make([]int, len(order))}
	for i, p := range order {
		result.places[i] = p.place
	}
	if len(order) <= plannedParts {
		db.Keep(planBytes + 2*wordBytes*len(order))
		if b.plans == nil {
			b.plans = map[*part]plan{}
		}
		b.plans[first] = result
	}
	return result
}

// testable reports whether the bound variables decide a part, or let it define one more.
func (p *part) testable(bound map[*term.Var]bool) bool {
	unbound := slices.DeleteFunc(slices.Clone(p.free), func(v *term.Var) bool { return bound[v] })
	if f := p.Constraint; p.Kind == harrop.Constraint && f.Op == solver.OpEqual && len(unbound) == 1 {
		return f.Left == term.Term(unbound[0]) || f.Right == term.Term(unbound[0])
	}
	return len(unbound) == 0 && (p.Kind == harrop.Constraint || p.predicate != nil || p.Kind == harrop.Atom)
}

// linked reports whether a part is an atom with a bound variable.
func (p *part) linked(bound map[*term.Var]bool) bool {
	return p.Kind == harrop.Atom && slices.ContainsFunc(p.free, func(v *term.Var) bool { return bound[v] })
}
