package viz

import (
	"slices"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
)

const (
	exportColumns = 16
	exportRows    = 100
	exportCell    = 100 // lines
	exportStream  = 24  // cells
)

func init() {
	exports((*exporter).table)
	exports((*exporter).models)
	exports((*exporter).outline)
	exports((*exporter).rewriting)
}

type cells = [][]export.Line

// addRow adds a row to a table if there is room, and reports whether there was.
func (e *exporter) addRow(t *export.Table, row ...[]export.Line) bool {
	if !e.fits(len(slices.MaxFunc(row, func(a, b []export.Line) int { return len(a) - len(b) }))) {
		return false
	}
	t.Rows = append(t.Rows, row)
	return true
}

// addRows adds a table with as many of its rows as there is room for.
func (e *exporter) addRows(t *export.Table, count int, row func(i int) cells) {
	added := 0
	for added < count && e.addRow(t, row(added)...) {
		added++
	}
	e.Blocks = append(e.Blocks, t)
	e.leftOut(count-added, "later row", "later rows")
}

func (e *exporter) table(t *trace.Table) {
	e.iterates(t, nil)
	if t.Caption != nil {
		e.note(t.Caption)
	} else {
		e.note(trace.Say("Each column shows what that iterate adds to the one before."))
	}
}

// iterates keeps the latest columns and, in a crowded cell, the latest entries.
func (e *exporter) iterates(t *trace.Table, caption []export.Line) {
	all, rows := trace.Until(t.Columns, e.Step), trace.Until(t.Rows, e.Step)
	columns := e.latestColumns(t, all, rows)
	out := &export.Table{Caption: caption, Heads: cells{nil}}
	for _, c := range columns {
		out.Heads = append(out.Heads, append(e.lines(c.Label), e.small(c.Note)...))
	}
	e.room -= len(caption) + 4
	missing, rejected := len(trace.Until(t.Entries, e.Step)), false
	for _, r := range rows[:min(len(rows), exportRows)] {
		row, shown := cells{append(e.lines(r.Label), e.small(r.Note)...)}, 0
		for _, c := range columns {
			var cell []export.Line
			entries := trace.Until(t.Cell(r, c), e.Step)
			for len(entries) > 0 && len(cell) < min(e.room, exportCell) {
				last := entries[len(entries)-1]
				cell, entries, shown, rejected = append(e.entry(last), cell...), entries[:len(entries)-1], shown+1, rejected || last.Rejected
			}
			if len(entries) > 0 {
				cell = append(e.small(trace.Say("+ @ earlier", len(entries))), cell...)
			}
			row = append(row, cell)
		}
		if !e.addRow(out, row...) {
			break
		}
		missing -= shown
	}
	e.Blocks = append(e.Blocks, out)
	if rejected {
		e.note(trace.Say("✗ marks a candidate that is not added."))
	}
	e.leftOut(len(all)-len(columns), "earlier column", "earlier columns")
	e.leftOut(len(rows)-len(out.Rows), "row", "rows")
	e.leftOut(missing, "entry", "entries")
}

// latestColumns returns as many as are sure to fit side by side.
func (e *exporter) latestColumns(t *trace.Table, all []*trace.Column, rows []*trace.Row) []*trace.Column {
	from, spread := len(all), 0.0
	for ; from > max(0, len(all)-exportColumns) && spread < exportSpread*3/4; from-- {
		widest := 0.0
		for _, r := range rows[:min(len(rows), exportRows)] {
			entries := trace.Until(t.Cell(r, all[from-1]), e.Step)
			for _, entry := range entries[max(0, len(entries)-exportCell):] {
				e.pace()
				widest = max(widest, newLabel(entry.Fact, exportWrap*3/2, export.TextSize).width)
			}
		}
		spread += widest
	}
	return all[from:]
}

func (e *exporter) entry(entry *trace.Entry) []export.Line {
	if entry.Rejected {
		return tinted(export.Muted, e.lines(trace.Join(symbol("✗ "), entry.Fact))...)
	}
	fact := entry.Fact
	if entry.Row.Layer() != nil && entry.Inner && !entry.Inherited {
		fact = trace.Join(symbol("+ "), fact)
	}
	lines := e.lines(fact)
	for i := range lines {
		lines[i].Struck = entry.Removed > 0 && entry.Removed <= e.Step
		if entry.Step == e.Step {
			lines[i].Colour = export.Now
		}
		if i > 0 {
			lines[i].Pieces, lines[i].Width = slices.Insert(lines[i].Pieces, 0, trace.Piece{Text: "\u2003"}), lines[i].Width+lines[i].Size
		}
	}
	return lines
}

func (e *exporter) models(m *trace.Models) {
	var chain []trace.Text
	depths := trace.Until(m.Depths, e.Step)
	for _, d := range depths[max(0, len(depths)-shownDepths):] {
		if d.Distance != nil && chain != nil {
			chain = append(chain, trace.Say("(d = @)", d.Distance))
		}
		chain = append(chain, d.Name)
	}
	out := &export.Table{
		Caption: e.lines(trace.Join(trace.Say("Approximants: "), joined(" ", chain...))),
		Heads:   cells{e.lines(trace.Say("Map")), e.lines(trace.Say("Model")), e.lines(trace.Say("At")), e.lines(trace.Say("Holds"))},
	}
	for _, p := range m.Panels {
		row := cells{nil, append(e.lines(p.Name), e.small(p.About)...), nil, nil}
		if p.Map != nil {
			row[0] = e.lines(trace.Join(symbol("↓ "), p.Map))
		}
		if all := trace.Until(p.Fillings, e.Step); len(all) > 0 {
			last := all[len(all)-1]
			earlier := last.Depth.Step - 1
			fillings := slices.Concat(trace.Until(p.Lasting, earlier), all[len(trace.Until(all, earlier)):])
			row[2], row[3] = e.lines(last.Depth.Name), append(e.streams(fillings, exportLines/len(m.Panels)), e.small(last.Note)...)
		}
		out.Rows = append(out.Rows, row)
	}
	e.Blocks = append(e.Blocks, out)
	e.leftOut(len(depths)-shownDepths, "earlier approximant", "earlier approximants")
}

// streams returns about so many lines, and one that counts the rest.
func (e *exporter) streams(fillings []*trace.Filling, most int) (lines []export.Line) {
	more := 0
	for _, f := range fillings {
		for i, line := range f.Lines {
			if len(lines) >= most {
				more += len(f.Lines) - i
				break
			}
			parts, before := line.Cells(exportStream)
			if before > 0 {
				parts = slices.Insert(slices.Clone(parts), 0, trace.Say("(@ earlier)", before))
			}
			if line.End == trace.Open {
				parts = append(slices.Clip(parts), symbol("…"))
			} else if len(parts) == 0 {
				parts = []trace.Text{symbol("λ")}
			}
			lines = append(lines, e.lines(trace.Join(symbol("• "), joined(" · ", parts...)))...)
		}
	}
	if more > 0 {
		lines = append(lines, e.small(trace.Say("Left out: @ more.", more))...)
	}
	return lines
}

var (
	endSigns   = map[trace.End]trace.Text{trace.Succeeded: symbol("✓"), trace.Failed: symbol("✗")}
	endColours = map[trace.End]export.Colour{trace.Open: export.Muted, trace.Succeeded: export.Good, trace.Failed: export.Bad}
	endWashes  = map[trace.End]export.Colour{trace.Open: export.White, trace.Succeeded: export.GoodWash, trace.Failed: export.BadWash}
)

func (e *exporter) outline(o *trace.Outline) {
	pages := trace.Until(o.Pages, e.Step)
	sheet, out := pages[len(pages)-1].Look(), &export.Table{}
	for _, head := range sheet.Heads {
		out.Heads = append(out.Heads, e.lines(head))
	}
	e.addRows(out, len(sheet.Rows), func(r int) (row cells) {
		texts := make([]trace.Text, len(sheet.Heads))
		copy(texts, sheet.Rows[r].Cells)
		last := len(texts) - 1
		texts[last] = joined(" ", endSigns[sheet.Rows[r].End], texts[last])
		texts[0] = joined("", symbol(strings.ReplaceAll(indent(sheet, sheet.Rows[r]), "\u2002", " ")), texts[0])
		for _, t := range texts {
			row = append(row, e.lines(t))
		}
		return row
	})
	e.leftOut(sheet.Earlier, "earlier row", "earlier rows")
	e.items(sheet.Items)
}

// items adds a table with each label beside the first of its lines.
func (e *exporter) items(items []trace.Item) {
	var rows [][2]trace.Text
	for _, item := range items {
		first := len(rows)
		for _, line := range item.Lines {
			rows = append(rows, [2]trace.Text{nil, line})
		}
		if len(rows) == first {
			rows = append(rows, [2]trace.Text{})
		}
		rows[first][0] = item.Label
	}
	if rows != nil {
		e.addRows(&export.Table{}, len(rows), func(i int) cells { return cells{e.lines(rows[i][0]), e.lines(rows[i][1])} })
	}
}

func (e *exporter) rewriting(r *trace.Rewriting) {
	from, to := window(len(r.States), r.At, exportRows)
	e.addRows(&export.Table{}, to-from, func(i int) cells {
		state := r.States[from+i]
		row := cells{nil, nil, e.lines(state.Text)}
		if from+i == r.At {
			row[0] = tinted(export.Now, e.lines(symbol("▷"))...)
		}
		if state.Rule != nil {
			row[1] = e.small(trace.Join(symbol("↓ "), state.Rule))
		}
		return row
	})
	e.leftOut(from, "earlier state", "earlier states")
	e.leftOut(len(r.States)-to, "later state", "later states")
}
