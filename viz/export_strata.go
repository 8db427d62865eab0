package viz

import (
	"slices"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
)

func init() {
	exports((*exporter).strata)
	exports((*exporter).dependencies)
}

// strata adds a table for each stratum of each context, the program's own first.
func (e *exporter) strata(p *trace.Strata) {
	contexts, missing := trace.Until(p.Hypotheses, e.Step), 0
	for i, h := range contexts {
		if i > 0 && !e.fits(4) {
			e.leftOut(len(contexts)-i, "later context", "later contexts")
			break
		}
		if i > 0 {
			e.Blocks = append(e.Blocks, &export.Table{Caption: tinted(export.Accent, e.lines(h.Label)...)})
		}
		for _, layer := range h.Layers {
			if layer.Step <= e.Step && e.fits(2) {
				e.iterates(&layer.Table, e.lines(joined(", ", h.Name, trace.Say("stratum @", layer.Stratum))))
			} else if layer.Step <= e.Step {
				missing++
			}
		}
		var lost []trace.Text
		for _, loss := range trace.Until(h.Losses, e.Step) {
			lost = append(lost, loss.Facts...)
		}
		if lost != nil {
			e.items([]trace.Item{{Label: trace.Say("No longer holds:"), Lines: lost}})
		}
	}
	e.leftOut(missing, "later stratum", "later strata")
	e.note(trace.Say("Each column shows what that iterate adds."))
	if len(contexts) > 1 {
		e.note(trace.Say("Under an assumption, + marks what is new, and predicates that it cannot change are left out."))
	}
}

func (e *exporter) dependencies(graph *trace.Graph) {
	l, g := layOutGraph(graph, e.Scene), &export.Graph{Direction: "BT"}
	if l.failed {
		e.note(trace.Say("Left out: the graph, which Graphviz could not lay out."))
		e.Blocks = append(e.Blocks, g)
		return
	}
	groups := map[int]string{}
	for _, b := range l.bands {
		groups[b.Stratum] = "stratum " + itoa(b.Stratum)
		pen, name := export.Pen{Stroke: export.Faint}, e.small(trace.Say(groups[b.Stratum]))[0]
		if b.Stratum == graph.Lit {
			pen.Fill = export.NowWash
		}
		left := map[bool]float64{true: -bandLabel}[l.figure]
		g.Shapes = append(g.Shapes, export.Shape{
			Pen: pen, Radius: 8,
			Centre: export.Point{X: (left + l.width) / 2, Y: (b.top + b.bottom) / 2}, Size: export.Point{X: l.width - left, Y: b.bottom - b.top - 4},
		})
		g.Labels = append(g.Labels, export.Label{Line: name, At: export.Point{X: left + 10, Y: b.top + 20}})
	}
	members, _ := l.part(graph, graph.Cycle != nil && l.there(graph.Cycle.Step))
	for i, v := range l.vertices {
		n := g.Add(&export.Node{Pen: plainBox, Centre: export.Point(v.Point), Group: groups[v.stratum]})
		n.Lines = e.wrapped(graph.Vertices[members[i]].Label, vertexClip, export.TextSize)
		if v.class != "" {
			n.Stroke, n.Fill = export.Bad, export.BadWash
		}
	}
	for _, d := range l.edges {
		edge := &export.Edge{
			From: g.Nodes[slices.Index(members, d.From)], To: g.Nodes[slices.Index(members, d.To)],
			Arrow: true, Pen: export.Pen{Stroke: export.Muted, Dashed: d.InQuery}, LabelAt: export.Point(d.middle()),
		}
		for _, p := range d.path {
			edge.Route = append(edge.Route, export.Point(p))
		}
		if d.Negative {
			edge.Label = e.lines(symbol("¬"))
		}
		if strings.Contains(d.class, "cyclic") {
			edge.Stroke, edge.Width = export.Bad, 2
		}
		g.Edges = append(g.Edges, edge)
	}
	e.Blocks = append(e.Blocks, g)
	e.note(trace.Say("An arrow leads to a predicate from one that it needs, or negates (¬). The query adds the dashed ones."))
	e.leftOut(l.otherVertices, "predicate", "predicates")
	e.leftOut(l.otherEdges, "edge", "edges")
}
