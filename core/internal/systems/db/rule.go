package db

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/datalog"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// A rule is a clause of the source, made ready for joins.
type rule struct {
	*harrop.Clause
	head *predicate
	// number tells rules apart. place is that of a program clause, from 0, and otherwise -1.
	number, place int
	variables     datalog.Variables
	bodies        []*body
}

// An instance is a rule as a world has it: its origin is its place among the world's assumptions, or -1.
type instance struct {
	assumption
	origin int
}

// A body is a conjunction: one alternative of a rule, or a part of a compound goal.
type body struct {
	// Rule has a literal for each part. It is empty in a compound goal, which only forcing runs.
	datalog.Rule
	parts []*part
	// sides holds the choices of ∨ that lead to it.
	sides []use
	// plans remembers the plans, by the part that comes first.
	plans map[*part]plan
}

// A plan is the parts of a body in the order in which they are matched, and their places in that order.
type plan struct {
	parts  []*part
	places []int
}

// A part is one conjunct.
type part struct {
	*harrop.Goal
	place int
	free  []*term.Var
	// recursive holds its atoms of the rule's own stratum.
	recursive []*harrop.Goal
	// predicate is that of an atom, or of a negated one.
	predicate *predicate
}

// An analysis is what is remembered of a compound goal.
type analysis struct {
	free   []*term.Var
	called []*predicate
	order  []*part // of a conjunction
}

// What these keep, with their places in maps and lists.
const (
	ruleBytes     = 2 * int(unsafe.Sizeof(rule{}))
	bodyBytes     = int(unsafe.Sizeof(body{})) + wordBytes
	partBytes     = int(unsafe.Sizeof(part{})) + 4*wordBytes
	planBytes     = 2 * int(unsafe.Sizeof(plan{}))
	analysisBytes = 2 * int(unsafe.Sizeof(analysis{}))
)

const (
	// alternatives bounds the conjunctions that one body is multiplied out into.
	alternatives = 16
	// plannedParts is the longest conjunction that is worth more than sorting by kind.
	plannedParts = 24
)

func (db *database) analyse(g *harrop.Goal) *analysis {
	if db.goals[g] == nil {
		a := &analysis{free: g.Free(db.Solver)}
		atoms := db.calls(g, nil)
		for _, atom := range atoms {
			a.called = append(a.called, db.predicate(atom.Atom))
		}
		db.Keep(analysisBytes + 2*wordBytes*(len(a.free)+len(a.called)))
		if g.Kind == harrop.And {
			a.order = db.plan(db.newBody(db.conjuncts(g, nil), nil, whole), nil).parts
		}
		db.goals[g] = a
	}
	return db.goals[g]
}

func (db *database) rule(c *harrop.Clause) *rule {
	if db.rules[c] == nil {
		head := db.predicate(c.Head)
		r := db.newRule(c, head.stratum)
		r.head, db.rules[c] = head, r
	}
	return db.rules[c]
}

func (db *database) newRule(c *harrop.Clause, stratum int) *rule {
	db.Keep(ruleBytes)
	r := &rule{Clause: c, number: len(db.rules), place: -1}
	for _, v := range c.Free {
		r.variables.Slot(v)
	}
	head := db.arguments(r, c.Head.Args...)
	for _, alt := range db.multiply([]alternative{{}}, c.Body) {
		b := db.newBody(alt.goals, alt.sides, stratum)
		db.Keep(datalog.LiteralBytes * len(b.parts))
		b.Rule = datalog.Rule{Variables: &r.variables, Head: head, Body: make([]datalog.Literal, len(b.parts))}
		for i, p := range b.parts {
			b.Body[i] = db.literal(r, p)
		}
		r.bodies = append(r.bodies, b)
	}
	db.Keep(datalog.VariableBytes * len(r.variables.Vars))
	return r
}

func (db *database) arguments(r *rule, terms ...term.Term) []datalog.Arg {
	db.Keep(datalog.ArgBytes * len(terms))
	db.Meter.Work(len(terms))
	args := make([]datalog.Arg, len(terms))
	for i, t := range terms {
		args[i] = datalog.Arg{Slot: datalog.NoSlot, Term: t}
		if v, ok := t.(*term.Var); ok {
			args[i].Slot = r.variables.Slot(v)
		} else if !term.Ground(t) {
			for _, v := range db.Free(solver.IsNumber(t)) {
				args[i].Needs = append(args[i].Needs, r.variables.Slot(v))
			}
			db.Keep(wordBytes * cap(args[i].Needs))
		} else if solver.Top(t) != 0 {
			args[i].Value = db.valueIn(solver.Term, t)
		}
	}
	return args
}

// literal compiles a conjunct for the join, and gives it its predicate if it has one.
func (db *database) literal(r *rule, p *part) datalog.Literal {
	l := datalog.Literal{Kind: datalog.Other, Recursive: len(p.recursive) > 0}
	for _, v := range p.free {
		l.Free = append(l.Free, r.variables.Slot(v))
	}
	g, kind := p.Goal, datalog.Positive
	if g.Kind == harrop.Not {
		g, kind = g.Right, datalog.Negative
		for g.Kind == harrop.Exists {
			g = g.Right
		}
	}
	switch {
	case g.Kind == harrop.Atom:
		p.predicate = db.predicate(g.Atom)
		l.Kind, l.Args = kind, db.arguments(r, g.Atom.Args...)
	case p.Kind == harrop.Constraint && g.Constraint.Right != nil:
		l.Args = db.arguments(r, g.Constraint.Left, g.Constraint.Right)
	}
	return l
}

type alternative struct {
	goals []*harrop.Goal
	sides []use
}

// multiply extends each alternative by a goal, which may be nil. ∨ is multiplied out while they are few.
func (db *database) multiply(all []alternative, g *harrop.Goal) []alternative {
	for _, g := range db.conjuncts(g, nil) {
		if g.Kind != harrop.Or || len(all)*db.width(g) > alternatives {
			for i := range all {
				all[i].goals = append(all[i].goals, g)
			}
			continue
		}
		var both []alternative
		for side, goal := range []*harrop.Goal{g.Left, g.Right} {
			copies := make([]alternative, len(all))
			for i, alt := range all {
				copies[i] = alternative{slices.Clip(alt.goals), append(slices.Clip(alt.sides), use{goal: g, side: side})}
			}
			both = append(both, db.multiply(copies, goal)...)
		}
		all = both
	}
	return all
}

// width counts the alternatives of a goal, but not far beyond the bound.
func (db *database) width(g *harrop.Goal) int {
	db.Meter.Enter()
	defer db.Meter.Leave()
	// There are closed alternatives to the left of g, and open ones that each of g's extends.
	closed, open := 0, 1
	for ; closed+open <= alternatives; g = g.Right {
		switch g.Kind {
		case harrop.And:
			open *= db.width(g.Left)
		case harrop.Or:
			closed += open * db.width(g.Left)
		case harrop.Exists:
		default:
			return closed + open
		}
	}
	return alternatives + 1
}

// conjuncts takes ∧ and ∃ apart. Every bound variable is distinct, and whatever is free in a store is existential.
func (db *database) conjuncts(g *harrop.Goal, found []*harrop.Goal) []*harrop.Goal {
	db.Meter.Enter()
	defer db.Meter.Leave()
	for g != nil && (g.Kind == harrop.And || g.Kind == harrop.Exists) {
		found, g = db.conjuncts(g.Left, found), g.Right
	}
	switch {
	case g == nil:
		return found
	case g.Kind != harrop.Constraint:
		return append(found, g)
	}
	for _, f := range g.Constraint.Split(solver.OpAnd) {
		db.Keep(int(unsafe.Sizeof(harrop.Goal{})))
		found = append(found, &harrop.Goal{Kind: harrop.Constraint, Constraint: f, Span: g.Span})
	}
	return found
}

func (db *database) newBody(goals []*harrop.Goal, sides []use, stratum int) *body {
	db.Keep(bodyBytes + useBytes*len(sides))
	b := &body{sides: sides}
	lower := func(atom *harrop.Goal) bool { return db.predicate(atom.Atom).stratum < stratum }
	for i, g := range goals {
		p := &part{Goal: g, place: i, free: g.Free(db.Solver), recursive: slices.DeleteFunc(db.calls(g, nil), lower)}
		db.Keep(partBytes + wordBytes*(2*cap(p.free)+cap(p.recursive)))
		b.parts = append(b.parts, p)
	}
	return b
}

// ranks puts what fixes variables before what gains from their values: a
// negation becomes a test, and an assumption needs fewer parameters.
var ranks = [...]int{harrop.Atom: 0, harrop.Constraint: 1, harrop.Or: 2, harrop.Not: 3, harrop.Forall: 4, harrop.Implies: 4}

// plan orders a conjunction. It starts with the given atom, if any, goes on by
// shared variables, and makes each test as soon as it can. Compound goals come
// last and always in one order, so every plan reaches the same worlds.
func (db *database) plan(b *body, first *part) plan {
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

func (p *part) linked(bound map[*term.Var]bool) bool {
	return p.Kind == harrop.Atom && slices.ContainsFunc(p.free, func(v *term.Var) bool { return bound[v] })
}
