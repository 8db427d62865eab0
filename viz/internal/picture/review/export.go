package review

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/typeset"
)

var colours = map[trace.Standing]export.Colour{trace.Holds: export.Good, trace.Differs: export.Bad}

// The widths of the columns, in characters.
const subjectWrap, findingWrap = 18, 56

// Export adds a table with a row for each remark.
func Export(r *trace.Review, b *export.Builder) {
	remarks := trace.Until(r.Remarks, b.Step)
	b.AddTable(&export.Table{Heads: b.Heads("Place", "Verdict", "Why")}, len(remarks), func(i int) export.Row {
		remark := remarks[i]
		var why []export.Line
		if remark.Quote[1] != nil {
			why = export.Tinted(export.Accent, b.Wrap(trace.Join(remark.Quote[:]...), findingWrap, export.TextSize))
		}
		why = slices.Concat(why, b.Wrap(remark.Says, findingWrap, export.TextSize))
		for _, item := range remark.Items {
			listed := trace.Join(item.Label, trace.Say(": "), typeset.Join(";  ", item.Lines...))
			why = slices.Concat(why, b.Wrap(listed, findingWrap, export.TextSize))
		}
		verdict := b.Wrap(trace.Say("@", remark.Verdict), subjectWrap, export.TextSize)
		return export.Row{b.Wrap(trace.Say("@", remark.Subject), subjectWrap, export.TextSize), export.Tinted(colours[remark.Standing], verdict), why}
	})
}
