// Package gclp defines Γ-clp, from Di Pierro and Palamidessi, "A Logical
// Denotational Semantics for Constraint Logic Programming". Numbers of tables,
// definitions and theorems are theirs. Package view draws and narrates it.
//
//	Table 1, the language                 [Goal], [Declaration], [Query]
//	Section 3, clauses as declarations    [Translate]
//	Table 2, the consistency check        Machine.consistent
//	Definition 5, con                     Program.con, [Machine.Approximant]
//	Table 3, the transitions              [Config], [Move], [Machine.Try]
//	Definitions 6 and 11, observables     [Search], [Limit], [Negation]
//	Processes, as up-sets of constraints  [Process]
//	Definition 7, environments            [Environment]
//	Table 4, 𝒟 and 𝒢                      [Environment.Iterate], [Environment.Denote]
//	Section 6.2, 𝒢⟦¬G⟧                    [Environment.Meaning]
//	Theorem 10 and Proposition 12         [Comparison]
//
// # Operational semantics
//
// A [Machine] makes one transition. It keeps a goal as a queue of the parts that
// can still move, and a store of the constraints of those that cannot, so a step
// costs the same however deep the goal has nested.
//
// A [Search] drives a machine through the tree of fair computations. Each step
// takes one goal, and does the first of these that applies:
//
//  1. A terminal goal ends its computation with a result.
//  2. A goal that repeats an earlier one ends it too, with the result that the
//     infinite computation has in the limit (recurrence.go). If only its parts
//     come back, and each round adds the same to some trees, the limit is regular
//     (regular.go), and is written as cyclic equations (limit.go).
//  3. The scheduler picks a part. Each of its moves that passes the consistency
//     check (sat.go) starts a branch. If none does, the computation fails.
//
// The query's negative goals are then run under each result (observables.go).
// What is left of it is an answer, unless an earlier answer subsumes it or
// one that is about to be found does (lookahead.go).
//
// # Denotational semantics
//
// An [Environment] starts from True and shrinks towards the fixpoint of 𝒟, which
// most recursive programs never reach. A [LowerBound] grows towards it from False.
// Once the two give a query the same meaning, that meaning is final.
//
// The two semantics share only the translation, the solver and [Process], which
// is what makes a [Comparison] a test of Theorem 10.
package gclp
