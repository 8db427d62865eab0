package solver

import (
	"cmp"
	"slices"
	"unsafe"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/term"
)

// An addition takes one formula apart into the equations that a store solves and the rest.
type addition struct {
	*Store
	bound *Substitution // gives the existential variables new names
	rest  []*Formula
	// products are equations that were not linear when they were met. They are tried again while others get solved.
	products []*Formula
	solved   bool
}

// A definition gives a real variable as a linear polynomial in variables, by their IDs, that were free when it was made.
type definition struct {
	poly.Poly
	vars varList
}

const definitionBytes = int(unsafe.Sizeof(definition{}))

// Hash lets a persistent substitution hold a definition.
func (*definition) Hash() uint32 { return 0 }

// A varList holds variables by age.
type varList []*term.Var

// varsOf returns the variables of p, given a list that has them all. It reorders that list.
func (s *Solver) varsOf(p poly.Poly, met []*term.Var) varList {
	s.meter.Work(len(met))
	all, ids := varList(byAge(met)), p.Vars()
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

func (a *addition) add(f *Formula) {
	if !a.failed {
		conjuncts(a.solver.meter, f, true, a.addConjunct, func(vars []*term.Var) { a.bound.bind(vars) }, a.bound.unbind)
	}
}

// addConjunct adds f or its negation, and reports whether the store may still be satisfiable.
func (a *addition) addConjunct(f *Formula, holds bool) bool {
	if len(a.bound.values) > 0 {
		f = a.bound.Formula(f)
	}
	switch {
	case equation(f, holds) && (operation(f.Left) != nil || operation(f.Right) != nil):
		a.balance(f.Left, f.Right)
	case equation(f, holds):
		a.unify(a.flatten(f.Left), a.flatten(f.Right))
	case holds:
		a.rest = append(a.rest, f)
	default:
		a.rest = append(a.rest, Not(f))
	}
	return !a.failed
}

// flatten replaces the arithmetic in t by numbers and by new variables that equal it.
func (a *addition) flatten(t term.Term) term.Term {
	return a.solver.replaceArithmetic(t, func(f *term.Fn) term.Term {
		v := a.solver.auxiliary(Real)
		a.balance(v, f)
		return a.values.Walk(v)
	})
}

func (a *addition) unify(left, right term.Term) {
	const shortWalk = 256
	var (
		buffer [8][2]term.Term
		met    map[[2]*term.Fn]bool
	)
	todo := append(buffer[:0], [2]term.Term{left, right})
	for count := 0; len(todo) > 0 && !a.failed; count++ {
		a.solver.meter.Tick()
		if count == shortWalk {
			met = map[[2]*term.Fn]bool{}
		}
		x, y := a.values.Walk(todo[len(todo)-1][0]), a.values.Walk(todo[len(todo)-1][1])
		todo = todo[:len(todo)-1]
		if a.freedom(y) > a.freedom(x) {
			x, y = y, x
		}
		f, _ := x.(*term.Fn)
		g, _ := y.(*term.Fn)
		switch v, _ := x.(*term.Var); {
		case x == y:
		case v != nil && !a.solver.Sort(v).numeric:
			a.bind(v, y)
			a.solved = true
		case f == nil && g == nil:
			a.balance(x, y)
		case f == nil || g == nil || !f.SameSymbol(g) || term.Ground(f) && term.Ground(g) && f.Hash() != g.Hash():
			a.failed = true
		case !met[[2]*term.Fn{f, g}]:
			if met != nil {
				met[[2]*term.Fn{f, g}] = true
			}
			for i, arg := range slices.Backward(f.Args) {
				todo = append(todo, [2]term.Term{arg, g.Args[i]})
			}
		}
	}
}

// freedom ranks what is bound first: variables of wide sorts, and among those the young.
func (st *Store) freedom(t term.Term) int64 {
	v, ok := t.(*term.Var)
	if !ok {
		return -1
	}
	rank := int64(v.ID)
	if st.solver.Sort(v).domain == nil {
		rank += 1 << 32
	}
	if !st.solver.Sort(v).numeric {
		rank += 1 << 33
	}
	return rank
}

// bind gives a free variable a value, which is a number if its sort is numeric.
func (st *Store) bind(v *term.Var, value term.Term) {
	st.solver.hold(value)
	if compound(value) && st.solver.held[v.ID] {
		st.failed = st.failed || !st.values.Unify(v, value)
	} else {
		st.values.Bind(v, value)
	}
	st.wake(v, value)
}

// hold notes the variables that stand in t itself.
func (s *Solver) hold(t term.Term) {
	r := s.read(&s.varsHeld)
	fold(t, func(t term.Term) (bytes int, known bool) {
		s.meter.Tick()
		switch t := t.(type) {
		case *term.Var:
			s.held[t.ID] = true
			return varBytes, true
		case *term.Fn:
			if !term.Ground(t) {
				return 0, s.varsHeld.trees[t]
			}
		}
		return nodeBytes(t), true
	}, func(f *term.Fn, args []int) int {
		bytes := nodeBytes(f)
		for _, arg := range args {
			bytes += arg
		}
		return r.offer(f, bytes)
	})
}

// wake schedules the constraints on a variable that is no longer free, its domain among them.
func (st *Store) wake(v *term.Var, value term.Term) {
	if g := st.group(v); g != nil {
		for _, w := range g.vars {
			st.solver.meter.Tick()
			st.notes.Bind(w, nil)
		}
		st.woken = append(st.woken, g.members...)
	}
	sort := st.solver.Sort(v)
	if w, ok := value.(*term.Var); sort.domain != nil && (!ok || st.solver.Sort(w) != sort) {
		st.woken = append(st.woken, In(v, sort.domain))
	}
}

// balance equates two terms as numbers. It solves a linear equation, and leaves any other to wait.
func (a *addition) balance(left, right term.Term) {
	if a.failed {
		return
	}
	s := a.solver
	var met []*term.Var
	e := evaluation{Ring: s.ring, leaf: func(t term.Term) (fraction, bool) {
		p, ok := a.numberOf(t, &met)
		return whole(p), ok
	}}
	p := e.subtract(e.of(left), e.of(right)).num
	s.ring.Read(p)
	switch {
	case e.undefined:
		if e.zeroDivisor && !a.refuted() {
			s.meter.NoteZeroDivisor()
		}
		a.failed = true
		return
	case len(e.divisors) > 0 || p.TotalDegree() > 1:
		a.products = append(a.products, Equal(left, right))
		return
	case p.IsConst():
		a.failed = a.failed || !p.IsZero()
		return
	}
	vars := s.varsOf(p, met)
	v := slices.MaxFunc(vars, func(v, w *term.Var) int { return cmp.Compare(a.freedom(v), a.freedom(w)) })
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
	resolve := a.solver.substitution(func(v *term.Var) term.Term { return a.resolve(v) })
	return slices.ContainsFunc(a.rest, func(f *Formula) bool {
		value, ground := a.solver.decideGround(resolve.Formula(f))
		return ground && !value
	})
}

func (st *Store) define(v *term.Var, value poly.Poly, vars varList) *definition {
	st.solver.meter.Hold(definitionBytes + value.Bytes() + pointerBytes*len(vars))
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
		if d := st.linear(v); d != nil {
			st.solver.meter.Work(len(d.vars))
			st.solver.meter.Fit(2 * pointerBytes * len(*met))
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

// linear returns the definition, if there is one, of a variable without a value.
// It first restates that, and those that it rests on, in the variables that are free now.
func (st *Store) linear(v *term.Var) *definition {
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

// restate defines v anew, once no definition that d rests on is stale.
func (st *Store) restate(v *term.Var, d *definition) *definition {
	var met []*term.Var
	value := st.solver.ring.Map(d.Poly, func(x int) poly.Poly {
		p, _ := st.numberOf(d.vars.find(x), &met)
		return p
	})
	return st.define(v, value, st.solver.varsOf(value, met))
}

// defined returns the definition of a variable without a value as a term, or else the variable.
func (st *Store) defined(v *term.Var) term.Term {
	d := st.linear(v)
	if d == nil {
		return v
	}
	t := sum(monomials(st.solver.meter, d.Poly), func(x int) term.Term { return d.vars.find(x) })
	st.solver.countTerms(&termWalk{meter: st.solver.meter}, t)
	return t
}

// decideGround evaluates f if it is a constant, or a relation between ground terms or the negation of one.
func (s *Solver) decideGround(f *Formula) (value, ground bool) {
	negated := false
	for f.Op == OpNot {
		f, negated = f.Parts[0], !negated
	}
	value, ground = s.decideAtom(f)
	return value != negated, ground
}

func (s *Solver) decideAtom(f *Formula) (value, ground bool) {
	defer s.meter.ReleaseTo(s.meter.Held())
	switch {
	case !f.atomic():
		return f.Op == OpAnd, len(f.Parts) == 0
	case !term.Ground(f.Left) || f.Right != nil && !term.Ground(f.Right):
		return false, false
	}
	left, ok := s.Evaluate(f.Left)
	a, isNumber := left.(*term.Num)
	switch f.Op {
	case OpIn:
		return ok && f.Domain.Contains(s.meter, left), true
	case OpNumber:
		return ok && isNumber, true
	}
	right, defined := s.Evaluate(f.Right)
	if f.Op == OpEqual || f.Op == OpUnequal {
		return (ok && defined && term.Variant(s.meter, left, right)) == (f.Op == OpEqual), true
	}
	b, bothNumbers := right.(*term.Num)
	if !ok || !defined || !isNumber || !bothNumbers {
		return false, true
	}
	return cad.SignOf(s.ring.Cmp(rat.FromBig(a.Rat()), rat.FromBig(b.Rat())))&signsOf[f.Op] != 0, true
}
