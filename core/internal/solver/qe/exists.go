package qe

import (
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// Exists returns a formula without the given roots that holds just where they have values that satisfy n.
func (p *Problem) Exists(roots []int, n *Node) *Node {
	p.Meter.Work(len(roots))
	roots = slices.DeleteFunc(slices.Clone(roots), func(x int) bool { return !p.Mentions(n, x) })
	if len(roots) == 0 {
		return n
	}
	p.Meter.Enter()
	defer p.Meter.Leave()
	if n.Kind == Or {
		return p.collect(Or, len(n.Parts), func(i int) *Node { return p.Exists(roots, n.Parts[i]) })
	}
	slices.Sort(roots)
	lists := p.Meter.Account()
	defer lists.Close()
	lists.Hold(wordBytes * (2*len(roots) + len(n.Parts)))
	parts := p.components(n, func(x int) bool { return among(roots, x) })
	if len(parts) > 1 {
		return p.collect(And, len(parts), func(i int) *Node {
			own := slices.DeleteFunc(slices.Clone(p.Roots(parts[i])), func(x int) bool { return !among(roots, x) })
			return p.Exists(own, parts[i])
		})
	}
	key := string(appendInts(appendInts(nil, n.id), roots...))
	if p.projected[key] == nil {
		p.Meter.Hold(entryBytes + len(key))
		p.projected[key] = p.eliminate(roots, n)
	}
	return p.projected[key]
}

func among(sorted []int, x int) bool {
	_, found := slices.BinarySearch(sorted, x)
	return found
}

func without(vars []int, x int) []int {
	return slices.DeleteFunc(slices.Clone(vars), func(y int) bool { return y == x })
}

// eliminate picks the method for a conjunction whose parts are all connected through the roots.
func (p *Problem) eliminate(roots []int, n *Node) *Node {
	if len(roots) == len(p.Roots(n)) {
		if possible := p.solvable(p.withDefaultValues(n)); !possible || !n.nonlinear {
			return p.Truth(possible)
		}
	}
	if slices.ContainsFunc(roots, func(x int) bool { return !p.Vars[x].Real }) {
		return p.eliminateTree(roots, n)
	}
	for _, part := range n.Split(And) {
		if x, value, ok := p.solution(part, roots); ok {
			return p.Exists(without(roots, x), p.Assign(n, x, value))
		}
	}
	if n.nonlinear && slices.ContainsFunc(p.literalsOf(n), func(l *Node) bool { return l.nonlinear && touches(l, roots) }) {
		return p.eliminatePolynomial(roots, n)
	}
	return p.eliminateLinear(roots, n)
}

// touches reports whether an arithmetic literal has one of the sorted variables.
func touches(l *Node, vars []int) bool {
	return l.form != nil && slices.ContainsFunc(l.form.vars, func(x int) bool { return among(vars, x) })
}

// solution solves an equation for the last of the variables that has a constant coefficient in it.
func (p *Problem) solution(n *Node, vars []int) (x int, value poly.Poly, ok bool) {
	if n.equation() {
		p.Meter.Work(len(n.form.vars) / 8)
		for _, x := range slices.Backward(n.form.vars) {
			if !among(vars, x) {
				continue
			}
			if c := p.Coeffs(p.Difference(n), x); len(c) == 2 && c[1].IsConst() {
				return x, p.Scale(c[0], c[1].Constant().Inv().Neg()), true
			}
		}
	}
	return 0, poly.Poly{}, false
}

func (p *Problem) equals(x int, c rat.Rat) *Node {
	return p.Sign(p.Sub(poly.Var(x), poly.Const(c)), cad.Zero)
}
