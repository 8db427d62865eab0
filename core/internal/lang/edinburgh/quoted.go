package edinburgh

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"fixlab/core/internal/lang/syntax"
)

// The letters of the escapes, and the characters that they stand for. The writer uses the first writtenEscapes.
const (
	escapeLetters  = "abtnvfr\\es'\"`"
	escapeMeanings = "\a\b\t\n\v\f\r\\\x1b '\"`"
	writtenEscapes = 8
)

// quoted reads a text in any kind of quotes.
func (l *lexer) quoted() token {
	start, opening := l.Cursor, l.Peek()
	l.TakeRune()
	quote := syntax.PlainForm(opening)
	// Between straight quotes, curly ones and odd spaces are text like any other.
	plain := func(r rune) rune { return r }
	if opening != quote || closedByCurlyQuote(l.Rest, quote) {
		plain = syntax.PlainForm
	}
	var (
		text  strings.Builder
		first *fault
	)
	for {
		text.WriteString(strings.Map(plain, l.TakeWhile(func(r rune) bool {
			return plain(r) != quote && r != '\\' && r != '\n'
		})))
		switch r := l.Peek(); r {
		case -1:
			l.noteSpill(start)
			return bad(unclosedQuote(start))
		case '\n':
			l.noteSpill(start)
			text.WriteString(l.Take(1))
		case '\\':
			f := l.escapeInto(&text)
			if first == nil {
				first = f
			}
		default:
			l.TakeRune()
			switch next := l.Peek(); {
			case plain(next) == quote:
				l.TakeRune()
			case r == '’' && unicode.IsLetter(next): // an apostrophe
			case first != nil:
				return bad(first)
			default:
				return l.quotedToken(quote, text.String())
			}
			text.WriteRune(quote)
		}
	}
}

// closedByCurlyQuote reports whether the line has no straight quote to close a text, but ends it with a curly one.
func closedByCurlyQuote(rest string, quote rune) bool {
	found := false
	for i, r := range rest {
		switch {
		case r == quote:
			return false
		case r == '\n':
			return found
		case syntax.PlainForm(r) == quote:
			after := rest[i+utf8.RuneLen(r):]
			found = found || after != "" && strings.ContainsAny(after[:1], ").,]")
		}
	}
	return found
}

func (l *lexer) quotedToken(quote rune, text string) token {
	switch {
	case quote == '"':
		return token{kind: tokenString, text: text}
	case quote == '`':
		return token{kind: tokenBackQuoted, text: text}
	case needsQuotes(text) || l.touches('('):
		return token{kind: tokenName, text: text}
	}
	return token{kind: tokenQuoted, text: text}
}

func (l *lexer) noteSpill(start syntax.Cursor) { l.spill = &start }

// unclosedQuote is the fault of a quote that starts at the cursor and lacks its mate on that line.
func unclosedQuote(c syntax.Cursor) *fault {
	start, quote := c.Here(), syntax.PlainForm(c.Peek())
	c.TakeLine()
	f := faultf("This quote is not closed on its line.").placed(start.To(c.Here()))
	if quote == '\'' {
		return f.advise("Add `'` at its end. Inside quotes, write an apostrophe twice: `'don''t'`.")
	}
	return f.advise("Add `%c` at its end.", quote)
}

// escapeInto reads an escape inside quotes, where two of them stand for no character and skip the layout that follows.
func (l *lexer) escapeInto(text *strings.Builder) *fault {
	switch {
	case strings.HasPrefix(l.Rest, `\c`):
		l.Take(2)
		l.TakeWhile(unicode.IsSpace)
	case strings.HasPrefix(l.Rest, "\\\n"):
		l.Take(2)
		l.TakeWhile(func(r rune) bool { return r != '\n' && unicode.IsSpace(r) })
	default:
		r, f := l.escape()
		text.WriteRune(r)
		return f
	}
	return nil
}

// escape reads a backslash and what follows it.
func (l *lexer) escape() (rune, *fault) {
	start := l.Here()
	l.Take(1)
	r := syntax.PlainForm(l.Peek())
	code, ok := rune(0), false
	switch {
	case '0' <= r && r <= '7':
		code, ok = l.openCode(8)
	case r == 'x':
		l.Take(1)
		code, ok = l.openCode(16)
	case r == 'u':
		l.Take(1)
		code, ok = l.fixedCode(4)
	case r == 'U':
		l.Take(1)
		code, ok = l.fixedCode(8)
	default:
		l.TakeRune()
		if i := strings.IndexRune(escapeLetters, r); i >= 0 {
			return rune(escapeMeanings[i]), nil
		}
	}
	if !ok {
		return 0, faultf("This is not a known escape.").placed(start.To(l.Here())).
			advise("For a backslash itself, write `\\\\`.")
	}
	return code, nil
}

// openCode reads a character's code of any length, which a backslash may end.
func (l *lexer) openCode(base int) (rune, bool) {
	digits := l.TakeWhile(func(r rune) bool { return digitValue(r) < base })
	if digits != "" && l.touches('\\') {
		l.Take(1)
	}
	return parseCode(digits, base)
}

// fixedCode reads a character's code of exactly so many hexadecimal digits.
func (l *lexer) fixedCode(size int) (rune, bool) {
	if len(l.Rest) < size || !all(l.Rest[:size], func(r rune) bool { return digitValue(r) < 16 }) {
		return 0, false
	}
	return parseCode(l.Take(size), 16)
}

func parseCode(digits string, base int) (rune, bool) {
	code, err := strconv.ParseInt(digits, base, 32)
	return rune(code), err == nil && utf8.ValidRune(rune(code))
}
