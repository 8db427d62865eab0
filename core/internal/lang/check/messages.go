package check

import (
	"strconv"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// spelling returns a node's operator as it was typed, or else its name.
func spelling(n *syntax.Node) string {
	if n.Op != "" {
		return syntax.Brief(n.Op)
	}
	return syntax.Brief(n.Name)
}

// place returns the span of a node's operator, or else of the node.
func place(n *syntax.Node) trace.Span {
	if n.Op != "" {
		return n.OpSpan
	}
	return n.Span
}

// where names a place in a sentence.
func where(at trace.Span) string {
	if at.InQuery {
		return "the query"
	}
	return "line " + strconv.Itoa(at.Line)
}

// Excerpt returns the start of a term, for use in a message.
func Excerpt(n *syntax.Node) string {
	const width = 40
	return notation.Term(term.Subst{}, new(syntax.Scope).Term(n)).Clip(width).Spell(trace.Plain)
}
