package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/unification"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// rules gives each rule its name in the picture, and its page.
var rules = [...]struct{ name, page string }{
	unification.Delete:      {"delete", "unify-delete"},
	unification.Decompose:   {"decompose", "unify-decompose"},
	unification.Swap:        {"swap", "unify-swap"},
	unification.Eliminate:   {"eliminate", "unify-eliminate"},
	unification.Clash:       {"clash", "unify-clash"},
	unification.OccursCheck: {"occurs check", "unify-occurs"},
}

func (n *Narrator) openingSentence(p Problem, set unification.Set) trace.Text {
	var said trace.Text
	switch set.Size {
	case 0:
		said = trace.Say("There is no equation to solve.")
	case 1:
		said = trace.Say("Start from the equation @.", n.equation(set.Subst, set.Unsolved))
	default:
		said = trace.Say("Start from @, which must all hold at once.", engine.Count(set.Size, "equation"))
	}
	if p.Heading == nil {
		return said
	}
	return trace.Join(p.Heading, trace.Say(". "), said)
}

func (n *Narrator) stepSentence(step unification.Step) trace.Text {
	subst, e := step.Before.Subst, step.Before.Unsolved
	left, right := subst.Walk(e.Left), subst.Walk(e.Right)
	equation := n.equation(subst, e)
	switch step.Rule {
	case unification.Delete:
		return trace.Say("The two sides of @ are the same already, so it is deleted.", equation)
	case unification.Decompose:
		return trace.Say("Both sides of @ have the symbol @, so each argument must equal its partner.", equation, n.symbol(left))
	case unification.Swap:
		if _, isVar := left.(*term.Var); isVar {
			return trace.Say("The sides of @ are swapped, so that the newer variable goes and the older name stays.", equation)
		}
		return trace.Say("The sides of @ are swapped, to bring the variable to the left.", equation)
	case unification.Eliminate:
		return trace.Say("@ is solved, and @ takes the place of @ everywhere else.", equation, n.term(subst, right), n.term(subst, left))
	case unification.Clash:
		return trace.Say("In @, @ clashes with @. No substitution changes a symbol, so there is no unifier.",
			equation, n.symbol(left), n.symbol(right))
	default:
		return trace.Say("@ occurs in @, and no term equals a part of itself, so there is no unifier.", n.term(subst, left), n.term(subst, right))
	}
}

func (n *Narrator) closingSentence(set unification.Set) trace.Text {
	if len(set.Solved) == 0 {
		return trace.Say("No equation is left, and nothing had to be bound: the most general unifier is @.", n.unifier(set))
	}
	return trace.Say("Every equation is solved, so the most general unifier is @.", n.unifier(set))
}
