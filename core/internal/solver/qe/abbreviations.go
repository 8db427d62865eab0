package qe

import (
	"slices"

	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// abbreviations are new variables that stand for polynomials in several parameters.
// What is proved for all their values holds for those that the polynomials take.
type abbreviations struct {
	*Problem
	vars  []int
	forms []poly.Poly
}

// shorten writes q with the abbreviations that make it smaller, and makes a new one if several parameters remain.
func (a *abbreviations) shorten(q poly.Poly) poly.Poly {
	var named poly.Poly
	for i, f := range a.forms {
		scale := a.shareOf(f, q)
		if rest := a.Sub(q, a.Scale(f, scale)); len(rest.Vars()) < len(q.Vars()) {
			q = rest
			named = a.Add(named, a.Scale(poly.Var(a.vars[i]), scale))
		}
	}
	if len(q.Vars()) < 2 {
		return a.Add(named, q)
	}
	return a.Add(named, a.name(q))
}

// name writes q, which is not constant, by one abbreviation.
func (a *abbreviations) name(q poly.Poly) poly.Poly {
	scale, f, bound := a.split(q)
	i := slices.IndexFunc(a.forms, func(known poly.Poly) bool { return a.Equal(known, f.poly) })
	if i < 0 {
		i = len(a.vars)
		a.vars = append(a.vars, a.NewVar(true))
		a.forms = append(a.forms, f.poly)
	}
	return a.Scale(a.Sub(poly.Var(a.vars[i]), poly.Const(bound)), scale)
}

// shareOf returns the coefficient that q has for the leading term of the form f.
func (a *abbreviations) shareOf(f, q poly.Poly) rat.Rat {
	for ; !f.IsConst(); f = f.Lead() {
		c, degree := a.Coeffs(q, f.Main()), f.Degree(f.Main())
		if degree >= len(c) {
			return rat.Rat{}
		}
		q = c[degree]
	}
	return q.Constant()
}

// expand puts the polynomials back.
func (a *abbreviations) expand(n *Node) *Node {
	for i, x := range a.vars {
		n = a.Assign(n, x, a.forms[i])
	}
	return n
}

// existsLinearly eliminates x from a formula of degree 1 in it. The terms without x are
// abbreviated, so that linear elimination applies if the coefficients of x are numbers.
func (p *Problem) existsLinearly(x int, n *Node) *Node {
	names := abbreviations{Problem: p}
	hidden := p.rewrite(n, x, func(l *Node) *Node {
		return p.mapped(l, func(q poly.Poly) poly.Poly {
			rest := p.Coeffs(q, x)[0]
			if rest.IsConst() {
				return q
			}
			return p.Add(p.Sub(q, rest), names.name(rest))
		})
	})
	return names.expand(p.Exists([]int{x}, hidden))
}
