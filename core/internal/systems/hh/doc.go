// Package hh holds the fixpoint semantics of HH(C), from García-Díaz and Nieva,
// "Providing declarative semantics for HH extended constraint logic programs" (2004).
// Numbers of definitions, lemmas and theorems are theirs. Formulas and proofs in UC
// are in package harrop, and package view shows all of it at work.
//
//	Def. 5      forcing                   evaluation.force          operator.go
//	Def. 6      T                         evaluation.clauses        operator.go
//	            T^n(I⊥)                   [Forcing.Iterate]         forcing.go
//	Def. 10     guides τ                  [harrop.Tree]
//	Def. 12     forcing with a guide      [ForcesAt]                pointwise.go
//	Def. 15     T^C                       walk.clause               pointwise.go
//	Def. 17, 18 forcing with a guide, Γ   [ForcesUnder]             guided_forcing.go
//	Def. 14     some guide                everyGuide                every_guide.go
//	Def. 19     c(Δ, τ, G)                [harrop.Tree.Constraint]
//	            where c is undefined      [Follow]                  follow.go
//	Cor. 11     forcing and guides        [Depth.Corollary11]       propositions.go
//	Prop. 12    under Γ, so at its points [Depth.Proposition12]     propositions.go
//	Prop. 15    the converse              [Depth.Proposition15]     propositions.go
//	Theorem 6   proofs and forcing        [Depth.Theorem6]          theorems.go
//	Lemma 13    T^C and c                 [Depth.Lemma13]           theorems.go
//	Lemma 14    proofs and c              [Depth.Lemma14]           theorems.go
//	Theorem 16  forcing and T^C           [Depth.Theorem16]         theorems.go
//	Example 4   two programs, one query   [Contrast]                two_programs.go
//
// Forcing makes no proof: it is computed level by level, and T^C by evaluating
// constraints at one assignment. That is what makes checking the theorems a real test.
package hh
