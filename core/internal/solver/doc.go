// Package solver decides first-order formulas over the reals, finite trees and
// finite domains, eliminates their quantifiers, and simplifies them.
//
// A question goes through up to four stages:
//
//  1. A [Store] solves the equations among the conjuncts, by unification
//     (unify.go) and Gaussian elimination (gauss.go). Most questions end here.
//  2. What remains is lowered, that is, translated into the nodes of package qe
//     (lower.go). Quantifiers are eliminated on the way, the innermost first
//     (quantifiers.go).
//  3. Package qe decides or simplifies the quantifier-free result. It uses
//     package simplex for linear arithmetic and package cad for polynomials,
//     which compute with packages poly and rat.
//  4. The result is raised, that is, translated back into a [Formula] as a
//     person would write it (raise.go).
//
// Arithmetic is evaluated wherever it stands. It has no value on a symbol or a
// tree, nor when it divides by zero. An equation, an order or a membership is
// false if one of its terms has no value, and a disequation is the negation of
// its equation.
//
// Every answer is exact. A question that is too hard ends the run by
// budget.Stop(budget.Solver).
package solver
