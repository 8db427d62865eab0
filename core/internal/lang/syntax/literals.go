package syntax

import (
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/unicode/norm"

	"fixlab/core/trace"
)

var (
	numeral   = regexp.MustCompile(`^(?:0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|[0-9]+(?:\.[0-9]+)?(?:[eE]([+-]?[0-9]+))?)`)
	character = regexp.MustCompile(`^0'([^\\'\n])`)
	codePoint = regexp.MustCompile(`^\\(?:x([0-9a-fA-F]{1,6})\\?|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8}))`)
	escapes   = map[rune]rune{
		'n': '\n', 't': '\t', 'r': '\r', 'a': '\a', 'b': '\b', 'f': '\f', 'v': '\v', 'e': 0x1b, 's': ' ',
		'\\': '\\', '\'': '\'', '"': '"', '`': '`',
	}
)

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// sharedNumerals bounds lexer.numbers.
const sharedNumerals = 1 << 14

const ratBytes = int(unsafe.Sizeof(big.Rat{}))

func (l *lexer) number(start trace.Span) token {
	if m := character.FindStringSubmatch(l.Rest); m != nil {
		l.Take(len(m[0]))
		l.limits.Meter.Hold(ratBytes)
		return token{kind: tokenNumber, value: big.NewRat(int64([]rune(m[1])[0]), 1)}
	}
	text, exponent := scanNumeral(l.Rest)
	l.Take(len(text))
	if value := l.numbers[text]; value != nil {
		return token{kind: tokenNumber, value: value}
	}
	value := l.value(text, exponent)
	if value == nil {
		l.report.Errorf(start.To(l.Here()), "This number is too large: the limit on one number is %d bits.", l.limits.Bits)
		return token{kind: tokenBad}
	}
	if len(l.numbers) < sharedNumerals {
		l.numbers[text] = value
	}
	return token{kind: tokenNumber, value: value}
}

// scanNumeral returns the numeral that s starts with, and its power of ten if it has one.
func scanNumeral(s string) (text, exponent string) {
	after := strings.TrimLeftFunc(s, isDigit)
	if after == "" || !strings.ContainsRune(".eExob", rune(after[0])) {
		return s[:len(s)-len(after)], ""
	}
	m := numeral.FindStringSubmatch(s)
	return m[0], m[1]
}

// value returns nil for a number that is over the limit.
func (l *lexer) value(text, exponent string) *big.Rat {
	// A digit or a power of ten is at least a bit, so this refuses before any work is done.
	power, err := strconv.Atoi("0" + strings.TrimLeft(exponent, "+-"))
	limit := l.limits.Bits
	if err != nil || limit > 0 && (len(text) > limit+2 || power > limit) {
		return nil
	}
	l.limits.Meter.Work(len(text) + power)
	value, ok := new(big.Rat).SetString(text)
	if !ok || limit > 0 && max(value.Num().BitLen(), value.Denom().BitLen()) > limit {
		return nil
	}
	l.limits.Meter.Hold(ratBytes + (value.Num().BitLen()+value.Denom().BitLen())/8)
	return value
}

// PlainForm undoes what a word processor does to quotes and spaces.
func PlainForm(r rune) rune {
	switch r {
	case '‘', '’', '‚':
		return '\''
	case '“', '”', '„':
		return '"'
	case '\u00a0', '\u202f', '\u2007':
		return ' '
	}
	return r
}

// quoteOf returns the plain quote that r stands for, or 0.
func quoteOf(r rune) rune {
	r = PlainForm(r)
	if r == '\'' || r == '"' {
		return r
	}
	return 0
}

// quoted reads a quoted symbol or a string, which is a symbol too.
func (l *lexer) quoted(start trace.Span) token {
	quote := quoteOf(l.Peek())
	l.TakeRune()
	kind := tokenQuoted
	var name strings.Builder
	for {
		name.WriteString(norm.NFC.String(strings.Map(PlainForm, l.TakeWhile(func(r rune) bool {
			return PlainForm(r) != quote && r != '\\' && r != '\n' && r != unicode.ReplacementChar
		}))))
		switch r := l.Peek(); r {
		case -1, '\n':
			l.report.Errorf(start.To(l.Here()), "This quote is not closed on its line.").
				Advise("Add `%c` at its end.", quote)
			return token{kind: tokenBad}
		case '\\':
			if !l.escape(&name) {
				kind = tokenBad
			}
		case unicode.ReplacementChar:
			kind = l.scan(l.Here()).kind
		default:
			l.TakeRune()
			switch next := l.Peek(); {
			case PlainForm(next) == quote:
				l.TakeRune()
			case r != '’' || !unicode.IsLetter(next): // a curly one before a letter is an apostrophe
				return token{kind: kind, text: l.intern(name.String())}
			}
			name.WriteRune(quote)
		}
	}
}

func (l *lexer) escape(name *strings.Builder) bool {
	start := l.Here()
	if m := codePoint.FindStringSubmatch(l.Rest); m != nil {
		if code, err := strconv.ParseInt(m[1]+m[2]+m[3], 16, 32); err == nil && utf8.ValidRune(rune(code)) {
			l.Take(len(m[0]))
			name.WriteRune(rune(code))
			return true
		}
	}
	l.Take(1)
	r := PlainForm(l.Peek())
	l.TakeRune()
	if meant, ok := escapes[r]; ok {
		name.WriteRune(meant)
	} else if r != '\n' {
		l.report.Errorf(start.To(l.Here()), "This is not a known escape.").
			Advise("For a backslash itself, write `\\\\`.")
		return false
	}
	return true
}
