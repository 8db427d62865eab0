package qe

import (
	"slices"

	"fixlab/core/internal/solver/rat"
)

// fewValues is the most solutions that are listed for one variable.
const fewValues = 48

// enumerated rewrites n as the list of its solutions, if they are few. It keeps n if
// that is much shorter than the list and has no opaque literal.
func (p *Problem) enumerated(n, given *Node) *Node {
	roots := p.Roots(n)
	most := fewCases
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
	if !slices.ContainsFunc(p.literalsOf(n), opaque) && p.length(list) > p.length(n)*5/4 {
		return n
	}
	// In a model, a tree that is not a number may have a value other than 0. So the list is checked.
	if p.Satisfiable(p.And(list, p.Not(n))) {
		return n
	}
	return list
}

// opaque holds of a literal whose solutions a reader would have to work out.
func opaque(l *Node) bool {
	return l.nonlinear || l.Kind == Whole && (len(l.form.vars) > 1 || l.scale.Cmp(rat.Int(1)) != 0 || !l.Bound.IsInt())
}

// mayBeFew reports false if n reads well already or is sure to have many solutions, which saves searching for them.
func (p *Problem) mayBeFew(n, given *Node) bool {
	roots := len(p.Roots(n))
	if !n.nonlinear && roots > 1 {
		return len(p.Components(n)) < roots
	}
	pins := 0
	for _, l := range p.literalsOf(p.And(n, given)) {
		if l.Kind == Whole || n.nonlinear && l.equation() {
			pins++
		}
	}
	return pins >= roots && (!n.isLiteral() || opaque(n))
}

// points returns the solutions, and reports whether those are all. It gives up on more than most, or on an irrational one.
func (p *Problem) points(roots []int, n, given *Node, most int) (points []*Node, all bool) {
	s := p.newSearch()
	left := p.And(given, n)
	defer func() { s.close() }()
	s.assume(given, n)
	for len(points) <= most {
		if n.nonlinear {
			if !p.Satisfiable(left) {
				return points, true
			}
			linear, ok := p.linearised(p.withDefaultValues(left))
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
		points = append(points, point)
		left = p.And(left, p.Not(point))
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
