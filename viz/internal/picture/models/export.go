package models

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

const exportedCells = 24 // of a line

// Export adds a table with a row for each model.
func Export(m *trace.Models, b *export.Builder) {
	var chain []trace.Text
	depths := trace.Until(m.Depths, b.Step)
	for _, d := range scene.Last(depths, shownDepths) {
		if d.Distance != nil && chain != nil {
			chain = append(chain, trace.Say("(d = @)", d.Distance))
		}
		chain = append(chain, d.Name)
	}
	out := &export.Table{
		Caption: b.Lines(trace.Join(trace.Say("Approximants: "), typeset.Join(" ", chain...))),
		Heads:   b.Heads("Map", "Model", "At", "Holds"),
	}
	for _, p := range m.Panels {
		var arrow, depth, holds []export.Line
		if p.Map != nil {
			arrow = b.Lines(trace.Join(typeset.Symbol("↓ "), p.Map))
		}
		if lasting, latest := contents(p, b.Step); len(latest) > 0 {
			last := latest[len(latest)-1]
			depth = b.Lines(last.Depth.Name)
			holds = append(exportLines(slices.Concat(lasting, latest), b, export.MaxLines/len(m.Panels)), b.Small(last.Note)...)
		}
		out.Rows = append(out.Rows, export.Row{arrow, append(b.Lines(p.Name), b.Small(p.About)...), depth, holds})
	}
	b.Add(out)
	b.LeftOut(len(depths)-shownDepths, "earlier approximant", "earlier approximants")
}

// exportLines returns about as many lines as there is room for, and one that counts the rest.
func exportLines(fillings []*trace.Filling, b *export.Builder, room int) (lines []export.Line) {
	more := 0
	for _, f := range fillings {
		for i, l := range f.Lines {
			if len(lines) >= room {
				more += len(f.Lines) - i
				break
			}
			cells, before := l.Cells(exportedCells)
			if before > 0 {
				cells = slices.Insert(slices.Clone(cells), 0, trace.Say("(@ earlier)", before))
			}
			if l.End == trace.Open {
				cells = append(slices.Clip(cells), typeset.Symbol("…"))
			} else if len(cells) == 0 {
				cells = []trace.Text{typeset.Symbol("λ")}
			}
			lines = append(lines, b.Lines(trace.Join(typeset.Symbol("• "), typeset.Join(" · ", cells...)))...)
		}
	}
	if more > 0 {
		lines = append(lines, b.Small(trace.Say("Left out: @ more.", more))...)
	}
	return lines
}
