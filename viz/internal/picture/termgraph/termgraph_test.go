package termgraph

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.TermGraph]{Draw: Draw, Export: Export}

func TestEachEdgeGoesFromItsNodeToItsTarget(t *testing.T) {
	g := &trace.TermGraph{More: 5, Nodes: []trace.TermNode{
		{Names: trace.Say("T"), Label: trace.Say("fork<"), Next: []int{1, 0, 1}},
		{Label: trace.Say("leaf"), Next: []int{0, 2}},
	}}
	l := layOut(g)
	for _, e := range l.edges {
		start, end := e.route[0].y-l.nodes[e.from].y, e.route[3].y-l.nodes[e.to].y
		if max(start, -start, end, -end) > boxHeight/2+arrowLength || e.numberAt().x > l.width {
			t.Errorf("the edge from %d to %d has the route %v", e.from, e.to, e.route)
		}
	}
	if len(l.edges) != 4 {
		t.Errorf("there are %d edges", len(l.edges))
	}
	out := kind.Figure(t, g)
	picturetest.Has(t, out.Page, "fork&lt;", "Node 2 is leaf, to node 1", "5 nodes and 1 edge are left out")
	picturetest.Has(t, out.SVG, "fork&lt;", ">T<", "Left out: 5 nodes")
	picturetest.Has(t, out.DOT, "leaf")
}
