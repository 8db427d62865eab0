package db

import (
	"slices"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// join runs a body on values alone, for as long as it meets only ground pairs
// and tests that values decide. At anything else, solve takes over.
func (e *evaluation) join(rest []*part) {
	keys, rows, trail, given := len(e.keys), len(e.rows), len(e.trail), len(e.given)
	for len(rest) > 0 && e.step(rest) {
		rest = rest[1:]
	}
	if len(rest) == 0 {
		e.conclude()
	}
	e.unbind(given)
	e.keys, e.rows, e.trail = e.keys[:keys], e.rows[:rows], e.trail[:trail]
}

// step joins the first part. It reports true if that holds in just one way, which
// it leaves in force. Otherwise it has run the rest of the body for every way.
func (e *evaluation) step(rest []*part) bool {
	switch p := rest[0]; {
	case p.Kind == harrop.Atom:
		return e.joinAtom(rest)
	case p.Kind == harrop.Constraint:
		return e.joinConstraint(rest)
	case p.predicate != nil && e.bound(p.slots):
		return e.joinNegation(rest)
	}
	e.solve(rest)
	return false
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
			v = e.valueIn(e.Sort(t.vars[i]), e.instantiate(a))
			if v == 0 {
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
	e.Meter.Tick()
	switch key, outcome := e.key(e.into, e.instance.args); {
	case outcome == undefined:
	case outcome == symbolic || slices.Contains(key, 0):
		e.solve(nil)
	default:
		e.offer(key, nil)
	}
}

func (e *evaluation) joinAtom(rest []*part) bool {
	p := rest[0]
	e.Meter.Work(1 + len(p.args)/8)
	t := e.table(e.into.world, p.predicate)
	from, to, _ := e.read(t, p.Goal, p)
	key, outcome := e.key(t, p.args)
	if from == to || outcome == undefined {
		return false
	}
	if outcome == symbolic || t.open != nil {
		e.solve(rest)
		return false
	}
	start := len(e.rows)
	e.rows = t.Matching(e.rows, key, from, to)
	switch rows := e.rows[start:]; len(rows) {
	case 0:
	case 1:
		return e.take(p, t, key, rows[0])
	default:
		e.joinEach(rest, t, key, rows)
	}
	return false
}

// joinEach runs the rest of a body once for each row that its first atom can take.
func (e *evaluation) joinEach(rest []*part, t *table, key []value, rows []int32) {
	e.Meter.Hold(rowBytes * len(rows))
	defer e.Meter.Release(rowBytes * len(rows))
	e.Meter.Enter()
	defer e.Meter.Leave()
	trail, given := len(e.trail), len(e.given)
	for _, row := range rows {
		since := e.Balance()
		if e.take(rest[0], t, key, row) {
			e.join(rest[1:])
		}
		e.unbind(given)
		e.trail = e.trail[:trail]
		e.Release(since)
	}
}

// take uses a row for an atom, and reports whether it fits.
func (e *evaluation) take(p *part, t *table, key []value, row int32) bool {
	if e.recording {
		e.trail = append(e.trail, use{goal: p.Goal, table: t, row: row})
	}
	return e.bind(p.args, key, t.Row(row))
}

// bind gives the variables that a key leaves open the values of a row. One that stands twice must get the same.
func (e *evaluation) bind(args []argument, key, row []value) bool {
	for i, v := range key {
		if v != 0 {
			continue
		}
		if slot := args[i].slot; e.slots[slot] == 0 {
			e.slots[slot] = row[i]
			e.given = append(e.given, slot)
		} else if e.slots[slot] != row[i] {
			return false
		}
	}
	return true
}

// unbind empties all but the first so many of the slots that the join has filled.
func (e *evaluation) unbind(kept int) {
	for _, slot := range e.given[kept:] {
		e.slots[slot] = 0
	}
	e.given = e.given[:kept]
}

// joinNegation tests a negated atom whose only open variables are its own.
func (e *evaluation) joinNegation(rest []*part) bool {
	p := rest[0]
	t := e.table(e.into.world, p.predicate)
	_, to, _ := e.read(t, nil, nil)
	key, outcome := e.key(t, p.args)
	if outcome != evaluated || t.open != nil {
		e.solve(rest)
		return false
	}
	start, given := len(e.rows), len(e.given)
	e.rows = t.Matching(e.rows, key, 0, to)
	for _, row := range e.rows[start:] {
		if e.bind(p.args, key, t.Row(row)) {
			return false
		}
		e.unbind(given)
	}
	e.rows = e.rows[:start]
	if e.recording {
		e.trail = append(e.trail, use{goal: p.Goal})
	}
	return true
}

func (e *evaluation) joinConstraint(rest []*part) bool {
	p := rest[0]
	e.Meter.Work(1 + len(p.slots)/8)
	if e.bound(p.slots) {
		return e.test(p)
	}
	for i := range p.args {
		slot, other := p.args[i].slot, &p.args[1-i]
		if p.Constraint.Op != solver.OpEqual || slot < 0 || !e.bound(other.needs) || other.slot >= 0 && e.slots[other.slot] == 0 {
			continue
		}
		e.slots[slot] = e.valueIn(e.Sort(e.instance.vars[slot]), e.instantiate(other))
		e.given = append(e.given, slot)
		return e.slots[slot] != 0
	}
	e.solve(rest)
	return false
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
	x, y := a.Rat(), b.Rat()
	// Fractions are compared by multiplying crosswise.
	e.Meter.Work((len(x.Num().Bits())*len(y.Denom().Bits()) + len(y.Num().Bits())*len(x.Denom().Bits())) / 16)
	switch x.Cmp(y) {
	case -1:
		return op == solver.OpLess || op == solver.OpAtMost
	case 1:
		return op == solver.OpGreater || op == solver.OpAtLeast
	}
	return op == solver.OpAtMost || op == solver.OpAtLeast
}
