package qe

import (
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/solver/simplex"
)

// A search holds a conjunction that can grow and be undone, and looks for a model of it.
//
// Bounds go to the simplex and equations between trees to a union-find; the two
// give a candidate model. Everything else waits, and is split into cases only
// if the candidate makes it false.
//
// Products of variables count as new variables, and the value of a tree that is not
// a number is unconstrained. So "no model" is always right. "A model" is right for
// a linear formula that has been through [Problem.withDefaultValues].
type search struct {
	*Problem
	numbers *simplex.Tableau
	trees   unionFind
	assumed []*Node
	waiting []pending
	split   []int // the places in waiting that are being split
	failed  bool
}

type pending struct {
	*Node
	split bool
}

type mark struct {
	numbers, trees, assumed, waiting, split int
	failed, acyclic                         bool
}

// newSearch returns the empty conjunction. Follow it with a deferred close.
func (p *Problem) newSearch() *search {
	return &search{Problem: p, numbers: simplex.New(p.Meter), trees: unionFind{memory: p.Meter.Account()}}
}

func (s *search) close() {
	s.numbers.Close()
	s.trees.memory.Close()
}

// solvable reports whether a search finds a model of n.
func (p *Problem) solvable(n *Node) bool {
	s := p.newSearch()
	defer s.close()
	s.assume(n)
	return s.solve(nil)
}

func (s *search) mark() mark {
	return mark{s.numbers.Mark(), len(s.trees.trail), len(s.assumed), len(s.waiting), len(s.split), s.failed, s.trees.acyclic}
}

func (s *search) undo(m mark) {
	s.numbers.Undo(m.numbers)
	s.trees.undo(m.trees)
	s.assumed = s.assumed[:m.assumed]
	for _, i := range s.split[m.split:] {
		s.waiting[i].split = false
	}
	s.waiting = s.waiting[:m.waiting]
	s.split = s.split[:m.split]
	s.failed = m.failed
	s.trees.acyclic = m.acyclic
}

func (s *search) assume(nodes ...*Node) {
	for _, n := range nodes {
		s.assumed = append(s.assumed, n)
		s.add(n)
	}
}

func (s *search) add(n *Node) {
	s.Meter.Tick()
	switch {
	case s.failed:
	case n.Kind == And:
		for _, part := range n.Parts {
			s.add(part)
		}
	case n.Kind == Sign && n.Signs != cad.Negative|cad.Positive:
		low, high := ends(n)
		s.failed = !s.numbers.Bound(&n.form.relaxed, low, high)
	case n.Kind == Is && !n.Negated:
		s.shape(n.X, n.Symbol)
	case n.Kind == Same && !n.Negated:
		s.define(n.X)
		s.define(n.Y)
		s.unite(n.X, n.Y)
	default:
		if n.Kind == Whole && !n.Negated {
			s.add(s.compared(n, cad.Zero|cad.Positive, n.Low))
			s.add(s.compared(n, cad.Zero|cad.Negative, n.High))
		}
		s.waiting = append(s.waiting, pending{Node: n})
	}
}

// ends returns the bounds that a Sign literal puts on its form.
func ends(n *Node) (low, high *simplex.Value) {
	end := &simplex.Value{Real: n.Bound}
	switch n.Signs {
	case cad.Positive:
		end.Delta = rat.Int(1)
	case cad.Negative:
		end.Delta = rat.Int(-1)
	}
	if n.Signs&cad.Negative == 0 {
		low = end
	}
	if n.Signs&cad.Positive == 0 {
		high = end
	}
	return low, high
}

// signOf returns the sign that a Sign literal's polynomial has in the candidate.
func (s *search) signOf(n *Node) cad.Signs {
	s.Meter.Work(n.Bound.ExtraCost())
	return cad.SignOf(s.numbers.Value(&n.form.relaxed).Cmp(simplex.Value{Real: n.Bound}))
}

// floorOf rounds down the candidate's value of a Whole literal's polynomial, and reports whether that changed nothing.
func (s *search) floorOf(n *Node) (floor rat.Rat, whole bool) {
	v := s.numbers.Value(&n.form.relaxed)
	value := v.Real.Sub(n.Bound).Mul(n.scale)
	s.Meter.Work(value.ExtraCost() + n.Low.ExtraCost() + n.High.ExtraCost())
	if value.IsInt() && v.Delta.Sign() < 0 {
		return value.Sub(rat.Int(1)), false
	}
	return value.Floor(), value.IsInt() && v.Delta.IsZero()
}

// holds evaluates n in the candidate.
func (s *search) holds(n *Node) bool {
	s.Meter.Tick()
	switch n.Kind {
	case And, Or:
		for _, part := range n.Parts {
			if s.holds(part) == (n.Kind == Or) {
				return n.Kind == Or
			}
		}
		return n.Kind == And
	case Sign:
		return s.signOf(n)&n.Signs != 0
	case Whole:
		k, whole := s.floorOf(n)
		return (whole && n.Low.Cmp(k) <= 0 && k.Cmp(n.High) <= 0) != n.Negated
	case Is:
		return (s.trees.class(n.X).symbol == n.Symbol) != n.Negated
	}
	differences, alike := s.differences(n.X, n.Y)
	return (alike && !slices.ContainsFunc(differences, s.holds)) != n.Negated
}

// refuted is a quick, incomplete test of whether n is false in every model of what is assumed.
func (s *search) refuted(n *Node) bool {
	s.Meter.Tick()
	switch n.Kind {
	case And:
		return slices.ContainsFunc(n.Parts, s.refuted)
	case Or:
		return !slices.ContainsFunc(n.Parts, func(part *Node) bool { return !s.refuted(part) })
	case Sign:
		s.Meter.Work(n.Bound.ExtraCost())
		possible := cad.Any
		bound := simplex.Value{Real: n.Bound}
		low, high := s.numbers.Bounds(&n.form.relaxed)
		if low != nil {
			possible &^= cad.SignOf(low.Cmp(bound)) - 1
		}
		if high != nil {
			possible &= cad.SignOf(high.Cmp(bound))<<1 - 1
		}
		return possible&n.Signs == 0
	case Is:
		symbol := s.trees.class(n.X).symbol
		return symbol != nil && (symbol == n.Symbol) == n.Negated
	case Same:
		x, y := s.trees.class(n.X), s.trees.class(n.Y)
		if n.Negated {
			return x == y
		}
		return x.symbol != nil && y.symbol != nil && x.symbol != y.symbol
	}
	return false
}

// cases splits a waiting formula that the candidate makes false.
func (s *search) cases(n *Node) []*Node {
	switch n.Kind {
	case Or:
		return slices.DeleteFunc(slices.Clone(n.Parts), s.refuted)
	case Sign:
		return []*Node{s.bound(n.form, cad.Positive, n.Bound), s.bound(n.form, cad.Negative, n.Bound)}
	case Whole:
		k, _ := s.floorOf(n)
		if n.Negated {
			return []*Node{s.compared(n, cad.Positive, k), s.compared(n, cad.Negative, k)}
		}
		return []*Node{s.compared(n, cad.Zero|cad.Negative, k), s.compared(n, cad.Zero|cad.Positive, k.Add(rat.Int(1)))}
	case Same:
		differences, _ := s.differences(n.X, n.Y)
		return differences
	}
	return nil
}

// markSplit notes that one case of a waiting formula is assumed, so that it needs no more attention.
// A range keeps waiting, since its cases only narrow it.
func (s *search) markSplit(i int) {
	if s.waiting[i].Kind != Whole {
		s.waiting[i].split = true
		s.split = append(s.split, i)
	}
}

// solve reports whether there is a model, and calls found, if it is not nil,
// while that is the candidate. It leaves the conjunction as it was.
func (s *search) solve(found func()) bool {
	s.Meter.Enter()
	defer s.Meter.Leave()
	defer s.undo(s.mark())
	for !s.failed && s.numbers.Check() && s.occursCheck() {
		s.Meter.Work(len(s.waiting) / 16)
		var fewest, forced []*Node
		at := -1
		for i, w := range s.waiting {
			if w.split || s.holds(w.Node) {
				continue
			}
			switch cases := s.cases(w.Node); {
			case len(cases) == 0:
				return false
			case len(cases) == 1:
				forced = append(forced, cases[0])
				s.markSplit(i)
			case at < 0 || len(cases) < len(fewest):
				at, fewest = i, cases
			}
		}
		s.assume(forced...)
		switch {
		case forced != nil:
		case at >= 0:
			s.markSplit(at)
			return s.branch(fewest, found)
		default:
			if found != nil {
				found()
			}
			return true
		}
	}
	return false
}

// branch tries each case. A literal that has failed is denied in the later ones.
func (s *search) branch(cases []*Node, found func()) bool {
	for _, n := range cases {
		if s.allows(n, found) {
			return true
		}
		if n.isLiteral() {
			s.assume(s.Not(n))
		}
	}
	return false
}

// allows is solve with n as a temporary assumption.
func (s *search) allows(n *Node, found func()) bool {
	defer s.undo(s.mark())
	s.assume(n)
	return s.solve(found)
}

// withDefaultValues conjoins to n that the value of a tree is 0 unless the tree is a number.
func (p *Problem) withDefaultValues(n *Node) *Node {
	parts := []*Node{n}
	for _, x := range p.variables(n) {
		if v := p.Vars[x]; v.Under == Number {
			parts = append(parts, p.Or(p.Is(v.Parent, Number), p.equals(x, rat.Rat{})))
		}
	}
	return p.And(parts...)
}

// Satisfiable reports whether n has a solution.
func (p *Problem) Satisfiable(n *Node) bool { return p.Exists(p.Roots(n), n) == p.True }
