package transitions

import (
	"cmp"
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/typeset"
)

const exportedGoals = 50

// Export adds the computation that the step is about as a table, and then the tree of them all.
func Export(t *trace.Transitions, b *export.Builder) {
	last, ending := subject(t, b.Scene)
	exportComputation(t, b, last, ending)
	exportTree(t, b, last.Branch)
}

func exportComputation(t *trace.Transitions, b *export.Builder, last *trace.Configuration, ending *trace.Ending) {
	var path []*trace.Configuration
	for c := last; c != nil && len(path) < exportedGoals; c = c.Parent {
		path = append(path, c)
	}
	slices.Reverse(path)
	out := &export.Table{Heads: b.Heads("Rules", "Goal", "con")}
	for _, d := range t.Program {
		out.Caption = append(out.Caption, b.Lines(d)...)
	}
	b.Room -= len(out.Caption)
	b.AddTable(out, len(path), func(i int) export.Row {
		look := path[i].Look()
		goal := b.Lines(typeset.Join("", look.To.Before, look.To.Mark, look.To.After))
		for _, reason := range look.Refused {
			goal = append(goal, export.Tinted(export.Bad, b.Small(trace.Join(typeset.Symbol("✗ "), reason)))...)
		}
		return export.Row{b.Small(look.Rules), goal, b.Lines(path[i].Con())}
	})
	if ending != nil {
		s := endStatus(ending, export.MaxText)
		out.Rows = append(out.Rows, export.Row{nil, b.Lines(typeset.Join(" ", typeset.Symbol(s.sign), s.words))})
	}
	b.LeftOut(t.More, "declaration", "declarations")
	b.LeftOut(path[0].Depth, "earlier goal of the computation", "earlier goals of the computation")
}

func exportTree(t *trace.Transitions, b *export.Builder, selected *trace.Branch) {
	parent := func(of *trace.Branch) *trace.Branch { return of.Parent }
	export.AddTree(b, trace.Until(t.Branches, b.Step), parent, func(of *trace.Branch) (export.Node, []export.Line) {
		now := branchAt(of, b.Step)
		s := now.status(export.MaxText)
		box := export.Node{Pen: export.EndPen(s.end)}
		if moves := len(now.goals) - 1; moves > 0 {
			box.Lines = b.Small(trace.Say("after @", typeset.Plural(moves, "move", "moves")))
		}
		words := typeset.Join(" ", typeset.Symbol(cmp.Or(s.sign, "•")), s.words)
		box.Lines = append(box.Lines, b.Wrap(words, export.NodeWrap, export.TextSize)...)
		if of == selected {
			box.Width = 2
		}
		return box, b.Small(now.goals[0].Choice)
	})
}
