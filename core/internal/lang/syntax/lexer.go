package syntax

import (
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"fixlab/core/trace"
)

type tokenKind uint8

const (
	tokenEOF tokenKind = iota
	tokenName
	tokenQuoted
	tokenVariable
	tokenNumber
	tokenSign    // an operator or a unit written in signs; text is its plain spelling
	tokenBracket // one of ( ) [ ] { }
	tokenStop
	tokenBad // already reported
)

type token struct {
	kind   tokenKind
	text   string
	typed  string
	value  *big.Rat
	span   trace.Span
	spaced bool // layout stands before it
}

func (t token) is(typed string) bool { return t.typed == typed }

type lexer struct {
	rest   string
	line   int
	column int
	query  bool
	limits Limits
	report *Report
	names  map[string]string // so that equal names share their bytes and compare at once
	// numbers holds the first numerals that were read, so that equal ones share their value.
	numbers map[string]*big.Rat
}

func (l *lexer) here() trace.Span {
	return trace.Span{Line: l.line, Column: l.column, EndLine: l.line, EndColumn: l.column, InQuery: l.query}
}

// peek returns the next character, or -1 at the end.
func (l *lexer) peek() rune {
	if l.rest == "" {
		return -1
	}
	r, _ := utf8.DecodeRuneInString(l.rest)
	return r
}

// take consumes n bytes.
func (l *lexer) take(n int) string {
	taken := l.rest[:n]
	l.rest = l.rest[n:]
	for _, r := range taken {
		l.column++
		if r == '\n' {
			l.line, l.column = l.line+1, 1
		}
	}
	return taken
}

func (l *lexer) takeWhile(in func(rune) bool) string {
	return l.take(len(l.rest) - len(strings.TrimLeftFunc(l.rest, in)))
}

func (l *lexer) intern(name string) string {
	if known, ok := l.names[name]; ok {
		return known
	}
	l.names[name] = name
	return name
}

// isLayout includes what word processors leave behind: zero-width characters and the DOS end-of-file mark.
func isLayout(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == 0x1a }

func (l *lexer) skipLayout() {
	for {
		l.takeWhile(isLayout)
		switch {
		case strings.HasPrefix(l.rest, "%"):
			l.takeWhile(func(r rune) bool { return r != '\n' })
		case strings.HasPrefix(l.rest, "/*"):
			start := l.here()
			l.take(2)
			end := strings.Index(l.rest, "*/")
			if end < 0 {
				l.report.Errorf(start.To(l.here()), "This comment is never closed.").
					Advise("End it with `*/`.")
				l.take(len(l.rest))
				return
			}
			l.take(end + 2)
		default:
			return
		}
	}
}

// tokenWork is charged for each token, besides its length.
const tokenWork = 8

func (l *lexer) next() token {
	before := len(l.rest)
	l.skipLayout()
	from, start := l.rest, l.here()
	t := l.scan(start)
	l.limits.Meter.Work(tokenWork + before - len(l.rest))
	t.typed, t.span, t.spaced = from[:len(from)-len(l.rest)], start.To(l.here()), len(from) < before
	return t
}

func (l *lexer) scan(start trace.Span) token {
	r := l.peek()
	switch {
	case r < 0:
		return token{kind: tokenEOF}
	case isDigit(r):
		return l.number(start)
	case startsVariable(r):
		return token{kind: tokenVariable, text: norm.NFC.String(l.takeWhile(inName))}
	case unicode.IsLetter(r):
		return token{kind: tokenName, text: l.intern(norm.NFC.String(l.takeWhile(inName)))}
	case quoteOf(r) != 0:
		return l.quoted(start)
	case strings.ContainsRune("()[]{}", r):
		return token{kind: tokenBracket, text: l.take(1)}
	}
	if plain, size := sign(l.rest); size > 0 {
		l.take(size)
		return token{kind: tokenSign, text: plain}
	}
	l.take(runeSize(l.rest))
	switch {
	case r == '.':
		return token{kind: tokenStop}
	case r == unicode.ReplacementChar || !unicode.IsPrint(r):
		l.report.Errorf(start.To(l.here()), "The character %U cannot be read.", r).
			Advise("Save the file as plain text in UTF-8.")
	case r == '#':
		l.report.Errorf(start.To(l.here()), "`#` has no meaning here.").
			Advise("A comment starts with `%%`.")
	case r == '&' || r == '~':
		l.report.Errorf(start.To(l.here()), "`%c` has no meaning here.", r).
			Advise("\"And\" is a comma, and negation is `not`.")
	default:
		l.report.Errorf(start.To(l.here()), "`%c` has no meaning here.", r).
			Advise("To use it in a name, put the name in quotes.")
	}
	return token{kind: tokenBad}
}

func runeSize(s string) int {
	_, size := utf8.DecodeRuneInString(s)
	return size
}

// sign finds the longest operator at the start of s. Unlike Prolog's lexer it
// does not glue signs together, so X>=-1 and p:-\+q need no spaces.
func sign(s string) (plain string, size int) {
	const longest = len("∘−")
	for size = min(longest, len(s)); size > 0; size-- {
		typed, after := s[:size], s[size:]
		if typed == "<-" && after != "" && isDigit(rune(after[0])) {
			continue // X<-1 compares
		}
		if plain, ok := spellings[typed]; ok {
			return plain, size
		}
		if _, ok := Infix[typed]; ok {
			return typed, size
		}
	}
	return "", 0
}
