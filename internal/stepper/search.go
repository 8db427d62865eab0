package stepper

import (
	"strings"
	"unicode"

	"fixlab/core/trace"
)

// A Search looks through a trace for a step that mentions what a reader typed. It goes once
// round the steps that there were when it began, and then on through any that are added.
// It works a step at a time, so that its caller decides how long it may take.
type Search struct {
	// Typed is what is looked for, cut to SearchedWidth bytes.
	Typed string
	Back  bool
	// Found is set once Step is a match, and Wrapped if the search passed an end of the trace to get there.
	Found, Wrapped bool
	Step           int
	// Looked counts the steps that have been read, and Cut is set if any had a term of more than SearchedWidth.
	Looked int
	Cut    bool

	pattern pattern
	first   int // the step to read first, which may lie just outside the trace
	round   int // the number of steps when the search began
}

// NewSearch returns the search that a move names, or nil. The name is "next-match:", "back-match:"
// or, to count the step on show as well, "this-match:", and then the text.
func (s *Stepper) NewSearch(move string) *Search {
	name, typed, _ := strings.Cut(move, ":")
	offset, known := map[string]int{"back-match": -1, "this-match": 0, "next-match": 1}[name]
	if !known {
		return nil
	}
	typed = strings.ToValidUTF8(typed[:min(len(typed), SearchedWidth)], "")
	return &Search{Typed: typed, Back: offset < 0, pattern: newPattern(typed), first: s.Step() + offset, round: len(s.Trace.Events)}
}

// Blank reports whether nothing was typed to look for.
func (s *Search) Blank() bool { return s.pattern.text == "" }

// Pending reports whether the search has found nothing yet, and the trace has steps that it has not read.
func (s *Search) Pending(t *trace.Trace) bool {
	return !s.Found && !s.Blank() && s.Looked < len(t.Events)
}

// Advance reads one more step. The search must be pending.
func (s *Search) Advance(t *trace.Trace) {
	s.Step, s.Wrapped = s.Looked, false
	if s.Looked < s.round {
		place := s.first + s.Looked
		if s.Back {
			place = s.first - s.Looked
		}
		s.Step = (place + s.round) % s.round
		s.Wrapped = s.Step != place
	}
	s.Looked++
	for _, text := range mentions(t.Events[s.Step]) {
		if text == nil {
			continue
		}
		found, cut := s.pattern.in(text)
		s.Cut = s.Cut || cut
		if found {
			s.Found = true
			return
		}
	}
}

// mentions returns what a step is about: its answer, the formulas of its sentence and, since a sentence
// clips those, what the step puts in the middle of its picture. Any of them may be nil.
func mentions(e trace.Event) []trace.Text {
	texts := []trace.Text{e.Answer, formulasOf(e.Says())}
	switch change := e.Change.(type) {
	case *trace.Entry:
		texts = append(texts, change.Fact)
	case *trace.Passage:
		texts = append(texts, change.Text)
		if change.Box != nil {
			texts = append(texts, trace.Of(trace.Symbol, change.Box.Predicate))
		}
	case *trace.Tree:
		texts = append(texts, selected(change.Root)...)
	case *trace.Node:
		texts = append(texts, selected(change)...)
	case []*trace.Node:
		texts = append(texts, selected(change[len(change)-1])...)
	case *trace.Attempt:
		if change.Focus != nil {
			texts = append(texts, change.Show(change.Focus).Goal)
		}
	case *trace.Configuration:
		transition := change.Look()
		texts = append(texts, transition.From.Mark, transition.To.Mark)
	case *trace.Ending:
		texts = append(texts, change.Result)
	case *trace.Page:
		for _, row := range change.Look().Rows {
			if row.Current {
				texts = append(texts, row.Cells...)
			}
		}
	}
	return texts
}

// selected returns the atoms of a node that are rewritten next. The others wait, and would match at every step until then.
func selected(n *trace.Node) []trace.Text {
	look := n.Look()
	from := min(look.From, len(look.Goal))
	return look.Goal[from:min(from+look.Selected, len(look.Goal))]
}

// wordBreak stands for the words between two formulas. Nobody types it.
const wordBreak = '\x00'

// formulasOf leaves out a sentence's own words, so that a predicate called `fact` or `step` can be found.
func formulasOf(sentence trace.Text) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		return sentence(n, func(p trace.Piece) bool {
			isWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
			if p.Kind == trace.Prose && strings.ContainsFunc(p.Text, isWord) {
				p.Text = string(wordBreak)
			}
			return put(p)
		})
	}
}
