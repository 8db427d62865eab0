package view

import (
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

const (
	// literalsInNode bounds the literals that a node shows.
	literalsInNode = 8
	// searchedSubterms bounds the search for a literal's variables, and shownVariables what it finds.
	searchedSubterms = 5000
	shownVariables   = 12
)

// goalLook shows the literals of a node that are in a scope.
func (f formatter) goalLook(n *prolog.Node, sc *scope) trace.Look {
	look := trace.Look{Selected: 1}
	for l := n.Goal; !sc.endsAt(l) && len(look.Goal) < literalsInNode; l = l.Next {
		look.Goal = append(look.Goal, f.literal(n.Subst, l.Atom))
	}
	look.More = sldNoteOf(n).literals - sc.literalsAfter() - len(look.Goal)
	if len(look.Goal) == 0 || sc.hides(n) {
		return look
	}
	if unbound := unboundInNegation(n); unbound != nil {
		look.Warning = trace.Say("negation with @ unbound", unbound)
	}
	return look
}

// stepLook adds the label of the edge to a node.
func (f formatter) stepLook(n *prolog.Node, sc *scope) trace.Look {
	look := f.goalLook(n, sc)
	if shown := namedBindings(n.Unifier()); len(shown) > 0 {
		look.Unifier = f.bindings(n.Subst, shown)
	}
	switch n.Kind {
	case sld.ByClause:
		look.Rule = clauseLabel(n.Clause)
	case sld.ByCut:
		look.Rule = trace.Say("cut")
	case sld.ByLeft:
		look.Rule = trace.Say("either")
	case sld.ByRight:
		look.Rule = trace.Say("or")
	case sld.Caught:
		look.Rule = trace.Say("caught")
	case sld.Closed:
		opener := sldNoteOf(n.Parent).scope.opener
		look.Unifier = f.solutionOf(opener, n)
		if atom := opener.Goal.Atom; isDisjunction(atom) || isConditional(atom) {
			look.Rule = trace.Say("then")
		}
	case sld.Otherwise:
		if isDisjunction(n.Parent.Goal.Atom) {
			look.Rule = trace.Say("else")
		}
	default:
	}
	return look
}

// namedBindings leaves out the bindings of anonymous variables.
func namedBindings(all []term.Binding) []term.Binding {
	return slices.DeleteFunc(all, func(b term.Binding) bool { return b.Var.Name == "_" })
}

// solutionOf sets what has been bound of the first literal of one node by the time of a later one. It is nil if nothing has.
func (f formatter) solutionOf(call, later *prolog.Node) trace.Text {
	var bound []term.Binding
	for _, v := range freeVariables(call.Subst, call.Goal.Atom) {
		if value := later.Subst.Lookup(v); value != nil && v.Name != "_" {
			bound = append(bound, term.Binding{Var: v, Value: value})
		}
	}
	if bound == nil {
		return nil
	}
	return f.bindings(later.Subst, bound)
}

// freeVariables returns the first variables of a term, from left to right.
func freeVariables(s term.Subst, t term.Term) (found []*term.Var) {
	pending := []term.Term{t}
	for range searchedSubterms {
		if len(pending) == 0 || len(found) == shownVariables {
			break
		}
		next := s.Walk(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		switch next := next.(type) {
		case *term.Var:
			if !slices.ContainsFunc(found, func(v *term.Var) bool { return v.ID == next.ID }) {
				found = append(found, next)
			}
		case *term.Fn:
			for _, arg := range slices.Backward(next.Args[:min(len(next.Args), searchedSubterms)]) {
				if !term.Ground(arg) {
					pending = append(pending, arg)
				}
			}
		}
	}
	return found
}

// unboundInNegation lists the free variables of a node's first literal if that is a negation, and is otherwise nil.
// One whose name starts with _ is meant to stand for anything, and is not listed.
func unboundInNegation(n *prolog.Node) trace.Text {
	if !isNegation(n.Goal.Atom) || standsForForall(n.Goal) {
		return nil
	}
	free := slices.DeleteFunc(freeVariables(n.Subst, n.Goal.Atom), func(v *term.Var) bool { return strings.HasPrefix(v.Name, "_") })
	if len(free) == 0 {
		return nil
	}
	return notation.List(len(free), ", ", func(i int) trace.Text { return variableText(free[i]) })
}

// standsForForall reports whether a negation is one of the two in \+ (C, \+ A), which is how forall(C, A) is run.
func standsForForall(l *prolog.Literal) bool {
	owner := l.Owner
	if owner != nil && isNegation(owner.Goal.Atom) && l.Next.IsEnd() {
		owner = owner.Goal.Owner
	}
	return owner != nil && owner.Goal.Atom.Name == "forall" && len(owner.Goal.Atom.Args) == 2
}

// clauseLabel is what stands for a clause on an edge.
func clauseLabel(c *sld.Clause) trace.Text {
	switch written := prolog.ClauseOf(c); {
	case written != nil:
		return notation.Symbol(strconv.Itoa(written.Number))
	case prolog.InLibrary(c):
		return trace.Say("library")
	}
	return trace.Say("asserted")
}

func headOf(c *sld.Clause) *term.Fn { return term.NewFn(c.Head.Predicate.Name, c.Head.Args...) }

// briefClause sets a clause's head, and dots for its body.
func (f formatter) briefClause(c *sld.Clause) trace.Text {
	head := f.literal(term.Subst{}, headOf(c))
	if len(c.Body) == 0 {
		return head
	}
	return trace.Join(head, notation.Symbol(" :- …"))
}

// indicator is the name and the arity of an atom's predicate.
func indicator(atom *term.Fn) trace.Text {
	return trace.Join(notation.Symbol(atom.Name).Clip(quotedWidth), notation.Symbol("/"+strconv.Itoa(len(atom.Args))))
}

// title names a subsidiary tree.
func (formatter) title(sc *scope) trace.Text {
	switch atom := sc.opener.Goal.Atom; {
	case sc.library:
		return trace.Say("inside @", indicator(atom))
	case sc.table:
		return trace.Say("filling the table of @", indicator(atom))
	case isNegation(atom):
		return trace.Say("the negated goal")
	case isDisjunction(atom) || isConditional(atom):
		return trace.Say("the condition")
	default:
		return trace.Say("the goal of @", indicator(atom))
	}
}

func gapLook() trace.Look {
	return trace.Look{
		Goal:   []trace.Text{notation.Symbol("⋯")},
		Remark: trace.Say("Steps are left out here. “@” shows them all.", libraryInput.Label),
	}
}

// ballLook shows the leaf of an exception.
func (f formatter) ballLook(n *prolog.Node, ball term.Term) trace.Look {
	shown := ball
	if formal := prolog.Formal(ball); formal != nil {
		shown = formal
	}
	return trace.Look{Rule: trace.Say("throws"), Goal: []trace.Text{f.bare(shown)}, Remark: f.raising(n, ball)}
}

// stopLook shows the leaf of halt, or of a goal that was refused.
func (f formatter) stopLook(fault *prolog.Fault) trace.Look {
	sign := "refused"
	if fault.Kind == prolog.Halted {
		sign = "halted"
	}
	return trace.Look{Goal: []trace.Text{trace.Say(sign)}, Remark: f.problem(fault, f.bare)}
}
