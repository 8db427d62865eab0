package tree

import (
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/svg"
)

const (
	hangingIndent = 16.0 // of the lines on which a phrase goes on
	wordLetters   = 30   // after which even a name is broken
)

// A phrase is an atom or a binding, with the comma after it. It is broken only if no line can hold it.
type phrase struct {
	svg.Label
	underlined bool
}

// A line is a part of a wrapped text. Its underline is measured from the left of the text.
type line struct {
	svg.Label
	indent             float64
	underFrom, underTo float64
}

// split cuts a label after each character that is not its last and of which ends reports true.
// A space stays with what is before it.
func split(l svg.Label, ends func(r rune) bool) (parts []svg.Label) {
	var pieces []trace.Piece
	ended := false
	for _, p := range l.Pieces {
		start := 0
		for i, r := range p.Text {
			if ended && r != ' ' && p.Kind != trace.Subscript {
				if i > start {
					pieces = append(pieces, trace.Piece{Kind: p.Kind, Text: p.Text[start:i]})
				}
				parts = append(parts, svg.Measure(pieces, l.Size))
				pieces, start, ended = nil, i, false
			}
			ended = ends(r) || ended
		}
		pieces = append(pieces, trace.Piece{Kind: p.Kind, Text: p.Text[start:]})
	}
	if pieces != nil {
		parts = append(parts, svg.Measure(pieces, l.Size))
	}
	return parts
}

// words cuts a label at its spaces and commas.
func words(l svg.Label) []svg.Label {
	letters := 0
	return split(l, func(r rune) bool {
		letters++
		if r != ' ' && r != ',' && letters < wordLetters {
			return false
		}
		letters = 0
		return true
	})
}

// bindings cuts a substitution at the commas that are outside all terms.
func bindings(l svg.Label) []phrase {
	depth := 0
	return phrases(split(l, func(r rune) bool {
		switch r {
		case '(', '[':
			depth++
		case ')', ']':
			depth--
		}
		return r == ',' && depth == 0
	}))
}

func phrases(labels []svg.Label) []phrase {
	all := make([]phrase, len(labels))
	for i, l := range labels {
		all[i].Label = l
	}
	return all
}

// wrap fills lines of a width with phrases.
func wrap(text []phrase, width float64) (lines []line) {
	for _, p := range text {
		if len(lines) == 0 || lines[len(lines)-1].right()+p.Width > width {
			lines = append(lines, line{})
		}
		if p.Width <= width {
			lines[len(lines)-1].add(p.Label, p.underlined)
			continue
		}
		for i, word := range words(p.Label) {
			if i > 0 && lines[len(lines)-1].right()+word.Width > width {
				lines = append(lines, line{indent: hangingIndent})
			}
			lines[len(lines)-1].add(word, p.underlined)
		}
	}
	return lines
}

func (l *line) right() float64 { return l.indent + l.Width }

func (l *line) add(part svg.Label, underlined bool) {
	if underlined && l.underTo == 0 {
		l.underFrom = l.right()
	}
	l.Size = part.Size
	l.Width += part.Width
	for _, p := range part.Pieces {
		if last := len(l.Pieces) - 1; last >= 0 && l.Pieces[last].Kind == p.Kind {
			l.Pieces[last].Text += p.Text
		} else {
			l.Pieces = append(l.Pieces, p)
		}
	}
	if !underlined {
		return
	}
	l.underTo = l.right()
	if strings.HasSuffix(l.Pieces[len(l.Pieces)-1].Text, ", ") {
		l.underTo -= (svg.Advance(',') + svg.Advance(' ')) * l.Size
	}
}

func widthOf(lines []line) (width float64) {
	for _, l := range lines {
		width = max(width, l.right())
	}
	return width
}
