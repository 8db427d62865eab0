package harrop

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop/uc"
	"fixlab/core/internal/term"
)

// A Certificate is a finished proof with its Γ and its witnesses.
type Certificate struct {
	Proof *uc.Proof
	// Gamma is the weakest constraint that it is a proof under.
	Gamma *solver.Formula
	// Witnesses holds the constraint that each ∃R and Clause step adds to Γ.
	Witnesses map[*Step]*solver.Formula
}

// certifiedBytes is what a certificate keeps for a step, apart from the witness.
const certifiedBytes = int(unsafe.Sizeof(uc.Proof{})) + 6*budget.PointerBytes

var rules = map[Kind]uc.Rule{
	Atom: uc.Clause, Constraint: uc.Constraint, And: uc.And, Or: uc.Or,
	Implies: uc.Implies, Exists: uc.Exists, Forall: uc.Forall, Not: uc.Not,
}

// Certify finds the witnesses of a finished proof.
//
// Lemma 14 takes the constraint of the subproof as the witness. Here that is joined
// with what Γ entails anyway, and simplified: it is what the whole scope says of the
// new variables, given those before them. Where they have values, it is just those values.
func (p *Prover) Certify(s *State) *Certificate {
	c := &Certificate{Gamma: p.Answer(s, p.QueryVars), Witnesses: map[*Step]*solver.Formula{}}
	insides := map[*scope]solver.Mark{nil: s.Mark}
	for closed := s.closed; closed != nil; closed = closed.before {
		insides[closed.scope] = closed.inside
	}
	// A node pairs a step with the proof to fill in for it. before holds the variables that its witness may speak of.
	type node struct {
		*Tree
		proof  *uc.Proof
		before []*term.Var
	}
	c.Proof = &uc.Proof{}
	tree := p.Tree(s.Root, s.Last)
	values := p.introducedValues(tree, insides)
	p.Store.Undo(s.Mark)
	for todo := []node{{tree, c.Proof, p.withoutValue(p.QueryVars)}}; len(todo) > 0; {
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		p.Meter.Tick()
		p.Meter.Hold(certifiedBytes)
		*t.proof = uc.Proof{Rule: rules[t.Goal.Kind], Choice: t.Step.Choice, Vars: t.Step.Vars(), Excluded: t.Step.Excluded}
		if opens := t.Step.opens; opens != nil {
			p.Store.Undo(insides[opens])
			t.before = p.withoutValue(opens.visible)
		} else if t.hasWitness() {
			p.Store.Undo(insides[t.scope])
			t.proof.Witness, t.before = p.witness(t.proof.Vars, t.before, values)
			c.Witnesses[t.Step] = t.proof.Witness
		}
		for _, premise := range t.Premises {
			above := &uc.Proof{}
			t.proof.Premises = append(t.proof.Premises, above)
			todo = append(todo, node{premise, above, t.before})
		}
	}
	return c
}

// hasWitness reports whether the step is ∃R, or Clause with the ∃R of its premise.
func (t *Tree) hasWitness() bool {
	return t.Step.opens == nil && (t.Goal.Kind == Atom || t.Goal.Kind == Exists)
}

// valueBytes is a variable with its value, in a list and in a map.
const valueBytes = 3 * (budget.PointerBytes + term.Bytes)

// introducedValues returns the value, in its scope, of each variable that a step with a witness
// introduces. Those of one scope are resolved together, so that the tails of a list are not copied again for each step.
func (p *Prover) introducedValues(tree *Tree, insides map[*scope]solver.Mark) map[*term.Var]term.Term {
	var scopes []*scope
	introduced := map[*scope][]term.Term{}
	for todo := []*Tree{tree}; len(todo) > 0; {
		p.Meter.Tick()
		t := todo[len(todo)-1]
		todo = append(todo[:len(todo)-1], t.Premises...)
		if !t.hasWitness() {
			continue
		}
		for _, v := range t.Step.Vars() {
			p.Meter.Hold(valueBytes)
			if introduced[t.scope] == nil {
				scopes = append(scopes, t.scope)
			}
			introduced[t.scope] = append(introduced[t.scope], v)
		}
	}
	values := map[*term.Var]term.Term{}
	for _, in := range scopes {
		p.Store.Undo(insides[in])
		for i, value := range p.Store.Resolve(term.Tuple(introduced[in]...)).(*term.Fn).Args {
			values[introduced[in][i].(*term.Var)] = value
		}
	}
	return values
}

// withoutValue returns the variables that have no ground value in the store.
func (p *Prover) withoutValue(vars []*term.Var) []*term.Var {
	return slices.DeleteFunc(slices.Clone(vars), func(v *term.Var) bool { return term.Ground(p.Store.Resolve(v)) })
}

// witness returns what the store says of new variables, given those before them, and the
// variables that later witnesses may speak of. Those with ground values are left out, since Γ fixes them.
func (p *Prover) witness(vars, before []*term.Var, values map[*term.Var]term.Term) (witness *solver.Formula, after []*term.Var) {
	var (
		equations []*solver.Formula
		unfixed   []*term.Var
	)
	for _, v := range vars {
		if term.Ground(values[v]) {
			p.Meter.Hold(formulaBytes)
			equations = append(equations, solver.Equal(v, values[v]))
		} else {
			unfixed = append(unfixed, v)
		}
	}
	switch {
	case len(vars) == 0:
		return solver.True, before
	case p.Store.Mark().Failed():
		return solver.False, before
	case len(unfixed) == 0:
		return solver.And(equations...), before
	}
	p.Meter.Hold(budget.PointerBytes * (len(before) + len(unfixed)))
	return p.Store.Project(slices.Concat(before, vars)), slices.Concat(before, unfixed)
}

// Check has the proof checker check a certificate under the given Γ.
func (p *Prover) Check(c *Certificate, gamma *solver.Formula) error {
	if p.checker == nil {
		p.pinning(func() { p.checker = uc.NewChecker(p.Meter, p.Solver, p.Source, p.Sorts, p.Lower) })
	}
	return p.checker.Check(gamma, c.Proof)
}

// Certifying and checking one proof may take checkWork. Each proof that is too large
// halves that, down to leastCheckWork, so that a run with many such proofs is not held up.
const (
	checkWork      = 15_000_000
	leastCheckWork = 500_000
)

// Verify certifies and checks a finished proof. It returns nil if that is too hard.
// A proof that the checker rejects is a bug, and must not be shown as anything else.
func (p *Prover) Verify(s *State) (c *Certificate) {
	var err error
	held := p.Meter.Held()
	finished := p.Within(max(int64(checkWork)>>p.unchecked, leastCheckWork), func() {
		c = p.Certify(s)
		err = p.Check(c, c.Gamma)
	})
	if err != nil {
		panic("harrop: the checker rejects a proof: " + err.Error())
	}
	if !finished {
		p.Meter.ReleaseTo(held)
		p.unchecked++
		return nil
	}
	return c
}

// Within runs a check that the run can do without, and reports whether it finished.
// It gives up after so much work, and at any limit on size.
func (p *Program) Within(work int64, check func()) (finished bool) {
	switch limit := budget.Catch(func() { finished = p.Meter.Try(work, check) }); limit {
	case "", budget.Solver, budget.Nesting, budget.Number, budget.Memory:
	default:
		budget.Stop(limit)
	}
	return finished
}
