package db

import (
	"fixlab/core/internal/datalog"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// An evaluation is the client and the extension of its join. The methods in this file
// are all that the join asks of it: tables, arithmetic, and constraints on ground values.

// Relation returns the table of an atom of the body, raised as far as it is read.
func (e *evaluation) Relation(place int) (r *datalog.Relation, ground bool) {
	t := e.tableAt(place)
	e.require(t)
	return &t.Relation, t.open == nil
}

func (e *evaluation) tableAt(place int) *Table {
	if place == datalog.Head {
		return e.into
	}
	return e.Table(e.into.World, e.body.parts[place].predicate)
}

// Conclude offers a ground pair.
func (e *evaluation) Conclude(head []value) { e.offer(head, nil) }

// HandOver forces the conjuncts that the join has not matched.
func (e *evaluation) HandOver() { e.solve(e.order[len(e.join.Matched()):]) }

// Evaluate returns the value of an argument in the sort of its column, or 0.
func (e *evaluation) Evaluate(place, column int) value {
	args := e.body.Head
	if place != datalog.Head {
		args = e.body.Body[place].Args
	}
	return e.valueIn(e.Sort(e.tableAt(place).vars[column]), e.instantiate(&args[column]))
}

// instantiate returns an argument whose variables all have values.
func (e *evaluation) instantiate(a *datalog.Arg) term.Term {
	if a.Slot != datalog.NoSlot {
		return e.Term(e.join.Slots[a.Slot])
	}
	return term.Map(e.Meter, term.Subst{}, a.Term, func(v *term.Var) term.Term { return e.Term(e.join.Slots[e.body.Slot(v)]) })
}

// Decide tests a constraint whose variables all have values, and solves an equation that defines one more.
func (e *evaluation) Decide(place int) datalog.Outcome {
	p, l, j := e.body.parts[place], &e.body.Body[place], &e.join
	if p.Kind != harrop.Constraint {
		return datalog.Undecided
	}
	e.Meter.Work(1 + len(l.Free)/8)
	if j.Bound(l.Free) {
		if e.test(p, l) {
			return datalog.Holds
		}
		return datalog.Fails
	}
	if p.Constraint.Op != solver.OpEqual {
		return datalog.Undecided
	}
	for i := range l.Args {
		slot, other := l.Args[i].Slot, &l.Args[1-i]
		known := j.Bound(other.Needs) && (other.Slot == datalog.NoSlot || j.Slots[other.Slot] != 0)
		if slot == datalog.NoSlot || !known {
			continue
		}
		v := e.valueIn(e.Sort(e.body.Vars[slot]), e.instantiate(other))
		if v == 0 {
			return datalog.Fails
		}
		j.Bind(slot, v)
		return datalog.Holds
	}
	return datalog.Undecided
}

// test decides a constraint whose variables all have values.
func (e *evaluation) test(p *part, l *datalog.Literal) bool {
	if l.Args == nil {
		point := make([]term.Binding, len(p.free))
		for i, v := range p.free {
			point[i] = term.Binding{Var: v, Value: e.Term(e.join.Slots[l.Free[i]])}
		}
		return e.Holds(p.Constraint, point...)
	}
	left, leftDefined := e.Solver.Evaluate(e.instantiate(&l.Args[0]))
	right, rightDefined := e.Solver.Evaluate(e.instantiate(&l.Args[1]))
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
