package db

import (
	"slices"

	"fixlab/core/internal/harrop"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// join runs a body on values alone, for as long as it meets only ground pairs
// and tests that values decide. At anything else, solve takes over.
func (e *evaluation) join(rest []*part) {
	if e.Meter.Tick(); len(rest) == 0 {
		e.conclude()
		return
	}
	keys, rows, trail := len(e.keys), len(e.rows), len(e.trail)
	switch p := rest[0]; {
	case p.Kind == harrop.Atom:
		e.joinAtom(rest)
	case p.Kind == harrop.Constraint:
		e.joinConstraint(rest)
	case p.predicate != nil && e.bound(p.slots):
		e.joinNegation(rest)
	default:
		e.solve(rest)
	}
	e.keys, e.rows, e.trail = e.keys[:keys], e.rows[:rows], e.trail[:trail]
}

func (e *evaluation) bound(slots []int) bool {
	return !slices.ContainsFunc(slots, func(slot int) bool { return e.slots[slot] == 0 })
}

// An outcome is how far values go to evaluate some arguments.
type outcome uint8

const (
	evaluated outcome = iota // but for lone variables
	symbolic                 // a term has a variable without a value
	undefined                // a term has no value in its place's sort
)

// key stacks the values of an atom's arguments.
func (e *evaluation) key(t *table, args []argument) ([]value, outcome) {
	start := len(e.keys)
	for i := range args {
		a := &args[i]
		v := a.value
		switch {
		case a.slot >= 0:
			v = e.slots[a.slot]
		case v != 0:
		case !e.bound(a.needs):
			return nil, symbolic
		default:
			if v = e.valueIn(e.Sort(t.vars[i]), e.instantiate(a)); v == 0 {
				return nil, undefined
			}
		}
		e.keys = append(e.keys, v)
	}
	return e.keys[start:], evaluated
}

// instantiate returns an argument whose variables all have values.
func (e *evaluation) instantiate(a *argument) term.Term {
	if a.slot >= 0 {
		return e.term(e.slots[a.slot])
	}
	return term.Map(e.Meter, term.Subst{}, a.term, func(v *term.Var) term.Term { return e.term(e.slots[e.instance.slots[v]]) })
}

func (e *evaluation) conclude() {
	start := len(e.keys)
	switch key, outcome := e.key(e.into, e.instance.args); {
	case outcome == undefined:
	case outcome == symbolic || slices.Contains(key, 0):
		e.solve(nil)
	default:
		e.offer(key, nil)
	}
	e.keys = e.keys[:start]
}

func (e *evaluation) joinAtom(rest []*part) {
	p := rest[0]
	t := e.table(e.into.world, p.predicate)
	from, to, _ := e.read(t, p.Goal, p)
	key, outcome := e.key(t, p.args)
	if from == to || outcome == undefined {
		return
	}
	if outcome == symbolic || t.open != nil {
		e.solve(rest)
		return
	}
	start, trail := len(e.rows), len(e.trail)
	e.rows = t.Matching(e.rows, key, from, to)
	for _, row := range e.rows[start:] {
		since := e.Balance()
		if e.bind(p.args, key, t.Row(row)) {
			if e.recording {
				e.trail = append(e.trail[:trail], use{goal: p.Goal, table: t, row: row})
			}
			e.join(rest[1:])
		}
		e.unbind(p.args, key)
		e.Release(since)
	}
}

// bind gives the variables that a key leaves open the values of a row. One that stands twice must get the same.
func (e *evaluation) bind(args []argument, key, row []value) bool {
	for i, v := range key {
		if v != 0 {
			continue
		}
		slot := &e.slots[args[i].slot]
		if *slot != 0 && *slot != row[i] {
			return false
		}
		*slot = row[i]
	}
	return true
}

// joinNegation tests a negated atom whose only open variables are its own.
func (e *evaluation) joinNegation(rest []*part) {
	p := rest[0]
	t := e.table(e.into.world, p.predicate)
	_, to, _ := e.read(t, nil, nil)
	key, outcome := e.key(t, p.args)
	if outcome != evaluated || t.open != nil {
		e.solve(rest)
		return
	}
	start := len(e.rows)
	e.rows = t.Matching(e.rows, key, 0, to)
	for _, row := range e.rows[start:] {
		found := e.bind(p.args, key, t.Row(row))
		if e.unbind(p.args, key); found {
			return
		}
	}
	if e.recording {
		e.trail = append(e.trail, use{goal: p.Goal})
	}
	e.join(rest[1:])
}

func (e *evaluation) unbind(args []argument, key []value) {
	for i, v := range key {
		if v == 0 {
			e.slots[args[i].slot] = 0
		}
	}
}

func (e *evaluation) joinConstraint(rest []*part) {
	p := rest[0]
	if e.bound(p.slots) {
		if e.test(p) {
			e.join(rest[1:])
		}
		return
	}
	for i := range p.args {
		slot, other := p.args[i].slot, &p.args[1-i]
		if p.Constraint.Op != solver.OpEqual || slot < 0 || !e.bound(other.needs) || other.slot >= 0 && e.slots[other.slot] == 0 {
			continue
		}
		if e.slots[slot] = e.valueIn(e.Sort(e.instance.vars[slot]), e.instantiate(other)); e.slots[slot] != 0 {
			e.join(rest[1:])
		}
		e.slots[slot] = 0
		return
	}
	e.solve(rest)
}

// test decides a constraint whose variables all have values.
func (e *evaluation) test(p *part) bool {
	if p.args == nil {
		point := make([]term.Binding, len(p.free))
		for i, v := range p.free {
			point[i] = term.Binding{Var: v, Value: e.term(e.slots[p.slots[i]])}
		}
		return e.Holds(p.Constraint, point...)
	}
	left, leftDefined := e.Evaluate(e.instantiate(&p.args[0]))
	right, rightDefined := e.Evaluate(e.instantiate(&p.args[1]))
	op, defined := p.Constraint.Op, leftDefined && rightDefined
	if op == solver.OpEqual || op == solver.OpUnequal {
		return (defined && term.Variant(e.Meter, left, right)) == (op == solver.OpEqual)
	}
	a, leftNumber := left.(*term.Num)
	b, rightNumber := right.(*term.Num)
	if !defined || !leftNumber || !rightNumber {
		return false
	}
	switch a.Rat().Cmp(b.Rat()) {
	case -1:
		return op == solver.OpLess || op == solver.OpAtMost
	case 1:
		return op == solver.OpGreater || op == solver.OpAtLeast
	}
	return op == solver.OpAtMost || op == solver.OpAtLeast
}
