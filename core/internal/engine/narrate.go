package engine

import (
	"strconv"

	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
	"fixlab/internal/digits"
)

// Saying returns a sentence for [trace.Event.Says]. Its arguments are those of [trace.Say].
func Saying(sentence string, args ...any) func() trace.Text {
	return func() trace.Text { return trace.Say(sentence, args...) }
}

// Count returns "no answers", "1 answer", "2 answers" and so on.
func Count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	}
	return digits.Grouped(n) + " " + noun + "s"
}

// Letter returns a letter that stands for something, with a subscript unless that is empty.
func Letter(letter, subscript string) trace.Text {
	if subscript == "" {
		return trace.Of(trace.Variable, letter)
	}
	return trace.Join(trace.Of(trace.Variable, letter), trace.Of(trace.Subscript, subscript))
}

// Power returns base with n raised after it.
func Power(base trace.Text, n int) trace.Text {
	return trace.Join(base, trace.Of(trace.Superscript, strconv.Itoa(n)))
}

// Item returns a labelled part of a step's detail.
func Item(label string, lines ...trace.Text) trace.Item {
	return trace.Item{Label: trace.Of(trace.Prose, label), Lines: lines}
}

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
