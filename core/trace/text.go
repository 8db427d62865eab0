package trace

import (
	"strings"
	"unicode/utf8"

	"fixlab/internal/digits"
)

// A Text is a sentence, a term or a formula that is put into words only when
// someone reads it. It gives its pieces to put until that returns false, and
// reports whether it came to its end. So showing the start of a huge term
// costs only what is shown.
type Text func(n Notation, put func(Piece) bool) bool

// A Notation is a way to spell formulas.
type Notation uint8

const (
	// Paper is the notation of the papers, for pictures and sentences: ≥, X₁.
	Paper Notation = iota
	// Plain is the language's plain spelling, which reads back as the same formula.
	Plain
)

// A Piece is a run of characters of one kind.
type Piece struct {
	Kind Kind
	Text string
}

// A Kind says how a piece is set.
type Kind uint8

// The kinds of piece.
const (
	Prose       Kind = iota // the words of a sentence
	Symbol                  // names, numbers, operators and brackets of a formula
	Variable                // a variable, or a letter that stands for something
	Subscript               // lowered after the piece before it
	Superscript             // raised after the piece before it
)

// Of returns the text of one piece.
func Of(kind Kind, text string) Text {
	return func(_ Notation, put func(Piece) bool) bool { return put(Piece{kind, text}) }
}

// Join returns the texts one after another.
func Join(texts ...Text) Text {
	return func(n Notation, put func(Piece) bool) bool {
		for _, t := range texts {
			if !t(n, put) {
				return false
			}
		}
		return true
	}
}

// Say returns a sentence in which each @ stands for the next argument: a Text,
// a string or an int. Texts are clipped, so the sentence always reaches its end.
func Say(sentence string, args ...any) Text {
	var parts []Text
	for _, arg := range args {
		before, after, _ := strings.Cut(sentence, "@")
		parts = append(parts, Of(Prose, before))
		sentence = after
		switch arg := arg.(type) {
		case Text:
			parts = append(parts, arg.Clip(100))
		case int:
			parts = append(parts, Of(Prose, digits.Grouped(arg)))
		case string:
			parts = append(parts, Of(Prose, arg))
		default:
			panic("trace.Say takes a Text, a string or an int")
		}
	}
	return Join(append(parts, Of(Prose, sentence))...)
}

// Clip returns t cut to width characters, with … in place of the rest.
func (t Text) Clip(width int) Text {
	return func(n Notation, put func(Piece) bool) bool {
		room := width
		going := true // put has not asked to stop
		t(n, func(p Piece) bool {
			if p.Text == "" {
				return true
			}
			end := 0
			for ; end < len(p.Text) && room > 0; room-- {
				_, size := utf8.DecodeRuneInString(p.Text[end:])
				end += size
			}
			going = end == 0 || put(Piece{p.Kind, p.Text[:end]})
			if going && end < len(p.Text) {
				going = put(Piece{Symbol, "…"})
				return false
			}
			return going
		})
		return going
	}
}

// Spell returns the whole text as characters. Raised and lowered digits become
// those of Unicode; other such pieces follow ^ or _. Clip a text of unknown
// size before spelling it in the Paper notation.
func (t Text) Spell(n Notation) string {
	var b strings.Builder
	t(n, func(p Piece) bool {
		switch p.Kind {
		case Subscript:
			b.WriteString(shifted(p.Text, "_", "₀₁₂₃₄₅₆₇₈₉₋"))
		case Superscript:
			b.WriteString(shifted(p.Text, "^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"))
		default:
			b.WriteString(p.Text)
		}
		return true
	})
	return b.String()
}

// shifted spells a raised or lowered piece. A number is spelt in forms, which has the ten
// digits and then the minus sign. Anything else follows the mark.
func shifted(text, mark, forms string) string {
	if strings.Trim(text, "0123456789−") != "" {
		return mark + text
	}
	table := []rune(forms)
	return strings.Map(func(r rune) rune { return table[min(r-'0', 10)] }, text)
}
