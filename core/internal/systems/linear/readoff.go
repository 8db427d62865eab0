package linear

import (
	"unsafe"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/systems/linear/proofcheck"
	"fixlab/core/internal/term"
)

// readOff proves a settled sequent that a fact covers, by following the fact's origins down to ⊤.
// Each use of bc leaves a sequent that the next origin covers, so there is no search.
func (p *prover) readOff(n *node, f *fact) *node {
	for ; !n.closed; f = f.origin.from {
		n = p.settle(p.follow(n, f))
	}
	return n
}

// follow applies the clause that gave a fact to a sequent that the fact covers.
func (p *prover) follow(n *node, f *fact) *node {
	image, ok := p.cover(f.pattern, bag{n.counts, p.freeze(n.atoms)})
	if !ok {
		panic("linear: a fact does not cover the sequent that its consequence led to")
	}
	p.store.Restore(n.subst)
	p.store.NextCopy()
	p.meter.Hold(bindingBytes * len(f.values))
	variant := p.store.Rename(term.Tuple(term.Tuple(f.atoms...), term.Tuple(f.values...))).(*term.Fn)
	c, used := f.origin.clause, make([]bool, len(n.atoms))
	for i, atom := range variant.Args[0].(*term.Fn).Args {
		// The variant's variables are the youngest, so only they are bound. A fact starts with its clause's head.
		p.store.Unify(atom, n.atoms[image[i]])
		used[image[i]] = i < len(c.head.atoms)
	}
	s := p.store.Save()
	values := p.mapAtoms(s, variant.Args[1].(*term.Fn).Args, itself)
	return p.rewritten(n, move{clause: c}, s, values, bag{n.counts.minus(c.head.counts, nil), unused(n.atoms, used)})
}

// decide returns the top of a checked proof of the goal, or nil if the fixpoint shows that there is none.
func (p *prover) decide(it *iterates, root *node) *node {
	n := p.settle(root)
	if !n.closed {
		f := it.reach(n.bag)
		if f == nil {
			return nil
		}
		n = p.readOff(n, f)
	}
	p.certify(n)
	return n
}

// checkProof is the checker.
var checkProof = proofcheck.Check

// certify hands a finished proof to the checker. A refusal is a fault in fixlab, and must not become an answer.
func (p *prover) certify(top *node) {
	defer p.meter.ReleaseTo(p.meter.Held())
	var clauses []proofcheck.Clause
	for _, c := range p.clauses {
		clauses = append(clauses, proofcheck.Clause{
			Vars: c.vars, Head: p.statedAtoms(term.Subst{}, c.head), Body: p.stated(term.Subst{}, c.formula),
		})
	}
	var steps []proofcheck.Step
	for _, n := range top.above(nil)[1:] {
		p.meter.Hold(stepBytes)
		step := proofcheck.Step{Principal: n.by.nth, Theta: p.mapAtoms(top.subst, n.values, itself)}
		for _, f := range n.below.pending {
			step.Sequent = append(step.Sequent, p.stated(top.subst, f))
		}
		step.Sequent = append(step.Sequent, p.statedAtoms(top.subst, n.below.bag)...)
		if n.by.clause != nil {
			step.Clause = n.by.clause.number
		} else if n.signature != n.below.signature {
			step.Constant = n.signature.constant
		}
		steps = append(steps, step)
	}
	if err := checkProof(p.meter, clauses, p.stated(term.Subst{}, p.goal.formula), steps); err != nil {
		panic("linear: the checker refuses a proof: " + err.Error())
	}
}

const (
	statedBytes = int(unsafe.Sizeof(proofcheck.Formula{}))
	stepBytes   = int(unsafe.Sizeof(proofcheck.Step{}))
)

var statedKinds = map[check.Form]proofcheck.Kind{
	check.Atom: proofcheck.Atom, check.Par: proofcheck.Par, check.Forall: proofcheck.Forall, check.Top: proofcheck.Top, check.Bot: proofcheck.Bot,
}

// stated returns a formula under s, in the checker's own form.
func (p *program) stated(s term.Subst, f *formula) proofcheck.Formula {
	p.meter.Enter()
	defer p.meter.Leave()
	p.meter.Hold(statedBytes)
	g := proofcheck.Formula{Kind: statedKinds[f.form]}
	if f.atom != nil {
		g.Term = term.Resolve(p.meter, s, f.atom)
	} else if f.bound != nil {
		g.Term = f.bound
	}
	for _, part := range f.parts {
		g.Parts = append(g.Parts, p.stated(s, part))
	}
	return g
}

func (p *program) statedAtoms(s term.Subst, b bag) (atoms []proofcheck.Formula) {
	p.meter.Work(b.size())
	p.meter.Hold(statedBytes * b.size())
	atoms = make([]proofcheck.Formula, 0, b.size())
	for _, atom := range p.listed(bag{b.counts, p.mapAtoms(s, b.atoms, itself)}) {
		atoms = append(atoms, proofcheck.Formula{Term: atom})
	}
	return atoms
}
