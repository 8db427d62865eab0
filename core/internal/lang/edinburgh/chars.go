package edinburgh

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
)

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func startsWithDigit(s string) bool { return s != "" && isDigit(rune(s[0])) }

// startsVariable reports whether r is a capital or the underscore.
func startsVariable(r rune) bool {
	return r == '_' || unicode.IsUpper(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Other_Uppercase, r) && isLetter(r)
}

func isLetter(r rune) bool {
	return unicode.IsLetter(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Nl, r)
}

// inName reports whether r can continue a name or a variable.
func inName(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || isDigit(r) || r == '_'
	}
	return unicode.In(r, unicode.L, unicode.Nl, unicode.Nd, unicode.Mn, unicode.Mc, unicode.Pc)
}

// isSign reports whether r is one of the characters that join into names such as =.. and \+.
func isSign(r rune) bool {
	if r < utf8.RuneSelf {
		return r > 0 && strings.IndexByte(`+-*/\^<>=~:.?@#&$`, byte(r)) >= 0
	}
	return unicode.In(r, unicode.S, unicode.P) && !isQuote(r) && r != unicode.ReplacementChar
}

// isSolo reports whether r is a name by itself.
func isSolo(r rune) bool {
	return r == '!' || r == ';' || isLatin1(r) && unicode.Is(unicode.No, r)
}

// isQuote includes the curly quotes of word processors.
func isQuote(r rune) bool {
	r = syntax.PlainForm(r)
	return r == '\'' || r == '"' || r == '`'
}

func isLatin1(r rune) bool { return r <= unicode.MaxLatin1 }

// all reports whether every character of s is in a class.
func all(s string, in func(rune) bool) bool { return strings.TrimLeftFunc(s, in) == "" }

// needsQuotes reports whether an atom reads back as itself only in quotes.
func needsQuotes(name string) bool {
	first, size := utf8.DecodeRuneInString(name)
	switch {
	case name == "" || startsVariable(first):
		return true
	case isLetter(first):
		return !all(name, inName)
	case isSign(first):
		return !all(name, isSign) || name == "." || strings.HasPrefix(name, "/*")
	}
	return name != term.Nil && name != "{}" && (size < len(name) || !isSolo(first))
}

// isVariableName reports whether name reads as a variable.
func isVariableName(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return startsVariable(first) && all(name, inName)
}
