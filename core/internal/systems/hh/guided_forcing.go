package hh

import (
	"slices"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// An entailment is forcing with a guide under a set of constraints Γ (Def. 17, 18), which its store holds.
type entailment struct {
	*harrop.Program
	gamma *solver.Store
}

// ForcesUnder reports whether a whole guide forces its goal under Γ. The query's hidden variables are existential.
func ForcesUnder(p *harrop.Program, t *harrop.Tree, gamma *solver.Formula) bool {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	e := &entailment{Program: p, gamma: p.NewStore()}
	e.gamma.Add(gamma)
	return e.witness(without(p.QueryVars, p.Asked), t.Constraint()) && e.forced(t)
}

func (e *entailment) entails(f *solver.Formula) bool {
	return e.gamma.Mark().Failed() || !e.gamma.Allows(solver.Not(f))
}

// witness adds C to Γ for new variables, and reports whether Γ entailed ∃vars C. The C that
// it is given is the constraint of the guide above, which works if any does (Lemma 14).
func (e *entailment) witness(vars []*term.Var, c *solver.Formula) bool {
	if len(vars) == 0 {
		return true
	}
	if !e.entails(solver.Exists(vars, c)) {
		return false
	}
	e.gamma.Add(c)
	return true
}

func (e *entailment) forced(t *harrop.Tree) bool {
	e.Meter.Enter()
	defer e.Meter.Leave()
	defer e.gamma.Undo(e.gamma.Mark())
	return e.rule(t) && !slices.ContainsFunc(t.Premises, func(premise *harrop.Tree) bool { return !e.forced(premise) })
}

// rule reports whether a step's own condition holds, and extends Γ for its premises.
func (e *entailment) rule(t *harrop.Tree) bool {
	switch g := t.Goal; g.Kind {
	case harrop.Constraint:
		return e.entails(g.Constraint)
	case harrop.Implies:
		if g.Constraint != nil {
			e.gamma.Add(g.Constraint)
		}
	case harrop.Exists:
		return e.witness(g.Vars, t.Premises[0].Constraint())
	case harrop.Atom:
		matrix := t.Step.Match()
		if len(t.Premises) > 0 {
			matrix = solver.And(matrix, t.Premises[0].Constraint())
		}
		return e.witness(t.Step.Clause.Vars, matrix) && e.entails(t.Step.Match())
	default: // the variables of ∀ are new already
	}
	return true
}
