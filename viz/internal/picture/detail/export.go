// Package detail draws the inside of a step: an inference over a bar, and labelled lists of lines.
// It serves as a figure, in the pane of the step, and within other pictures.
package detail

import (
	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
)

const exportedPremises = 6

// Export adds the inference as a proof of one step, and the items as a table.
func Export(d *trace.Detail, b *export.Builder) {
	if in := d.Inference; in != nil {
		proof := &export.Proof{
			Conclusion: b.Line(in.Conclusion, export.MaxSequent, export.TextSize),
			Rule:       b.Line(in.Label, 40, export.SmallSize),
			Bars:       1,
		}
		for _, p := range scene.First(in.Premises, exportedPremises) {
			proof.Premises = append(proof.Premises, &export.Proof{Conclusion: b.Line(p.Text, export.MaxSequent/2, export.TextSize)})
		}
		b.Add(proof)
		b.LeftOut(len(in.Premises)-exportedPremises, "premise", "premises")
	}
	b.AddItems(d.Items)
}

// The indent of each level of a proof tree, in pixels, and the depth from which there is no more.
const (
	proofIndent  = 20
	deepestShown = 40
)

// ExportProof adds the proof tree of an answer, if there is one, as an indented table.
func ExportProof(lines []trace.ProofLine, b *export.Builder) {
	if len(lines) == 0 {
		return
	}
	b.AddTable(&export.Table{Caption: b.Lines(trace.Say("Proof tree"))}, len(lines), func(i int) export.Row {
		goal := lines[i].Goal
		if lines[i].Depth >= deepestShown {
			goal = trace.Join(trace.Say("(@) ", lines[i].Depth), goal)
		}
		left := float64(proofIndent * min(lines[i].Depth, deepestShown))
		return export.Row{export.Indented(left, b.Lines(goal)), b.Small(lines[i].Reason)}
	})
}
