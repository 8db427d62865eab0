package solver

import (
	"cmp"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/term"
)

// A monomial is a term of a polynomial, with its lowest variable first.
type monomial struct {
	coeff  rat.Rat
	powers []poly.Power
	degree int
}

// factorBytes is what a number or a variable takes in a monomial, and in the term that is made of it.
const factorBytes = int(unsafe.Sizeof(monomial{})) + fnBytes + 2*argBytes

// monomials lists the terms of p as they are written: high degrees first, and then early variables.
func monomials(meter *budget.Meter, p poly.Poly) (list []monomial) {
	bytes := 0
	p.Terms(func(c rat.Rat, powers []poly.Power) {
		bytes += (1 + len(powers)) * factorBytes
		meter.Fit(bytes)
		meter.Work(1 + len(powers))
		m := monomial{coeff: c, powers: slices.Clone(powers)}
		slices.Reverse(m.powers)
		for _, w := range powers {
			m.degree += w.Exp
		}
		list = append(list, m)
	})
	slices.SortFunc(list, func(a, b monomial) int {
		meter.Tick()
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
			op = "-"
			coeff = coeff.Neg()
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
