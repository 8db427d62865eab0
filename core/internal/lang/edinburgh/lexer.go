package edinburgh

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

type tokenKind uint8

const (
	tokenEOF    tokenKind = iota
	tokenName             // an atom that may be an operator
	tokenQuoted           // an atom in quotes that it does not need, which keep it from being an operator
	tokenVariable
	tokenNumber
	tokenString      // in double quotes
	tokenBackQuoted  // in back quotes
	tokenPunctuation // one of ( ) [ ] { } , |
	tokenStop
	tokenBad
)

type token struct {
	kind   tokenKind
	spaced bool      // layout stands before it
	text   string    // without quotes and escapes
	typed  string    // as it stands in the source
	number term.Term // the value of a tokenNumber
	fault  *fault    // what is wrong with a tokenBad
	span   trace.Span
}

func (t *token) is(typed string) bool { return t.typed == typed }

// bad returns a token that cannot be read. A fault with no place gets the token's.
func bad(f *fault) token { return token{kind: tokenBad, fault: f} }

type lexer struct {
	syntax.Cursor
	limits syntax.Limits
	report *syntax.Report
	// spill is the start of the sentence's latest quoted text that runs over the end of a line, or nil.
	spill *syntax.Cursor
}

// tokenWork is charged for each token, besides its length.
const tokenWork = 8

func (l *lexer) next() token {
	before := len(l.Rest)
	l.SkipLayout(l.report)
	from, start := l.Rest, l.Here()
	t := l.scan()
	l.limits.Meter.Work(tokenWork + before - len(l.Rest))
	t.typed, t.span, t.spaced = from[:len(from)-len(l.Rest)], start.To(l.Here()), len(from) < before
	if t.fault != nil && t.fault.at.Line == 0 {
		t.fault.at = t.span
	}
	return t
}

func (l *lexer) scan() token {
	r := l.Peek()
	switch {
	case r < 0:
		return token{kind: tokenEOF}
	case isDigit(r):
		return l.number()
	case startsVariable(r):
		return token{kind: tokenVariable, text: l.TakeWhile(inName)}
	case isLetter(r):
		return token{kind: tokenName, text: l.TakeWhile(inName)}
	case strings.ContainsRune("()[]{},|", r):
		return token{kind: tokenPunctuation, text: l.Take(1)}
	case r == '.' && endsSentence(l.Rest[1:]):
		return token{kind: tokenStop, text: l.Take(1)}
	case isSign(r):
		return token{kind: tokenName, text: l.TakeWhile(isSign)}
	case isSolo(r):
		return token{kind: tokenName, text: l.TakeRune()}
	case isQuote(r):
		return l.quoted()
	}
	l.TakeRune()
	if r == unicode.ReplacementChar || !unicode.IsPrint(r) {
		return bad(faultf("The character %U cannot be read.", r).advise("Save the file as plain text in UTF-8."))
	}
	return bad(faultf("`%c` has no meaning here.", r).advise("To use it in a name, put the name in quotes."))
}

// endsSentence reports whether a dot before this text is a full stop.
func endsSentence(after string) bool {
	r, _ := utf8.DecodeRuneInString(after)
	return after == "" || r == '%' || syntax.IsLayout(r)
}

// touches reports whether the latest token is followed at once by the character c.
func (l *lexer) touches(c byte) bool { return l.Rest != "" && l.Rest[0] == c }
