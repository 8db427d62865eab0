package table

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

const (
	exportedColumns = 16
	cellLines       = 100
	headLines       = 4 // what the heads and rules of a table count as
)

// Export adds the table, and a note on how to read it.
func Export(t *trace.Table, b *export.Builder) {
	ExportWith(t, b, nil)
	b.Note(caption(t))
}

// ExportWith adds the table under a title. It keeps the latest columns and, in a crowded cell, the latest entries.
func ExportWith(t *trace.Table, b *export.Builder, title []export.Line) {
	allColumns, allRows := trace.Until(t.Columns, b.Step), trace.Until(t.Rows, b.Step)
	rows := scene.First(allRows, export.MaxRows)
	columns := latestColumns(t, b, allColumns, rows)
	out := &export.Table{Caption: title, Heads: export.Row{nil}}
	for _, c := range columns {
		out.Heads = append(out.Heads, append(b.Lines(c.Label), b.Small(c.Note)...))
	}
	b.Room -= len(title) + headLines
	missing := len(trace.Until(t.Entries, b.Step))
	rejected := false
	for _, r := range rows {
		cells := export.Row{append(b.Lines(r.Label), b.Small(r.Note)...)}
		var shown []*trace.Entry
		for _, c := range columns {
			lines, entries := exportCell(trace.Until(t.Cell(r, c), b.Step), b)
			cells = append(cells, lines)
			shown = append(shown, entries...)
		}
		rejected = rejected || slices.ContainsFunc(shown, func(e *trace.Entry) bool { return e.Rejected })
		if !b.AddRow(out, cells) {
			break
		}
		missing -= len(shown)
	}
	b.Add(out)
	if rejected {
		b.Note(trace.Say("✗ marks a candidate that is not added."))
	}
	b.LeftOut(len(allColumns)-len(columns), "earlier column", "earlier columns")
	b.LeftOut(len(allRows)-len(out.Rows), "row", "rows")
	b.LeftOut(missing, "entry", "entries")
}

// latestColumns returns as many of the columns as are sure to fit side by side.
func latestColumns(t *trace.Table, b *export.Builder, all []*trace.Column, rows []*trace.Row) []*trace.Column {
	from, width := len(all), 0.0
	for ; from > max(0, len(all)-exportedColumns) && width < export.MaxWidth*3/4; from-- {
		widest := 0.0
		for _, r := range rows {
			for _, e := range scene.Last(trace.Until(t.Cell(r, all[from-1]), b.Step), cellLines) {
				b.Pace()
				widest = max(widest, svg.NewLabel(e.Fact, export.WrapAt*3/2, export.TextSize).Width)
			}
		}
		width += widest
	}
	return all[from:]
}

// exportCell sets the latest of a cell's entries, and returns which those are.
func exportCell(entries []*trace.Entry, b *export.Builder) (lines []export.Line, shown []*trace.Entry) {
	from := len(entries)
	for from > 0 && len(lines) < min(b.Room, cellLines) {
		from--
		lines = append(exportEntry(entries[from], b), lines...)
	}
	if from > 0 {
		lines = append(b.Small(trace.Say("+ @ earlier", from)), lines...)
	}
	return lines, entries[from:]
}

func exportEntry(e *trace.Entry, b *export.Builder) []export.Line {
	if e.Rejected {
		return export.Tinted(export.Muted, b.Lines(trace.Join(typeset.Symbol("✗ "), e.Fact)))
	}
	fact := e.Fact
	if e.Row.Layer() != nil && e.Inner && !e.Inherited {
		fact = trace.Join(typeset.Symbol("+ "), fact)
	}
	lines := b.Lines(fact)
	for i := range lines {
		line := &lines[i]
		line.Struck = struck(e, b.Step)
		if e.Step == b.Step {
			line.Colour = export.Now
		}
		if i > 0 { // a hanging indent of one em
			line.Pieces = slices.Insert(line.Pieces, 0, trace.Piece{Text: "\u2003"})
			line.Width += line.Size
		}
	}
	return lines
}
