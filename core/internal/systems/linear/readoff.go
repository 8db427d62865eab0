package linear

import "fixlab/core/internal/term"

// ReadOff proves a sequent of atoms that a fact covers, by following the fact's origins down to ⊤.
// Each use of bc leaves a sequent that the next origin covers, so there is no search.
func (p *Prover) ReadOff(n *Sequent, f *Fact) *Sequent {
	for ; !n.Closed; f = f.Origin.From {
		n = p.Decompose(p.follow(n, f))
	}
	return n
}

// follow applies the clause that gave a fact to a sequent that the fact covers.
func (p *Prover) follow(n *Sequent, f *Fact) *Sequent {
	image, ok := p.cover(f.pattern, p.Frozen(n.Multiset))
	if !ok {
		panic("linear: a fact does not cover the sequent that its consequence led to")
	}
	p.store.Restore(n.Subst)
	p.store.NextCopy()
	p.Meter.Hold(bindingBytes * len(f.values))
	variant := p.store.Rename(term.Tuple(term.Tuple(f.Atoms...), term.Tuple(f.values...))).(*term.Fn)
	c, used := f.Origin.Clause, make([]bool, len(n.Atoms))
	for i, atom := range variant.Args[0].(*term.Fn).Args {
		// The variant's variables are the youngest, so only they are bound. A fact starts with its clause's head.
		p.store.Unify(atom, n.Atoms[image[i]])
		used[image[i]] = i < len(c.Head.Atoms)
	}
	s := p.store.Save()
	values := p.mapAtoms(s, variant.Args[1].(*term.Fn).Args, identity)
	return p.rewritten(n, Move{Clause: c}, s, values, Multiset{n.Counts.minus(c.Head.Counts, nil), unused(n.Atoms, used)})
}

// Decide iterates until a fact covers the root, and returns the top of a checked proof.
// It returns nil if it reaches the fixpoint first, since then there is none.
func (p *Prover) Decide(it *Iterates, root *Sequent) *Sequent {
	n := p.Decompose(root)
	if !n.Closed {
		f := it.reach(n.Multiset)
		if f == nil {
			return nil
		}
		n = p.ReadOff(n, f)
	}
	p.Certify(n)
	return n
}

// ProvableIn reports whether a checked proof of the query can be read off S_P↑n.
// It reports false, too, if that iterate takes more than so much work.
func (p *Program) ProvableIn(n int, work int64) bool {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	prover := p.NewProver(p.Query)
	top := prover.Decompose(prover.Root())
	if !top.Closed {
		var it *Iterates
		if !p.Meter.Try(work, func() { it, _ = p.upTo(n) }) {
			return false
		}
		f := it.Covering(top.Multiset)
		if f == nil {
			return false
		}
		top = prover.ReadOff(top, f)
	}
	prover.Certify(top)
	return true
}
