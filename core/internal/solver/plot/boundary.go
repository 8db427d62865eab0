package plot

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"fixlab/core/internal/solver/cad"
)

// isEdge reports whether the curve at place j of a strip differs from what is above or below it.
func isEdge(cells []cad.Cell, j int) bool {
	return cells[j].Holds != cells[j-1].Holds || cells[j].Holds != cells[j+1].Holds
}

// isVerticalEdge reports whether the stretch at place j of the vertical line i is a vertical edge:
// whether it differs from the cell to its left or right.
func isVerticalEdge(p *cad.Plane, i, j int) bool {
	c := p.Columns[i].Cells[j]
	return c.Holds != p.Columns[i-1].Cells[c.Adjacent[0]].Holds || c.Holds != p.Columns[i+1].Cells[c.Adjacent[1]].Holds
}

// A vertex is a point on a vertical line of the decomposition.
type vertex struct {
	// dot is set if the edges that meet there do not show whether it is a solution.
	dot bool
	// corner is set unless one edge, or none, just passes through.
	corner bool
}

// vertexAt classifies the point at place j of the vertical line i, by the edges (arms) that meet there.
func vertexAt(p *cad.Plane, i, j int) vertex {
	type arm struct{ direction, curve int }
	var arms []arm
	cells, differs := p.Columns[i].Cells, false
	for side := range 2 {
		strip := p.Columns[i+2*side-1].Cells
		for k := cells[j-1].Adjacent[side] + 1; k < cells[j+1].Adjacent[side]; k += 2 {
			if isEdge(strip, k) {
				arms = append(arms, arm{side, strip[k].Curve})
				differs = differs || strip[k].Holds != cells[j].Holds
			}
		}
		if k := j + 2*side - 1; isVerticalEdge(p, i, k) {
			arms = append(arms, arm{side, -1})
			differs = differs || cells[k].Holds != cells[j].Holds
		}
	}
	if len(arms) == 0 {
		alone := cells[j].Holds != cells[j-1].Holds
		return vertex{alone, alone}
	}
	dot := differs || len(arms) == 1
	return vertex{dot, dot || len(arms) > 2 || arms[0].curve != arms[1].curve || arms[0].direction == arms[1].direction}
}

// Landmarks are the coordinates that a window must show.
type landmarks struct {
	xs, ys []float64
	// smoothPoints holds a point of each edge that has no corner, so that the window shows that edge too.
	smoothPoints [][2]float64
	unbounded    bool
}

// findLandmarks finds the corners, the vertical edges and the leftmost and rightmost points of the boundary.
func findLandmarks(p *cad.Plane) (l landmarks) {
	hasCorner := map[int]bool{}
	for i, column := range p.Columns {
		cells := column.Cells
		l.unbounded = l.unbounded || cells[0].Holds || cells[len(cells)-1].Holds
		for j, c := range cells {
			switch {
			case i%2 == 0:
				l.unbounded = l.unbounded || c.Holds && (i == 0 || i == len(p.Columns)-1)
			case j%2 == 0 && isVerticalEdge(p, i, j):
				l.xs = append(l.xs, float(column.Low.Big()))
			case j%2 == 1 && vertexAt(p, i, j).corner:
				l.xs = append(l.xs, float(column.Low.Big()))
				l.ys = append(l.ys, float(c.Y.Big()))
				for side := range 2 {
					for k := cells[j-1].Adjacent[side] + 1; k < cells[j+1].Adjacent[side]; k += 2 {
						hasCorner[p.Columns[i+2*side-1].Cells[k].Curve] = true
					}
				}
			}
		}
	}
	l.smoothPoints = pointsNearOrigin(p, hasCorner)
	return l
}

// pointsNearOrigin returns, for each edge whose curve has no corner, the sample points nearest the origin.
func pointsNearOrigin(p *cad.Plane, hasCorner map[int]bool) (points [][2]float64) {
	samples := map[int][][2]float64{}
	for i := 0; i < len(p.Columns); i += 2 {
		column := p.Columns[i]
		for j := 1; j < len(column.Cells); j += 2 {
			if c := column.Cells[j]; isEdge(column.Cells, j) && !hasCorner[c.Curve] {
				samples[c.Curve] = append(samples[c.Curve], [2]float64{float(column.Low.Big()), float(c.Y.Big())})
			}
		}
	}
	size := func(p [2]float64) float64 { return math.Hypot(p[0], p[1]) }
	for _, curve := range slices.Sorted(maps.Keys(samples)) {
		nearest := slices.MinFunc(samples[curve], func(a, b [2]float64) int { return cmp.Compare(size(a), size(b)) })
		points = append(points, slices.DeleteFunc(samples[curve], func(p [2]float64) bool { return size(p) > 1.5*size(nearest) })...)
	}
	return points
}

// windowFor chooses the window from the landmarks of a plane and of its mirror image, which has the topmost and lowest points.
func windowFor(plane, mirrored *cad.Plane) (x, y span) {
	a, b := findLandmarks(plane), findLandmarks(mirrored)
	xs, ys := slices.Concat(a.xs, b.ys), slices.Concat(a.ys, b.xs)
	if a.smoothPoints != nil && b.smoothPoints != nil {
		for _, p := range a.smoothPoints {
			xs = append(xs, p[0])
			ys = append(ys, p[1])
		}
		for _, p := range b.smoothPoints {
			xs = append(xs, p[1])
			ys = append(ys, p[0])
		}
	}
	x, y = hull(xs), hull(ys)
	across, up := cmp.Or(x.width(), y.width(), 3), cmp.Or(y.width(), x.width(), 3)
	// With one scale for both, a circle is round.
	if larger := max(across, up); larger <= 4*min(across, up) {
		across, up = larger, larger
	}
	margin := 1.3
	if a.unbounded || b.unbounded {
		margin = 2.2
	}
	return x.widened(margin * across), y.widened(margin * up)
}
