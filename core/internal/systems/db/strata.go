package db

import "slices"

// shorterCycleWork bounds the search for a shorter cycle than the first, which is quadratic in the edges.
const shorterCycleWork = 5_000_000

// stratify finds the least stratification (Def. 3), or else a cycle through a negation.
func (g *Graph) stratify() {
	components, component := g.components()
	for _, p := range g.Predicates {
		p.Component = component[p.Index]
	}
	var negative []*Edge // those that lie on a cycle
	for _, e := range g.Edges {
		if e.Negations > 0 && component[e.From.Index] == component[e.To.Index] {
			negative = append(negative, e)
		}
	}
	if negative != nil {
		g.Cycle = g.shortestCycle(negative)
		return
	}
	g.Strata = 1
	for _, members := range slices.Backward(components) {
		stratum := 1
		for _, p := range members {
			stratum = max(stratum, p.Stratum)
		}
		for _, p := range members {
			p.Stratum = stratum
			g.Strata = max(g.Strata, stratum)
			for _, e := range p.out {
				e.To.Stratum = max(e.To.Stratum, stratum+e.Negations)
			}
		}
	}
}

// components returns the strongly connected components by Tarjan's algorithm, each after
// all that depend on it. component gives the number of each predicate's component, from 1.
func (g *Graph) components() (components [][]*Predicate, component []int) {
	// A visit has the edges that are still to be followed, and the lowest place that the others reach.
	type visit struct {
		edges      []*Edge
		place, low int
	}
	var (
		stack []*Predicate
		path  []visit
	)
	place := make([]int, len(g.Predicates)) // on the stack, from 1
	component = make([]int, len(g.Predicates))
	begin := func(p *Predicate) {
		stack = append(stack, p)
		place[p.Index] = len(stack)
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
		stack = stack[:v.place-1]
		components = append(components, members)
		for _, member := range members {
			component[member.Index] = len(components)
		}
	}
	for _, p := range g.Predicates {
		if place[p.Index] == 0 {
			begin(p)
		}
		for len(path) > 0 {
			g.Meter.Tick()
			v := &path[len(path)-1]
			if len(v.edges) == 0 {
				end(*v)
				continue
			}
			to := v.edges[0].To
			v.edges = v.edges[1:]
			if place[to.Index] == 0 {
				begin(to)
			} else if component[to.Index] == 0 {
				v.low = min(v.low, place[to.Index])
			}
		}
	}
	return components, component
}

// shortestCycle returns the shortest cycle that it finds through one of the edges, which all lie on cycles.
// It starts with the edge that came last, and so closed it.
func (g *Graph) shortestCycle(edges []*Edge) []*Edge {
	reachedBy := make([]*Edge, len(g.Predicates))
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
	last := slices.Index(shortest, slices.MaxFunc(shortest, func(a, b *Edge) int { return a.Number - b.Number }))
	return slices.Concat(shortest[last:], shortest[:last])
}

// cycleThrough searches breadth first for the shortest way back along an edge that lies on a cycle.
// reachedBy is room for an edge to each predicate, which it finds empty and leaves so.
func (g *Graph) cycleThrough(first *Edge, reachedBy []*Edge) (cycle []*Edge) {
	reached := []*Predicate{first.To}
	reachedBy[first.To.Index] = first
	for next := 0; reachedBy[first.From.Index] == nil; next++ {
		for _, e := range reached[next].out {
			g.Meter.Tick()
			if reachedBy[e.To.Index] == nil {
				reachedBy[e.To.Index] = e
				reached = append(reached, e.To)
			}
		}
	}
	for e := reachedBy[first.From.Index]; e != first; e = reachedBy[e.From.Index] {
		cycle = append(cycle, e)
	}
	cycle = append(cycle, first)
	slices.Reverse(cycle)
	for _, p := range reached {
		reachedBy[p.Index] = nil
	}
	g.Meter.Work(len(reached) + len(cycle))
	return cycle
}
