package qe

import (
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// fewValues is the most solutions that are listed for one variable.
const fewValues = 48

// listed returns the solutions of n one by one, if they are few, and n is either
// not much shorter than their list or does not show them at a glance.
func (p *Problem) listed(n, given *Node) *Node {
	roots, most := p.Roots(n), fewCases
	if len(roots) == 1 {
		most = fewValues
	}
	if !p.mayBeFew(n, given) {
		return n
	}
	points, all := p.points(roots, n, given, most)
	if !all {
		return n
	}
	slices.SortStableFunc(points, func(a, b *Node) int {
		return slices.CompareFunc(a.Split(And), b.Split(And), func(a, b *Node) int {
			if a.Kind == Sign && b.Kind == Sign {
				return a.Bound.Cmp(b.Bound)
			}
			return a.id - b.id
		})
	})
	list := p.factor(p.Or(points...))
	if !slices.ContainsFunc(p.Literals(n), opaque) && p.length(list) > p.length(n)*5/4 {
		return n
	}
	// A model may give the value of what is no number some other value than 0, so the list is checked.
	if p.Satisfiable(p.And(list, p.Not(n))) {
		return n
	}
	return list
}

// opaque holds of a literal whose solutions a reader would have to work out.
func opaque(l *Node) bool {
	return l.nonlinear || l.Kind == Whole && (len(l.form.vars) > 1 || l.scale.Cmp(rat.Int(1)) != 0 || !l.Bound.IsInt())
}

// mayBeFew spares the search for solutions where n reads well already, or is sure to have many.
func (p *Problem) mayBeFew(n, given *Node) bool {
	roots := len(p.Roots(n))
	if !n.nonlinear && roots > 1 {
		return len(p.Components(n)) < roots
	}
	pins := 0
	for _, l := range p.Literals(p.And(n, given)) {
		if l.Kind == Whole || n.nonlinear && l.equation() {
			pins++
		}
	}
	return pins >= roots && (!n.Literal() || opaque(n))
}

// points returns the solutions, and reports whether it has found them all: at most so many, and none irrational.
func (p *Problem) points(roots []int, n, given *Node, most int) (points []*Node, all bool) {
	s, left := p.newSearch(), p.And(given, n)
	defer func() { s.close() }()
	s.assume(given, n)
	for len(points) <= most {
		if n.nonlinear {
			if !p.Satisfiable(left) {
				return points, true
			}
			linear, ok := p.linearised(p.pinned(left))
			if !ok {
				return nil, false
			}
			s.close()
			s = p.newSearch()
			s.assume(linear)
		}
		var point *Node
		if !s.solve(func() { point = s.point(roots) }) {
			return points, !n.nonlinear
		}
		if point == nil {
			return nil, false
		}
		s.assume(p.Not(point))
		points, left = append(points, point), p.And(left, p.Not(point))
	}
	return nil, false
}

// point returns the values of the roots in the model, or nil unless each is a known symbol or a rational.
func (s *search) point(roots []int) *Node {
	var parts []*Node
	for _, x := range roots {
		if !s.Vars[x].Real {
			c := s.trees.class(x)
			if c.symbol == nil || c.symbol.Arity > 0 && c.symbol != Number {
				return nil
			}
			parts = append(parts, s.Is(x, c.symbol))
			if c.symbol != Number {
				continue
			}
			x = s.Value(x)
		}
		parts = append(parts, s.equals(x, s.numbers.VarValue(x).Real))
		if !s.holds(parts[len(parts)-1]) {
			return nil
		}
	}
	return s.And(parts...)
}

// intervals rewrites a nested linear formula in one real variable as intervals from left to right, unless that is longer.
func (p *Problem) intervals(n *Node) *Node {
	nested := n.Kind == And && slices.ContainsFunc(n.Parts, func(part *Node) bool { return !part.Literal() })
	if !nested || n.nonlinear || !p.onlySigns(n) || len(p.variables(n)) != 1 {
		return n
	}
	literals := p.Literals(n)
	line, x := literals[0].form, literals[0].form.vars[0]
	var ends []rat.Rat
	for _, l := range literals {
		ends = append(ends, l.Bound)
	}
	slices.SortFunc(ends, p.Cmp)
	ends = slices.CompactFunc(ends, func(a, b rat.Rat) bool { return a.Cmp(b) == 0 })
	holds := func(at rat.Rat) bool { return p.Assign(n, x, poly.Const(at)) == p.True }
	var pieces []*Node
	lower, inside := p.True, holds(ends[0].Sub(rat.Int(1)))
	for i, end := range ends {
		beyond := end.Add(rat.Int(1))
		if i+1 < len(ends) {
			beyond = end.Add(ends[i+1]).Div(rat.Int(2))
		}
		at, after := holds(end), holds(beyond)
		touching := map[bool]cad.Signs{true: cad.Zero}[at]
		if inside && (!at || !after) {
			pieces = append(pieces, p.And(lower, p.bound(line, cad.Negative|touching, end)))
		}
		if after && (!at || !inside) {
			lower = p.bound(line, cad.Positive|touching, end)
		}
		if at && !inside && !after {
			pieces = append(pieces, p.bound(line, cad.Zero, end))
		}
		inside = after
	}
	if inside {
		pieces = append(pieces, lower)
	}
	return p.shorter(p.Or(pieces...), n)
}
