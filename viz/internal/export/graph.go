package export

import (
	"math"
	"slices"
)

// A Graph is nodes and edges that have been laid out already.
type Graph struct {
	// Canvas holds what is drawn behind it. DOT leaves that out.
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
	// Caption is written outside it, with the middle of its top at CaptionAt.
	Caption   []Line
	CaptionAt Point
	Centre    Point
	// Outline, if not zero, is the size of its box, which otherwise follows its text.
	Outline Point
	// Radius, if not 0, makes it a circle.
	Radius float64
	// Group names the cluster that DOT puts it in.
	Group string

	index int
}

// PlainBox is the pen of a node that nothing singles out.
var PlainBox = Pen{Stroke: Muted, Fill: White}

// Add adds a node, and returns it.
func (g *Graph) Add(n *Node) *Node {
	n.index = len(g.Nodes)
	g.Nodes = append(g.Nodes, n)
	return n
}

// Size returns the room that the node's outline takes.
func (n *Node) Size() Point {
	if n.Radius > 0 {
		return Point{2 * n.Radius, 2 * n.Radius}
	}
	if n.Outline != (Point{}) {
		return n.Outline
	}
	return Extent(n.Lines).plus(Point{16, 8})
}

// rim returns where the way to a point leaves the node.
func (n *Node) rim(to Point) Point {
	if n.Radius > 0 {
		return towards(n.Centre, to, n.Radius)
	}
	size := n.Size()
	dx, dy := to.X-n.Centre.X, to.Y-n.Centre.Y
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
	// Aside keeps DOT from ranking the nodes by it.
	Aside bool
	// Route is a cubic curve that stops an arrowhead short of its end. If it is nil, the edge is straight.
	Route []Point
	// Label has its centre at LabelAt.
	Label   []Line
	LabelAt Point
}

// ArrowLength is the length of an arrowhead.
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
		if e.Arrow {
			base := route[len(route)-1]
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
		c.write(n.CaptionAt, 0.5, n.Caption...)
	}
	return c
}
