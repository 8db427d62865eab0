// Package typeset turns the texts of a trace into pieces, strings and HTML.
//
// A text can be as large as a term, so whatever reads one takes a width in
// characters, and costs no more than what it shows.
package typeset

import (
	"sync"

	"fixlab/core/trace"
	"fixlab/internal/digits"
)

// FactSize is the font size of a fact or a goal on the page, in pixels.
const FactSize = 17.0

// A buffer collects a text, and joins neighbouring pieces of one kind. Buffers are reused: a frame
// sets thousands of texts, and their garbage would make the collector scan a long trace again and again.
type buffer struct {
	text  []byte
	kinds []trace.Kind
	ends  []int                  // of the pieces in text
	put   func(trace.Piece) bool // the method add, allocated once
}

var buffers = sync.Pool{New: func() any {
	b := &buffer{}
	b.put = b.add
	return b
}}

func (b *buffer) add(p trace.Piece) bool {
	if len(b.kinds) == 0 || b.kinds[len(b.kinds)-1] != p.Kind {
		b.kinds = append(b.kinds, p.Kind)
		b.ends = append(b.ends, 0)
	}
	b.text = append(b.text, p.Text...)
	b.ends[len(b.ends)-1] = len(b.text)
	return true
}

// Pieces returns a text, which may be nil, clipped to width and with neighbours of one kind joined.
func Pieces(t trace.Text, width int) []trace.Piece {
	if t == nil {
		return nil
	}
	b := buffers.Get().(*buffer)
	defer buffers.Put(b)
	b.text, b.kinds, b.ends = b.text[:0], b.kinds[:0], b.ends[:0]
	t.Clip(width)(trace.Paper, b.put)
	pieces := make([]trace.Piece, len(b.kinds))
	text, start := string(b.text), 0
	for i, end := range b.ends {
		pieces[i] = trace.Piece{Kind: b.kinds[i], Text: text[start:end]}
		start = end
	}
	return pieces
}

// String returns a text, clipped to width, with no markup.
func String(t trace.Text, width int) string { return t.Clip(width).Spell(trace.Paper) }

// Symbol returns a text that is set upright, as part of a formula.
func Symbol(text string) trace.Text { return trace.Of(trace.Symbol, text) }

// Join returns those of the texts that are not nil, with a separator between each two.
func Join(separator string, texts ...trace.Text) trace.Text {
	var parts []trace.Text
	for _, t := range texts {
		if t == nil {
			continue
		}
		if parts != nil {
			parts = append(parts, Symbol(separator))
		}
		parts = append(parts, t)
	}
	return trace.Join(parts...)
}

// Plural returns a number with its noun: "1 row", "2 rows".
func Plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return digits.Grouped(n) + " " + many
}
