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
	for s.solve(func() { cubes = append(cubes, s.fourierMotzkin(vars, p.And(s.implicant(n, vars)...))) }) {
		s.assume(p.Not(cubes[len(cubes)-1]))
	}
	return p.pruneLinear(p.Or(cubes...))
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
					literals = option
					least = s.narrowing(option, vars)
				}
			}
		}
	case n.Kind == Whole && touches(n, vars):
		k, whole := s.floorOf(n)
		switch {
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

// narrowing estimates how much the literals narrow a projection. The implicant that narrows least covers most.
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

// fourierMotzkin projects a conjunction of literals by Fourier and Motzkin's method.
// Where a disequation matters, it keeps to the side that the model is on.
func (s *search) fourierMotzkin(vars []int, cube *Node) *Node {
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
		best := s.partition(cube, s.cheapest(vars, cube))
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

// A solvedBound is a literal, solved for a variable.
type solvedBound struct {
	*Node
	value poly.Poly
}

type partition struct {
	lows, highs []solvedBound
	rest        []*Node
}

// partition sorts the literals of a cube into the lower bounds on x, its upper bounds, and the rest.
func (s *search) partition(cube *Node, x int) (b partition) {
	place := func(l *Node) {
		c := s.Coeffs(s.Difference(l), x)
		solved := solvedBound{l, s.Scale(c[0], c[1].Constant().Inv().Neg())}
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
	// A disequation can empty the interval only if that can be a single point, which takes two closed ends.
	closed := func(l solvedBound) bool { return l.Signs&cad.Zero != 0 }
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
	parts := slices.Clone(cube.Parts)
	s := p.newSearch()
	defer s.close()
	s.replaceInContext(parts, false, func(l *Node) *Node {
		if s.allows(p.Not(l), nil) {
			return l
		}
		return p.True
	})
	return p.And(parts...)
}

// replaceInContext replaces each part, the last first, while the others or their negations are assumed.
// It halves the list, so that each part is assumed only a logarithmic number of times.
func (s *search) replaceInContext(parts []*Node, negate bool, replace func(*Node) *Node) {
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
		s.replaceInContext(right, negate, replace)
		s.undo(m)
		left, right = right, left
	}
}
