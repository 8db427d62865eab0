package tree

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

const (
	// sheetWidth is the width that an exported tree is laid out in: a sheet turned on its side.
	sheetWidth = 1400.0
	// exportScale takes the page's lengths to those of a file, whose letters are smaller but may be of a wider font.
	exportScale = export.TextSize * export.FontSlack / goalSize
)

// An exporter turns a layout into a graph.
type exporter struct {
	export.Graph
	boxes map[*node]*export.Node
}

// Export adds the tree from its root, with the reader's folds. Up to wholeNodes nodes, that is all of it.
func Export(t *trace.Tree, b *export.Builder) {
	l := &layout{Scene: b.Scene, tree: t, folds: parseFolds(t, b.Folds)}
	l.layOut(l.chooseForExport(), sheetWidth)
	e := &exporter{boxes: map[*node]*export.Node{}}
	for _, n := range l.nodes {
		b.Pace()
		if n.framed {
			e.addFrame(n)
		}
		if !n.closedFrame() {
			e.addNode(n)
		}
	}
	for _, n := range l.nodes {
		if e.boxes[n] != nil && e.boxes[n.cause] != nil {
			e.addTie(n)
		}
	}
	b.Add(&e.Graph)
	if l.windowed {
		b.LeftOut(len(trace.Until(t.Nodes, b.Step))-len(l.nodes), "node", "nodes")
	}
}

func exported(p point) export.Point { return export.Point{X: p.x * exportScale, Y: p.y * exportScale} }

func (c curve) exported() (route []export.Point) {
	for _, p := range c {
		route = append(route, exported(p))
	}
	return route
}

func exportedLine(l svg.Label, colour export.Colour) export.Line {
	line := export.LineOf(svg.Measure(l.Pieces, l.Size*export.TextSize/goalSize))
	line.Colour = colour
	return line
}

func (e *exporter) addFrame(root *node) {
	opener := root.above
	size := point{opener.frame.outerWidth(), opener.frame.outerHeight()}
	top := opener.y + opener.frameTop()
	e.Shapes = append(e.Shapes, export.Shape{
		Pen: export.Pen{Stroke: export.Muted, Dashed: true}, Centre: exported(point{opener.x, top + size.y/2}), Size: exported(size), Radius: 9,
	})
	title := export.Label{Line: exportedLine(root.rule, export.Muted), At: exported(point{opener.x - size.x/2 + framePadding, top + 19})}
	if root.folded {
		title.At, title.Before = exported(point{opener.x, top + 19}), 0.5
		e.Draw(export.Pen{Stroke: export.Muted}, root.edge().exported())
	}
	e.Labels = append(e.Labels, title)
}

var noteColours = map[string]export.Colour{"answer": export.Good, "warning": export.Now, "remark": export.Ink, "link": export.Muted}

func (e *exporter) addNode(n *node) {
	box := &export.Node{
		Pen:       n.pen(),
		Centre:    exported(point{n.x, n.y + n.boxHeight()/2}),
		Outline:   exported(point{n.boxWidth, n.boxHeight()}),
		CaptionAt: exported(point{n.x, n.y + n.boxHeight() + 2}),
	}
	for _, l := range n.goalLines {
		text := exportedLine(l.Label, export.Ink)
		text.Struck = n.Role == trace.Pruned
		box.Lines = append(box.Lines, text)
	}
	for i, l := range n.noteLines {
		if !n.noteOf[i].blank {
			box.Caption = append(box.Caption, exportedLine(l.Label, noteColours[n.noteOf[i].class]))
		}
	}
	if n.framed {
		box.Group = typeset.String(typeset.Join(" ", n.Look().Rule, trace.Say("(step @)", n.Step)), noteLetters)
	} else if n.above != nil {
		box.Group = e.boxes[n.above].Group
	}
	e.boxes[n] = e.Add(box)
	if n.above == nil {
		return
	}
	e.Edges = append(e.Edges, &export.Edge{
		From: e.boxes[n.above], To: box, Pen: export.Pen{Stroke: export.Muted, Dashed: n.dashed() || n.framed},
		Route: n.edge().exported(), Label: n.exportedLabel(), LabelAt: exported(point{n.x, n.y - n.headHeight()/2 - 1}),
	})
}

func (n *node) pen() export.Pen {
	pen := export.EndPen(n.End)
	switch {
	case n.Role == trace.Pruned:
		pen.Dashed = true
	case n.Role == trace.Raised:
		pen.Width = 2.4
	case n.current && n.End == trace.Open:
		pen.Stroke, pen.Fill = export.Now, export.NowWash
	case n.warned:
		pen.Stroke, pen.Width = export.Now, 2
	}
	return pen
}

func (n *node) exportedLabel() (lines []export.Line) {
	if n.skipped() > 0 {
		lines = append(lines, exportedLine(svg.NewLabel(trace.Say("⋮ steps left out"), noteLetters, noteSize), export.Muted))
	}
	label := slices.Clone(n.unifierLines)
	switch {
	case n.ruleWidth() == 0:
	case label == nil:
		label = []line{{Label: n.rule}}
	default:
		label[0].Pieces = slices.Concat(n.rule.Pieces, []trace.Piece{{Kind: trace.Symbol, Text: ": "}}, label[0].Pieces)
	}
	for _, l := range label {
		lines = append(lines, exportedLine(l.Label, export.Muted))
	}
	return lines
}

func (e *exporter) addTie(n *node) {
	if tie := n.tie(); tie != nil {
		e.Edges = append(e.Edges, &export.Edge{
			From: e.boxes[n.cause], To: e.boxes[n], Pen: export.Pen{Stroke: export.Bad, Dashed: true}, Route: tie.exported(), Aside: true,
		})
	}
}
