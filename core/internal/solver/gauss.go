package solver

import (
	"cmp"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/term"
)

// This file is Gaussian elimination, an equation at a time: each linear equation defines one of its variables.

// A definition gives a real variable as a linear polynomial in other variables, which it numbers by their IDs.
// They were free when it was made. Once one of them is not, the definition is stale.
type definition struct {
	poly.Poly
	vars varList
}

const definitionBytes = int(unsafe.Sizeof(definition{}))

// Hash lets a persistent substitution hold a definition.
func (*definition) Hash() uint32 { return 0 }

// A varList holds variables in ascending order of ID.
type varList []*term.Var

// varsOf returns the variables of p, given a list that has them all. It reorders that list, and may return it.
func (s *Solver) varsOf(p poly.Poly, met []*term.Var) varList {
	s.meter.Work(len(met))
	all := varList(byAge(met))
	ids := p.Vars()
	if len(ids) == len(all) {
		return all
	}
	vars := make(varList, len(ids))
	for i, id := range ids {
		vars[i] = all.find(id)
	}
	return vars
}

func (l varList) find(id int) *term.Var {
	i, _ := slices.BinarySearchFunc(l, id, func(v *term.Var, id int) int { return int(v.ID) - id })
	return l[i]
}

// equateNumbers equates two terms as numbers. It solves a linear equation, and leaves any other to wait.
func (a *addition) equateNumbers(left, right term.Term) {
	if a.failed {
		return
	}
	st, s := a.Store, a.solver
	var met []*term.Var
	e := evaluation{Ring: s.ring, leaf: func(t term.Term) (fraction, bool) {
		p, ok := st.numberOf(t, &met)
		return whole(p), ok
	}}
	divides := false
	e.divisor = func(poly.Poly) { divides = true }
	p := e.subtract(e.of(left), e.of(right)).num
	s.ring.Read(p)
	switch {
	case e.undefined:
		if e.zeroDivisor && !a.refuted() {
			s.meter.NoteZeroDivisor()
		}
		a.failed = true
		return
	case divides || p.TotalDegree() > 1:
		a.products = append(a.products, Equal(left, right))
		return
	case p.IsConst():
		a.failed = a.failed || !p.IsZero()
		return
	}
	vars := s.varsOf(p, met)
	v := slices.MaxFunc(vars, func(v, w *term.Var) int { return cmp.Compare(a.bindingRank(v), a.bindingRank(w)) })
	a.solved = true
	c := s.ring.Coeffs(p, int(v.ID))
	value := s.ring.Scale(c[0], c[1].Constant().Inv().Neg())
	switch {
	case value.IsConst():
		n := number(value.Constant())
		s.meter.Hold(nodeBytes(n))
		a.bind(v, n)
	case value.Size() == 2 && value.LeadingNumber().IsOne():
		a.bind(v, vars.find(value.Main()))
	default:
		a.wake(v, nil)
		a.define(v, value, slices.DeleteFunc(vars, func(w *term.Var) bool { return w.ID == v.ID }))
	}
}

// refuted reports whether a constraint that waits is plainly false, as Y \= 0 is before X is 1 / Y when Y is 0.
func (a *addition) refuted() bool {
	resolve := a.resolver()
	return slices.ContainsFunc(a.rest, func(f *Formula) bool {
		value, ground := a.solver.decideGround(resolve.Formula(f))
		return ground && !value
	})
}

func (st *Store) define(v *term.Var, value poly.Poly, vars varList) *definition {
	st.solver.meter.Hold(definitionBytes + value.Bytes() + budget.PointerBytes*len(vars))
	d := &definition{value, vars}
	st.notes.Bind(v, d)
	return d
}

// numberOf returns the value of a term that must be a number, and adds its
// variables to met. A variable that could be a tree becomes a real one.
func (st *Store) numberOf(t term.Term, met *[]*term.Var) (poly.Poly, bool) {
	switch t := st.values.Walk(t).(type) {
	case *term.Num:
		return constant(t), true
	case *term.Var:
		v := t
		if !st.solver.Sort(t).numeric {
			v = st.solver.newVar(t.Name, t.Copy, Real)
			st.bind(t, v)
		}
		if d := st.currentDefinition(v); d != nil {
			st.solver.meter.Work(len(d.vars))
			st.solver.meter.Fit(2 * budget.PointerBytes * len(*met))
			*met = append(*met, d.vars...)
			return d.Poly, true
		}
		*met = append(*met, v)
		return poly.Var(int(v.ID)), true
	}
	return poly.Poly{}, false
}

func (st *Store) definition(t term.Term) *definition {
	v, ok := t.(*term.Var)
	if !ok {
		return nil
	}
	d, _ := st.notes.Lookup(v).(*definition)
	return d
}

// stale reports whether a variable of d is no longer free.
func (st *Store) stale(d *definition) bool {
	st.solver.meter.Work(len(d.vars))
	return slices.ContainsFunc(d.vars, func(w *term.Var) bool { return st.definition(w) != nil || st.values.Lookup(w) != nil })
}

// currentDefinition returns the definition of a variable without a value, or nil. A stale definition is
// first rewritten in the variables that are free now, after those that it depends on.
func (st *Store) currentDefinition(v *term.Var) *definition {
	d := st.definition(v)
	if d == nil || !st.stale(d) {
		return d
	}
	for todo := []*term.Var{v}; len(todo) > 0; {
		height := len(todo)
		top := todo[height-1]
		d = st.definition(top)
		for _, w := range d.vars {
			value := st.values.Walk(w)
			if below := st.definition(value); below != nil && st.stale(below) {
				todo = append(todo, value.(*term.Var))
			}
		}
		if len(todo) > height {
			continue
		}
		todo = todo[:height-1]
		if st.stale(d) {
			d = st.restate(top, d)
		}
	}
	return d
}

// restate substitutes into d, the stale definition of v. The definitions of its variables must be up to date.
func (st *Store) restate(v *term.Var, d *definition) *definition {
	var met []*term.Var
	value := st.solver.ring.Map(d.Poly, func(x int) poly.Poly {
		p, _ := st.numberOf(d.vars.find(x), &met)
		return p
	})
	return st.define(v, value, st.solver.varsOf(value, met))
}

// definedTerm returns the definition of a variable without a value as a term, or else the variable.
func (st *Store) definedTerm(v *term.Var) term.Term {
	d := st.currentDefinition(v)
	if d == nil {
		return v
	}
	t := sum(monomials(st.solver.meter, d.Poly), func(x int) term.Term { return d.vars.find(x) })
	st.solver.countTerms(&termWalk{meter: st.solver.meter}, t)
	return t
}
