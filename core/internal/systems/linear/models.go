package linear

import (
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/term"
)

// Theorem 2 says that Provable and Symbolic hold the same multisets, Proposition 5 that Symbolic and
// Concrete do, and Theorem 1 that Iterated and Provable do. Each passes on those of the sample for depth n
// that it holds. A caller may abandon one halfway for its size, so each computes all that it needs afresh.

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

// Concrete is T_P(⟦S_P↑(n−1)⟧). It reports whether S_P had to suggest any ground instance.
func (s *Sampler) Concrete(n int, member func(Multiset)) (borrowed bool) {
	before, _ := s.upTo(n - 1)
	it, _ := s.upTo(n)
	t := concrete{s.Program, s.terms, func(premise Multiset) bool { return before.Covering(premise) != nil }}
	s.filter(it, member, func(b Multiset) bool {
		c, helped := s.derivesWithHelp(t, it, b)
		borrowed = borrowed || helped
		return c != nil
	})
	return borrowed
}

// Iterated is T_P↑n, the nth approximation of F(P). It reports whether S_P had to suggest any ground instance.
func (s *Sampler) Iterated(n int, member func(Multiset)) (borrowed bool) {
	g := &groundIterates{Sampler: s, levels: make([]groundLevel, n)}
	for i := range g.levels {
		g.levels[i].symbolic, _ = s.upTo(i + 1)
	}
	s.filter(g.levels[n-1].symbolic, member, func(b Multiset) bool { return g.holds(n, b) })
	return g.borrowed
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
