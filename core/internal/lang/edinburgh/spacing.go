package edinburgh

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"fixlab/core/trace"
)

// A spacer passes tokens on, with a space between two only where they would otherwise read differently.
type spacer struct {
	notation trace.Notation
	put      func(trace.Piece) bool
	stopped  bool // put has asked for no more
	last     rune // the last character written, or 0
	after    role // of the last token
}

// A role is what a token was written as, where that bears on the space after it.
type role uint8

const (
	plainToken role = iota
	infixOperator
	prefixOperator
	minusSign // as a prefix operator
)

// raw writes a text with no space before it.
func (s *spacer) raw(text string) { s.emit(trace.Piece{Kind: trace.Symbol, Text: text}) }

func (s *spacer) emit(p trace.Piece) {
	if s.stopped || p.Text == "" {
		return
	}
	s.stopped = !s.put(p)
	s.last, _ = utf8.DecodeLastRuneInString(p.Text)
	s.after = plainToken
}

func (s *spacer) token(text string) { s.piece(trace.Symbol, text) }

func (s *spacer) piece(kind trace.Kind, text string) {
	if s.needsSpace(text) {
		s.raw(" ")
	}
	s.emit(trace.Piece{Kind: kind, Text: text})
}

// word writes a text as one token.
func (s *spacer) word(text trace.Text) {
	started := false
	text(s.notation, func(p trace.Piece) bool {
		if !started && s.needsSpace(p.Text) {
			s.raw(" ")
		}
		started = started || p.Text != ""
		s.emit(p)
		return !s.stopped
	})
}

// needsSpace reports whether a token must be kept apart from the last one.
func (s *spacer) needsSpace(token string) bool {
	if s.last == 0 || token == "" {
		return false
	}
	next, _ := utf8.DecodeRuneInString(token)
	switch {
	case s.after == minusSign && isDigit(next), s.after >= prefixOperator && (next == '(' || next == '{'):
		return true
	case next == '(':
		return s.after != infixOperator && !strings.ContainsRune("()[]{},| ", s.last)
	case isDigit(s.last) && next == '\'':
		return true
	case next == '\'' || next == '"':
		return s.last == next
	}
	return inName(s.last) && inName(next) || isSign(s.last) && isSign(next)
}

// quote puts a text between quotes, with escapes.
func (w *writer) quote(text string, quote rune) string {
	if w.Meter != nil {
		w.Meter.Work(len(text))
		w.Meter.Fit(len(text) * len(`\u0000`))
	}
	var b strings.Builder
	b.Grow(len(text) + 2)
	b.WriteRune(quote)
	for _, r := range text {
		escape := strings.IndexRune(escapeMeanings[:writtenEscapes], r)
		switch {
		case r == quote:
			b.WriteByte('\\')
			b.WriteRune(r)
		case escape >= 0:
			b.WriteByte('\\')
			b.WriteByte(escapeLetters[escape])
		case unicode.IsPrint(r):
			b.WriteRune(r)
		case !w.UnicodeEscapes:
			fmt.Fprintf(&b, `\x%X\`, r)
		case r <= 0xffff:
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			fmt.Fprintf(&b, `\U%08X`, r)
		}
	}
	b.WriteRune(quote)
	return b.String()
}
