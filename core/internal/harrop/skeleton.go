package harrop

import (
	"fmt"
	"math"
	"slices"
	"unsafe"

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

// Shapes last as long as their program. A link is an entry of with, a map that starts with room for eight.
const (
	linkBytes  = 4 * pointerBytes
	shapeBytes = int(unsafe.Sizeof(shape{})) + 8*linkBytes
)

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
		p.Meter.Work(4 * len(outer.assumed))
		set := append(slices.Clip(outer.assumed), clause)
		set = slices.Compact(slices.SortedFunc(slices.Values(set), func(a, b *Clause) int { return all.numbers[a] - all.numbers[b] }))
		var name []byte
		for _, c := range set {
			name = fmt.Append(name, all.numbers[c], " ")
		}
		p.Meter.Pin(linkBytes)
		if all.bySet[string(name)] == nil {
			p.Meter.Pin(shapeBytes + pointerBytes*cap(set) + len(name))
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
	p.Meter.Enter()
	defer p.Meter.Leave()
	// The height is that of the rest of the chain, but no less than least and no more than most.
	least, most := 0, Never
	for ; g != nil && g.Kind != Not; g = g.Right {
		p.Meter.Tick()
		switch g.Kind {
		case Atom:
			h, derivable := p.heights(s)[PredicateOf(g.Atom)]
			if !derivable {
				return most
			}
			return min(most, max(least, h))
		case Or:
			most = min(most, max(least, p.height(s, g.Left)))
		case And:
			least = min(most, max(least, p.height(s, g.Left)))
		default:
			for _, c := range g.Clauses {
				s = p.shapes.of(p, s, c.Source)
			}
		}
	}
	return least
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
	p.Meter.Pin(predicateBytes * len(s.heights))
	finished = true
	return s.heights
}
