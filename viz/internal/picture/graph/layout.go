// Package graph draws which predicates depend on which, in a band for each stratum.
//
// Graphviz places all the vertices and edges at once, so nothing moves as the steps show them
// one by one. As a figure, the graph is shown whole, with one stratum highlighted.
// A graph that Graphviz makes too wide for its room is stacked in one column instead (column.go).
package graph

import (
	"math"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/graphviz"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

const (
	vertexHeight = 32.0
	vertexClip   = 22
	margin       = 14.0
	figureMargin = 8.0
	bandName     = 84.0 // the room for it
	arrowLength  = 9.0
	// shownEdges is the window on a graph that is too large to show whole.
	shownEdges = graphviz.MostNodes / 2
)

type layout struct {
	scene.Scene
	graph         *trace.Graph
	figure        bool
	cycle         bool // the graph has one through a negation, and it is shown
	width, height float64
	vertices      []vertex
	edges         []edge
	bands         []band
	// How many vertices and edges are left out.
	otherVertices, otherEdges int
	failed                    bool // Graphviz gave no layout
}

type vertex struct {
	*trace.Vertex
	graphviz.Point
	label  svg.Label
	width  float64
	cyclic bool
}

type edge struct {
	*trace.Dependency
	ends   graphviz.Edge // as places in the layout's vertices
	path   []graphviz.Point
	cyclic bool
}

type band struct {
	*trace.Band
	top, bottom float64
}

// A placer is graphviz.LayOut, or a stand-in for it that is quick to start.
type placer func([]graphviz.Node, []graphviz.Edge) (*graphviz.Layout, error)

// Draw draws the graph as it is at the scene's step.
func Draw(g *trace.Graph, s scene.Scene) templ.Component {
	return picture(layOut(g, s, graphviz.LayOut, roomFor(g, s)))
}

func roomFor(g *trace.Graph, s scene.Scene) float64 {
	if g.Lit > 0 {
		return scene.FigureWidth
	}
	return s.Room()
}

func layOut(g *trace.Graph, s scene.Scene, place placer, room float64) *layout {
	l := &layout{Scene: s, graph: g, figure: g.Lit > 0}
	l.cycle = g.Cycle != nil && l.shown(g.Cycle.Step)
	members, dependencies := l.choose()
	l.otherVertices = len(g.Vertices) - len(members)
	l.otherEdges = len(g.Dependencies) - len(dependencies)
	var nodes []graphviz.Node
	for _, i := range members {
		v := vertex{Vertex: g.Vertices[i], label: svg.NewLabel(g.Vertices[i].Label, vertexClip, typeset.FactSize)}
		v.width = v.label.Width + 18
		l.vertices = append(l.vertices, v)
		nodes = append(nodes, graphviz.Node{Width: v.width, Height: vertexHeight, Band: v.Stratum})
	}
	var ends []graphviz.Edge
	for _, d := range dependencies {
		ends = append(ends, graphviz.Edge{From: slices.Index(members, d.From), To: slices.Index(members, d.To)})
	}
	placed, err := place(nodes, ends)
	if err != nil {
		l.failed = true
		return l
	}

	left, right := margin, 2*margin
	if l.figure {
		left, right = figureMargin, figureMargin
	} else if len(g.Bands) > 0 {
		left += bandName
	}
	if left+placed.Width+right > room {
		right = figureMargin
		placed = stack(nodes, ends, room-left-right)
		for i := range l.vertices {
			l.vertices[i].width = widest(nodes)
		}
	}
	shifted := func(p graphviz.Point) graphviz.Point { return graphviz.Point{X: p.X + left, Y: p.Y + margin} }
	l.width, l.height = left+placed.Width+right, placed.Height+2*margin
	for i, centre := range placed.Centres {
		l.vertices[i].Point = shifted(centre)
	}
	for i, d := range dependencies {
		if !l.shown(d.Step) {
			continue
		}
		e := edge{Dependency: d, ends: ends[i], cyclic: l.cycle && slices.Contains(g.Cycle.Dependencies, d)}
		for _, p := range placed.Paths[i] {
			e.path = append(e.path, shifted(p))
		}
		if e.cyclic {
			l.vertices[e.ends.From].cyclic = true
			l.vertices[e.ends.To].cyclic = true
		}
		l.edges = append(l.edges, e)
	}
	l.placeBands()
	return l
}

// shown reports whether the part that came at a step is in sight. One that the run has not reached has the step 0.
func (l *layout) shown(step int) bool { return l.figure || step > 0 && step <= l.Step }

// choose returns all of a small graph. Of a large one it returns the cycle, or else the edges around the step.
func (l *layout) choose() (members []int, edges []*trace.Dependency) {
	g := l.graph
	edges = g.Dependencies
	if len(g.Vertices) > graphviz.MostNodes || len(edges) > graphviz.MostEdges {
		at := 0
		switch {
		case l.figure:
			at = slices.IndexFunc(edges, func(d *trace.Dependency) bool { return g.Vertices[d.To].Stratum == g.Lit })
		case l.cycle:
			edges = g.Cycle.Dependencies
		default:
			at = len(g.Added(l.Step)) - 1
		}
		from, to := scene.Window(len(edges), max(0, at), shownEdges)
		edges = edges[from:to]
		for _, d := range edges {
			members = append(members, d.From, d.To)
		}
		slices.Sort(members)
	}
	if len(members) == 0 {
		for i := range min(len(g.Vertices), graphviz.MostNodes) {
			members = append(members, i)
		}
	}
	return slices.Compact(members), edges
}

// placeBands shares the height out among the strata that have a vertex.
func (l *layout) placeBands() {
	upwards := slices.SortedFunc(slices.Values(l.vertices), func(a, b vertex) int { return int(b.Y - a.Y) })
	bottom := l.height
	for i, v := range upwards {
		top := 0.0
		if i+1 < len(upwards) {
			if upwards[i+1].Stratum == v.Stratum {
				continue
			}
			top = (v.Y + upwards[i+1].Y) / 2
		}
		if v.Stratum > 0 && l.shown(l.graph.Bands[v.Stratum-1].Step) {
			l.bands = append(l.bands, band{l.graph.Bands[v.Stratum-1], top, bottom})
		}
		bottom = top
	}
}

func (l *layout) bandClasses(b band) string {
	switch {
	case b.Stratum == l.graph.Lit:
		return "band lit"
	case l.figure:
		return "band"
	}
	return "band" + l.Highlight(b.Step)
}

func (l *layout) edgeClasses(e edge) string {
	classes := "dependency"
	if e.Negative {
		classes += " negative"
	}
	if e.InQuery {
		classes += " asked"
	}
	if e.cyclic {
		classes += " cyclic"
	} else if !l.figure && !l.cycle {
		classes += l.Highlight(e.Step)
	}
	return classes
}

// describe puts an edge into words.
func (l *layout) describe(e edge) string {
	from, to := l.graph.Vertices[e.From], l.graph.Vertices[e.To]
	words := typeset.String(to.Label, vertexClip) + " depends on " + typeset.String(from.Label, vertexClip)
	if e.Negative {
		words += ", negatively"
	}
	if e.InQuery {
		words += ", by the query"
	}
	return words
}

func (l *layout) leftOut() string {
	return typeset.Plural(l.otherVertices, "predicate", "predicates") + " and " + typeset.Plural(l.otherEdges, "edge", "edges") + " are left out."
}

func (e edge) curve() string {
	var b strings.Builder
	b.WriteString("M" + svg.Point(e.path[0].X, e.path[0].Y) + "C")
	for _, p := range e.path[1:] {
		b.WriteString(svg.Point(p.X, p.Y) + " ")
	}
	return b.String()
}

func (e edge) head() string {
	end, before := e.path[len(e.path)-1], e.path[len(e.path)-2]
	sin, cos := math.Sincos(math.Atan2(end.Y-before.Y, end.X-before.X))
	corner := func(ahead, sideways float64) string {
		return svg.Point(end.X+ahead*cos-sideways*sin, end.Y+ahead*sin+sideways*cos)
	}
	return "M" + corner(arrowLength, 0) + "L" + corner(-1, 4.5) + "L" + corner(-1, -4.5) + "z"
}

// middle returns the point half way along: where two cubic curves meet, or else the middle of one.
func (e edge) middle() (x, y float64) {
	curves := len(e.path) / 3
	p := e.path[curves/2*3:]
	if curves%2 == 0 {
		return p[0].X, p[0].Y
	}
	return (p[0].X + 3*p[1].X + 3*p[2].X + p[3].X) / 8, (p[0].Y + 3*p[1].Y + 3*p[2].Y + p[3].Y) / 8
}
