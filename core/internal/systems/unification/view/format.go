package view

import (
	"strconv"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/unification"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A line shows the latest solved equations and the first unsolved ones, so many of each.
const shownEquations = 8

func (n *Narrator) term(s term.Subst, t term.Term) trace.Text { return n.Write(s, t, notation.Side) }

func (n *Narrator) equation(s term.Subst, e *unification.Equation) trace.Text {
	return trace.Join(n.term(s, e.Left), notation.Symbol(" = "), n.term(s, e.Right))
}

// look returns what the picture shows of a set.
func (n *Narrator) look(set unification.Set) func() ([]trace.Equation, int, int) {
	return func() (equations []trace.Equation, earlier, later int) {
		earlier = max(0, len(set.Solved)-shownEquations)
		for _, b := range set.Solved[earlier:] {
			text := trace.Join(n.term(term.Subst{}, b.Var), notation.Symbol(" = "), n.term(set.Subst, b.Value))
			equations = append(equations, trace.Equation{Text: text, Solved: true})
		}
		e, shown := set.Unsolved, min(set.Size, shownEquations)
		for i := range shown {
			equations = append(equations, trace.Equation{Text: n.equation(set.Subst, e), Selected: i == 0})
			e = e.Next
		}
		return equations, earlier, set.Size - shown
	}
}

// unifier returns a set in solved form as a substitution: {X/a, Y/f(Z)}, or ε.
func (n *Narrator) unifier(set unification.Set) trace.Text {
	if len(set.Solved) == 0 {
		return trace.Of(trace.Variable, "ε")
	}
	bindings := notation.List(len(set.Solved), ", ", func(i int) trace.Text {
		b := set.Solved[i]
		return trace.Join(n.term(term.Subst{}, b.Var), notation.Symbol("/"), n.Write(set.Subst, b.Value, notation.AfterSlash))
	})
	return trace.Join(notation.Symbol("{"), bindings, notation.Symbol("}"))
}

// label returns what stands at the root of a term's tree.
func (n *Narrator) label(t term.Term) trace.Text {
	f, ok := t.(*term.Fn)
	switch {
	case !ok || len(f.Args) == 0:
		return n.Write(term.Subst{}, t, notation.Alone)
	case f.Name == term.Cons:
		return notation.Symbol(term.Cons)
	}
	return notation.Symbol(syntax.Quote(f.Name))
}

// symbol is the label with the number of arguments, if there are any: f/2.
func (n *Narrator) symbol(t term.Term) trace.Text {
	if f, ok := t.(*term.Fn); ok && len(f.Args) > 0 {
		return trace.Join(n.label(t), notation.Symbol("/"+strconv.Itoa(len(f.Args))))
	}
	return n.label(t)
}
