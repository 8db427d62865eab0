package db

import (
	"slices"
	"unsafe"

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
	// vars holds its variables by slot.
	vars   []*term.Var
	slots  map[*term.Var]int
	args   []argument // of the head
	bodies []*body
}

// An instance is a rule as a world has it: its origin is its place among the world's assumptions, or -1.
type instance struct {
	assumption
	origin int
}

// A body is a conjunction: one alternative of a rule, or a part of a compound goal.
type body struct {
	parts []*part
	// sides holds the choices of ∨ that lead to it.
	sides []use
	// orders remembers the plans, by the part that comes first.
	orders map[*part][]*part
}

// A part is one conjunct.
type part struct {
	*harrop.Goal
	place int
	free  []*term.Var
	// recursive holds its atoms of the rule's own stratum.
	recursive []*harrop.Goal
	// An atom, or a negated one, has a predicate and its arguments. A comparison has its two sides.
	predicate *predicate
	args      []argument
	slots     []int // of free
}

// An argument is a variable in a slot, a value, or else a term to evaluate.
type argument struct {
	slot  int
	value value
	term  term.Term
	needs []int // the slots of the term's variables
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
	argumentBytes = int(unsafe.Sizeof(argument{}))
	slotBytes     = 6 * wordBytes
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
			a.order = db.plan(db.newBody(db.conjuncts(g, nil), nil, whole), nil)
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
		r.slot(v)
	}
	r.args = db.arguments(r, c.Head.Args...)
	for _, alt := range db.multiply([]alternative{{}}, c.Body) {
		b := db.newBody(alt.goals, alt.sides, stratum)
		for _, p := range b.parts {
			db.compile(r, p)
		}
		r.bodies = append(r.bodies, b)
	}
	db.Keep(slotBytes * len(r.vars))
	return r
}

func (r *rule) slot(v *term.Var) int {
	if _, ok := r.slots[v]; !ok {
		if r.slots == nil {
			r.slots = map[*term.Var]int{}
		}
		r.slots[v], r.vars = len(r.vars), append(r.vars, v)
	}
	return r.slots[v]
}

func (db *database) arguments(r *rule, terms ...term.Term) []argument {
	db.Keep(argumentBytes * len(terms))
	db.Meter.Work(len(terms))
	args := make([]argument, len(terms))
	for i, t := range terms {
		args[i] = argument{slot: -1, term: t}
		if v, ok := t.(*term.Var); ok {
			args[i].slot = r.slot(v)
		} else if !term.Ground(t) {
			for _, v := range db.Free(solver.IsNumber(t)) {
				args[i].needs = append(args[i].needs, r.slot(v))
			}
			db.Keep(wordBytes * cap(args[i].needs))
		} else if solver.Top(t) != 0 {
			args[i].value = db.valueIn(solver.Term, t)
		}
	}
	return args
}

func (db *database) compile(r *rule, p *part) {
	for _, v := range p.free {
		p.slots = append(p.slots, r.slot(v))
	}
	g := p.Goal
	if g.Kind == harrop.Not {
		for g = g.Right; g.Kind == harrop.Exists; {
			g = g.Right
		}
	}
	switch {
	case g.Kind == harrop.Atom:
		p.predicate, p.args = db.predicate(g.Atom), db.arguments(r, g.Atom.Args...)
	case p.Kind == harrop.Constraint && g.Constraint.Right != nil:
		p.args = db.arguments(r, g.Constraint.Left, g.Constraint.Right)
	}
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
func (db *database) plan(b *body, first *part) []*part {
	if known := b.orders[first]; known != nil || len(b.parts) == 0 {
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
	if len(order) <= plannedParts {
		db.Keep(64 + 8*len(order))
		if b.orders == nil {
			b.orders = map[*part][]*part{}
		}
		b.orders[first] = order
	}
	return order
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
