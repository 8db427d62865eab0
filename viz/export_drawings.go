package viz

import (
	"maps"
	"slices"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
)

// These pictures keep the layout that they have on the page.
func init() {
	exports((*exporter).diagram)
	exports((*exporter).lattice)
	exports((*exporter).net)
	exports((*exporter).plot)
}

var plainBox = export.Pen{Stroke: export.Muted, Fill: export.White}

var standingColours = map[string]export.Colour{
	"unchecked": export.Muted, "untested": export.Muted, "holds": export.Good, "so-far": export.Accent, "in-part": export.Accent, "differs": export.Bad,
}

func (e *exporter) diagram(d *trace.Diagram) {
	l, g, nodes := layOutDiagram(d, e.Scene), &export.Graph{}, map[*trace.Box]*export.Node{}
	for _, b := range d.Boxes {
		x, y := centre(b)
		nodes[b] = g.Add(&export.Node{Pen: plainBox, Lines: append(e.lines(b.Name), e.small(trace.Say(b.About))...), Centre: export.Point{X: x, Y: y}})
	}
	claims := &export.Table{Heads: cells{e.lines(trace.Say("Theorem")), e.lines(trace.Say("Statement")), e.lines(trace.Say("On this program"))}}
	for _, claim := range l.edges {
		class, _, words := claim.standing()
		colour := standingColours[class]
		name := claim.label()
		brief, _, _ := strings.Cut(words, ",") // there is little room between two boxes
		g.Edges = append(g.Edges, &export.Edge{
			From: nodes[claim.From], To: nodes[claim.To], Arrow: claim.Map != nil, Pen: export.Pen{Stroke: colour, Dashed: colour == export.Muted},
			Label:   append([]export.Line{lineOf(name)}, tinted(colour, e.wrapped(trace.Say(brief), 8, smallSize)...)...),
			LabelAt: export.Point{X: (claim.x1 + claim.x2) / 2, Y: (claim.y1 + claim.y2) / 2},
		})
		claims.Rows = append(claims.Rows, cells{e.lines(trace.Say(claim.Name)), e.lines(claim.Statement), tinted(colour, e.lines(trace.Say(words+claim.reason()))...)})
		if claim.reason() != "" {
			g.Notes = append(g.Notes, e.wrapped(trace.Say(claim.Name+" · "+words+claim.reason()), 100, smallSize)...)
		}
	}
	e.Blocks = append(e.Blocks, g, claims)
}

func (e *exporter) lattice(lattice *trace.Lattice) {
	g, nodes := &export.Graph{Direction: "BT"}, map[*trace.Element]*export.Node{}
	for i, level := range lattice.Levels {
		x := 0.0
		for _, element := range level {
			n := g.Add(&export.Node{Pen: plainBox, Lines: []export.Line{e.line(element.Label, exportWrap, export.TextSize)}})
			if element.Shaded {
				n.Pen = export.Pen{Stroke: export.Good, Fill: export.GoodWash, Width: 2}
			}
			n.Dashed = element.Ringed
			if n.Dashed {
				n.Stroke = export.Bad
			}
			nodes[element], n.Centre, x = n, export.Point{X: x + n.Size().X/2, Y: -60 * float64(i)}, x+n.Size().X+12
		}
		for _, element := range level {
			nodes[element].Centre.X -= x / 2
			for _, below := range element.Covers {
				g.Edges = append(g.Edges, &export.Edge{From: nodes[below], To: nodes[element], Pen: export.Pen{Stroke: export.Muted}})
			}
		}
	}
	e.Blocks = append(e.Blocks, g)
	e.note(lattice.Note)
}

func (e *exporter) net(net *trace.Net) {
	l, g := layOutNet(net, e.Scene), &export.Graph{Direction: "LR"}
	at := func(p netPoint) export.Point { return export.Point{X: p.x, Y: p.y} }
	for _, n := range l.nodes {
		node := g.Add(&export.Node{Pen: export.Pen{Stroke: export.Ink, Fill: export.White}, Centre: at(n.netPoint), Radius: placeRim})
		switch {
		case n.transition != nil:
			node.Radius, node.Lines = 0, e.lines(symbol(" "+itoa(n.transition.Index+1)+" "))
			node.Fill = export.Faint
			if n.transition == l.Fired {
				node.Stroke, node.Fill = export.Now, export.NowWash
			}
		case !n.place:
			node.Lines, node.Width = e.lines(symbol("⊤")), 2
			if n.reached {
				node.Stroke, node.Fill = export.Good, export.GoodWash
			}
		case n.tokens > 3:
			node.Lines = e.lines(symbol(itoa(n.tokens)))
		default:
			node.Lines = e.lines(symbol("●●●"[:n.tokens*len("●")]))
		}
	}
	for _, place := range slices.Sorted(maps.Keys(l.places)) {
		n := l.places[place]
		name := e.wrapped(net.Places[place], placeClip, export.TextSize)
		size, above := export.Extent(name), export.TextSize
		if n.nameAt.y < 0 {
			above = size.Y - 5
		}
		aside := map[string]float64{"start": 0.5, "end": -0.5}[n.anchor] * size.X
		g.Nodes[n.index].Beside, g.Nodes[n.index].BesideAt = name, export.Point{X: n.x + n.nameAt.x + aside, Y: n.y + n.nameAt.y - above}
	}
	for _, a := range l.arcs {
		c := at(a.control())
		edge := &export.Edge{
			From: g.Nodes[a.from.index], To: g.Nodes[a.to.index], Arrow: true, Pen: export.Pen{Stroke: export.Muted}, LabelAt: at(a.weightAt()),
			Route: []export.Point{at(a.from.rim(a.control())), c, c, at(a.to.rim(a.control()).towards(a.control(), export.ArrowLength))},
		}
		if a.fired {
			edge.Pen = export.Pen{Stroke: export.Now, Width: 2}
		}
		if a.weight > 1 {
			edge.Label = e.small(symbol(itoa(a.weight)))
		}
		g.Edges = append(g.Edges, edge)
	}
	e.Blocks = append(e.Blocks, g)
	e.leftOut(l.otherPlaces, "place", "places")
	e.leftOut(l.otherTransitions, "transition", "transitions")
}

func (e *exporter) plot(p *trace.Plot) {
	l, c := layOutPlot(p, e.Scene), &export.Canvas{}
	at := func(p trace.Point) export.Point { return export.Point{X: l.x(p.X), Y: l.y(p.Y)} }
	draw := func(pen export.Pen, curves [][]trace.Point) {
		placed := make([][]export.Point, len(curves))
		for i, curve := range curves {
			for _, p := range curve {
				placed[i] = append(placed[i], at(p))
			}
		}
		c.Draw(pen, placed...)
	}
	// A hairline of the same colour closes the seams that some viewers leave between areas.
	draw(export.Pen{Fill: export.AccentWash, Stroke: export.AccentWash, Width: 0.4}, p.Areas)
	draw(export.Pen{Stroke: export.Faint, Width: 0.6}, l.rules(false))
	draw(export.Pen{Stroke: export.Muted, Width: 0.6}, l.rules(true))
	draw(export.Pen{Stroke: export.White, Width: 3.5}, l.edges(false))
	draw(export.Pen{Stroke: export.Accent, Width: 1.5, Dashed: true}, l.edges(false))
	draw(export.Pen{Stroke: export.Accent, Width: map[bool]float64{true: 4, false: 2}[p.Kind == trace.Lines]}, l.edges(true))
	draw(export.Pen{Fill: export.Accent}, l.arrows())
	for _, d := range p.Dots {
		pen := export.Pen{Fill: export.Accent}
		if !d.Closed && p.Kind == trace.Grid {
			pen.Fill = export.Muted
		} else if !d.Closed {
			pen = export.Pen{Stroke: export.Accent, Fill: export.White, Width: 1.6}
		}
		c.Circle(pen, at(d.Point), l.radius(d))
	}
	if p.Mark != nil {
		c.Circle(export.Pen{Stroke: export.Now, Width: 2}, at(*p.Mark), 8)
	}
	for _, text := range l.labels {
		c.Labels = append(c.Labels, export.Label{Line: lineOf(text.label), At: export.Point{X: text.x, Y: text.y}, Before: 0.5, Turned: text.turned})
	}
	e.Blocks = append(e.Blocks, c)
	e.note(p.Note)
}
