package solver

import (
	"slices"

	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/qe"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/term"
)

func (r raising) name(x int) term.Term { return r.names[x] }

// relation raises an arithmetic literal. swap puts the constant on the left, as in the first half of 0 < X, X < 1.
func (r raising) relation(n *qe.Node, swap bool) *Formula {
	for _, x := range n.Vars() {
		if v := r.Vars[x]; v.Parent >= 0 && r.shapes[v.Parent] != qe.Number {
			isNumber := r.Is(v.Parent, qe.Number)
			return Or(r.node(r.And(isNumber, n)), r.node(r.And(r.Not(isNumber), r.Assign(n, x, poly.Poly{}))))
		}
	}
	if n.Kind == qe.Whole {
		return r.membership(n)
	}
	positive := func(m monomial) bool { return m.coeff.Sign() > 0 }
	if x, value, ok := r.Pivot(n); ok {
		switch terms := monomials(r.Meter, value); {
		case len(terms) == 1 && terms[0].degree == 1 && terms[0].coeff.IsOne():
			return Equal(r.names[value.Main()], r.names[x])
		case value.IsConst() || slices.ContainsFunc(terms, positive):
			return Equal(r.names[x], sum(terms, r.name))
		}
	}
	q, name := r.completeSquares(r.Difference(n))
	scale := r.Content(r.Sub(q, poly.Const(q.Constant()))).Inv()
	signs := n.Signs
	if !positive(monomials(r.Meter, q)[0]) {
		scale = scale.Neg()
		signs = signs.Flip()
		swap = false
	}
	var left, right []monomial
	for _, m := range monomials(r.Meter, r.Scale(q, scale)) {
		if positive(m) && m.degree > 0 {
			left = append(left, m)
		} else {
			m.coeff = m.coeff.Neg()
			right = append(right, m)
		}
	}
	if swap {
		left, right = right, left
		signs = signs.Flip()
	}
	return Compare(sum(left, name), comparison(signs), sum(right, name))
}

// completeSquares moves a polynomial in several variables to its centre, so that
// a disc reads (X - 1)**2 + Y**2 =< 4. It returns the terms for the moved variables.
func (r raising) completeSquares(q poly.Poly) (poly.Poly, func(int) term.Term) {
	vars := q.Vars()
	moved := map[int]term.Term{}
	if q.TotalDegree() < 2 {
		return q, r.name
	}
	name := func(x int) term.Term {
		if t := moved[x]; t != nil {
			return t
		}
		return r.names[x]
	}
	for _, x := range vars {
		c := r.Coeffs(q, x)
		if len(vars) == 1 || len(c) != 3 || !c[2].IsConst() || c[1].IsZero() || c[1].TotalDegree() > 1 {
			continue
		}
		twice := r.Scale(c[1], c[2].Constant().Inv())
		if !r.Content(twice).IsInt() {
			continue
		}
		shift := r.Scale(twice, rat.Int(2).Inv())
		centred := r.Substitute(q, x, r.Sub(poly.Var(x), shift))
		// A centre may have variables, as in (A - C)**2 + (B - D)**2 =< 1, if they are then found nowhere else.
		left := centred.Vars()
		if !shift.IsConst() && (len(left) < 2 || len(left)+len(shift.Vars()) > len(q.Vars())) {
			continue
		}
		q = centred
		moved[x] = sum(monomials(r.Meter, r.Add(poly.Var(x), shift)), name)
	}
	return q, name
}

// fewValues is the most values that are listed where a range would need arithmetic.
const fewValues = 24

func (r raising) membership(n *qe.Node) *Formula {
	t := sum(monomials(r.Meter, n.Poly), r.name)
	f := In(t, Range(n.Low.Big().Num(), n.High.Big().Num()))
	if width, small := n.High.Sub(n.Low).Int64(); small && width < fewValues && operation(t) != nil && n.Linear() && len(n.Vars()) == 1 {
		values := make([]term.Term, width+1)
		for i := range values {
			values[i] = number(n.Low.Add(rat.Int(int64(i))).Sub(n.Poly.Constant()).Div(n.Poly.LeadingNumber()))
		}
		f = In(r.names[n.Vars()[0]], r.solver.Enumerate(values...))
	}
	if n.Negated {
		return Not(f)
	}
	return f
}
