package solver

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// The walks in this file keep their own stacks, since a run can nest terms and formulas millions deep.

// push is append, but it always doubles a full stack. append grows a long one by only a quarter, and so copies it more often.
func push[T any](stack []T, top T) []T {
	if len(stack) == cap(stack) {
		stack = append(make([]T, 0, 2*len(stack)+1), stack...)
	}
	return append(stack, top)
}

// walk visits f and its parts from left to right. Where enter reports true, it
// goes through the parts and then calls leave, unless that is nil.
func walk(f *Formula, enter func(*Formula) bool, leave func(*Formula)) {
	type frame struct {
		formula *Formula
		next    int
	}
	if !enter(f) {
		return
	}
	var buffer [8]frame
	stack := append(buffer[:0], frame{formula: f})
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		if top.next == len(top.formula.Parts) {
			if leave != nil {
				leave(top.formula)
			}
			stack = stack[:len(stack)-1]
			continue
		}
		part := top.formula.Parts[top.next]
		top.next++
		if enter(part) {
			stack = push(stack, frame{formula: part})
		}
	}
}

// rebuild copies f. head copies one node without its parts. When the parts have
// been filled in, leave is called with the original node, unless leave is nil.
func rebuild(f *Formula, head func(*Formula) *Formula, leave func(*Formula)) (result *Formula) {
	var buffer [8]*Formula
	open := buffer[:0]
	walk(f, func(f *Formula) bool {
		g := head(f)
		if len(open) == 0 {
			result = g
		} else {
			parent := open[len(open)-1]
			parent.Parts = append(parent.Parts, g)
		}
		if len(f.Parts) == 0 {
			return false
		}
		g.Parts = make([]*Formula, 0, len(f.Parts))
		open = push(open, g)
		return true
	}, func(f *Formula) {
		open = open[:len(open)-1]
		if leave != nil {
			leave(f)
		}
	})
	return result
}

// conjuncts reads f, or its negation, as a conjunction under existential
// quantifiers. It calls visit for each conjunct, with whether that is affirmed,
// until visit reports false. Around the scope of a quantifier it calls bind and unbind.
func conjuncts(m *budget.Meter, f *Formula, holds bool, visit func(*Formula, bool) bool, bind, unbind func([]*term.Var)) {
	going := true
	// The antecedent of a denied implication is affirmed, and its consequent denied.
	type frame struct{ holds, antecedent bool }
	var buffer [8]frame
	open := append(buffer[:0], frame{holds: holds})
	walk(f, func(f *Formula) bool {
		m.Tick()
		parent := &open[len(open)-1]
		holds := parent.holds || parent.antecedent
		parent.antecedent = false
		switch {
		case !going:
			return false
		case f.Op == OpNot:
			holds = !holds
		case holds && f.Op == OpExists, !holds && f.Op == OpForall:
			bind(f.Vars)
		case holds && f.Op == OpAnd, !holds && (f.Op == OpOr || f.Op == OpImplies):
		default:
			going = visit(f, holds)
			return false
		}
		open = append(open, frame{holds, f.Op == OpImplies})
		return true
	}, func(f *Formula) {
		open = open[:len(open)-1]
		if len(f.Vars) > 0 {
			unbind(f.Vars)
		}
	})
}

// A termWalk visits terms from left to right. After shortWalk steps it starts to remember trees, and skips those it has seen.
type termWalk struct {
	meter *budget.Meter
	count int
	seen  map[*term.Fn]bool
}

// shortWalk is the number of steps after which remembering shared subterms pays.
const shortWalk = 64

// forget makes the walk visit again what it has met.
func (w *termWalk) forget() { w.count, w.seen = 0, nil }

// each visits the terms, which may be nil, and the arguments of those for which visit reports true.
func (w *termWalk) each(visit func(term.Term) bool, terms ...term.Term) {
	var buffer [16]term.Term
	todo := append(buffer[:0], terms...)
	slices.Reverse(todo)
	for len(todo) > 0 {
		w.meter.Tick()
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		w.count++
		if w.count == shortWalk {
			w.seen = map[*term.Fn]bool{}
		}
		f, _ := t.(*term.Fn)
		if t == nil || f != nil && w.seen[f] || !visit(t) || f == nil {
			continue
		}
		if w.seen != nil {
			w.seen[f] = true
		}
		for _, arg := range slices.Backward(f.Args) {
			todo = append(todo, arg)
		}
	}
}

// vars visits the variables of the terms, perhaps repeatedly.
func (w *termWalk) vars(visit func(*term.Var), terms ...term.Term) {
	w.each(func(t term.Term) bool {
		if v, ok := t.(*term.Var); ok {
			visit(v)
		}
		return !term.Ground(t)
	}, terms...)
}

// eachVar visits the variables of the terms, which may be nil, from left to right and perhaps repeatedly.
func eachVar(m *budget.Meter, visit func(*term.Var), terms ...term.Term) {
	w := termWalk{meter: m}
	w.vars(visit, terms...)
}

// fold computes a value for t from those of its arguments, from left to right.
// known may give the value of a term without looking at its arguments. It must do so for a term that has none.
func fold[T any](t term.Term, known func(term.Term) (T, bool), combine func(f *term.Fn, args []T) T) T {
	value, ok := known(t)
	if ok {
		return value
	}
	type frame struct {
		fn    *term.Fn
		first int // where the values of its arguments start
	}
	var buffer [8]frame
	stack := append(buffer[:0], frame{fn: t.(*term.Fn)})
	values := make([]T, 0, len(stack[0].fn.Args))
	for len(stack) > 0 {
		top := stack[len(stack)-1]
		if next := len(values) - top.first; next < len(top.fn.Args) {
			value, ok = known(top.fn.Args[next])
			if ok {
				values = append(values, value)
			} else {
				stack = push(stack, frame{top.fn.Args[next].(*term.Fn), len(values)})
			}
			continue
		}
		value = combine(top.fn, values[top.first:])
		values = append(values[:top.first], value)
		stack = stack[:len(stack)-1]
	}
	return value
}
