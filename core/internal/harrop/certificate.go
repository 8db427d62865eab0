package harrop

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/proofcheck/uc"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A Certificate is a finished proof with its Γ and its witnesses.
type Certificate struct {
	Proof *uc.Proof
	// Gamma is the weakest constraint that it is a proof under.
	Gamma     *solver.Formula
	witnesses map[*Step]*solver.Formula
}

var rules = map[Kind]uc.Rule{
	Atom: uc.Clause, Constraint: uc.Constraint, And: uc.And, Or: uc.Or,
	Implies: uc.Implies, Exists: uc.Exists, Forall: uc.Forall, Not: uc.Not,
}

// Certify finds the witnesses of a finished proof.
//
// Lemma 14 takes for each the constraint of the subproof. Here that is joined
// with what Γ entails anyway, and simplified: it is what the whole scope says
// of the new variables, given those before them. So a witness is small wherever values are.
func (p *Prover) Certify(s *State) *Certificate {
	c := &Certificate{Gamma: p.Answer(s, p.QueryVars), witnesses: map[*Step]*solver.Formula{}}
	insides := map[*scope]solver.Mark{nil: s.Mark}
	for closed := s.closed; closed != nil; closed = closed.before {
		insides[closed.scope] = closed.inside
	}
	// Γ already fixes a variable that has a ground value, so no witness needs to mention it.
	unfixed := func(in *scope, vars []*term.Var) []*term.Var {
		p.Store.Undo(insides[in])
		return slices.DeleteFunc(slices.Clone(vars), func(v *term.Var) bool { return term.Ground(p.Store.Resolve(v)) })
	}
	var certify func(t *Tree, before []*term.Var) *uc.Proof
	certify = func(t *Tree, before []*term.Var) *uc.Proof {
		p.Meter.Hold(200)
		proof := &uc.Proof{Rule: rules[t.Goal.Kind], Choice: t.Step.Choice, Vars: t.Step.Vars(), Excluded: t.Step.Excluded}
		if opens := t.Step.opens; opens != nil {
			before = unfixed(opens, opens.visible)
		} else if t.Goal.Kind == Atom || t.Goal.Kind == Exists {
			added := unfixed(t.scope, proof.Vars)
			if proof.Witness = solver.True; len(proof.Vars) > 0 {
				given := map[bool][]*term.Var{true: before}[len(added) > 0]
				proof.Witness = p.Store.Project(slices.Concat(given, proof.Vars))
			}
			before, c.witnesses[t.Step] = slices.Concat(before, added), proof.Witness
		}
		for _, premise := range t.Premises {
			proof.Premises = append(proof.Premises, certify(premise, before))
		}
		return proof
	}
	c.Proof = certify(TreeOf(s.Root, s.Last), unfixed(nil, p.QueryVars))
	return c
}

// Check has the proof checker check a certificate under the given Γ.
func (p *Prover) Check(c *Certificate, gamma *solver.Formula) error {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	return uc.Check(p.Solver, p.Source, p.Lower, gamma, c.Proof)
}

// checkWork bounds the certifying and checking of one proof.
const checkWork = 60_000_000

// Verify certifies and checks a finished proof. It returns nil if that is too hard.
// A proof that the checker rejects is a bug, and must not be shown as anything else.
func (p *Prover) Verify(s *State) (c *Certificate) {
	var (
		finished bool
		err      error
	)
	limit := budget.Catch(func() {
		finished = p.Meter.Try(checkWork, func() {
			c = p.Certify(s)
			err = p.Check(c, c.Gamma)
		})
	})
	switch {
	case limit != "" && limit != budget.Solver:
		budget.Stop(limit)
	case err != nil:
		panic("harrop: the checker rejects a proof: " + err.Error())
	case !finished:
		return nil
	}
	return c
}
