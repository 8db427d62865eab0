// Package ports reads Byrd's four ports off a Prolog run, as SWI-Prolog's tracer does.
//
// A call is a box. Control enters it by Call and leaves it by Exit, by Fail or by Exception. All
// of these follow from the derivation tree, which a [Tracer] is told of as it grows:
//
//   - Call: a node is reached, and its first literal is a goal that has a box (scope.go).
//   - Exit: a node is reached whose goal is just the literals that stood after the box's.
//   - Fail: the search backtracks to a choice that is older than the box.
//   - Exception: a ball is caught by a catch/3 that is older than the box, or by none.
//
// Byrd's model would re-enter by Redo every box that has exited, on the way back to a choice. Here, as in
// SWI-Prolog, only the box that has the choice shows Redo. A box that has exited and has no choice inside is passed in silence.
package ports

import (
	"iter"

	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A Box is one call of a predicate.
type Box struct {
	// Parent is the box around it. With none, Depth is 1.
	Parent *Box
	Depth  int
	// Call is the node whose first literal is its goal.
	Call *prolog.Node
	// Builtin is set if the predicate is not the program's. Its clauses, if it has any, are not traced.
	Builtin bool
	// Note is the listener's.
	Note any

	latest trace.Port
}

// Goal returns the literal that the box is a call of.
func (b *Box) Goal() *prolog.Literal { return b.Call.Goal }

// A Choice is a node to which the search may backtrack.
type Choice struct {
	// Taken is the node's latest child. Its Kind tells what is left: later clauses, another branch or more solutions.
	Taken *prolog.Node
	// Box is the innermost that holds the choice, or nil if only the query does.
	Box *Box

	// offered is false for the start of a subsidiary tree that has nothing else to try, such as findall's.
	offered bool
	older   *Choice
	count   int // of the offered ones among this and the older
}

// Node returns the node that has the choice.
func (c *Choice) Node() *prolog.Node { return c.Taken.Parent }

// Hidden reports whether the choice lies in the workings of a built-in or a library predicate.
func (c *Choice) Hidden() bool {
	return c.Box != nil && c.Box.Call != c.Node() && scopeOf(c.Node()).sight == workings
}

// A Moment is the state of a run at a port. It never changes.
type Moment struct {
	// Subst holds the bindings. At a Fail or an Exception they are those of the box's Call.
	Subst term.Subst

	scope   *scope
	choices *Choice
}

// Boxes yields those that control is in, from the innermost. With each comes the clause of the program that it is in, or nil.
func (m Moment) Boxes() iter.Seq2[*Box, *sld.Clause] {
	return func(yield func(*Box, *sld.Clause) bool) {
		for s := m.scope; s != nil; s = s.outer {
			if s.isBox && !yield(s.box, s.clause) {
				return
			}
		}
	}
}

// Choices yields the open choices, from the newest.
func (m Moment) Choices() iter.Seq[*Choice] {
	return func(yield func(*Choice) bool) {
		for c := m.choices; c != nil; c = c.older {
			if c.offered && !yield(c) {
				return
			}
		}
	}
}

// OpenChoices returns how many [Moment.Choices] there are.
func (m Moment) OpenChoices() int {
	if m.choices == nil {
		return 0
	}
	return m.choices.count
}

// A Passage is control going through a port of a box.
type Passage struct {
	Moment
	Port trace.Port
	Box  *Box
	// Clause is the program's clause that the box is in or was in last, or nil.
	Clause *sld.Clause
	// Choice is the one that a Redo returns to, and Ball what an Exception carries.
	Choice *Choice
	Ball   term.Term
}
