package plot

import (
	"cmp"
	"math"
	"slices"

	"fixlab/core/trace"
)

func distance(a, b trace.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// offChord returns how far p is from the segment between a and b.
func offChord(a, p, b trace.Point) float64 {
	dx, dy := b.X-a.X, b.Y-a.Y
	along := max(0, min(1, ((p.X-a.X)*dx+(p.Y-a.Y)*dy)/cmp.Or(dx*dx+dy*dy, 1)))
	return distance(p, trace.Point{X: a.X + along*dx, Y: a.Y + along*dy})
}

// douglasPeucker drops the points that lie within a fraction of a pixel of the rest of the curve.
func douglasPeucker(points []trace.Point) []trace.Point {
	last := len(points) - 1
	farthest := 0
	most := 1.0 / 2500
	for i := 1; i < last; i++ {
		if off := offChord(points[0], points[i], points[last]); off > most {
			farthest, most = i, off
		}
	}
	if farthest == 0 {
		return []trace.Point{points[0], points[last]}
	}
	return append(douglasPeucker(points[:farthest+1]), douglasPeucker(points[farthest:])[1:]...)
}

// withCrossings adds the points at which a curve crosses the window's floor and roof.
func withCrossings(points []trace.Point) []trace.Point {
	result := []trace.Point{points[0]}
	for i, b := range points[1:] {
		a := points[i]
		levels := []float64{0, 1}
		if a.Y > b.Y {
			slices.Reverse(levels)
		}
		for _, y := range levels {
			if min(a.Y, b.Y) < y && y < max(a.Y, b.Y) {
				result = append(result, trace.Point{X: a.X + (b.X-a.X)*(y-a.Y)/(b.Y-a.Y), Y: y})
			}
		}
		result = append(result, b)
	}
	return result
}

// visible returns the stretches of a curve that lie between the window's floor and roof.
func visible(points []trace.Point) (parts [][]trace.Point) {
	var part []trace.Point
	for _, p := range append(withCrossings(points), trace.Point{Y: infinity}) {
		if 0 <= p.Y && p.Y <= 1 {
			part = append(part, p)
			continue
		}
		if len(part) > 1 {
			parts = append(parts, douglasPeucker(part))
		}
		part = nil
	}
	return parts
}

// areaBetween returns what the window shows of the area between two curves, or nil.
func areaBetween(floor, roof []trace.Point) []trace.Point {
	if !slices.ContainsFunc(floor, func(p trace.Point) bool { return p.Y < 1 }) || !slices.ContainsFunc(roof, func(p trace.Point) bool { return p.Y > 0 }) {
		return nil
	}
	flattened := func(points []trace.Point) []trace.Point {
		points = withCrossings(points)
		for i, p := range points {
			points[i].Y = max(0, min(1, p.Y))
		}
		return douglasPeucker(points)
	}
	back := flattened(roof)
	slices.Reverse(back)
	return append(flattened(floor), back...)
}

// joinEdges joins edges of one kind end to end, so that a dash pattern runs on unbroken.
func joinEdges(edges []trace.PlotEdge) (chains []trace.PlotEdge) {
	if len(edges) > mostPoints/2 {
		giveUp()
	}
	for len(edges) > 0 {
		chain := edges[0]
		edges = edges[1:]
		for range 2 {
			slices.Reverse(chain.Points)
			for {
				end := chain.Points[len(chain.Points)-1]
				i := slices.IndexFunc(edges, func(e trace.PlotEdge) bool {
					return e.Closed == chain.Closed && (e.Points[0] == end || e.Points[len(e.Points)-1] == end)
				})
				if i < 0 || onFrame(end) {
					break
				}
				if edges[i].Points[0] != end {
					slices.Reverse(edges[i].Points)
				}
				chain.Points = append(chain.Points, edges[i].Points[1:]...)
				edges = slices.Delete(edges, i, i+1)
			}
		}
		chains = append(chains, chain)
	}
	return chains
}

func onFrame(p trace.Point) bool { return p.X == 0 || p.X == 1 || p.Y == 0 || p.Y == 1 }

// exits marks the middle of each stretch of the frame that an area reaches, and each
// place where a curve of solutions leaves the window outside such a stretch.
func exits(plot *trace.Plot) (all []trace.Exit) {
	var reached [][2]trace.Point
	for _, out := range []trace.Point{{X: -1}, {X: 1}, {Y: -1}, {Y: 1}} {
		level := max(0, out.X+out.Y)
		// transpose gives a point its place along this side as X. It is its own inverse.
		transpose := func(p trace.Point) trace.Point {
			if out.X != 0 {
				p.X, p.Y = p.Y, p.X
			}
			return p
		}
		for _, s := range stretches(plot.Areas, transpose, out, level) {
			reached = append(reached, [2]trace.Point{transpose(trace.Point{X: s.low, Y: level}), transpose(trace.Point{X: s.high, Y: level})})
			all = append(all, trace.Exit{At: transpose(trace.Point{X: (s.low + s.high) / 2, Y: level}), Direction: out})
		}
	}
	for _, e := range plot.Edges {
		for _, end := range [][2]int{{0, 1}, {len(e.Points) - 1, len(e.Points) - 2}} {
			p, before := e.Points[end[0]], e.Points[end[1]]
			length := distance(p, before)
			if e.Closed && onFrame(p) && length > 0 && !slices.ContainsFunc(reached, func(s [2]trace.Point) bool { return offChord(s[0], p, s[1]) < 0.01 }) {
				all = append(all, trace.Exit{At: p, Direction: trace.Point{X: (p.X - before.X) / length, Y: (p.Y - before.Y) / length}})
			}
		}
	}
	return all
}

// stretches returns the parts of one side of the frame that have an area just inside them.
func stretches(areas [][]trace.Point, transpose func(trace.Point) trace.Point, out trace.Point, level float64) (merged []span) {
	var all []span
	inner := level - (out.X+out.Y)*1e-6
	for _, area := range areas {
		var cuts []float64
		for i, p := range area {
			if a, b := transpose(p), transpose(area[(i+1)%len(area)]); (a.Y < inner) != (b.Y < inner) {
				cuts = append(cuts, a.X+(b.X-a.X)*(inner-a.Y)/(b.Y-a.Y))
			}
		}
		slices.Sort(cuts)
		for pair := range slices.Chunk(cuts, 2) {
			all = append(all, span{pair[0], pair[1]})
		}
	}
	slices.SortFunc(all, func(a, b span) int { return cmp.Compare(a.low, b.low) })
	for _, s := range all {
		if last := len(merged) - 1; last >= 0 && s.low <= merged[last].high+1e-4 {
			merged[last] = merged[last].with(s.high)
		} else {
			merged = append(merged, s)
		}
	}
	return slices.DeleteFunc(merged, func(s span) bool { return s.width() < 0.004 })
}
