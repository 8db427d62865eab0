package plot

import (
	"math"
	"math/big"
	"slices"

	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/trace"
)

// A tracer follows the cells of a plane across a window.
type tracer struct {
	*cad.Plane
	x, y span
	plot *trace.Plot
	// corners holds those met so far, and lastVertical the x of the latest vertical edge.
	corners      []trace.Point
	lastVertical float64
}

// tracer returns a tracer with the window that suits the formula.
func (d *drawer) tracer() *tracer {
	across, up := d.axes[0], d.axes[1]
	t := &tracer{Plane: d.Plane(d.formula, across.Var, up.Var), lastVertical: -infinity}
	t.x, t.y = windowFor(t.Plane, d.Plane(d.formula, up.Var, across.Var))
	t.x, t.y = t.x.including(across.marked), t.y.including(up.marked)
	return t
}

// trace draws the plane in the tracer's window, with the given names on its axes.
func (t *tracer) trace(across, up string) *trace.Plot {
	t.plot = &trace.Plot{Kind: trace.Plane, X: t.x.axis(across), Y: t.y.axis(up)}
	for i := range t.Columns {
		if i%2 == 0 {
			t.strip(i)
		} else {
			t.line(i)
		}
	}
	t.plot.Edges = joinEdges(t.plot.Edges)
	t.plot.Exits = exits(t.plot)
	return t.plot
}

func (d *drawer) plane() *trace.Plot {
	across, up := d.axes[0], d.axes[1]
	t := d.tracer()
	t.trace(across.Name, up.Name)
	if x, ok := number(across.marked); ok {
		if y, ok := number(up.marked); ok {
			markAt(t.plot, trace.Point{X: t.x.share(x), Y: t.y.share(y)})
		}
	}
	return t.plot
}

// infinity is a coordinate that stands for infinity, in widths of the window.
const infinity = 1e9

func (s span) place(r rat.Rat) float64 {
	value, _ := r.Big().Float64()
	return max(-infinity, min(infinity, s.share(value)))
}

func exact(x float64) rat.Rat { return rat.FromBig(new(big.Rat).SetFloat64(x)) }

// line draws the vertical edges and the dots of a vertical line.
func (t *tracer) line(i int) {
	cells := t.Columns[i].Cells
	x := t.x.place(t.Columns[i].Low)
	at := func(j int) trace.Point {
		if j < 0 || j == len(cells) {
			return trace.Point{X: x, Y: math.Copysign(infinity, float64(j))}
		}
		return trace.Point{X: x, Y: t.y.place(cells[j].Y)}
	}
	earlierVertical, crowded := t.lastVertical, false
	for j, c := range cells {
		switch {
		case x < 0 || x > 1:
		case j%2 == 0 && isVerticalEdge(t.Plane, i, j):
			t.edge([]trace.Point{at(j - 1), at(j + 1)}, c.Holds)
			t.lastVertical = x
			crowded = crowded || x-earlierVertical < resolution
		case j%2 == 1 && vertexAt(t.Plane, i, j).corner && inside(at(j)):
			crowded = crowded || slices.ContainsFunc(t.corners, func(p trace.Point) bool { return distance(p, at(j)) < resolution })
			t.corners = append(t.corners, at(j))
			if vertexAt(t.Plane, i, j).dot {
				t.plot.Dots = append(t.plot.Dots, trace.PlotDot{Point: at(j), Closed: c.Holds})
			}
		}
	}
	if crowded {
		t.plot.Note = tooFine
	}
}

func (t *tracer) edge(points []trace.Point, closed bool) {
	for _, part := range visible(points) {
		t.plot.Edges = append(t.plot.Edges, trace.PlotEdge{Points: part, Closed: closed})
	}
}

// A section is where the curves of a strip cross an upright line, from the lowest up.
type section struct {
	x  float64
	ys []float64
}

// strip draws the edges of a strip, and the areas between them.
func (t *tracer) strip(i int) {
	cells := t.Columns[i].Cells
	if !slices.ContainsFunc(cells, func(c cad.Cell) bool { return c.Holds }) {
		return
	}
	sections := t.sections(i)
	if sections == nil {
		return
	}
	curve := func(j int) (points []trace.Point) {
		for _, s := range sections {
			y := math.Copysign(infinity, float64(j))
			if 0 < j && j < len(cells) {
				y = s.ys[j/2]
			}
			points = append(points, trace.Point{X: s.x, Y: y})
		}
		return points
	}
	floor := curve(-1)
	for j := 1; j <= len(cells); j += 2 {
		if j < len(cells) && !isEdge(cells, j) {
			continue
		}
		roof := curve(j)
		if cells[j-1].Holds {
			if area := areaBetween(floor, roof); area != nil {
				t.plot.Areas = append(t.plot.Areas, area)
			}
		}
		floor = roof
		if j < len(cells) {
			t.edge(roof, cells[j].Holds)
		}
	}
}

// sections cuts the visible part of a strip so often that its edges look smooth.
func (t *tracer) sections(i int) []section {
	cells, curved := t.Columns[i].Cells, false
	var edges []int
	for j := 1; j < len(cells); j += 2 {
		if isEdge(cells, j) {
			edges = append(edges, j/2)
			curved = curved || !cells[j].Straight
		}
	}
	from, to := exact(t.x.low), exact(t.x.high)
	left, right := i > 0 && t.Columns[i-1].High.Cmp(from) >= 0, i+1 < len(t.Columns) && t.Columns[i+1].Low.Cmp(to) <= 0
	if left {
		from = t.Columns[i-1].High
	}
	if right {
		to = t.Columns[i+1].Low
	}
	if from.Cmp(to) >= 0 {
		return nil
	}
	tolerance := exact(t.y.width() / 4096)
	at := func(share float64) section {
		x := from.Add(to.Sub(from).Mul(exact(share)))
		s := section{x: t.x.place(x), ys: make([]float64, len(cells)/2)}
		if edges != nil {
			for k, y := range t.Heights(x, tolerance) {
				s.ys[k] = t.y.place(y)
			}
		}
		return s
	}
	const epsilon = 1.0 / (1 << 30)
	first, last := at(epsilon), at(1-epsilon)
	first.x = 0
	last.x = 1
	if left {
		t.attach(&first, i-1, 1)
	}
	if right {
		t.attach(&last, i+1, 0)
	}
	sections := []section{first}
	// A stretch is halved while it is long, or an edge strays from its chord.
	var halve func(a, b section, low, high float64)
	halve = func(a, b section, low, high float64) {
		if !curved || b.x-a.x < 1.0/4096 {
			sections = append(sections, b)
			return
		}
		middle := at((low + high) / 2)
		if b.x-a.x > 1.0/12 || slices.ContainsFunc(edges, func(k int) bool { return deviates(a, middle, b, k) }) {
			halve(a, middle, low, (low+high)/2)
			halve(middle, b, (low+high)/2, high)
		} else {
			sections = append(sections, middle, b)
		}
	}
	halve(first, last, 0, 1)
	return sections
}

func deviates(a, middle, b section, k int) bool {
	low, y, high := a.ys[k], middle.ys[k], b.ys[k]
	if min(low, y, high) > 1.5 || max(low, y, high) < -0.5 {
		return false
	}
	return math.Abs(high-low) > 0.2 || offChord(trace.Point{X: a.x, Y: low}, trace.Point{X: middle.x, Y: y}, trace.Point{X: b.x, Y: high}) > 1.0/600
}

// attach moves a section onto the vertical line i, and each curve to the point that it tends to there, or to infinity.
func (t *tracer) attach(s *section, i, side int) {
	cells, j := t.Columns[i].Cells, 0
	s.x = max(0, min(1, t.x.place(t.Columns[i].Low)))
	for k := range s.ys {
		for j < len(cells) && cells[j].Adjacent[side] < 2*k+1 {
			j += 2
		}
		switch {
		case j == 0:
			s.ys[k] = -infinity
		case j > len(cells):
			s.ys[k] = infinity
		default:
			s.ys[k] = t.y.place(cells[j-1].Y)
		}
	}
}
