package viz

import (
	"math"
	"slices"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/graphviz"
)

const (
	vertexHeight = 32.0
	vertexClip   = 22
	graphMargin  = 14.0
	bandLabel    = 84.0 // the room for a band's name
	arrowLength  = 9.0
	// graphWindow is how many edges are shown of a graph that is too large to show whole.
	graphWindow = graphviz.MostNodes / 2
)

func init() { paints(layOutGraph, graphPicture) }

// Prepare does now the work that would otherwise delay the first dependency graph by most of a second.
func Prepare() { graphviz.Load() }

type graphLayout struct {
	Scene
	figure        bool
	width, height float64
	vertices      []graphVertex
	edges         []graphEdge
	bands         []graphBand
	// What is left out, and whether Graphviz failed.
	otherVertices, otherEdges int
	failed                    bool
}

type graphVertex struct {
	graphviz.Point
	label
	stratum int
	class   string
}

type graphEdge struct {
	*trace.Dependency
	path    []graphviz.Point
	class   string
	summary string
}

type graphBand struct {
	*trace.Band
	top, bottom float64
	class       string
}

func layOutGraph(g *trace.Graph, s Scene) *graphLayout {
	l := &graphLayout{Scene: s, figure: g.Lit > 0}
	cycle := g.Cycle != nil && l.there(g.Cycle.Step)
	members, dependencies := l.part(g, cycle)
	l.otherVertices, l.otherEdges = len(g.Vertices)-len(members), len(g.Dependencies)-len(dependencies)
	var (
		nodes []graphviz.Node
		edges []graphviz.Edge
	)
	for _, i := range members {
		v := graphVertex{label: newLabel(g.Vertices[i].Label, vertexClip, factSize), stratum: g.Vertices[i].Stratum}
		l.vertices, nodes = append(l.vertices, v), append(nodes, graphviz.Node{Width: v.boxWidth(), Height: vertexHeight, Band: v.stratum})
	}
	for _, d := range dependencies {
		edges = append(edges, graphviz.Edge{From: slices.Index(members, d.From), To: slices.Index(members, d.To)})
	}
	placed, err := graphviz.LayOut(nodes, edges)
	l.failed = err != nil
	if l.failed {
		return l
	}
	left := graphMargin
	if len(g.Bands) > 0 && !l.figure {
		left += bandLabel
	}
	shifted := func(p graphviz.Point) graphviz.Point { return graphviz.Point{X: p.X + left, Y: p.Y + graphMargin} }
	l.width, l.height = placed.Width+left+2*graphMargin, placed.Height+2*graphMargin
	for i, centre := range placed.Centres {
		l.vertices[i].Point = shifted(centre)
	}
	for i, d := range dependencies {
		if !l.there(d.Step) {
			continue
		}
		from, to := &l.vertices[edges[i].From], &l.vertices[edges[i].To]
		e := graphEdge{Dependency: d, class: "dependency"}
		for _, p := range placed.Paths[i] {
			e.path = append(e.path, shifted(p))
		}
		e.summary = spoken(g.Vertices[d.To].Label, vertexClip) + " depends on " + spoken(g.Vertices[d.From].Label, vertexClip)
		if d.Negative {
			e.class, e.summary = e.class+" negative", e.summary+", negatively"
		}
		if d.InQuery {
			e.class, e.summary = e.class+" asked", e.summary+", by the query"
		}
		if cycle && slices.Contains(g.Cycle.Dependencies, d) {
			e.class, from.class, to.class = e.class+" cyclic", " cyclic", " cyclic"
		} else if !l.figure && !cycle {
			e.class += s.marks(d.Step)
		}
		l.edges = append(l.edges, e)
	}
	l.placeBands(g)
	return l
}

// there reports whether the part with a stamp is shown. One that is still to come has none.
func (l *graphLayout) there(stamp int) bool { return l.figure || stamp > 0 && stamp <= l.Step }

// part returns all of a small graph. Of a large one it returns the cycle, or else the edges around the step.
func (l *graphLayout) part(g *trace.Graph, cycle bool) (members []int, edges []*trace.Dependency) {
	edges = g.Dependencies
	if len(g.Vertices) > graphviz.MostNodes || len(edges) > graphviz.MostEdges {
		at := max(0, len(g.Added(l.Step))-1)
		if l.figure {
			at = max(0, slices.IndexFunc(edges, func(d *trace.Dependency) bool { return g.Vertices[d.To].Stratum == g.Lit }))
		} else if cycle {
			edges, at = g.Cycle.Dependencies, 0
		}
		from, to := window(len(edges), at, graphWindow)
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

// placeBands shares the height out among the strata that have a node.
func (l *graphLayout) placeBands(g *trace.Graph) {
	byHeight := slices.SortedFunc(slices.Values(l.vertices), func(a, b graphVertex) int { return int(b.Y - a.Y) })
	bottom := l.height
	for i, v := range byHeight {
		top := 0.0
		if i+1 < len(byHeight) {
			if byHeight[i+1].stratum == v.stratum {
				continue
			}
			top = (v.Y + byHeight[i+1].Y) / 2
		}
		if v.stratum > 0 && l.there(g.Bands[v.stratum-1].Step) {
			band := graphBand{Band: g.Bands[v.stratum-1], top: top, bottom: bottom, class: "band"}
			if v.stratum == g.Lit {
				band.class += " lit"
			} else if !l.figure {
				band.class += l.marks(band.Step)
			}
			l.bands = append(l.bands, band)
		}
		bottom = top
	}
}

func (v graphVertex) boxWidth() float64 { return v.width + 22 }

func point(p graphviz.Point) string { return px(p.X) + " " + px(p.Y) }

func (e graphEdge) curve() string {
	var b strings.Builder
	b.WriteString("M" + point(e.path[0]) + "C")
	for _, p := range e.path[1:] {
		b.WriteString(point(p) + " ")
	}
	return b.String()
}

func (e graphEdge) head() string {
	end, before := e.path[len(e.path)-1], e.path[len(e.path)-2]
	sin, cos := math.Sincos(math.Atan2(end.Y-before.Y, end.X-before.X))
	corner := func(ahead, aside float64) string {
		return point(graphviz.Point{X: end.X + ahead*cos - aside*sin, Y: end.Y + ahead*sin + aside*cos})
	}
	return "M" + corner(arrowLength, 0) + "L" + corner(-1, 4.5) + "L" + corner(-1, -4.5) + "z"
}

// middle returns the point half way along.
func (e graphEdge) middle() graphviz.Point {
	curves := len(e.path) / 3
	p := e.path[curves/2*3:]
	if curves%2 == 0 {
		return p[0]
	}
	return graphviz.Point{X: (p[0].X + 3*p[1].X + 3*p[2].X + p[3].X) / 8, Y: (p[0].Y + 3*p[1].Y + 3*p[2].Y + p[3].Y) / 8}
}
