package db

import "slices"

// shorterCycleWork bounds the search for a shorter cycle than the first, which can take edges times edges.
const shorterCycleWork = 5_000_000

// stratify finds the least stratification (Def. 3), or else a cycle through a negation.
func (g *graph) stratify() {
	components, component := g.components()
	var negative []*edge // those that lie on a cycle
	for _, e := range g.edges {
		if e.negations > 0 && component[e.from.index] == component[e.to.index] {
			negative = append(negative, e)
		}
	}
	if negative != nil {
		g.cycle = g.shortestCycle(negative)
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
	// A visit has the edges that are still to be followed, and the lowest place that the others reach.
	type visit struct {
		edges      []*edge
		place, low int
	}
	var (
		stack []*predicate
		path  []visit
	)
	place := make([]int, len(g.predicates)) // on the stack, from 1
	component = make([]int, len(g.predicates))
	begin := func(p *predicate) {
		stack = append(stack, p)
		place[p.index] = len(stack)
		path = append(path, visit{edges: p.out, place: len(stack), low: len(stack)})
	}
	end := func(v visit) {
		path = path[:len(path)-1]
		if v.low < v.place {
			caller := &path[len(path)-1]
			caller.low = min(caller.low, v.low)
			return
		}
		members := slices.Clone(stack[v.place-1:])
		stack, components = stack[:v.place-1], append(components, members)
		for _, member := range members {
			component[member.index] = len(components)
		}
	}
	for _, p := range g.predicates {
		if place[p.index] == 0 {
			begin(p)
		}
		for len(path) > 0 {
			g.Meter.Tick()
			v := &path[len(path)-1]
			if len(v.edges) == 0 {
				end(*v)
				continue
			}
			to := v.edges[0].to
			v.edges = v.edges[1:]
			if place[to.index] == 0 {
				begin(to)
			} else if component[to.index] == 0 {
				v.low = min(v.low, place[to.index])
			}
		}
	}
	return components, component
}

// shortestCycle returns the shortest that it finds through one of the edges, which all lie on cycles.
// It starts with the edge that came last, and so closed it.
func (g *graph) shortestCycle(edges []*edge) []*edge {
	reachedBy := make([]*edge, len(g.predicates))
	shortest := g.cycleThrough(edges[0], reachedBy)
	g.Meter.Try(shorterCycleWork, func() {
		for _, e := range edges[1:] {
			if len(shortest) == 1 {
				return
			}
			cycle := g.cycleThrough(e, reachedBy)
			if len(cycle) < len(shortest) {
				shortest = cycle
			}
		}
	})
	last := slices.Index(shortest, slices.MaxFunc(shortest, func(a, b *edge) int { return a.number - b.number }))
	return slices.Concat(shortest[last:], shortest[:last])
}

// cycleThrough searches breadth first for the shortest way back along an edge that lies on a cycle.
// reachedBy is room for an edge to each predicate, which it finds empty and leaves so.
func (g *graph) cycleThrough(first *edge, reachedBy []*edge) (cycle []*edge) {
	reached := []*predicate{first.to}
	reachedBy[first.to.index] = first
	for next := 0; reachedBy[first.from.index] == nil; next++ {
		for _, e := range reached[next].out {
			g.Meter.Tick()
			if reachedBy[e.to.index] == nil {
				reachedBy[e.to.index], reached = e, append(reached, e.to)
			}
		}
	}
	for e := reachedBy[first.from.index]; e != first; e = reachedBy[e.from.index] {
		cycle = append(cycle, e)
	}
	cycle = append(cycle, first)
	slices.Reverse(cycle)
	for _, p := range reached {
		reachedBy[p.index] = nil
	}
	g.Meter.Work(len(reached) + len(cycle))
	return cycle
}
