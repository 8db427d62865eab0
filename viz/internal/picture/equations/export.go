package equations

import (
	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

var endColours = [...]export.Colour{trace.Succeeded: export.Good, trace.Failed: export.Bad}

// Export adds a table of the latest sets, and then the two terms as one tree below the sign =.
func Export(e *trace.Equations, b *export.Builder) {
	all := trace.Until(e.Sets, b.Step)
	sets := scene.Last(all, export.MaxRows)
	var rows []export.Row
	for _, set := range sets {
		if set.Heading != nil {
			rows = append(rows, export.Row{nil, b.Small(set.Heading)})
		}
		rows = append(rows, export.Row{b.Lines(set.Rule), export.Tinted(endColours[set.End], b.Lines(spelt(set)))})
	}
	b.AddTable(&export.Table{Heads: b.Heads("Rule", "Equations")}, len(rows), func(i int) export.Row { return rows[i] })
	b.LeftOut(len(all)-len(sets), "earlier set", "earlier sets")
	trees := latestTrees(all)
	if trees == nil {
		return
	}
	equation := &trace.TermTree{Label: typeset.Symbol("="), Arguments: trees, Inner: trees[0].Inner}
	parent := func(n *node) *node { return n.parent }
	export.AddTree(b, flatten(equation), parent, func(n *node) (export.Node, []export.Line) {
		box := export.Node{Pen: export.PlainBox, Lines: b.Lines(n.Label)}
		if n.Marked {
			box.Pen = export.Pen{Stroke: export.Now, Fill: export.NowWash, Width: 2}
		}
		return box, b.Small(n.Replaces)
	})
}
