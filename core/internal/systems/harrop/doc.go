// Package harrop holds hereditary Harrop formulas with constraints, and the
// search for their uniform proofs. It follows García-Díaz and Nieva, "Providing
// declarative semantics for HH extended constraint logic programs" (2004), and
// serves both HH(C) and the databases built on it.
//
// The goal alone decides which rule of UC applies, so a proof is fixed by its
// choices of clause and of disjunct: its guide τ. [Prover.Apply] makes one such
// step and keeps c(Δ, τ, G), the weakest Γ under which the steps so far are
// right, in a solver's store. [Prover.Search] tries all guides fairly, and yields
// each step that it takes. [Prover.Verify] hands a finished proof to the
// independent checker in package uc.
//
//	G, D                    [Goal], [Clause]
//	elab (Def. 2)           [Compile]
//	Δ                       [Context]
//	Δ; Γ ⊢ G                [Sequent]
//	A ≈ A′                  [Equals]
//	the rules of UC and ¬R  [Prover.Apply], in Prover.rule
//	τ (Def. 10)             [Tree]
//	c(Δ, τ, G) (Def. 19)    [Tree.Constraint]; simplified, [Prover.Answer]
//	witnesses (Lemma 14)    [Prover.Certify]
package harrop
