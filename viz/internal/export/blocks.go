package export

import (
	"math"
	"slices"
)

// A Table has rows of cells, and a cell has lines.
type Table struct {
	Caption []Line
	// Heads, if not nil, is the first row. A table with heads is ruled.
	Heads [][]Line
	Rows  [][][]Line
}

func (t *Table) all() (rows [][][]Line, columns int) {
	rows = t.Rows
	if t.Heads != nil {
		rows = slices.Concat([][][]Line{t.Heads}, rows)
	}
	for _, row := range rows {
		columns = max(columns, len(row))
	}
	return rows, columns
}

func (t *Table) canvas() *Canvas {
	const across, down = 18, 4
	c := &Canvas{}
	c.write(Point{}, 0, t.Caption...)
	rows, columns := t.all()
	lefts := make([]float64, columns+1)
	for i := range columns {
		for _, row := range rows {
			if i < len(row) {
				lefts[i+1] = max(lefts[i+1], lefts[i]+Extent(row[i]).X+across)
			}
		}
	}
	y := Extent(t.Caption).Y + down
	rule := func(colour Colour) {
		if t.Heads != nil {
			c.Draw(Pen{Stroke: colour}, []Point{{0, y}, {lefts[columns] - across, y}})
			y += down
		}
	}
	for r, row := range rows {
		rule(map[bool]Colour{true: Ink, false: Faint}[r < 2])
		height := 0.0
		for i, cell := range row {
			c.write(Point{lefts[i], y}, 0, cell...)
			height = max(height, Extent(cell).Y)
		}
		y += height + down
	}
	rule(Ink)
	return c
}

// A Proof is a conclusion under its premises.
type Proof struct {
	Conclusion, Rule Line
	// Bars is 1, 2 for several steps in one, or 0 if no rule leads from the premises.
	Bars     int
	Premises []*Proof
}

const (
	premiseGap = 24.0
	proofLevel = 28.0
)

func (p *Proof) canvas() *Canvas {
	c := &Canvas{}
	p.place(c, 0)
	return c
}

// place draws the proof from x = 0 on. It returns its width, and where its conclusion begins and ends.
func (p *Proof) place(c *Canvas, y float64) (width, from, to float64) {
	shapes, labels := len(c.Shapes), len(c.Labels)
	for i, premise := range p.Premises {
		left := width + premiseGap*float64(min(i, 1))
		firstShape, firstLabel := len(c.Shapes), len(c.Labels)
		w, a, b := premise.place(c, y-proofLevel)
		c.shift(firstShape, firstLabel, left)
		width, to = left+w, left+b
		if i == 0 {
			from = a
		}
	}
	middle, half := (from+to)/2, max(to-from, p.Conclusion.Width)/2
	for i := range p.Bars {
		c.Draw(Pen{Stroke: Ink, Width: 0.8}, []Point{{middle - half, y - 2 - 2.5*float64(i)}, {middle + half, y - 2 - 2.5*float64(i)}})
	}
	c.write(Point{middle, y}, 0.5, p.Conclusion)
	c.write(Point{middle + half + 4, y - 11}, 0, p.Rule)
	overhang := max(0, half-middle)
	c.shift(shapes, labels, overhang)
	middle += overhang
	return max(width+overhang, middle+half+4+p.Rule.Width), middle - p.Conclusion.Width/2, middle + p.Conclusion.Width/2
}

// shift moves the curves and labels from the given ones on to the right.
func (c *Canvas) shift(shapes, labels int, by float64) {
	for _, s := range c.Shapes[shapes:] {
		for i := range s.Curves[0] {
			s.Curves[0][i].X += by
		}
	}
	for i := range c.Labels[labels:] {
		c.Labels[labels+i].At.X += by
	}
}

func (p *Proof) graph(g *Graph) *Node {
	n := g.Add(&Node{Lines: []Line{p.Conclusion}, Pen: Pen{Stroke: Muted}})
	if p.Bars > 0 {
		n.Beside = []Line{p.Rule}
	}
	for _, premise := range p.Premises {
		g.Edges = append(g.Edges, &Edge{From: n, To: premise.graph(g), Pen: Pen{Stroke: Muted, Dashed: p.Bars == 0}})
	}
	return n
}

// A Graph has been laid out already.
type Graph struct {
	// Canvas holds what is drawn behind it, and is not for DOT.
	Canvas
	Nodes []*Node
	Edges []*Edge
	// Direction is DOT's rankdir, if not from the top down.
	Direction string
	// Notes are for DOT alone, which has none of the tables that stand beside the graph.
	Notes []Line
}

// A Node is a box or a circle with text.
type Node struct {
	Pen
	Lines []Line
	// Beside is written outside it, with the middle of its top at BesideAt.
	Beside   []Line
	BesideAt Point
	Centre   Point
	// Radius, if not 0, makes it a circle.
	Radius float64
	// Group names the cluster that DOT puts it in.
	Group string

	index int
}

// Add adds a node, and returns it.
func (g *Graph) Add(n *Node) *Node {
	n.index, g.Nodes = len(g.Nodes), append(g.Nodes, n)
	return n
}

// Size returns the room that the node's outline takes.
func (n *Node) Size() Point {
	if n.Radius > 0 {
		return Point{2 * n.Radius, 2 * n.Radius}
	}
	return Extent(n.Lines).plus(Point{16, 8})
}

// rim returns where the way to a point leaves the node.
func (n *Node) rim(to Point) Point {
	if n.Radius > 0 {
		return towards(n.Centre, to, n.Radius)
	}
	size, dx, dy := n.Size(), to.X-n.Centre.X, to.Y-n.Centre.Y
	return towards(n.Centre, to, math.Hypot(dx, dy)*min(size.X/2/math.Abs(dx), size.Y/2/math.Abs(dy)))
}

func towards(p, q Point, distance float64) Point {
	length := math.Hypot(q.X-p.X, q.Y-p.Y)
	if length == 0 {
		return p
	}
	return Point{p.X + (q.X-p.X)*distance/length, p.Y + (q.Y-p.Y)*distance/length}
}

// An Edge joins two nodes.
type Edge struct {
	Pen
	From, To *Node
	Arrow    bool
	// Route is a cubic curve that stops an arrowhead short of its end. If it is nil, the edge is straight.
	Route []Point
	// Label has its centre at LabelAt.
	Label   []Line
	LabelAt Point
}

// ArrowLength is that of an arrowhead.
const ArrowLength = 9.0

func (g *Graph) canvas() *Canvas {
	c := &Canvas{Shapes: slices.Clone(g.Shapes), Labels: slices.Clone(g.Labels)}
	for _, e := range g.Edges {
		route := e.Route
		if route == nil {
			route = []Point{e.From.rim(e.To.Centre), e.To.rim(e.From.Centre)}
			if e.Arrow {
				route[1] = towards(route[1], route[0], ArrowLength)
			}
		}
		c.Shapes = append(c.Shapes, Shape{Pen: e.Pen, Curves: [][]Point{route}, Cubic: e.Route != nil})
		if base := route[len(route)-1]; e.Arrow {
			tip := towards(base, route[len(route)-2], -ArrowLength)
			dx, dy := (tip.Y-base.Y)*0.4, (base.X-tip.X)*0.4
			c.Draw(Pen{Fill: e.Stroke}, []Point{base.plus(Point{dx, dy}), tip, base.plus(Point{-dx, -dy})})
		}
	}
	for _, e := range g.Edges {
		if size := Extent(e.Label); size.X > 0 {
			c.Shapes = append(c.Shapes, Shape{Pen: Pen{Fill: White}, Centre: e.LabelAt, Size: size})
			c.write(e.LabelAt.plus(Point{0, -size.Y / 2}), 0.5, e.Label...)
		}
	}
	for _, n := range g.Nodes {
		c.Shapes = append(c.Shapes, Shape{Pen: n.Pen, Centre: n.Centre, Size: n.Size(), Radius: max(n.Radius, 5)})
		c.write(n.Centre.plus(Point{0, -Extent(n.Lines).Y / 2}), 0.5, n.Lines...)
		c.write(n.BesideAt, 0.5, n.Beside...)
	}
	return c
}
