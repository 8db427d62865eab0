package qe

import (
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

const (
	describeQuota = 4_000_000
	// rounds bounds how often solving equations and describing curves feed each other.
	rounds = 4
	// fewCases is the most disjuncts that are each worth a search for hidden equations.
	fewCases = 16
)

// Simplify returns a short formula that agrees with n wherever given holds. It is False just if they exclude each other.
func (p *Problem) Simplify(n, given *Node) *Node {
	if !p.Satisfiable(p.And(n, given)) {
		return p.False
	}
	valid := false
	p.attempt(describeQuota, func() { valid = !p.Satisfiable(p.And(p.Not(n), given)) })
	if valid {
		return p.True
	}
	// Parts that share no variable are simplified apart, each with what is given about its own.
	var parts []*Node
	for _, part := range p.Components(n) {
		own := slices.DeleteFunc(slices.Clone(given.Split(And)), func(g *Node) bool {
			return !slices.ContainsFunc(p.Roots(g), func(x int) bool { return p.Mentions(part, x) })
		})
		p.Meter.Work(len(given.Parts))
		parts = append(parts, p.polish(part, p.And(own...)))
	}
	return p.And(parts...)
}

func (p *Problem) polish(n, given *Node) *Node {
	prune := func(n *Node) *Node {
		if n = p.pruned(n, given, 0, polishQuota); n.nonlinear {
			n = p.pruned(n, given, patience, polishQuota)
		}
		return n
	}
	n = prune(n)
	for range rounds {
		before := n
		if n.nonlinear {
			n = p.And(p.describe(n, prune)...)
		}
		p.attempt(polishQuota, func() {
			if sharp := p.sharpen(n, given); sharp != n {
				n = prune(sharp)
			}
		})
		if n == before || !n.nonlinear && !before.nonlinear {
			break
		}
	}
	p.attempt(polishQuota, func() { n = p.hoist(n, given, prune) })
	p.attempt(tidyQuota, func() { n = p.factor(n) })
	return n
}

// describe offers each curved part of a conjunction its description by cylindrical decomposition.
func (p *Problem) describe(n *Node, prune func(*Node) *Node) []*Node {
	parts := p.Components(n)
	for i, part := range parts {
		switch {
		case !part.nonlinear:
		case p.onlySigns(part) && len(p.variables(part)) <= 3:
			p.attempt(describeQuota, func() { parts[i] = p.shorter(part, p.factor(prune(p.decompose(nil, part)))) })
		case !part.Literal():
			parts[i] = p.collect(part.Kind, len(part.Parts), func(j int) *Node {
				if j >= fewCases {
					return part.Parts[j]
				}
				return p.And(p.describe(part.Parts[j], prune)...)
			})
		}
	}
	return parts
}

// shorter returns b if it is easier to read than a.
func (p *Problem) shorter(a, b *Node) *Node {
	if p.length(b) < p.length(a) {
		return b
	}
	return a
}

func (p *Problem) length(n *Node) (length int) {
	switch p.Meter.Tick(); {
	case n.nonlinear && n.Literal():
		length = 9 + n.form.poly.Size()
	case n.form != nil:
		length = 3 + n.form.poly.Size()
	case n.Literal():
		length = 5
	}
	for _, part := range n.Parts {
		length += p.length(part)
	}
	return length
}

// sharpen brings out the equations that a formula implies, narrows its ranges, and solves the equations.
func (p *Problem) sharpen(n, given *Node) *Node {
	if n.Kind == Or && len(n.Parts) <= fewCases {
		n = p.collect(Or, len(n.Parts), func(i int) *Node { return p.sharpen(n.Parts[i], given) })
	}
	if n.Literal() && given == p.True {
		return n
	}
	r := pruner{p.newSearch(given, n), patience}
	parts := append(r.implied(func() []*Node { return r.equations(p.And(n, given)) }), n.Split(And)...)
	for i, part := range parts {
		if part.Kind == Whole && !part.Negated {
			parts[i] = r.narrow(part)
		}
	}
	return p.solved(p.And(parts...))
}

// implied returns those of the guesses, which are made in a model, that hold in every model.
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
	for _, l := range s.Literals(n) {
		if l.Kind == Sign && l.form.linear && len(l.form.vars) > 1 && s.signOf(l) == cad.Zero {
			guesses = append(guesses, s.bound(l.form, cad.Zero, l.Bound))
		}
	}
	return guesses
}

// narrow moves the ends of a range that is assumed in to the values that can occur, by bisection.
func (r *pruner) narrow(n *Node) *Node {
	one := rat.Int(1)
	// first returns the least k from low to high at which a monotone test holds; it does at high.
	first := func(low, high rat.Rat, test func(k rat.Rat) bool) rat.Rat {
		for low.Cmp(high) < 0 {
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

// Pivot returns the variable for which a linear equation reads best when solved:
// the last one that gives finite decimals. A part of a tree goes before all.
func (p *Problem) Pivot(e *Node) (x int, value poly.Poly) {
	last, lastValue, _ := p.solution(e, e.form.vars)
	if p.Vars[last].Parent < 0 {
		for _, x := range slices.Backward(e.form.vars) {
			_, value, _ := p.solution(e, []int{x})
			if _, finite := p.Content(value).Big().FloatPrec(); finite {
				return x, value
			}
		}
	}
	return last, lastValue
}

// solved solves each linear equation of a conjunction for one variable, and takes that out of the other parts.
func (p *Problem) solved(n *Node) *Node {
	parts := slices.Clone(n.Split(And))
	used := make([]bool, len(parts))
	for i := 0; i < len(parts); i++ {
		if used[i] || !parts[i].equation() || parts[i].nonlinear {
			continue
		}
		x, value := p.Pivot(parts[i])
		for j, part := range parts {
			if j != i {
				parts[j] = p.Assign(part, x, value)
			}
		}
		// An earlier part may have become a linear equation.
		used[i], i = true, -1
	}
	return p.And(parts...)
}

// hoist states first the literals that hold throughout, if the rest then gets shorter.
func (p *Problem) hoist(n, given *Node, prune func(*Node) *Node) *Node {
	parts := n.Split(And)
	if !slices.ContainsFunc(parts, func(part *Node) bool { return !part.Literal() }) {
		return n
	}
	r := pruner{p.newSearch(given, n), patience}
	common := r.implied(func() []*Node {
		return slices.DeleteFunc(p.Literals(n), func(l *Node) bool { return !r.holds(l) || slices.Contains(parts, l) })
	})
	if len(common) == 0 {
		return n
	}
	hoisted := p.And(common...)
	return p.shorter(n, prune(p.And(hoisted, p.pruned(n, p.And(given, hoisted), 0, polishQuota))))
}

// factor takes out what all the parts of a disjunction, or of a conjunction, have in common.
func (p *Problem) factor(n *Node) *Node {
	if len(n.Parts) == 0 {
		return n
	}
	n = p.collect(n.Kind, len(n.Parts), func(i int) *Node { return p.factor(n.Parts[i]) })
	if len(n.Parts) == 0 {
		return n
	}
	inner, count := And+Or-n.Kind, map[*Node]int{}
	for _, part := range n.Parts {
		for _, operand := range part.Split(inner) {
			count[operand]++
		}
	}
	shared := func(operand *Node) bool { return count[operand] == len(n.Parts) }
	common := slices.DeleteFunc(slices.Clone(n.Parts[0].Split(inner)), func(operand *Node) bool { return !shared(operand) })
	if len(common) == 0 {
		return n
	}
	return p.connect(inner, append(common, p.collect(n.Kind, len(n.Parts), func(i int) *Node {
		return p.connect(inner, slices.DeleteFunc(slices.Clone(n.Parts[i].Split(inner)), shared))
	})))
}
