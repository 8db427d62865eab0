package linear

import (
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/term"
)

// Theorem 2 says that Provable and Symbolic hold the same multisets, and Proposition 5
// that Symbolic and Concrete do. Each passes on those of the sample for depth n that it holds.
// A caller may abandon one halfway for its size, so each computes all that it needs afresh.

// Provable is O(P), as far as proofs with at most n uses of bc. It reports whether a longer proof could add more.
func (s *Sampler) Provable(n int, member func(Multiset)) (open bool) {
	it, _ := s.upTo(n) // it only chooses the sample
	s.filter(it, member, func(b Multiset) bool {
		search := Search{Prover: s.NewProver(&Goal{Formula: &Formula{Form: check.Bot}}), MaxDepth: n}
		found := search.Run(&Sequent{Multiset: b}) != nil
		open = open || search.cut
		return found
	})
	return open
}

// Symbolic is ⟦S_P↑n⟧. It reports whether the last iteration added anything.
func (s *Sampler) Symbolic(n int, member func(Multiset)) (open bool) {
	it, grew := s.upTo(n)
	s.filter(it, member, func(b Multiset) bool { return it.Covering(b) != nil })
	return grew
}

// Concrete is T_P(⟦S_P↑(n−1)⟧). Values for a body's own variables cannot all be tried, so those that
// S_P found are tried too, and it reports whether any were. The definition of T_P still judges them.
func (s *Sampler) Concrete(n int, member func(Multiset)) (borrowed bool) {
	before, _ := s.upTo(n - 1)
	it, _ := s.upTo(n)
	t := concrete{before, s.terms}
	s.filter(it, member, func(b Multiset) bool {
		if t.derives(b) {
			return true
		}
		f := it.Covering(b)
		if f == nil {
			return false
		}
		borrowed = true
		use := s.NewProver(&Goal{}).follow(&Sequent{Multiset: b}, f)
		return t.derivesBy(f.Origin.Clause, s.ground(Multiset{Atoms: use.Values}).Atoms, b)
	})
	return borrowed
}

// filter passes on the samples that a model holds.
func (s *Sampler) filter(it *Iterates, member func(Multiset), holds func(Multiset) bool) {
	for _, b := range s.samples(it) {
		held := s.Meter.Held()
		found := holds(b)
		s.Meter.ReleaseTo(held)
		if found {
			member(b)
		}
	}
}

// Key returns a sample as one term, with its atoms in a fixed order.
func (s *Sampler) Key(b Multiset) term.Term { return term.Tuple(s.sorted(s.listed(b))...) }
