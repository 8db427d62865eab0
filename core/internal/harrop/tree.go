package harrop

import (
	"slices"
	"strconv"

	"fixlab/core/internal/notation"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A Tree is a proof from one sequent up. Step is nil where the sequent is still open.
type Tree struct {
	*Sequent
	Step     *Step
	Premises []*Tree
}

// TreeOf returns the proof that ends with the given step, which may be nil.
func TreeOf(root *Sequent, last *Step) *Tree {
	above := map[*Sequent]*Tree{}
	of := func(s *Sequent) *Tree {
		if above[s] == nil {
			return &Tree{Sequent: s}
		}
		return above[s]
	}
	for step := last; step != nil; step = step.Before {
		t := &Tree{Sequent: step.Conclusion, Step: step}
		for _, premise := range step.Premises {
			t.Premises = append(t.Premises, of(premise))
		}
		above[step.Conclusion] = t
	}
	return of(root)
}

// Hole stands for a part that is still to be found.
var Hole = sign("▢")

// Guide returns τ (Def. 10). Each cl has one exists, for all of its variables.
func (t *Tree) Guide() trace.Text {
	return notation.Later(func() trace.Text {
		if t.Step == nil {
			return Hole
		}
		parts := make([]trace.Text, len(t.Premises))
		for i, premise := range t.Premises {
			parts[i] = premise.Guide()
		}
		return t.Step.Guide(parts...)
	})
}

// Guide returns the step's own part of τ, around those of its premises.
func (s *Step) Guide(parts ...trace.Text) trace.Text {
	apply := func(name string, args ...trace.Text) trace.Text {
		text := []trace.Text{sign(name + "(")}
		for _, arg := range args {
			text = append(text, arg, sign(", "))
		}
		return trace.Join(append(text[:len(text)-1], sign(")"))...)
	}
	number, cst := sign(strconv.Itoa(s.Choice+1)), sign("cst")
	switch g := s.Conclusion.Goal; g.Kind {
	case Atom:
		if len(parts) == 0 || s.Clause.Body.Kind == Constraint {
			return apply("cl", number, apply("exists", cst))
		}
		return apply("cl", number, apply("exists", apply("and", cst, parts[0])))
	case And:
		return apply("and", parts...)
	case Or:
		return apply("or", number, parts[0])
	case Implies:
		if g.Constraint != nil {
			parts[0] = apply("impc", parts[0])
		}
		if len(g.Clauses) > 0 {
			parts[0] = apply("imp", parts[0])
		}
		return parts[0]
	case Exists, Forall:
		for range g.Vars {
			parts[0] = apply(map[Kind]string{Exists: "exists", Forall: "forall"}[g.Kind], parts[0])
		}
		return parts[0]
	default:
		return cst
	}
}

// Constraint returns c(Δ, τ, G) as Def. 19 builds it, with nothing simplified. open stands for a part that is still to be found.
func (t *Tree) Constraint(open *solver.Formula) *solver.Formula {
	if t.Step == nil {
		return open
	}
	parts := make([]*solver.Formula, len(t.Premises))
	for i, premise := range t.Premises {
		parts[i] = premise.Constraint(open)
	}
	switch s, g := t.Step, t.Goal; g.Kind {
	case Atom:
		return solver.Exists(s.Clause.Vars, solver.And(slices.Insert(parts, 0, Equals(g.Atom, s.Clause.Head))...))
	case Constraint:
		return g.Constraint
	case Not:
		return solver.Not(solver.Or(s.Excluded...))
	case Implies:
		if g.Constraint != nil {
			return solver.Implies(g.Constraint, parts[0])
		}
	case Exists:
		return solver.Exists(g.Vars, parts[0])
	case Forall:
		return solver.Forall(g.Vars, parts[0])
	case And, Or:
	}
	return solver.And(parts...)
}

// Vars returns the variables that the step brings into its premises.
func (s *Step) Vars() []*term.Var {
	switch g := s.Conclusion.Goal; g.Kind {
	case Atom:
		return s.Clause.Vars
	case Exists, Forall:
		return g.Vars
	default:
		return nil
	}
}
