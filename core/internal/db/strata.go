package db

import "slices"

// stratify finds the least stratification (Def. 3), or else a shortest cycle through a negation.
func (g *graph) stratify() {
	components, component := g.components()
	for _, e := range g.edges {
		if e.negations > 0 && component[e.from.index] == component[e.to.index] && len(g.cycle) != 1 {
			if cycle := g.cycleThrough(e); g.cycle == nil || len(cycle) < len(g.cycle) {
				g.cycle = cycle
			}
		}
	}
	if g.cycle != nil {
		// It starts with the edge that came last, and so closed it.
		last := slices.Index(g.cycle, slices.MaxFunc(g.cycle, func(a, b *edge) int { return a.number - b.number }))
		g.cycle = slices.Concat(g.cycle[last:], g.cycle[:last])
		return
	}
	g.strata = 1
	for _, members := range slices.Backward(components) {
		stratum := 1
		for _, p := range members {
			stratum = max(stratum, p.stratum)
		}
		for _, p := range members {
			p.stratum, g.strata = stratum, max(g.strata, stratum)
			for _, e := range p.out {
				e.to.stratum = max(e.to.stratum, stratum+e.negations)
			}
		}
	}
}

// components returns the strongly connected components by Tarjan's algorithm,
// each after all that depend on it, and for each predicate the number of its own, from 1.
func (g *graph) components() (components [][]*predicate, component []int) {
	var (
		stack []*predicate
		visit func(p *predicate) (low int)
	)
	place := make([]int, len(g.predicates)) // on the stack, from 1
	component = make([]int, len(g.predicates))
	visit = func(p *predicate) int {
		stack = append(stack, p)
		place[p.index] = len(stack)
		low := len(stack)
		for _, e := range p.out {
			if g.Meter.Tick(); place[e.to.index] == 0 {
				low = min(low, visit(e.to))
			} else if component[e.to.index] == 0 {
				low = min(low, place[e.to.index])
			}
		}
		if low == place[p.index] {
			components = append(components, slices.Clone(stack[low-1:]))
			for _, member := range stack[low-1:] {
				component[member.index] = len(components)
			}
			stack = stack[:low-1]
		}
		return low
	}
	for _, p := range g.predicates {
		if place[p.index] == 0 {
			visit(p)
		}
	}
	return components, component
}

// cycleThrough searches breadth first for the shortest way back along an edge that lies on a cycle.
func (g *graph) cycleThrough(first *edge) (cycle []*edge) {
	reachedBy := map[*predicate]*edge{first.to: first}
	for queue := []*predicate{first.to}; reachedBy[first.from] == nil; queue = queue[1:] {
		for _, e := range queue[0].out {
			if g.Meter.Tick(); reachedBy[e.to] == nil {
				reachedBy[e.to], queue = e, append(queue, e.to)
			}
		}
	}
	for e := reachedBy[first.from]; e != first; e = reachedBy[e.from] {
		cycle = append(cycle, e)
	}
	cycle = append(cycle, first)
	slices.Reverse(cycle)
	return cycle
}
