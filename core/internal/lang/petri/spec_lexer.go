package petri

import (
	"slices"
	"strings"
	"unicode"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// A token is a word, a number or a sign. At the end of the text it is empty.
type token struct {
	text string
	span trace.Span
}

// sections are the words that start the parts of a .spec text, in order.
var sections = []string{"vars", "rules", "init", "target", "invariants"}

func inWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func (t token) isNumber() bool { return t.text != "" && '0' <= t.text[0] && t.text[0] <= '9' }

func (t token) endsSection() bool { return t.text == "" || slices.Contains(sections, t.text) }

func (t token) isName() bool {
	return strings.IndexFunc(t.text, inWord) == 0 && !t.isNumber() && !t.endsSection()
}

// scan takes the next token, after any layout and any comments, which go from # to the end of the line.
func scan(c *syntax.Cursor) token {
	c.TakeWhile(syntax.IsLayout)
	for c.Peek() == '#' {
		c.TakeLine()
		c.TakeWhile(syntax.IsLayout)
	}
	start := c.Here()
	var text string
	switch {
	case inWord(c.Peek()):
		text = c.TakeWhile(inWord)
	case strings.HasPrefix(c.Rest, "->"), strings.HasPrefix(c.Rest, ">="), strings.HasPrefix(c.Rest, "<="):
		text = c.Take(2)
	default:
		text = c.TakeRune()
	}
	return token{text, start.To(c.Here())}
}

// isSpec reports whether a text starts with `vars` and a name. No clause does, unless that name is an operator.
func isSpec(text string) bool {
	c := syntax.NewCursor(text, false)
	if scan(&c).text != "vars" {
		return false
	}
	name := scan(&c)
	isOperator := syntax.Infix[name.text].Priority > 0 || name.text == "o" && c.Peek() == '-'
	return name.text == "rules" || name.isName() && !isOperator
}
