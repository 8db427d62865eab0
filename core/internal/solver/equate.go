package solver

import (
	"slices"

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
type definition struct{ poly.Poly }

// Hash lets a persistent substitution hold a definition.
func (*definition) Hash() uint32 { return 0 }

func (a *addition) add(f *Formula, holds bool) {
	if a.solver.meter.Tick(); a.failed {
		return
	}
	if len(f.Vars) > 0 && holds == (f.Op == OpExists) {
		a.bound.within(f.Vars, func([]*term.Var) { a.add(f.Parts[0], holds) })
		return
	}
	if conjuncts(f, holds, a.add) {
		return
	}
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
		if a.solver.meter.Tick(); count == shortWalk {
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
	if compound(value) && st.solver.vars[v.ID].held {
		st.failed = st.failed || !st.values.Unify(v, value)
	} else {
		st.values.Bind(v, value)
	}
	st.wake(v, value)
}

// hold notes the variables that stand in t itself.
func (s *Solver) hold(t term.Term) {
	switch s.meter.Tick(); t := t.(type) {
	case *term.Var:
		s.vars[t.ID].held = true
	case *term.Fn:
		deep := slices.ContainsFunc(t.Args, compound)
		if term.Ground(t) || deep && s.trees[t]&varsHeld != 0 {
			return
		}
		for _, arg := range t.Args {
			s.hold(arg)
		}
		if deep {
			s.note(t, varsHeld)
		}
	}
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
	e := evaluation{Ring: s.ring, leaf: a.numberOf}
	p := e.subtract(e.of(left), e.of(right)).num
	switch {
	case e.undefined:
		a.failed = true
		return
	case len(e.divisors) > 0 || p.TotalDegree() > 1:
		a.products = append(a.products, Equal(left, right))
		return
	case p.IsConst():
		a.failed = a.failed || !p.IsZero()
		return
	}
	x := slices.MaxFunc(p.Vars(), func(x, y int) int {
		return int(max(-1, min(1, a.freedom(s.vars[x].Var)-a.freedom(s.vars[y].Var))))
	})
	a.solved = true
	v, c := s.vars[x].Var, s.ring.Coeffs(p, x)
	value := s.ring.Scale(c[0], c[1].Constant().Inv().Neg())
	switch {
	case value.IsConst():
		s.meter.Hold(96 + value.Constant().Bits()/8)
		a.bind(v, number(value.Constant()))
	case value.Size() == 2 && value.LeadingNumber().IsOne():
		a.bind(v, s.vars[value.Main()].Var)
	default:
		a.wake(v, nil)
		a.define(v, value)
	}
}

func (st *Store) define(v *term.Var, value poly.Poly) {
	st.solver.meter.Hold(64 * value.Size())
	st.notes.Bind(v, &definition{value})
}

// numberOf returns the value of a term that must be a number. A variable that could be a tree becomes a real one.
func (st *Store) numberOf(t term.Term) (fraction, bool) {
	switch t := st.values.Walk(t).(type) {
	case *term.Num:
		return whole(constant(t)), true
	case *term.Var:
		if st.solver.Sort(t).numeric {
			return whole(st.linear(t)), true
		}
		v := st.solver.newVar(t.Name, t.Copy, Real)
		st.bind(t, v)
		return whole(poly.Var(int(v.ID))), true
	}
	return fraction{}, false
}

// linear returns a real variable without a value in terms of those that are free now, and remembers that.
func (st *Store) linear(v *term.Var) poly.Poly {
	d, ok := st.notes.Lookup(v).(*definition)
	if !ok {
		return poly.Var(int(v.ID))
	}
	stale := func(x int) bool {
		w := st.solver.vars[x].Var
		_, defined := st.notes.Lookup(w).(*definition)
		return defined || st.values.Lookup(w) != nil
	}
	if st.solver.meter.Tick(); !slices.ContainsFunc(d.Vars(), stale) {
		return d.Poly
	}
	value := st.solver.ring.Map(d.Poly, func(x int) poly.Poly {
		n, _ := st.numberOf(st.solver.vars[x].Var)
		return n.num
	})
	st.define(v, value)
	return value
}

// defined returns the definition of a variable without a value as a term, or else the variable.
func (st *Store) defined(v *term.Var) term.Term {
	if _, ok := st.notes.Lookup(v).(*definition); !ok {
		return v
	}
	return sum(monomials(st.linear(v)), func(x int) term.Term { return st.solver.vars[x].Var })
}

// decideGround evaluates f if it is a constant, or a relation between ground terms or the negation of one.
func (s *Solver) decideGround(f *Formula) (value, ground bool) {
	switch {
	case f.Op == OpNot:
		value, ground = s.decideGround(f.Parts[0])
		return !value, ground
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
	return ok && defined && isNumber && bothNumbers &&
		cad.SignOf(rat.FromBig(a.Rat()).Cmp(rat.FromBig(b.Rat())))&signsOf[f.Op] != 0, true
}
