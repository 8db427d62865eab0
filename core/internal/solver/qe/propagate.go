package qe

import (
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// propagate brings out the equations that a formula implies, narrows its ranges, and solves the equations.
func (p *Problem) propagate(n, given *Node) *Node {
	if n.Kind == Or && len(n.Parts) <= fewCases {
		n = p.collect(Or, len(n.Parts), func(i int) *Node { return p.propagate(n.Parts[i], given) })
	}
	if n.isLiteral() && given == p.True {
		return n
	}
	r := pruner{p.newSearch(), maxFailures}
	defer r.close()
	r.assume(given, n)
	parts := append(r.implied(func() []*Node { return r.equations(p.And(n, given)) }), n.Split(And)...)
	for i, part := range parts {
		if part.Kind == Whole && !part.Negated {
			parts[i] = r.narrow(part)
		}
	}
	return p.solved(p.And(parts...))
}

// implied calls guess in one model, and returns the guesses that hold in every model.
func (r *pruner) implied(guess func() []*Node) (guesses []*Node) {
	r.solve(func() { guesses = guess() })
	return slices.DeleteFunc(guesses, func(g *Node) bool { return r.possible(r.Not(g)) })
}

// equations lists equations about the variables of n that hold in the model.
func (s *search) equations(n *Node) (guesses []*Node) {
	for _, x := range s.variables(n) {
		if s.Vars[x].Real {
			guesses = append(guesses, s.equals(x, s.numbers.VarValue(x).Real))
		} else if f := s.trees.class(x).symbol; f != nil {
			guesses = append(guesses, s.Is(x, f))
		}
	}
	for _, l := range s.literalsOf(n) {
		if l.Kind == Sign && l.form.linear && len(l.form.vars) > 1 && s.signOf(l) == cad.Zero {
			guesses = append(guesses, s.bound(l.form, cad.Zero, l.Bound))
		}
	}
	return guesses
}

// narrow shrinks an assumed range to the least and greatest values that can occur, by bisection.
func (r *pruner) narrow(n *Node) *Node {
	one := rat.Int(1)
	// first returns the least k from low to high at which a monotone test holds; it does at high.
	first := func(low, high rat.Rat, test func(k rat.Rat) bool) rat.Rat {
		for low.Cmp(high) < 0 {
			r.Meter.Work(low.ExtraCost() + high.ExtraCost())
			if middle := low.Add(high).Div(rat.Int(2)).Floor(); test(middle) {
				high = middle
			} else {
				low = middle.Add(one)
			}
		}
		return low
	}
	low := first(n.Low, n.High, func(k rat.Rat) bool { return r.possible(r.compared(n, cad.Negative|cad.Zero, k)) })
	high := first(low, n.High, func(k rat.Rat) bool { return !r.possible(r.compared(n, cad.Positive, k)) })
	return r.Whole(n.Poly, low, high)
}

// Pivot returns the variable for which an equation reads best when solved: the
// last one that gives finite decimals. A variable that is part of a tree is always preferred. It
// reports false unless n is an equation that can be solved without dividing by a variable.
func (p *Problem) Pivot(n *Node) (x int, value poly.Poly, ok bool) {
	x, value, ok = p.solution(n, n.Vars())
	if ok && p.Vars[x].Parent < 0 {
		for _, y := range slices.Backward(n.Vars()) {
			_, other, solvable := p.solution(n, []int{y})
			if _, finite := p.Content(other).Big().FloatPrec(); solvable && finite {
				return y, other, true
			}
		}
	}
	return x, value, ok
}

// solved solves each linear equation of a conjunction for one variable, and takes that out of the other parts.
func (p *Problem) solved(n *Node) *Node {
	parts := slices.Clone(n.Split(And))
	used := make([]bool, len(parts))
	for i := 0; i < len(parts); i++ {
		if used[i] || !parts[i].equation() || parts[i].nonlinear {
			continue
		}
		x, value, _ := p.Pivot(parts[i])
		for j, part := range parts {
			if j != i {
				parts[j] = p.Assign(part, x, value)
			}
		}
		// An earlier part may have become a linear equation.
		used[i] = true
		i = -1
	}
	return p.And(parts...)
}
