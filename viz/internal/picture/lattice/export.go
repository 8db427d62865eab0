package lattice

import (
	"fixlab/core/trace"
	"fixlab/viz/internal/export"
)

// Export adds the Hasse diagram as a graph, with longer labels than the page has room for.
func Export(lattice *trace.Lattice, b *export.Builder) {
	const gap, levelHeight = 12, 60
	g := &export.Graph{Direction: "BT"}
	nodes := map[*trace.Element]*export.Node{}
	for i, level := range lattice.Levels {
		width := 0.0
		for _, e := range level {
			n := g.Add(&export.Node{Pen: export.PlainBox, Lines: []export.Line{b.Line(e.Label, export.WrapAt, export.TextSize)}})
			if e.Shaded {
				n.Pen = export.Pen{Stroke: export.Good, Fill: export.GoodWash, Width: 2}
			}
			if e.Ringed {
				n.Stroke, n.Dashed = export.Bad, true
			}
			n.Centre = export.Point{X: width + n.Size().X/2, Y: -levelHeight * float64(i)}
			width = width + n.Size().X + gap
			nodes[e] = n
		}
		for _, e := range level {
			nodes[e].Centre.X -= width / 2
			for _, below := range e.Covers {
				g.Edges = append(g.Edges, &export.Edge{From: nodes[below], To: nodes[e], Pen: export.Pen{Stroke: export.Muted}})
			}
		}
	}
	b.Add(g)
	b.Note(lattice.Note)
}
