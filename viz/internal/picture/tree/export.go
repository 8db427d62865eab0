package tree

import (
	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/typeset"
)

// Export adds the tree from its root, which is more of it than the page shows.
func Export(t *trace.Tree, b *export.Builder) {
	parent := func(n *trace.Node) *trace.Node { return n.Parent }
	export.AddTree(b, trace.Until(t.Nodes, b.Step), parent, func(n *trace.Node) (export.Node, []export.Line) {
		look := n.Look()
		box := export.Node{Pen: export.EndPen(n.End)}
		goal := typeset.Join(", ", look.Goal...)
		if look.Earlier > 0 {
			goal = trace.Join(trace.Say("@ more …, ", look.Earlier), goal)
		}
		switch {
		case n.End == trace.Succeeded:
			goal = typeset.Symbol("□")
			box.Caption = export.Tinted(export.Good, b.Wrap(look.Entry, export.NodeWrap, export.TextSize))
		case n.End == trace.Failed:
			goal = typeset.Symbol("fail")
		case look.More > 0:
			goal = trace.Join(goal, trace.Say(", … @ more", look.More))
		}
		if n.Repeats != nil {
			box.Caption = b.Small(trace.Say("↺ as @ above", typeset.Plural(int(n.Depth-n.Repeats.Depth), "level", "levels")))
		}
		if n.Step == b.Step && n.End == trace.Open {
			box.Stroke, box.Fill = export.Now, export.NowWash
		}
		box.Lines = b.Wrap(goal, export.NodeWrap, export.TextSize)
		return box, b.Small(typeset.Join(": ", look.Rule, look.Unifier))
	})
}
