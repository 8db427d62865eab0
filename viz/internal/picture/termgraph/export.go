package termgraph

import (
	"fixlab/core/trace"
	"fixlab/viz/internal/export"
)

// Export adds the graph as it is laid out on the page.
func Export(g *trace.TermGraph, b *export.Builder) {
	l, out := layOut(g), &export.Graph{}
	b.Add(out)
	for _, n := range l.nodes {
		box := out.Add(&export.Node{
			Pen: export.PlainBox, Lines: []export.Line{export.LineOf(n.label)},
			Centre: export.Point{X: l.middle(), Y: n.y}, Outline: export.Point{X: l.right - l.left, Y: boxHeight},
		})
		if n.Names != nil {
			names := export.LineOf(n.names)
			box.Caption = []export.Line{names}
			box.CaptionAt = export.Point{X: l.left - margin - names.Width/2, Y: n.y - export.Extent(box.Caption).Y/2}
		}
	}
	for _, e := range l.edges {
		arrow := &export.Edge{From: out.Nodes[e.from], To: out.Nodes[e.to], Arrow: true, Pen: export.Pen{Stroke: export.Muted}}
		for _, p := range e.route {
			arrow.Route = append(arrow.Route, export.Point{X: p.x, Y: p.y})
		}
		if e.straight {
			arrow.Route = nil
		}
		arrow.Label, arrow.LabelAt = b.Symbol(e.number), export.Point{X: e.numberAt().x, Y: e.numberAt().y}
		out.Edges = append(out.Edges, arrow)
	}
	b.LeftOut(l.otherNodes, "node", "nodes")
	b.LeftOut(l.otherEdges, "edge", "edges")
}
