package qe

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// A Tree is a value in a model: a number, a symbol with arguments, or, if Symbol
// is nil, a symbol that occurs in no formula and is told from others by New.
type Tree struct {
	Symbol *Symbol
	Value  rat.Rat
	Args   []*Tree
	New    int
}

// Sample returns values for the roots that extend to a solution of n. It returns
// false if there is none, or if the solutions it tried need an irrational number.
func (p *Problem) Sample(roots []int, n *Node) (values []*Tree, ok bool) {
	n, ok = p.linearised(p.withDefaultValues(n))
	if !ok {
		return nil, false
	}
	s := p.newSearch()
	defer s.close()
	s.assume(n)
	ok = s.solve(func() {
		m := model{s, s.concreteDelta(n), map[*member]*Tree{}}
		for _, x := range roots {
			values = append(values, m.tree(x))
		}
	})
	return values, ok
}

// linearised returns a linear formula that implies n, by giving rational values to the variables of its products.
func (p *Problem) linearised(n *Node) (*Node, bool) {
	if !n.nonlinear {
		return n, true
	}
	p.Meter.Enter()
	defer p.Meter.Leave()
	if p.onlySigns(n) {
		order := p.projectionOrder(n)
		values, ok := cad.Witness(p.Ring, p.condition(n, order))
		return p.collect(And, len(order), func(i int) *Node { return p.equals(order[i], values[i]) }), ok
	}
	literals := p.literalsOf(n)
	x := literals[slices.IndexFunc(literals, func(l *Node) bool { return l.nonlinear })].form.vars[0]
	y := p.NewVar(true)
	for _, piece := range p.Line(p.Exists(p.Roots(n), p.And(n, p.Same(x, y))), y, rat.Int(1)) {
		if piece.Holds && piece.Low.Cmp(piece.High) == 0 {
			if rest, ok := p.linearised(p.Assign(n, x, poly.Const(piece.Low))); ok {
				return p.And(p.equals(x, piece.Low), rest), true
			}
		}
	}
	return nil, false
}

// Line decomposes the line for a formula whose only variable is the real x. See [cad.Line].
func (p *Problem) Line(n *Node, x int, width rat.Rat) []cad.Piece {
	return cad.Line(p.Ring, p.conditionOn(n, x), width)
}

// Plane decomposes the plane for a formula whose only variables are the reals x and y. See [cad.Decompose].
func (p *Problem) Plane(n *Node, x, y int, width rat.Rat) *cad.Plane {
	return cad.Decompose(p.Ring, p.conditionOn(n, x, y), width)
}

func (p *Problem) conditionOn(n *Node, axes ...int) cad.Condition {
	return p.condition(p.rewrite(n, -1, func(l *Node) *Node {
		if l.Kind == Is || l.Kind == Same || slices.ContainsFunc(l.form.vars, func(x int) bool { return !slices.Contains(axes, x) }) {
			budget.Stop(budget.Solver)
		}
		return p.expandRange(l)
	}), axes)
}

type model struct {
	*search
	delta rat.Rat
	trees map[*member]*Tree
}

// concreteDelta returns a rational to stand for the infinitesimal δ: one so small that no literal of n changes its truth.
func (s *search) concreteDelta(n *Node) rat.Rat {
	delta := rat.Int(1)
	keepSign := func(value, slope rat.Rat) {
		s.Meter.Tick()
		if value.Sign()*slope.Sign() < 0 {
			for limit := value.Div(slope).Abs(); s.Cmp(delta, limit) >= 0; s.Meter.Tick() {
				delta = delta.Div(rat.Int(2))
			}
		}
	}
	for _, l := range s.literalsOf(n) {
		switch l.Kind {
		case Sign:
			v := s.numbers.Value(&l.form.relaxed)
			keepSign(v.Real.Sub(l.Bound), v.Delta)
		case Whole:
			v := s.numbers.Value(&l.form.relaxed)
			k, _ := s.floorOf(l)
			above := v.Real.Sub(l.Bound).Mul(l.scale).Sub(k)
			keepSign(above, v.Delta.Mul(l.scale))
			keepSign(above.Sub(rat.Int(1)), v.Delta.Mul(l.scale))
		case Same:
			ways, _ := s.differences(l.X, l.Y)
			for _, way := range ways {
				v := s.numbers.Value(&way.form.relaxed)
				keepSign(v.Real, v.Delta)
			}
		}
	}
	return delta
}

func (m model) tree(x int) *Tree {
	m.Meter.Enter()
	defer m.Meter.Leave()
	if m.Vars[x].Real {
		v := m.numbers.VarValue(x)
		return &Tree{Symbol: Number, Value: v.Real.Add(v.Delta.Mul(m.delta))}
	}
	c := m.search.trees.class(x)
	if c.symbol == Number {
		return m.tree(m.Value(c.owner))
	}
	if m.trees[c] == nil {
		t := &Tree{Symbol: c.symbol, New: c.variable}
		if c.symbol != nil {
			for _, arg := range m.Arguments(c.owner, c.symbol) {
				t.Args = append(t.Args, m.tree(arg))
			}
		}
		m.trees[c] = t
	}
	return m.trees[c]
}
