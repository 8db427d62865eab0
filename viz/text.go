package viz

import (
	"context"
	"io"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/a-h/templ"

	"fixlab/core/trace"
)

// A gatherer joins a text's neighbouring pieces of one kind. Frames set thousands of
// texts, and their garbage is what makes the collector run over a long trace, so gatherers are reused.
type gatherer struct {
	text  []byte
	kinds []trace.Kind
	ends  []int
	put   func(trace.Piece) bool
}

var gatherers = sync.Pool{New: func() any {
	g := &gatherer{}
	g.put = g.add
	return g
}}

func (g *gatherer) add(p trace.Piece) bool {
	if len(g.kinds) == 0 || g.kinds[len(g.kinds)-1] != p.Kind {
		g.kinds, g.ends = append(g.kinds, p.Kind), append(g.ends, 0)
	}
	g.text = append(g.text, p.Text...)
	g.ends[len(g.ends)-1] = len(g.text)
	return true
}

// pieces returns a text clipped to width, with neighbours of one kind joined.
func pieces(t trace.Text, width int) []trace.Piece {
	if t == nil {
		return nil
	}
	g := gatherers.Get().(*gatherer)
	defer gatherers.Put(g)
	g.text, g.kinds, g.ends = g.text[:0], g.kinds[:0], g.ends[:0]
	t.Clip(width)(trace.Paper, g.put)
	all, text, start := make([]trace.Piece, len(g.kinds)), string(g.text), 0
	for i, end := range g.ends {
		all[i], start = trace.Piece{Kind: g.kinds[i], Text: text[start:end]}, end
	}
	return all
}

func spoken(t trace.Text, width int) string { return t.Clip(width).Spell(trace.Paper) }

// raw writes markup straight to the page. A write fails only once the reader has gone, and templ's own next write says so.
func raw(fill func(io.Writer)) templ.Component {
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		fill(w)
		return nil
	})
}

func write(w io.Writer, parts ...string) {
	for _, part := range parts {
		_, _ = io.WriteString(w, part)
	}
}

var htmlTags = [...]string{trace.Variable: "var", trace.Subscript: "sub", trace.Superscript: "sup"}

// html sets a text, clipped to width. Each formula in it is a span of class f.
func html(t trace.Text, width int) templ.Component { return htmlOf(pieces(t, width)) }

func htmlOf(all []trace.Piece) templ.Component { return markup(all, templ.EscapeString[string]) }

var relations = regexp.MustCompile(` (&lt;|&gt;|[≤≥=≠∈]) `)

// wrapping is html for an answer or a caption in a narrow column: no line breaks beside the sign of a relation.
func wrapping(t trace.Text, width int) templ.Component {
	return markup(pieces(t, width), func(text string) string {
		return relations.ReplaceAllString(templ.EscapeString(text), `<span class="relation">$0</span>`)
	})
}

func markup(all []trace.Piece, escape func(string) string) templ.Component {
	return raw(func(w io.Writer) {
		inFormula := false
		for _, p := range all {
			if formula := p.Kind != trace.Prose; formula != inFormula {
				inFormula = formula
				if formula {
					write(w, `<span class="f">`)
				} else {
					write(w, "</span>")
				}
			}
			if tag := htmlTags[p.Kind]; tag != "" {
				write(w, "<", tag, ">", templ.EscapeString(p.Text), "</", tag, ">")
			} else {
				write(w, escape(p.Text))
			}
		}
		if inFormula {
			write(w, "</span>")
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
	return raw(func(w io.Writer) {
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
				write(w, text)
			} else {
				write(w, "<tspan", attributes, ">", text, "</tspan>")
			}
		}
	})
}

func symbol(text string) trace.Text { return trace.Of(trace.Symbol, text) }
