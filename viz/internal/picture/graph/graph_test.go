package graph

import (
	"errors"
	"testing"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/graphviz"
	"fixlab/viz/internal/picturetest"
	"fixlab/viz/internal/scene"
)

// kind takes a stand-in for Graphviz, which needs a second to start. The tests of viz use the real one.
func kind(place placer) picturetest.Kind[*trace.Graph] {
	return picturetest.Kind[*trace.Graph]{
		Draw: func(g *trace.Graph, s scene.Scene) templ.Component {
			return picture(layOut(g, s, place, roomFor(g, s)))
		},
		Export: func(g *trace.Graph, b *export.Builder) { layOut(g, b.Scene, place, export.MaxWidth).export(b) },
	}
}

// inColumn puts each node above the one before, with straight edges.
func inColumn(nodes []graphviz.Node, edges []graphviz.Edge) (*graphviz.Layout, error) {
	l := &graphviz.Layout{Width: 100, Height: 50 * float64(len(nodes))}
	for i := range nodes {
		l.Centres = append(l.Centres, graphviz.Point{X: 50, Y: l.Height - 50*float64(i)})
	}
	for _, e := range edges {
		from, to := l.Centres[e.From], l.Centres[e.To]
		l.Paths = append(l.Paths, []graphviz.Point{from, from, from, to})
	}
	return l, nil
}

// chain returns a graph in which each predicate negates the one before, and its edges as changes.
func chain(length int) (g *trace.Graph, edges []any) {
	g = &trace.Graph{}
	for i := range length {
		g.Vertices = append(g.Vertices, &trace.Vertex{Label: trace.Say("p@", i), Stratum: i + 1})
		g.Bands = append(g.Bands, &trace.Band{Stratum: i + 1})
		if i > 0 {
			g.Dependencies = append(g.Dependencies, &trace.Dependency{From: i - 1, To: i, Negative: true})
			edges = append(edges, g.Dependencies[i-1])
		}
	}
	return g, edges
}

func TestEdgesAndBandsComeAtTheirSteps(t *testing.T) {
	g, edges := chain(3)
	s := picturetest.Scene(g, append(edges, g.Bands[0])...)
	early, late := kind(inColumn).At(t, s, 1), kind(inColumn).At(t, s, 3)
	picturetest.Has(t, early.Page, "p1 depends on p0, negatively", "negative current")
	picturetest.Lacks(t, early.Page+early.DOT, "p2 depends", "n1 -> n2", "stratum")
	picturetest.Has(t, late.Page, "p2 depends on p1", "stratum 1")
	picturetest.Has(t, late.DOT, "n1 -> n2", "stratum 1")
}

func TestALargeGraphShowsTheStepsEdgeOrItsCycle(t *testing.T) {
	g, edges := chain(100)
	g.Cycle = &trace.Cycle{Dependencies: g.Dependencies[:2]}
	s := picturetest.Scene(g, append(edges, g.Cycle)...)
	picturetest.Has(t, kind(inColumn).At(t, s, 70).Page, "p70 depends on p69", "79 predicates and 79 edges are left out")
	picturetest.Has(t, kind(inColumn).At(t, s, 100).Page, "p1 depends on p0", "vertex cyclic", "97 predicates")
}

func TestAFailureOfGraphvizIsReported(t *testing.T) {
	g, _ := chain(2)
	fail := func([]graphviz.Node, []graphviz.Edge) (*graphviz.Layout, error) { return nil, errors.New("no memory") }
	out := kind(fail).Figure(t, g)
	picturetest.Has(t, out.Page, "Graphviz could not lay")
	picturetest.Has(t, out.SVG, "Graphviz could not lay")
}

func TestAStackFitsItsRoomWithEachNodeAboveWhatItNeeds(t *testing.T) {
	const room = 210
	nodes := []graphviz.Node{{Width: 130, Band: 2}, {Width: 90, Band: 1}, {Width: 90, Band: 1}, {Width: 60, Band: 1}}
	edges := []graphviz.Edge{{From: 1, To: 0}, {From: 2, To: 0}, {From: 3, To: 0}, {From: 2, To: 1}, {From: 3, To: 1}, {From: 3, To: 2}, {From: 1, To: 1}}
	l := stack(nodes, edges, room)
	for i, e := range edges {
		if e.From != e.To && l.Centres[e.To].Y >= l.Centres[e.From].Y {
			t.Errorf("the edge %v points down", e)
		}
		for _, p := range l.Paths[i] {
			if p.X > l.Width || l.Width > room {
				t.Errorf("the edge %v reaches %g, of %g", e, p.X, l.Width)
			}
		}
	}
}
