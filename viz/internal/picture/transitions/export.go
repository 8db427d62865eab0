package transitions

import (
	"cmp"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/typeset"
)

// Export adds the computation that the step is about as a table, and then the tree of them all.
// The whole goals and the derivation are there if they are open on the page.
func Export(t *trace.Transitions, b *export.Builder) {
	last, ending := subject(t, b.Scene)
	rows := rowsFrom(b.Scene, last.Depth+1-wholeGoals, last)
	exportComputation(t, b, rows, ending)
	if isOpen(b.Scene, foldDerivation) {
		exportDerivation(b, rows[len(rows)-1].Transition)
	}
	exportTree(t, b, last.Branch)
}

func exportMove(b *export.Builder, r row) export.Row {
	var rule, lines []export.Line
	goal := typeset.Join("", r.To.Before, r.To.Mark, r.To.After)
	if w := r.Rewrite; w == nil {
		rule, lines = b.Small(r.Rules), b.Lines(goal)
	} else {
		rule, lines = b.Small(w.Rule), rewriteLines(b, w)
		if isOpen(b.Scene, foldGoals) {
			lines = append(lines, export.Tinted(export.Muted, b.Lines(trace.Join(trace.Say("goal: "), goal)))...)
		}
	}
	if r.Limit != nil {
		lines = append(lines, b.Lines(trace.Join(typeset.Symbol("↺ "), trace.Say("limit "), r.Limit))...)
	}
	for _, reason := range r.Refused {
		lines = append(lines, export.Tinted(export.Bad, b.Lines(trace.Join(typeset.Symbol("✗ "), reason)))...)
	}
	if r.sameCon {
		return export.Row{rule, lines, nil}
	}
	return export.Row{rule, lines, b.Wrap(r.Con(), export.WrapAt/2, export.TextSize)}
}

func rewriteLines(b *export.Builder, w *trace.Rewrite) (lines []export.Line) {
	if w.Kept != nil {
		lines = export.Tinted(export.Muted, b.Lines(trace.Join(trace.Say("Disjunction keeps "), w.Kept)))
	}
	lines = append(lines, b.Lines(w.Redex)...)
	sign := "⟶ "
	for _, side := range w.Sides {
		lines = append(lines, b.Lines(trace.Join(typeset.Symbol(sign), side))...)
		sign = "∨ "
	}
	if w.More > 0 {
		lines = append(lines, b.Small(trace.Say("and @", typeset.Plural(w.More, "more side", "more sides")))...)
	}
	return lines
}

func exportDerivation(b *export.Builder, t trace.Transition) {
	if len(t.Tower) == 0 {
		return
	}
	b.AddTable(&export.Table{Caption: b.Lines(t.Rules)}, len(t.Tower), func(i int) export.Row {
		return export.Row{b.Small(t.Tower[i].Rule), b.Lines(t.Tower[i].Conclusion)}
	})
	b.LeftOut(t.Below, "rule of the derivation", "rules of the derivation")
}

func exportComputation(t *trace.Transitions, b *export.Builder, rows []row, ending *trace.Ending) {
	out := &export.Table{Heads: b.Heads("Rule", "Move", "con")}
	for _, d := range t.Program {
		out.Caption = append(out.Caption, b.Lines(d)...)
	}
	b.Room -= len(out.Caption)
	b.AddTable(out, len(rows), func(i int) export.Row { return exportMove(b, rows[i]) })
	if ending != nil {
		s := endStatus(ending, export.MaxText)
		out.Rows = append(out.Rows, export.Row{nil, b.Lines(typeset.Join(" ", typeset.Symbol(s.sign), s.words))})
	}
	b.LeftOut(t.More, "declaration", "declarations")
	b.LeftOut(rows[0].Depth, "earlier goal of the computation", "earlier goals of the computation")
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
