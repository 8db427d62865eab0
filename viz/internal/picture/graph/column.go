package graph

import (
	"slices"

	"fixlab/viz/internal/graphviz"
)

const (
	stackGap = 36.0 // between two vertices, which is room for an arrow with its sign
	// An arc reaches at least leastReach out from the column, and arcGap further than the arcs that it spans.
	leastReach, arcGap = 26.0, 20.0
)

func widest(nodes []graphviz.Node) (width float64) {
	for _, n := range nodes {
		width = max(width, n.Width)
	}
	return width
}

// stack places the nodes in one column, with the lowest band at the bottom. An edge to the
// next node up is straight, and any other is an arc on the right. The arcs share what is left of the room.
func stack(nodes []graphviz.Node, edges []graphviz.Edge, room float64) *graphviz.Layout {
	width := widest(nodes)
	l := &graphviz.Layout{Width: width, Height: float64(len(nodes))*(vertexHeight+stackGap) - stackGap}
	rank := ranks(nodes, edges)
	for _, r := range rank {
		l.Centres = append(l.Centres, graphviz.Point{X: width / 2, Y: l.Height - vertexHeight/2 - float64(r)*(vertexHeight+stackGap)})
	}
	depths := arcDepths(edges, rank)
	gap := max(3, min(arcGap, (room-width-leastReach-arrowLength)/float64(max(1, slices.Max(append(depths, 0))))))
	for i, e := range edges {
		from, to := l.Centres[e.From], l.Centres[e.To]
		if depths[i] < 0 {
			from.Y, to.Y = from.Y-vertexHeight/2, to.Y+vertexHeight/2+arrowLength
			middle := graphviz.Point{X: from.X, Y: (from.Y + to.Y) / 2}
			l.Paths = append(l.Paths, []graphviz.Point{from, middle, middle, to})
			continue
		}
		// Arcs leave a node above its middle and arrive below it.
		start, end := graphviz.Point{X: width, Y: from.Y - 8}, graphviz.Point{X: width + arrowLength, Y: to.Y + 8}
		far := graphviz.Point{X: width + leastReach + gap*float64(depths[i]), Y: (start.Y + end.Y) / 2}
		l.Paths = append(l.Paths, []graphviz.Point{
			start, {X: far.X, Y: start.Y}, {X: far.X, Y: (start.Y + far.Y) / 2},
			far, {X: far.X, Y: (far.Y + end.Y) / 2}, {X: far.X, Y: end.Y}, end,
		})
		l.Width = max(l.Width, far.X+arrowLength)
	}
	return l
}

// ranks returns each node's place from the bottom: by bands, and within one after what it depends on, where cycles allow.
func ranks(nodes []graphviz.Node, edges []graphviz.Edge) []int {
	rank := slices.Repeat([]int{-1}, len(nodes))
	waitsFor := func(node int) (count int) {
		for _, e := range edges {
			if e.To == node && e.From != node && rank[e.From] < 0 {
				count++
			}
		}
		return count
	}
	for r := range nodes {
		next := -1
		for i, n := range nodes {
			if rank[i] < 0 && (next < 0 || n.Band < nodes[next].Band || n.Band == nodes[next].Band && waitsFor(i) < waitsFor(next)) {
				next = i
			}
		}
		rank[next] = r
	}
	return rank
}

// arcDepths returns the track of each arc, which lies outside those of the shorter arcs beside it. A straight edge has -1.
func arcDepths(edges []graphviz.Edge, rank []int) []int {
	extent := func(i int) (low, high int) {
		return min(rank[edges[i].From], rank[edges[i].To]), max(rank[edges[i].From], rank[edges[i].To])
	}
	length := func(i int) int {
		low, high := extent(i)
		return high - low
	}
	depths := slices.Repeat([]int{-1}, len(edges))
	var arcs []int
	for i, e := range edges {
		if rank[e.To] != rank[e.From]+1 || slices.Index(edges, e) < i {
			arcs = append(arcs, i)
		}
	}
	slices.SortStableFunc(arcs, func(i, j int) int { return length(i) - length(j) })
	for n, i := range arcs {
		depths[i] = 0
		low, high := extent(i)
		for _, j := range arcs[:n] {
			if otherLow, otherHigh := extent(j); otherLow < high && low < otherHigh {
				depths[i] = max(depths[i], depths[j]+1)
			}
		}
	}
	return depths
}
