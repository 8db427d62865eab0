package stepper

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"fixlab/core/trace"
)

// SearchedWidth is the number of characters at the start of a term that a [Search] reads.
const SearchedWidth = 1_000

// A pattern is what a reader typed, ready to be looked for in formulas.
//
// It matches from the start of a name, so `par` finds `parent` and not `compare`. A number at
// its end must be whole. Spaces count only between names. NAME/ARITY also finds the predicate's atoms.
type pattern struct {
	text string
	// name is "" unless the pattern is NAME/ARITY.
	name  string
	arity int
	// notations has the plain one too if the pattern may spell a sign in it, such as >= for ≥.
	notations []trace.Notation
}

var indicator = regexp.MustCompile(`^(.+)/(\d+)$`)

func newPattern(typed string) pattern {
	var s spelling
	s.write(strings.TrimSuffix(strings.TrimSpace(typed), "."))
	p := pattern{text: string(s.text), notations: []trace.Notation{trace.Paper}}
	if parts := indicator.FindStringSubmatch(p.text); parts != nil {
		p.name = parts[1]
		p.arity, _ = strconv.Atoi(parts[2]) // one that is too large becomes the largest, which no atom has
	}
	if strings.ContainsAny(p.text, `<>=\-+*;:&|~#@^'"`) {
		p.notations = append(p.notations, trace.Plain)
	}
	return p
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// A spelling is a text with no subscripts, and with a space only where one parts two names.
type spelling struct {
	text       []byte
	last       rune
	afterSpace bool
}

func (s *spelling) write(text string) {
	for _, r := range text {
		if unicode.IsSpace(r) {
			s.afterSpace = true
			continue
		}
		if r >= '₀' && r <= '₉' {
			r += '0' - '₀'
		}
		if s.afterSpace && isNameRune(s.last) && isNameRune(r) {
			s.text = append(s.text, ' ')
		}
		s.text = utf8.AppendRune(s.text, r)
		s.last = r
		s.afterSpace = false
	}
}

// in reports whether the pattern is in a text, and whether the text was too long to be read to its end.
func (p pattern) in(t trace.Text) (found, cut bool) {
	for _, notation := range p.notations {
		var s spelling
		read := 0
		t.Clip(SearchedWidth)(notation, func(piece trace.Piece) bool {
			s.write(piece.Text)
			read += utf8.RuneCountInString(piece.Text)
			return true
		})
		if p.matches(string(s.text)) {
			return true, false
		}
		cut = cut || read > SearchedWidth // Clip has added its mark
	}
	return false, cut
}

func (p pattern) matches(text string) bool {
	last, _ := utf8.DecodeLastRuneInString(p.text)
	endsWell := func(rest string) bool { return !unicode.IsDigit(last) || !startsWith(rest, unicode.IsDigit) }
	return occurs(p.text, text, endsWell) || p.name != "" && occurs(p.name, text, p.hasArity)
}

// occurs reports whether a part is in a text, not in the middle of a name, and with a rest that is accepted.
func occurs(part, text string, accept func(rest string) bool) bool {
	for from := 0; from < len(text); from++ {
		i := strings.Index(text[from:], part)
		if i < 0 {
			return false
		}
		from += i
		before, _ := utf8.DecodeLastRuneInString(text[:from])
		withinName := isNameRune(before) && startsWith(part, isNameRune)
		if !withinName && accept(text[from+len(part):]) {
			return true
		}
	}
	return false
}

func startsWith(text string, kind func(rune) bool) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return kind(first)
}

// hasArity reports whether what follows a name makes it an atom of the pattern's arity.
func (p pattern) hasArity(rest string) bool {
	last, _ := utf8.DecodeLastRuneInString(p.name)
	switch {
	case isNameRune(last) && startsWith(rest, isNameRune):
		return false
	case strings.HasPrefix(rest, "("):
		return p.hasArguments(rest)
	case p.arity == 2: // it may be an infix operator, with its right operand next
		return startsWith(rest, func(r rune) bool { return isNameRune(r) || strings.ContainsRune(" ['", r) })
	}
	return p.arity == 0
}

// hasArguments reports whether the list that a text starts with has as many as the pattern's arity. One that was cut short may.
func (p pattern) hasArguments(rest string) bool {
	depth, arguments := 0, 1
	var quote rune
	escaped := false
	for _, r := range rest {
		switch {
		case escaped:
			escaped = false
		case quote != 0:
			escaped = r == '\\'
			if r == quote {
				quote = 0
			}
		case r == '\'' || r == '"':
			quote = r
		case r == '(' || r == '[' || r == '{':
			depth++
		case r == ')' || r == ']' || r == '}':
			depth--
		case r == ',' && depth == 1:
			arguments++
		case r == wordBreak || r == '…':
			return arguments <= p.arity
		}
		if depth == 0 {
			return arguments == p.arity
		}
	}
	return arguments <= p.arity
}
