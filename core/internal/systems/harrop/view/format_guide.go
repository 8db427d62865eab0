package view

import (
	"slices"
	"strconv"

	"fixlab/core/internal/systems/harrop"
	"fixlab/core/trace"
)

// Hole stands for a part that is still to be found.
var Hole = sign("▢")

// Guide returns τ (Def. 10). Each cl has one exists, for all of its variables.
func Guide(t *harrop.Tree) trace.Text {
	// A part is a guide that is still to be written, or else a text.
	type part struct {
		tree *harrop.Tree
		text trace.Text
	}
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		for todo := []part{{tree: t}}; len(todo) > 0; {
			next := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			switch {
			case next.tree == nil:
			case next.tree.Step == nil:
				next.text = Hole
			default:
				text, brackets, hasParts := opening(next.tree.Step)
				next.text = text
				todo = append(todo, part{text: repeated(")", brackets)})
				for i, premise := range slices.Backward(next.tree.Premises) {
					if hasParts {
						todo = append(todo, part{tree: premise})
					}
					if i > 0 {
						todo = append(todo, part{text: sign(", ")})
					}
				}
			}
			if !next.text(n, put) {
				return false
			}
		}
		return true
	}
}

// StepGuide returns a step's own part of τ, with … for those of its premises.
func StepGuide(s *harrop.Step) trace.Text {
	text, brackets, hasParts := opening(s)
	if hasParts {
		text = trace.Join(text, sign("…"), repeated(", …", len(s.Premises)-1))
	}
	return trace.Join(text, repeated(")", brackets))
}

// opening returns how the step's part of τ starts, how many brackets that opens,
// and whether the guides of its premises follow.
func opening(s *harrop.Step) (text trace.Text, brackets int, hasParts bool) {
	number, comma := sign(strconv.Itoa(s.Choice+1)), sign(", ")
	switch g := s.Conclusion.Goal; g.Kind {
	case harrop.Atom:
		text = trace.Join(sign("cl("), number, comma, sign("exists("))
		if s.Clause.Body == nil || s.Clause.Body.Kind == harrop.Constraint {
			return trace.Join(text, sign("cst")), 2, false
		}
		return trace.Join(text, sign("and("), sign("cst"), comma), 3, true
	case harrop.And:
		return sign("and("), 1, true
	case harrop.Or:
		return trace.Join(sign("or("), number, comma), 1, true
	case harrop.Implies:
		switch {
		case g.Constraint == nil:
			return sign("imp("), 1, true
		case len(g.Clauses) == 0:
			return sign("impc("), 1, true
		}
		return trace.Join(sign("imp("), sign("impc(")), 2, true
	case harrop.Exists:
		return repeated("exists(", len(g.Vars)), len(g.Vars), true
	case harrop.Forall:
		return repeated("forall(", len(g.Vars)), len(g.Vars), true
	default:
		return sign("cst"), 0, false
	}
}
