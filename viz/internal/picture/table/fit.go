package table

import (
	"math"
	"slices"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

// Widths, in pixels. Those of a cell and a fact are what their styles add to their text.
const (
	cellPadding, factPadding = 8.0, 14.0
	hangingIndent            = 12.0
	signWidth                = 18.0 // of the +, ✗ or ∉ before a fact
	titleWidth               = 84.0
	widestHead               = 200.0
	shortLabel               = 68.0
	noteSize                 = 16.0
	// A fact narrower than unbroken is never wrapped, and a wider one only to a little over half its width, or to wrapped.
	unbroken, wrapped = 150.0, 300.0
)

// A span is the widths that a column can have: from the least that reads well, to that which needs no wrapping.
type span struct{ least, most float64 }

// hold widens the span for a text that is set with so much padding.
func (s *span) hold(text svg.Label, padding float64) {
	least := min(text.Width, max(unbroken, min(wrapped, text.Width*0.62)))
	s.holdWords(text, padding)
	s.least = max(s.least, least+padding)
}

// holdWords is hold for a text that may take any number of lines.
func (s *span) holdWords(text svg.Label, padding float64) {
	for i, word := range wordWidths(text) {
		s.least = max(s.least, min(text.Width, word+hangingIndent*float64(min(i, 1)))+padding)
	}
	s.most = max(s.most, text.Width+padding)
}

// wordWidths measures the parts of a text that end at its spaces.
func wordWidths(text svg.Label) []float64 {
	widths := []float64{0}
	for _, p := range text.Pieces {
		for word := range strings.SplitAfterSeq(p.Text, " ") {
			widths[len(widths)-1] += svg.Measure([]trace.Piece{{Kind: p.Kind, Text: word}}, text.Size).Width
			if strings.HasSuffix(word, " ") {
				widths = append(widths, 0)
			}
		}
	}
	return widths
}

// fit shares the room among the columns, each of which gives up the same part of what it can spare.
// If they cannot spare enough, the iterates go downwards.
func (l *layout) fit() {
	spans := []span{l.headSpan()}
	for i := range l.columns {
		spans = append(spans, l.columnSpan(i))
	}
	var total span
	for _, s := range spans {
		total.least += s.least + cellPadding
		total.most += s.most + cellPadding
	}
	l.downwards = total.least > l.MaxWidth
	share := 1.0
	if total.most > l.MaxWidth && !l.downwards {
		share = (l.MaxWidth - total.least) / (total.most - total.least)
	}
	width := func(s span) float64 { return math.Floor(s.least + share*(s.most-s.least)) }
	l.headWidth = width(spans[0])
	for i, c := range l.columns {
		c.width = width(spans[i+1])
	}
}

func (l *layout) headSpan() (s span) {
	if l.Title != nil || l.earlierColumns > 0 {
		s = span{titleWidth, titleWidth}
	}
	for _, r := range l.rows {
		s.hold(svg.NewLabel(r.Label, labelClip, typeset.FactSize), factPadding)
		s.hold(svg.NewLabel(r.Note, labelClip, noteSize), factPadding)
	}
	s.most = max(s.least, min(s.most, widestHead))
	return s
}

func (l *layout) columnSpan(i int) (s span) {
	c := l.columns[i]
	s.hold(svg.NewLabel(c.Label, labelClip, typeset.FactSize), factPadding)
	s.holdWords(svg.NewLabel(c.Note, labelClip, noteSize), factPadding)
	for _, r := range l.rows {
		for j, e := range r.cells[i].entries {
			s.hold(r.cells[i].facts[j], padding(e))
		}
		if r.cells[i].folds {
			s.hold(svg.NewLabel(trace.Say("+ 1,000 earlier"), labelClip, noteSize), factPadding)
		}
	}
	return s
}

// padding is what an entry takes besides its fact.
func padding(e *trace.Entry) float64 {
	if e.Rejected || e.Lacked || e.Inner && e.Row.Layer() != nil {
		return factPadding + signWidth
	}
	return factPadding
}

// width returns the width that the table takes, or 0 for a list downwards, which takes whatever there is.
func (l *layout) width() float64 {
	if l.downwards {
		return 0
	}
	width := l.headWidth + cellPadding
	for _, c := range l.columns {
		width += c.width + cellPadding
	}
	return width
}

// linesOf returns how many lines a fact is expected to take in a width.
func linesOf(fact svg.Label, width float64) int {
	if fact.Width <= width+1 {
		return 1
	}
	lines, used := 1, 0.0
	for _, word := range wordWidths(fact) {
		if used+word > width && used > 0 {
			lines++
			used = hangingIndent
		}
		used += word
	}
	return lines
}

// labelsRepeatFacts reports whether each row is labelled name/arity, and all its facts start with that name.
func (l *layout) labelsRepeatFacts() bool {
	for _, r := range l.rows {
		if r.Label == nil || r.Note != nil {
			return false
		}
		name, _, isPredicate := strings.Cut(typeset.String(r.Label, labelClip), "/")
		if !isPredicate {
			return false
		}
		for _, c := range r.cells {
			for _, fact := range c.facts {
				if len(fact.Pieces) == 0 || !strings.HasPrefix(fact.Pieces[0].Text, name) {
					return false
				}
			}
		}
	}
	return true
}

// labelsAreShort reports whether a list downwards can give the rows' labels a narrow column.
func (l *layout) labelsAreShort() bool {
	return !slices.ContainsFunc(l.rows, func(r *row) bool {
		return r.Note != nil || svg.NewLabel(r.Label, labelClip, typeset.FactSize).Width > shortLabel
	})
}

// filledRows returns the rows that have an entry in a column at the step.
func (l *layout) filledRows(column int) (rows []*row) {
	for _, r := range l.rows {
		if r.cells[column].there > 0 {
			rows = append(rows, r)
		}
	}
	return rows
}

// emptyRows returns the rows that are there at the step, and have no entry in sight.
func (l *layout) emptyRows() (rows []*row) {
	for _, r := range l.rows {
		empty := r.Step <= l.Step
		for _, c := range r.cells {
			empty = empty && c.there == 0
		}
		if empty {
			rows = append(rows, r)
		}
	}
	return rows
}
