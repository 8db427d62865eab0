package viz

import (
	"context"
	"io"
	"strings"
	"unicode"

	"github.com/a-h/templ"

	"fixlab/core/trace"
)

// pieces returns a text clipped to width, with neighbours of one kind joined.
func pieces(t trace.Text, width int) []trace.Piece {
	if t == nil {
		return nil
	}
	// All the pieces are slices of one string, which grows as they come.
	var text strings.Builder
	all, start := make([]trace.Piece, 0, 8), 0
	text.Grow(64)
	t.Clip(width)(trace.Paper, func(p trace.Piece) bool {
		if len(all) == 0 || all[len(all)-1].Kind != p.Kind {
			all, start = append(all, p), text.Len()
		}
		text.WriteString(p.Text)
		all[len(all)-1].Text = text.String()[start:]
		return true
	})
	return all
}

func spoken(t trace.Text, width int) string { return t.Clip(width).Spell(trace.Paper) }

func raw(fill func(*strings.Builder)) templ.Component {
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		var b strings.Builder
		fill(&b)
		_, err := io.WriteString(w, b.String())
		return err
	})
}

func write(b *strings.Builder, parts ...string) {
	for _, part := range parts {
		b.WriteString(part)
	}
}

var htmlTags = [...]string{trace.Variable: "var", trace.Subscript: "sub", trace.Superscript: "sup"}

// html sets a text, clipped to width. Each formula in it is a span of class f.
func html(t trace.Text, width int) templ.Component {
	return raw(func(b *strings.Builder) {
		inFormula := false
		for _, p := range pieces(t, width) {
			if formula := p.Kind != trace.Prose; formula != inFormula {
				if inFormula = formula; formula {
					b.WriteString(`<span class="f">`)
				} else {
					b.WriteString("</span>")
				}
			}
			if tag := htmlTags[p.Kind]; tag != "" {
				write(b, "<", tag, ">", templ.EscapeString(p.Text), "</", tag, ">")
			} else {
				b.WriteString(templ.EscapeString(p.Text))
			}
		}
		if inFormula {
			b.WriteString("</span>")
		}
	})
}

// A label is one line of text in SVG, where the server must know its width.
type label struct {
	pieces []trace.Piece
	size   float64
	width  float64
}

// scriptSize is that of sub- and superscripts, in ems.
const scriptSize = 0.7

func newLabel(t trace.Text, clip int, size float64) label {
	l := label{pieces: pieces(t, clip), size: size}
	for _, p := range l.pieces {
		scale := size
		if p.Kind == trace.Subscript || p.Kind == trace.Superscript {
			scale *= scriptSize
		}
		for _, r := range p.Text {
			l.width += advance(r) * scale
		}
	}
	return l
}

// advances holds the widths of STIX Two Text from space to ~, in hundredths of
// an em: the greater of the upright and the italic.
var advances = [...]uint8{
	24, 29, 34, 58, 50, 70, 74, 19, 35, 35, 41, 72, 25, 32, 25, 39, 50, 50, 50, 50, 50, 50, 50, 50, 50, 50, 25, 25, 71, 72, 71, 42,
	92, 72, 62, 67, 73, 63, 59, 72, 78, 36, 40, 71, 59, 90, 75, 74, 57, 74, 66, 54, 61, 76, 68, 95, 67, 65, 61, 35, 42, 35, 48, 52,
	23, 54, 53, 45, 55, 47, 31, 49, 58, 29, 28, 55, 29, 86, 58, 52, 54, 53, 39, 40, 32, 57, 49, 75, 48, 49, 46, 32, 27, 32, 56,
}

// advance returns a character's width in ems. Beyond ASCII it errs on the wide side.
func advance(r rune) float64 {
	switch {
	case ' ' <= r && r <= '~':
		return float64(advances[r-' ']) / 100
	case unicode.IsMark(r):
		return 0
	case strings.ContainsRune("≤≥≠−⊢⊤⊥⅋∈∀∃∧∨¬", r), r < 0x530 && unicode.IsUpper(r):
		return 0.75
	case r < 0x530:
		return 0.6
	}
	return 1
}

// spans writes the label's content, for the inside of an SVG text element.
func (l label) spans() templ.Component {
	return raw(func(b *strings.Builder) {
		baseline := 0.0
		for _, p := range l.pieces {
			attributes, shift := "", 0.0
			switch p.Kind {
			case trace.Variable:
				attributes = ` class="v"`
			case trace.Subscript:
				attributes, shift = ` class="s"`, l.size*0.22
			case trace.Superscript:
				attributes, shift = ` class="s"`, -l.size*0.38
			default:
			}
			if dy := int(shift) - int(baseline); dy != 0 {
				attributes, baseline = attributes+` dy="`+itoa(dy)+`"`, shift
			}
			if text := templ.EscapeString(p.Text); attributes == "" {
				b.WriteString(text)
			} else {
				write(b, "<tspan", attributes, ">", text, "</tspan>")
			}
		}
	})
}

func symbol(text string) trace.Text { return trace.Of(trace.Symbol, text) }
