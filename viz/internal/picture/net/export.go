package net

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

// exportedDots is the most tokens that fit side by side in a place.
const exportedDots = 3

// Export adds the net as it is laid out on the page.
func Export(net *trace.Net, b *export.Builder) {
	l := layOut(net, b.Step, scene.PageWidth)
	g := &export.Graph{Direction: "LR"}
	for _, n := range l.nodes {
		g.Add(l.exportNode(n, b))
	}
	for _, place := range slices.Sorted(maps.Keys(l.places)) {
		n := l.places[place]
		name := b.Wrap(net.Places[place], nameClip, export.TextSize)
		// The page gives a name's anchor on its baseline, and a caption needs the middle of its top.
		size, offset := export.Extent(name), n.nameSide.offset
		up := export.TextSize
		if offset.y < 0 {
			up = size.Y - 5
		}
		g.Nodes[n.index].Caption = name
		g.Nodes[n.index].CaptionAt = export.Point{X: n.x + offset.x + (0.5-n.nameSide.before)*size.X, Y: n.y + offset.y - up}
	}
	for _, a := range l.arcs {
		c := a.control()
		start, end := a.from.rim(c), a.to.rim(c).towards(c, export.ArrowLength)
		edge := &export.Edge{
			From: g.Nodes[a.from.index], To: g.Nodes[a.to.index], Arrow: true, Pen: export.Pen{Stroke: export.Muted},
			Route:   []export.Point{start.exported(), c.exported(), c.exported(), end.exported()},
			LabelAt: a.weightAt().exported(),
		}
		if a.fired {
			edge.Pen = export.Pen{Stroke: export.Now, Width: 2}
		}
		if a.weight > 1 {
			edge.Label = b.Small(typeset.Symbol(strconv.Itoa(a.weight)))
		}
		g.Edges = append(g.Edges, edge)
	}
	b.Add(g)
	b.LeftOut(l.otherPlaces, "place", "places")
	b.LeftOut(l.otherTransitions, "transition", "transitions")
}

func (p point) exported() export.Point { return export.Point{X: p.x, Y: p.y} }

func (l *layout) exportNode(n *node, b *export.Builder) *export.Node {
	out := &export.Node{Pen: export.Pen{Stroke: export.Ink, Fill: export.White}, Centre: n.exported(), Radius: placeRadius}
	switch {
	case n.transition != nil:
		out.Lines = b.Symbol(" " + strconv.Itoa(n.transition.Index+1) + " ")
		out.Radius = 0
		out.Fill = export.Faint
		if n.transition == l.Fired {
			out.Stroke, out.Fill = export.Now, export.NowWash
		}
	case !n.place:
		out.Lines = b.Symbol("⊤")
		out.Width = 2
		if n.reached {
			out.Stroke, out.Fill = export.Good, export.GoodWash
		}
	case n.tokens > exportedDots:
		out.Lines = b.Symbol(strconv.Itoa(n.tokens))
	default:
		out.Lines = b.Symbol(strings.Repeat("●", n.tokens))
	}
	return out
}
