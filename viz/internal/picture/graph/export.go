package graph

import (
	"strconv"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/graphviz"
)

// Export adds the graph as Graphviz lays it out.
func Export(g *trace.Graph, b *export.Builder) {
	layOut(g, b.Scene, graphviz.LayOut, export.MaxWidth).export(b)
}

func (l *layout) export(b *export.Builder) {
	g := &export.Graph{Direction: "BT"}
	b.Add(g)
	if l.failed {
		b.Note(trace.Say("Left out: the graph, which Graphviz could not lay out."))
		return
	}
	names := map[int]string{}
	for _, shown := range l.bands {
		names[shown.Stratum] = "stratum " + strconv.Itoa(shown.Stratum)
		l.exportBand(shown, b.Small(trace.Say(names[shown.Stratum]))[0], g)
	}
	for _, v := range l.vertices {
		n := g.Add(&export.Node{Pen: export.PlainBox, Centre: export.Point(v.Point), Group: names[v.Stratum]})
		n.Lines = b.Wrap(v.Label, vertexClip, export.TextSize)
		if v.cyclic {
			n.Stroke, n.Fill = export.Bad, export.BadWash
		}
	}
	for _, e := range l.edges {
		out := &export.Edge{From: g.Nodes[e.ends.From], To: g.Nodes[e.ends.To], Arrow: true, Pen: export.Pen{Stroke: export.Muted, Dashed: e.InQuery}}
		out.LabelAt.X, out.LabelAt.Y = e.middle()
		for _, p := range e.path {
			out.Route = append(out.Route, export.Point(p))
		}
		if e.Negative {
			out.Label = b.Symbol("¬")
		}
		if e.cyclic {
			out.Stroke, out.Width = export.Bad, 2
		}
		g.Edges = append(g.Edges, out)
	}
	b.Note(trace.Say("An arrow leads to a predicate from one that it needs, or negates (¬). The query adds the dashed ones."))
	b.LeftOut(l.otherVertices, "predicate", "predicates")
	b.LeftOut(l.otherEdges, "edge", "edges")
}

func (l *layout) exportBand(b band, name export.Line, g *export.Graph) {
	pen := export.Pen{Stroke: export.Faint}
	if b.Stratum == l.graph.Lit {
		pen.Fill = export.NowWash
	}
	left := 0.0
	if l.figure { // its layout has no room for names
		left = -bandName
	}
	g.Shapes = append(g.Shapes, export.Shape{
		Pen: pen, Radius: 8,
		Centre: export.Point{X: (left + l.width) / 2, Y: (b.top + b.bottom) / 2},
		Size:   export.Point{X: l.width - left, Y: b.bottom - b.top - 4},
	})
	g.Labels = append(g.Labels, export.Label{Line: name, At: export.Point{X: left + 10, Y: b.top + 20}})
}
