package explain

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

func prose(text string) trace.Text { return trace.Of(trace.Prose, text) }

func singleItem(label string, line trace.Text) trace.Detail {
	return trace.Detail{Items: []trace.Item{engine.Item(label, line)}}
}

func termOf(n *syntax.Node) term.Term { return new(syntax.Scope).Term(n) }

func text(n *syntax.Node) trace.Text { return notation.Term(empty, termOf(n)) }

// unbracketed is text for a node that stands alone, and so needs no brackets.
func unbracketed(n *syntax.Node) trace.Text { return notation.TermAt(empty, termOf(n), notation.Alone) }

func (x Explainer) plain(n *syntax.Node) string { return x.spell(text(n)) }

// spell counts a text as it is written, since one long number may stand in many places.
func (x Explainer) spell(t trace.Text) string {
	var counted trace.Text = func(n trace.Notation, put func(trace.Piece) bool) bool {
		return t(n, func(p trace.Piece) bool {
			x.Meter.Hold(len(p.Text))
			x.Meter.Work(1 + len(p.Text)/writtenPerTick)
			return put(p)
		})
	}
	return counted.Spell(trace.Plain)
}

func (x Explainer) formula(n *syntax.Node) trace.Text {
	if x.Program.Form(n) == check.Not {
		return trace.Join(notation.Symbol("¬"), notation.TermAt(empty, termOf(n.Args[0]), 0))
	}
	return text(n)
}

// whereClause ends a sentence with the constraints of an answer, if it has any.
func whereClause(constraints []*syntax.Node) trace.Text {
	constraints = slices.DeleteFunc(constraints, func(n *syntax.Node) bool { return n.Is("true", 0) })
	if len(constraints) == 0 {
		return prose("")
	}
	return trace.Say(", where @", notation.List(len(constraints), ", ", func(i int) trace.Text { return text(constraints[i]) }))
}
