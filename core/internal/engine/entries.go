package engine

import (
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// Facts returns the facts of some entries, with commas between.
func Facts(entries []*trace.Entry) trace.Text {
	return notation.List(len(entries), ", ", func(i int) trace.Text { return entries[i].Fact })
}

// Inference returns the bar that leads from some entries to a conclusion.
func Inference(from []*trace.Entry, label, conclusion trace.Text) *trace.Inference {
	in := &trace.Inference{Label: label, Conclusion: conclusion}
	for _, e := range from {
		in.Premises = append(in.Premises, trace.Premise{Text: e.Fact, Step: e.Step})
	}
	return in
}
