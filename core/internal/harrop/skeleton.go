package harrop

import (
	"fmt"
	"math"
	"slices"

	"fixlab/core/internal/syntax"
)

// Never is the height of a goal that has no derivation.
const Never = math.MaxInt32

// A shape is a context with its terms and constraints forgotten: a set of clauses of the source.
//
// Under an inconsistent Γ every constraint holds, and a goal has a proof just if
// its shape has. That is propositional, and so can be decided.
type shape struct {
	assumed []*Clause
	with    map[*Clause]*shape
	heights map[syntax.Predicate]int // nil until they are needed
}

// shapes makes one shape for each set.
type shapes struct {
	numbers map[*Clause]int
	bySet   map[string]*shape
}

// of returns the shape that has one clause more than outer. With no outer it is the program's own.
func (all *shapes) of(p *Program, outer *shape, clause *Clause) *shape {
	if all.bySet == nil {
		all.numbers, all.bySet = map[*Clause]int{}, map[string]*shape{"": {with: map[*Clause]*shape{}}}
	}
	if outer == nil {
		return all.bySet[""]
	}
	if outer.with[clause] == nil {
		if all.numbers[clause] == 0 {
			all.numbers[clause] = len(all.numbers) + 1
		}
		set := append(slices.Clip(outer.assumed), clause)
		set = slices.Compact(slices.SortedFunc(slices.Values(set), func(a, b *Clause) int { return all.numbers[a] - all.numbers[b] }))
		var name []byte
		for _, c := range set {
			name = fmt.Append(name, all.numbers[c], " ")
		}
		if p.Meter.Hold(128 + 16*len(set)); all.bySet[string(name)] == nil {
			all.bySet[string(name)] = &shape{assumed: set, with: map[*Clause]*shape{}}
		}
		outer.with[clause] = all.bySet[string(name)]
	}
	return outer.with[clause]
}

// Height returns the least number of nested Clause steps in a derivation of g
// that ignores all constraints, or Never.
func (p *Program) Height(c *Context, g *Goal) int { return p.height(c.shape, g) }

func (p *Program) height(s *shape, g *Goal) int {
	if p.Meter.Tick(); g == nil {
		return 0
	}
	switch g.Kind {
	case Atom:
		if h, ok := p.heights(s)[PredicateOf(g.Atom)]; ok {
			return h
		}
		return Never
	case Or:
		return min(p.height(s, g.Left), p.height(s, g.Right))
	case Not:
		return 0
	default:
		for _, c := range g.Clauses {
			s = p.shapes.of(p, s, c.Source)
		}
		return max(p.height(s, g.Left), p.height(s, g.Right))
	}
}

// heights iterates to a fixpoint. An implication leads to a larger shape, which
// is finished first, or back to this one as it stands.
func (p *Program) heights(s *shape) map[syntax.Predicate]int {
	if s.heights != nil {
		return s.heights
	}
	s.heights = map[syntax.Predicate]int{}
	finished := false
	defer func() {
		if !finished {
			s.heights = nil // the work was abandoned
		}
	}()
	for changed := true; changed; {
		changed = false
		for _, c := range slices.Concat(p.Clauses, s.assumed) {
			known, ok := s.heights[PredicateOf(c.Head)]
			if h := p.height(s, c.Body); h < Never && (!ok || h+1 < known) {
				s.heights[PredicateOf(c.Head)], changed = h+1, true
			}
		}
	}
	p.Meter.Hold(48 * len(s.heights))
	finished = true
	return s.heights
}
