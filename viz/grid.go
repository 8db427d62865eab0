package viz

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
)

// What a drawing on a grid pays for, beside the square of each edge's length.
const (
	lengthCost   = 4
	slantCost    = 3   // an edge that is neither level nor upright
	crossingCost = 40  // two edges that cross
	grazingCost  = 120 // an edge that runs through a node
)

const (
	gridRestarts = 6   // for a small graph; a large one has time for fewer
	gridMoves    = 250 // for each node, in each restart
	gridsKept    = 256
)

type spot struct{ x, y int }

var grids struct {
	sync.Mutex
	known map[string][]spot
}

// onGrid places a small graph on a grid, so that its edges are short and straight and seldom cross. It
// moves nodes at random and accepts ever smaller losses. The seed is fixed and the arithmetic whole,
// so a graph is drawn alike on every machine. Callers bound the graph, and must not change the result.
func onGrid(nodes int, edges [][2]int) []spot {
	key := fmt.Sprint(nodes, edges)
	grids.Lock()
	spots, known := grids.known[key]
	grids.Unlock()
	if known || nodes == 0 {
		return spots
	}
	spots = newGrid(nodes, edges).settle()
	grids.Lock()
	defer grids.Unlock()
	if grids.known == nil || len(grids.known) == gridsKept {
		grids.known = map[string][]spot{}
	}
	grids.known[key] = spots
	return spots
}

type grid struct {
	edges         [][2]int
	touching      [][]int // each node's edges
	at            []spot
	columns, rows int
	random        *rand.PCG
}

func newGrid(nodes int, edges [][2]int) *grid {
	g := &grid{edges: edges, touching: make([][]int, nodes), at: make([]spot, nodes), columns: 3, rows: 2, random: rand.NewPCG(1, 2)}
	for i, e := range edges {
		g.touching[e[0]], g.touching[e[1]] = append(g.touching[e[0]], i), append(g.touching[e[1]], i)
	}
	for 10*g.columns*g.rows < 17*nodes {
		if 2*g.columns <= 3*g.rows {
			g.columns++
		} else {
			g.rows++
		}
	}
	return g
}

func (g *grid) below(n int) int { return int(g.random.Uint64() % uint64(n)) }

func (g *grid) settle() (best []spot) {
	least := 0
	for range min(gridRestarts, 1+2000/(len(g.at)*len(g.at))) {
		for i := range g.at {
			g.at[i] = spot{i % g.columns, i / g.columns}
		}
		moves := gridMoves * len(g.at)
		for left := moves; left > 0; left-- {
			g.try(g.below(1 + 3*crossingCost*left/moves*left/moves))
		}
		total := 0
		for v := range g.at {
			total += g.cost(v, -1)
		}
		if best == nil || total < least {
			best, least = slices.Clone(g.at), total
		}
	}
	return squared(best)
}

// squared moves a drawing to the origin, and mirrors it so that reading starts near its first node.
func squared(spots []spot) []spot {
	first, low, high := spots[0], spots[0], spots[0]
	for _, s := range spots {
		low, high = spot{min(low.x, s.x), min(low.y, s.y)}, spot{max(high.x, s.x), max(high.y, s.y)}
	}
	along := func(v, first, low, high int) int {
		if first-low > high-first {
			return high - v
		}
		return v - low
	}
	for i, s := range spots {
		spots[i] = spot{along(s.x, first.x, low.x, high.x), along(s.y, first.y, low.y, high.y)}
	}
	return spots
}

// try moves a node, or swaps two, and takes that back if it loses more than is allowed.
func (g *grid) try(allowed int) {
	v, to := g.below(len(g.at)), spot{g.below(g.columns), g.below(g.rows)}
	from, w := g.at[v], slices.Index(g.at, to)
	cost := func() int {
		if w < 0 {
			return g.cost(v, -1)
		}
		return g.cost(v, -1) + g.cost(w, v)
	}
	put := func(a, b spot) {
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

// cost is what depends on a node's place, leaving out its edges to another that has been counted.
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

func (g *grid) edgeCost(a, b spot) int {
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
func turn(a, b, c spot) int { return (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x) }

// grazes reports whether s lies between a and b, within a third of a step of the line.
func grazes(a, b, s spot) bool {
	dx, dy := b.x-a.x, b.y-a.y
	along, length, off := (s.x-a.x)*dx+(s.y-a.y)*dy, dx*dx+dy*dy, turn(a, b, s)
	return 0 < along && along < length && 9*off*off < length
}
