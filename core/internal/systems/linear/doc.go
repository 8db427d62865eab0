// Package linear defines the fragment of first-order linear logic from Bozzano,
// "Fixpoint semantics for a fragment of first-order linear logic" (2001). Numbers
// of definitions and theorems are the paper's. Package view draws and narrates it.
//
//	Goals and clauses                  [Formula], [Clause], [Compile]
//	Figure 1: ⊤r, ⅋r and ∀r            [Prover.Right]
//	Figure 1: bc                       [Prover.Backchain]
//	Definition 3.1, O(P)               [Search], [Sampler.Provable]
//	Definition 4.1, the Herbrand base  [Ground.Base]
//	Definition 4.4, I ⊨ Δ ▷ C          concrete.satisfies
//	Definition 4.5, T_P                concrete.derives, [Sampler.Concrete]
//	Definition 4.6, F(P)               [Ground.Iterate], [Sampler.Iterated]
//	Definition 5.5, ⟦I⟧                [Iterates.Covering], [Sampler.Symbolic]
//	Proposition 4, subsumption         [Program.Covers]
//	Definition 5.7, I ⊩ Δ ▷ C; θ       [OpenClause], [Judgment], Program.judge
//	Definition 5.8, S_P                Program.conclude, [Iterates.Iterate]
//	Theorems 1 and 2, Proposition 5    the four models of a [Sampler]
//
// A clause rewrites a multiset of atoms, and a multiset is provable if some run
// from it reaches ⊤.
//
// Top-down, a [Prover] applies one rule to a [Sequent], and a [Search] tries the
// rules breadth first.
//
// Bottom-up, [Iterates] works backwards from ⊤. A [Fact] covers its instances and all
// that holds one of them, so only the minimal facts are kept. Each iteration applies
// S_P to the latest facts (operator.go), and tests each conclusion for subsumption
// (cover.go) against the few facts that an index picks out (index.go). Each fact
// remembers its origin, from which [Prover.ReadOff] builds a proof with no search.
//
// For a Petri net and one query, [Safety] takes the same steps back, but only where the state
// equation (equation.go) allows a run, and gives an [Invariant] as the reason where it does not.
//
// A proof found in any of these ways counts only once package proofcheck has accepted it.
//
// A new constant is a [term.Var] that nothing may bind. So it is never one of
// the program's symbols, and sequents that differ only in such names are variants.
package linear
