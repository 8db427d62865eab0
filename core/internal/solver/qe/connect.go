package qe

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/cad"
)

// And returns the conjunction of the parts.
func (p *Problem) And(parts ...*Node) *Node { return p.connect(And, parts) }

// Or returns the disjunction of the parts.
func (p *Problem) Or(parts ...*Node) *Node { return p.connect(Or, parts) }

// collect connects count parts, and asks for no more once one settles the result.
func (p *Problem) collect(kind Kind, count int, part func(i int) *Node) *Node {
	parts := make([]*Node, count)
	for i := range parts {
		parts[i] = part(i)
		if parts[i] == p.Truth(kind == Or) {
			return parts[i]
		}
	}
	return p.connect(kind, parts)
}

// connect flattens, drops what is repeated, and merges the literals on one form or one tree.
func (p *Problem) connect(kind Kind, parts []*Node) *Node {
	if len(parts) == 1 {
		return parts[0]
	}
	var (
		dual     = kind == Or // the literals of a disjunction are merged through their negations
		settled  = p.Truth(dual)
		flat     = make([]*Node, 0, len(parts))
		seen     = map[*Node]bool{}
		bounds   = map[*form][]*Node{}
		symbols  = map[int]*Symbol{}
		affirmed = func(n *Node) bool { return n.Kind == Is && n.Negated == dual }
	)
	for _, part := range parts {
		for _, n := range part.Split(kind) {
			p.Meter.Work(3 + n.Bound.ExtraCost())
			switch {
			case n == settled || seen[n.negation] || affirmed(n) && symbols[n.X] != nil && symbols[n.X] != n.Symbol:
				return settled
			case seen[n]:
				continue
			case n.Kind == Sign:
				bounds[n.form] = append(bounds[n.form], n)
			case affirmed(n):
				symbols[n.X] = n.Symbol
			}
			seen[n] = true
			flat = append(flat, n)
		}
	}
	merged := make([]*Node, 0, len(flat))
	for _, n := range flat {
		switch {
		case n.Kind == Is && !affirmed(n) && symbols[n.X] != nil:
			if symbols[n.X] == n.Symbol {
				return settled
			}
		case n.Kind != Sign || len(bounds[n.form]) == 1:
			merged = append(merged, n)
		case bounds[n.form][0] == n:
			interval, ok := p.intersect(bounds[n.form], dual)
			if !ok {
				return settled
			}
			merged = append(merged, interval...)
		}
	}
	return p.junction(kind, merged)
}

// intersect reduces literals on one form, or their negations, to the ends of an
// interval and the holes in it. It reports false if nothing is left.
func (p *Problem) intersect(literals []*Node, negate bool) (result []*Node, ok bool) {
	var low, high *Node
	var holes []*Node
	for _, n := range literals {
		n = p.negatedIf(negate, n)
		if n.Signs&cad.Negative == 0 && (low == nil || tighter(n, low, 1)) {
			low = n
		}
		if n.Signs&cad.Positive == 0 && (high == nil || tighter(n, high, -1)) {
			high = n
		}
		if n.Signs == cad.Negative|cad.Positive {
			holes = append(holes, n)
		}
	}
	holes = slices.DeleteFunc(holes, func(hole *Node) bool {
		switch {
		case low != nil && hole.Bound.Cmp(low.Bound) == 0:
			low = p.bound(low.form, cad.Positive, low.Bound)
		case high != nil && hole.Bound.Cmp(high.Bound) == 0:
			high = p.bound(high.form, cad.Negative, high.Bound)
		default:
			return low != nil && hole.Bound.Cmp(low.Bound) < 0 || high != nil && hole.Bound.Cmp(high.Bound) > 0
		}
		return true
	})
	order := -1
	if low != nil && high != nil {
		order = low.Bound.Cmp(high.Bound)
	}
	switch {
	case order > 0 || order == 0 && low.Signs&high.Signs&cad.Zero == 0:
		return nil, false
	case order == 0:
		result = []*Node{p.bound(low.form, cad.Zero, low.Bound)}
	default:
		result = slices.DeleteFunc(append([]*Node{low, high}, holes...), func(n *Node) bool { return n == nil })
	}
	for i, n := range result {
		result[i] = p.negatedIf(negate, n)
	}
	return result, true
}

// tighter reports whether a is the stronger of two bounds, which grow stronger in the given direction.
func tighter(a, b *Node, direction int) bool {
	order := a.Bound.Cmp(b.Bound)
	return order == direction || order == 0 && a.Signs&cad.Zero == 0
}

// junction returns the node for parts that are already flat and merged.
func (p *Problem) junction(kind Kind, parts []*Node) *Node {
	switch len(parts) {
	case 0:
		return p.Truth(kind == And)
	case 1:
		return parts[0]
	}
	p.Meter.Work(4 + len(parts))
	// The order is part of the identity: it is the order in which an answer is read.
	key := append(p.scratch[:0], byte(kind))
	depth, nonlinear := 0, false
	for _, n := range parts {
		key = appendInts(key, n.id)
		depth = max(depth, n.depth+1)
		nonlinear = nonlinear || n.nonlinear
	}
	n := p.junctions[string(key)]
	if n == nil {
		if depth > maxDepth {
			budget.Stop(budget.Nesting)
		}
		p.holdStack(depth)
		p.Meter.Hold(nodeBytes + len(key) + wordBytes*cap(parts))
		n = &Node{Kind: kind, Parts: parts, id: p.count, depth: depth, nonlinear: nonlinear}
		p.count++
		p.junctions[string(key)] = n
	}
	return n
}

// components groups the conjuncts of n that are connected through linking roots, in order of appearance.
func (p *Problem) components(n *Node, links func(root int) bool) []*Node {
	parts := n.Split(And)
	leader := make([]int, len(parts))
	owner := map[int]int{}
	find := func(i int) int {
		for leader[i] != i {
			leader[i] = leader[leader[i]]
			i = leader[i]
		}
		return i
	}
	for i, part := range parts {
		leader[i] = i
		for _, root := range p.Roots(part) {
			p.Meter.Tick()
			if j, ok := owner[root]; ok {
				a, b := find(i), find(j)
				leader[max(a, b)] = min(a, b)
			} else if links(root) {
				owner[root] = i
			}
		}
	}
	groups := make([][]*Node, len(parts))
	for i, part := range parts {
		groups[find(i)] = append(groups[find(i)], part)
	}
	var result []*Node
	for _, group := range groups {
		if group != nil {
			result = append(result, p.junction(And, group))
		}
	}
	return result
}

// Components splits a conjunction into parts that share no variable.
func (p *Problem) Components(n *Node) []*Node { return p.components(n, func(int) bool { return true }) }
