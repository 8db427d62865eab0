package outline

import (
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

var endSigns = map[trace.End]trace.Text{trace.Succeeded: typeset.Symbol("✓"), trace.Failed: typeset.Symbol("✗")}

// Export adds the rows that the page shows, and the lists below them.
func Export(o *trace.Outline, b *export.Builder) {
	sheet := scene.Latest(o.Pages, b.Step).Look()
	out := &export.Table{}
	for _, head := range sheet.Heads {
		out.Heads = append(out.Heads, b.Lines(head))
	}
	b.AddTable(out, len(sheet.Rows), func(i int) (cells export.Row) {
		row := sheet.Rows[i]
		texts := make([]trace.Text, len(sheet.Heads))
		copy(texts, row.Cells)
		last := len(texts) - 1
		texts[last] = typeset.Join(" ", endSigns[row.End], texts[last])
		texts[0] = typeset.Join("", typeset.Symbol(strings.Repeat("· ", indent(sheet, row))), texts[0])
		for _, t := range texts {
			cells = append(cells, b.Lines(t))
		}
		return cells
	})
	b.LeftOut(sheet.Earlier, "earlier row", "earlier rows")
	b.AddItems(sheet.Items)
}
