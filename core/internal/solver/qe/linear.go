package qe

import (
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// eliminateLinear is Monniaux's method. It finds a model that the result so far
// leaves out, takes literals that make n true there, and adds their projection
// to the result. So n is never put into disjunctive normal form.
func (p *Problem) eliminateLinear(vars []int, n *Node) *Node {
	s := p.newSearch()
	defer s.close()
	s.assume(n)
	var cubes []*Node
	for s.solve(func() { cubes = append(cubes, s.shadow(vars, p.And(s.implicant(n, vars)...))) }) {
		s.assume(p.Not(cubes[len(cubes)-1]))
	}
	return p.tidy(p.Or(cubes...))
}

// implicant returns literals that hold in the model and imply n, which holds
// there. Those with one of the variables are Sign literals.
func (s *search) implicant(n *Node, vars []int) (literals []*Node) {
	s.Meter.Tick()
	switch {
	case n.Kind == And:
		for _, part := range n.Parts {
			literals = append(literals, s.implicant(part, vars)...)
			s.Meter.Fit(2 * wordBytes * len(literals))
		}
	case n.Kind == Or:
		least := -1
		for _, part := range n.Parts {
			if s.holds(part) {
				if option := s.implicant(part, vars); least < 0 || s.narrowing(option, vars) < least {
					literals, least = option, s.narrowing(option, vars)
				}
			}
		}
	case n.Kind == Whole && touches(n, vars):
		switch k, whole := s.floorOf(n); {
		case k.Cmp(n.Low) < 0:
			return []*Node{s.compared(n, cad.Negative, n.Low)}
		case !whole && k.Cmp(n.High) < 0:
			return []*Node{s.compared(n, cad.Positive, k), s.compared(n, cad.Negative, k.Add(rat.Int(1)))}
		case n.Negated:
			return []*Node{s.compared(n, cad.Positive, n.High)}
		default:
			return []*Node{s.compared(n, cad.Zero, k)}
		}
	default:
		return []*Node{n}
	}
	return literals
}

// narrowing estimates how much literals narrow a projection.
func (s *search) narrowing(literals []*Node, vars []int) (sum int) {
	for _, l := range literals {
		s.Meter.Tick()
		switch {
		case !touches(l, vars):
			sum += 3
		case l.equation():
			sum += 4
		case l.Signs != cad.Negative|cad.Positive:
			sum += 2
		}
	}
	return sum
}

// shadow projects a conjunction of literals by Fourier and Motzkin's method.
// Where a disequation matters, it keeps to the side that the model is on.
func (s *search) shadow(vars []int, cube *Node) *Node {
	for {
		s.Meter.Work(len(vars) / 4)
		vars = slices.DeleteFunc(slices.Clone(vars), func(x int) bool { return !s.Mentions(cube, x) })
		if len(vars) == 0 {
			return s.irredundant(cube)
		}
		if i := slices.IndexFunc(cube.Split(And), func(l *Node) bool { return l.equation() && touches(l, vars) }); i >= 0 {
			x, value, _ := s.solution(cube.Split(And)[i], vars)
			cube = s.Assign(cube, x, value)
			continue
		}
		best := s.sides(cube, s.cheapest(vars, cube))
		for _, low := range best.lows {
			for _, high := range best.highs {
				s.Meter.Tick()
				signs := cad.Positive | low.Signs&high.Signs&cad.Zero
				s.Meter.Fit(2 * wordBytes * len(best.rest))
				best.rest = append(best.rest, s.Sign(s.Sub(high.value, low.value), signs))
			}
		}
		cube = s.And(best.rest...)
		if growth(len(best.lows), len(best.highs)) > 0 {
			cube = s.irredundant(cube)
		}
	}
}

// cheapest returns the variable whose elimination adds the fewest literals.
func (s *search) cheapest(vars []int, cube *Node) int {
	lows, highs := map[int]int{}, map[int]int{}
	for _, l := range cube.Split(And) {
		s.Meter.Work(4)
		if l.Kind != Sign {
			continue
		}
		s.Meter.Work(len(l.form.vars) / 4)
		for _, t := range l.form.relaxed.Terms {
			if l.Signs&cad.SignOf(t.Coeff.Sign()) != 0 {
				lows[t.Var]++
			} else {
				highs[t.Var]++
			}
		}
	}
	return slices.MinFunc(vars, func(x, y int) int { return growth(lows[x], highs[x]) - growth(lows[y], highs[y]) })
}

func growth(lows, highs int) int { return lows*highs - lows - highs }

// A limit is a literal, solved for a variable.
type limit struct {
	*Node
	value poly.Poly
}

type sides struct {
	lows, highs []limit
	rest        []*Node
}

func (s *search) sides(cube *Node, x int) (b sides) {
	place := func(l *Node) {
		c := s.Coeffs(s.Difference(l), x)
		solved := limit{l, s.Scale(c[0], c[1].Constant().Inv().Neg())}
		if l.Signs&cad.SignOf(c[1].Constant().Sign()) != 0 {
			b.lows = append(b.lows, solved)
		} else {
			b.highs = append(b.highs, solved)
		}
	}
	var holes []*Node
	for _, l := range cube.Split(And) {
		switch {
		case !s.Mentions(l, x):
			b.rest = append(b.rest, l)
		case l.Signs == cad.Negative|cad.Positive:
			holes = append(holes, l)
		default:
			place(l)
		}
	}
	// Holes cannot empty an interval that cannot shrink to a point.
	closed := func(l limit) bool { return l.Signs&cad.Zero != 0 }
	if slices.ContainsFunc(b.lows, closed) && slices.ContainsFunc(b.highs, closed) {
		for _, l := range holes {
			place(s.bound(l.form, s.signOf(l), l.Bound))
		}
	}
	return b
}

// irredundant drops the literals of a satisfiable conjunction that the others imply.
func (p *Problem) irredundant(cube *Node) *Node {
	if len(cube.Split(And)) < 3 {
		return cube
	}
	parts, s := slices.Clone(cube.Parts), p.newSearch()
	defer s.close()
	s.inTurn(parts, false, func(l *Node) *Node {
		if s.allows(p.Not(l), nil) {
			return l
		}
		return p.True
	})
	return p.And(parts...)
}

// inTurn replaces each part, the last first, while the others or their negations are assumed.
func (s *search) inTurn(parts []*Node, negate bool, replace func(*Node) *Node) {
	if len(parts) == 1 {
		parts[0] = replace(parts[0])
		return
	}
	left, right := parts[:len(parts)/2], parts[len(parts)/2:]
	for range 2 {
		m := s.mark()
		for _, n := range left {
			s.assume(s.negatedIf(negate, n))
		}
		s.inTurn(right, negate, replace)
		s.undo(m)
		left, right = right, left
	}
}
