package linear

import (
	"unsafe"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/systems/linear/proofcheck"
	"fixlab/core/internal/term"
)

// checkProof is the checker. A test puts one that refuses everything in its place.
var checkProof = proofcheck.Check

// Certify hands a finished proof to the checker. A refusal is a fault in fixlab, and must not become an answer.
func (p *Prover) Certify(top *Sequent) {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	var clauses []proofcheck.Clause
	for _, c := range p.Clauses {
		clauses = append(clauses, proofcheck.Clause{
			Vars: c.Vars, Head: p.checkerAtoms(term.Subst{}, c.Head), Body: p.checkerFormula(term.Subst{}, c.Formula),
		})
	}
	var steps []proofcheck.Step
	for _, n := range top.PathFrom(nil)[1:] {
		p.Meter.Hold(stepBytes)
		step := proofcheck.Step{Principal: n.By.Nth, Theta: p.mapAtoms(top.Subst, n.Values, identity)}
		for _, f := range n.Below.Pending {
			step.Sequent = append(step.Sequent, p.checkerFormula(top.Subst, f))
		}
		step.Sequent = append(step.Sequent, p.checkerAtoms(top.Subst, n.Below.Multiset)...)
		if n.By.Clause != nil {
			step.Clause = n.By.Clause.Number
		} else if n.Signature != n.Below.Signature {
			step.Constant = n.Signature.Constant
		}
		steps = append(steps, step)
	}
	if err := checkProof(p.Meter, clauses, p.checkerFormula(term.Subst{}, p.Goal.Formula), steps); err != nil {
		panic("linear: the checker refuses a proof: " + err.Error())
	}
}

const (
	checkerFormulaBytes = int(unsafe.Sizeof(proofcheck.Formula{}))
	stepBytes           = int(unsafe.Sizeof(proofcheck.Step{}))
)

var checkerKinds = map[check.Form]proofcheck.Kind{
	check.Atom: proofcheck.Atom, check.Par: proofcheck.Par, check.Forall: proofcheck.Forall, check.Top: proofcheck.Top, check.Bot: proofcheck.Bot,
}

// checkerFormula returns a formula under s, in the checker's own form.
func (p *Program) checkerFormula(s term.Subst, f *Formula) proofcheck.Formula {
	p.Meter.Enter()
	defer p.Meter.Leave()
	p.Meter.Hold(checkerFormulaBytes)
	g := proofcheck.Formula{Kind: checkerKinds[f.Form]}
	if f.Atom != nil {
		g.Term = term.Resolve(p.Meter, s, f.Atom)
	} else if f.Bound != nil {
		g.Term = f.Bound
	}
	for _, part := range f.Parts {
		g.Parts = append(g.Parts, p.checkerFormula(s, part))
	}
	return g
}

func (p *Program) checkerAtoms(s term.Subst, b Multiset) (atoms []proofcheck.Formula) {
	p.Meter.Work(b.Size())
	p.Meter.Hold(checkerFormulaBytes * b.Size())
	atoms = make([]proofcheck.Formula, 0, b.Size())
	for _, atom := range p.listed(Multiset{b.Counts, p.mapAtoms(s, b.Atoms, identity)}) {
		atoms = append(atoms, proofcheck.Formula{Term: atom})
	}
	return atoms
}
