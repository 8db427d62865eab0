package net

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
)

// The costs that a placement on the grid is judged by.
const (
	lengthCost   = 4   // times the square of an edge's length
	slantCost    = 3   // an edge that is neither level nor upright
	crossingCost = 40  // two edges that cross
	grazingCost  = 120 // an edge that runs through a node
)

const (
	restarts     = 6   // for a small graph; a large one has time for fewer
	movesPerNode = 250 // in each restart
	cachedGraphs = 256
)

type cell struct{ x, y int }

var cache struct {
	sync.Mutex
	known map[string][]cell
}

// onGrid places a small graph on a grid, so that its edges are short and straight and seldom cross. It
// moves nodes at random and accepts ever smaller losses. The seed is fixed and the arithmetic is in integers,
// so a graph is drawn alike on every machine. Callers bound the graph, and must not change the result.
func onGrid(nodes, mostColumns int, edges [][2]int) []cell {
	key := fmt.Sprint(nodes, mostColumns, edges)
	cache.Lock()
	cells, known := cache.known[key]
	cache.Unlock()
	if known || nodes == 0 {
		return cells
	}
	cells = newGrid(nodes, mostColumns, edges).anneal()
	cache.Lock()
	defer cache.Unlock()
	if cache.known == nil || len(cache.known) == cachedGraphs {
		cache.known = map[string][]cell{}
	}
	cache.known[key] = cells
	return cells
}

type grid struct {
	edges         [][2]int
	touching      [][]int // each node's edges
	at            []cell
	columns, rows int
	random        *rand.PCG
}

func newGrid(nodes, mostColumns int, edges [][2]int) *grid {
	g := &grid{edges: edges, touching: make([][]int, nodes), at: make([]cell, nodes), columns: min(3, mostColumns), rows: 2, random: rand.NewPCG(1, 2)}
	for i, e := range edges {
		g.touching[e[0]] = append(g.touching[e[0]], i)
		g.touching[e[1]] = append(g.touching[e[1]], i)
	}
	// The grid has 1.7 cells for each node, and is about half as wide again as it is high if it may be.
	for 10*g.columns*g.rows < 17*nodes {
		if 2*g.columns <= 3*g.rows && g.columns < mostColumns {
			g.columns++
		} else {
			g.rows++
		}
	}
	return g
}

func (g *grid) randomBelow(n int) int { return int(g.random.Uint64() % uint64(n)) }

// anneal returns the best placement of several tries, in each of which the allowed loss falls to 0.
func (g *grid) anneal() (best []cell) {
	least := 0
	for range min(restarts, 1+2000/(len(g.at)*len(g.at))) {
		for i := range g.at {
			g.at[i] = cell{i % g.columns, i / g.columns}
		}
		moves := movesPerNode * len(g.at)
		for left := moves; left > 0; left-- {
			g.try(g.randomBelow(1 + 3*crossingCost*left/moves*left/moves))
		}
		total := 0
		for v := range g.at {
			total += g.cost(v, -1)
		}
		if best == nil || total < least {
			best, least = slices.Clone(g.at), total
		}
	}
	return normalise(best)
}

// normalise moves a drawing to the origin, and mirrors it so that reading starts near its first node.
func normalise(cells []cell) []cell {
	first, low, high := cells[0], cells[0], cells[0]
	for _, s := range cells {
		low, high = cell{min(low.x, s.x), min(low.y, s.y)}, cell{max(high.x, s.x), max(high.y, s.y)}
	}
	along := func(v, first, low, high int) int {
		if first-low > high-first {
			return high - v
		}
		return v - low
	}
	for i, s := range cells {
		cells[i] = cell{along(s.x, first.x, low.x, high.x), along(s.y, first.y, low.y, high.y)}
	}
	return cells
}

// try moves a node, or swaps two, and takes that back if it loses more than is allowed.
func (g *grid) try(allowed int) {
	v := g.randomBelow(len(g.at))
	from, to := g.at[v], cell{g.randomBelow(g.columns), g.randomBelow(g.rows)}
	w := slices.Index(g.at, to) // the node that is there, or -1
	cost := func() int {
		if w < 0 {
			return g.cost(v, -1)
		}
		return g.cost(v, -1) + g.cost(w, v)
	}
	put := func(a, b cell) {
		g.at[v] = a
		if w >= 0 {
			g.at[w] = b
		}
	}
	before := cost()
	put(to, from)
	if cost() > before+allowed {
		put(from, to)
	}
}

// cost sums the costs that depend on where v is. It leaves out the edges to the node counted, which may be -1.
func (g *grid) cost(v, counted int) (cost int) {
	for _, e := range g.edges {
		if e[0] != v && e[1] != v && grazes(g.at[e[0]], g.at[e[1]], g.at[v]) {
			cost += grazingCost
		}
	}
	for _, i := range g.touching[v] {
		if e := g.edges[i]; e[0] != counted && e[1] != counted {
			cost += g.edgeCost(g.at[e[0]], g.at[e[1]])
		}
	}
	return cost
}

func (g *grid) edgeCost(a, b cell) int {
	dx, dy := b.x-a.x, b.y-a.y
	cost := lengthCost * (dx*dx + dy*dy)
	if dx != 0 && dy != 0 {
		cost += slantCost
	}
	for _, s := range g.at {
		if grazes(a, b, s) {
			cost += grazingCost
		}
	}
	for _, e := range g.edges {
		if c, d := g.at[e[0]], g.at[e[1]]; turn(a, b, c)*turn(a, b, d) < 0 && turn(c, d, a)*turn(c, d, b) < 0 {
			cost += crossingCost
		}
	}
	return cost
}

// turn is twice the signed area of a triangle.
func turn(a, b, c cell) int { return (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x) }

// grazes reports whether s lies between a and b, within a third of a step of the line.
func grazes(a, b, s cell) bool {
	dx, dy := b.x-a.x, b.y-a.y
	along := (s.x-a.x)*dx + (s.y-a.y)*dy
	off := turn(a, b, s)
	length := dx*dx + dy*dy // squared
	return 0 < along && along < length && 9*off*off < length
}
