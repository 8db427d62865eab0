package rewriting

import (
	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

// Export adds a table of the states, with a pointer at the one that is reached.
func Export(r *trace.Rewriting, b *export.Builder) {
	from, to := scene.Window(len(r.States), r.At, export.MaxRows)
	b.AddTable(&export.Table{}, to-from, func(i int) export.Row {
		state := r.States[from+i]
		var pointer, rule []export.Line
		if from+i == r.At {
			pointer = export.Tinted(export.Now, b.Symbol("▷"))
		}
		if state.Rule != nil {
			rule = b.Small(trace.Join(typeset.Symbol("↓ "), state.Rule))
		}
		return export.Row{pointer, rule, b.Lines(state.Text)}
	})
	b.LeftOut(from, "earlier state", "earlier states")
	b.LeftOut(len(r.States)-to, "later state", "later states")
}
