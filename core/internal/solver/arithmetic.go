package solver

import (
	"cmp"
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/term"
)

// operation returns t if it is an arithmetic operation, or else nil.
func operation(t term.Term) *term.Fn {
	if f, ok := t.(*term.Fn); ok {
		switch f.Name {
		case "+", "-":
			if len(f.Args) == 1 || len(f.Args) == 2 {
				return f
			}
		case "*", "/", "**":
			if len(f.Args) == 2 {
				return f
			}
		}
	}
	return nil
}

// signsOf holds the signs of Left − Right that satisfy each comparison.
var signsOf = [...]cad.Signs{
	OpEqual: cad.Zero, OpUnequal: cad.Negative | cad.Positive,
	OpLess: cad.Negative, OpAtMost: cad.Negative | cad.Zero,
	OpGreater: cad.Positive, OpAtLeast: cad.Positive | cad.Zero,
}

func comparison(signs cad.Signs) Op { return Op(slices.Index(signsOf[:], signs)) }

// A fraction is the value of arithmetic. Its denominator is 1 or has a variable.
type fraction struct{ num, den poly.Poly }

func whole(p poly.Poly) fraction { return fraction{p, poly.Int(1)} }

func constant(n *term.Num) poly.Poly { return poly.Const(rat.FromBig(n.Rat())) }

func number(c rat.Rat) *term.Num { return term.NewNum(c.Big()) }

// An evaluation computes arithmetic terms as fractions of polynomials.
type evaluation struct {
	poly.Ring
	// leaf gives the value of a term that is no operation and no number, and false if it has none.
	leaf      func(term.Term) (fraction, bool)
	undefined bool
	divisors  []poly.Poly // the value is defined only where none of these is 0
	count     int
	done      map[*term.Fn]fraction
}

func (e *evaluation) of(t term.Term) fraction {
	e.Meter.Tick()
	if n, ok := t.(*term.Num); ok {
		return whole(constant(n))
	}
	f := operation(t)
	if f == nil {
		value, ok := e.leaf(t)
		if !ok {
			e.undefined, value = true, whole(poly.Int(1))
		}
		return value
	}
	value, ok := e.done[f]
	if ok {
		return value
	}
	value = e.apply(f)
	// Only a large term can be much larger than its memory.
	if e.count++; e.count == 64 {
		e.done = map[*term.Fn]fraction{}
	}
	if e.done != nil {
		e.done[f] = value
	}
	return value
}

func (e *evaluation) apply(f *term.Fn) fraction {
	a, b := whole(poly.Poly{}), e.of(f.Args[len(f.Args)-1])
	if len(f.Args) == 2 {
		a = e.of(f.Args[0])
	}
	switch f.Name {
	case "+":
		return e.add(a, b)
	case "-":
		return e.subtract(a, b)
	case "**":
		return e.power(a, b)
	case "/":
		b = e.inverse(b)
	}
	return fraction{e.Mul(a.num, b.num), e.Mul(a.den, b.den)}
}

func (e *evaluation) add(a, b fraction) fraction {
	if a.den.IsConst() && b.den.IsConst() || a.den.Key() == b.den.Key() {
		return fraction{e.Add(a.num, b.num), a.den}
	}
	return fraction{e.Add(e.Mul(a.num, b.den), e.Mul(b.num, a.den)), e.Mul(a.den, b.den)}
}

func (e *evaluation) subtract(a, b fraction) fraction { return e.add(a, fraction{e.Neg(b.num), b.den}) }

func (e *evaluation) inverse(a fraction) fraction {
	switch {
	case a.num.IsZero():
		if !e.undefined { // or else the zero comes from the stand-in for a term without a value
			e.Meter.NoteZeroDivisor()
		}
		e.undefined = true
		return a
	case a.num.IsConst():
		return whole(e.Scale(a.den, a.num.Constant().Inv()))
	}
	e.divisors = append(e.divisors, a.num)
	return fraction{a.den, a.num}
}

// power takes whole exponents. No theory here has the others, so they end the run.
func (e *evaluation) power(base, exponent fraction) fraction {
	if e.undefined {
		return base
	}
	n := exponent.num.Constant()
	if !exponent.num.IsConst() || !exponent.den.IsConst() || !n.IsInt() {
		budget.Stop(budget.Solver)
	}
	if n.Sign() < 0 {
		base, n = e.inverse(base), n.Neg()
	}
	if n.Bits() > 30 {
		// Only 0, 1 and −1 have such a power that fits, and for them its parity decides.
		if c := base.num.Constant(); !base.num.IsConst() || !base.den.IsConst() || !c.IsZero() && !c.Abs().IsOne() {
			budget.Stop(budget.Number)
		}
		n = rat.Int(2 + int64(n.Big().Num().Bit(0)))
	}
	small, _ := n.Int64()
	return fraction{e.Pow(base.num, int(small)), e.Pow(base.den, int(small))}
}

// Evaluate returns a ground term with its arithmetic done, and false if that has no value.
func (s *Solver) Evaluate(t term.Term) (term.Term, bool) {
	ok := true
	t = s.replaceArithmetic(t, func(f *term.Fn) term.Term {
		e := evaluation{Ring: s.ring, leaf: func(term.Term) (fraction, bool) { return fraction{}, false }}
		value := e.of(f)
		ok = ok && !e.undefined
		return number(value.num.Constant())
	})
	return t, ok
}

// replaceArithmetic replaces the outermost operations in t.
func (s *Solver) replaceArithmetic(t term.Term, replace func(*term.Fn) term.Term) term.Term {
	var (
		done  map[*term.Fn]term.Term
		visit func(term.Term) term.Term
	)
	visit = func(t term.Term) term.Term {
		s.meter.Tick()
		f, ok := t.(*term.Fn)
		switch {
		case !ok || len(f.Args) == 0:
			return t
		case operation(f) != nil:
			return replace(f)
		case s.trees[f]&noArithmetic != 0:
			return t
		case done[f] != nil:
			return done[f]
		}
		args, deep := f.Args, false
		for i, arg := range f.Args {
			deep = deep || compound(arg)
			if value := visit(arg); value != arg {
				if &args[0] == &f.Args[0] {
					args = slices.Clone(args)
				}
				args[i] = value
			}
		}
		if &args[0] == &f.Args[0] {
			if deep {
				s.note(f, noArithmetic)
			}
			return f
		}
		if done == nil {
			done = map[*term.Fn]term.Term{}
		}
		done[f] = term.NewFn(f.Name, args...)
		return done[f]
	}
	return visit(t)
}

func compound(t term.Term) bool {
	f, ok := t.(*term.Fn)
	return ok && len(f.Args) > 0
}

func (s *Solver) note(f *term.Fn, state treeState) {
	s.meter.Hold(32)
	s.trees[f] |= state
}

// A monomial is a term of a polynomial, with its lowest variable first.
type monomial struct {
	coeff  rat.Rat
	powers []poly.Power
	degree int
}

// monomials lists the terms of p as they are written: high degrees first, and then early variables.
func monomials(p poly.Poly) (list []monomial) {
	p.Terms(func(c rat.Rat, powers []poly.Power) {
		m := monomial{coeff: c, powers: slices.Clone(powers)}
		slices.Reverse(m.powers)
		for _, w := range powers {
			m.degree += w.Exp
		}
		list = append(list, m)
	})
	slices.SortFunc(list, func(a, b monomial) int {
		return cmp.Or(b.degree-a.degree, slices.CompareFunc(a.powers, b.powers, func(v, w poly.Power) int {
			return cmp.Or(v.Var-w.Var, w.Exp-v.Exp)
		}))
	})
	return list
}

// sum writes monomials as a term. It starts with a positive one if there is any.
func sum(list []monomial, name func(v int) term.Term) (total term.Term) {
	if i := slices.IndexFunc(list, func(m monomial) bool { return m.coeff.Sign() > 0 }); i > 0 {
		list = slices.Concat(list[i:i+1], list[:i], list[i+1:])
	}
	for _, m := range list {
		op, coeff := "+", m.coeff
		if total != nil && coeff.Sign() < 0 {
			op, coeff = "-", coeff.Neg()
		}
		var product term.Term
		if !coeff.IsOne() || m.degree == 0 {
			product = number(coeff)
		}
		for _, w := range m.powers {
			factor := name(w.Var)
			if w.Exp > 1 {
				factor = term.NewFn("**", factor, number(rat.Int(int64(w.Exp))))
			}
			product = join(product, "*", factor)
		}
		total = join(total, op, product)
	}
	if total == nil {
		return number(rat.Rat{})
	}
	return total
}

func join(left term.Term, op string, right term.Term) term.Term {
	if left == nil {
		return right
	}
	return term.NewFn(op, left, right)
}
