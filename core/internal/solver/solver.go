// Package solver decides first-order formulas over the reals, finite trees and
// finite domains, eliminates their quantifiers, and simplifies them.
//
// A question first goes through a [Store], which solves the equations among the
// conjuncts by unification and Gaussian elimination. Most questions end there.
// What remains is lowered to package qe, and its result raised to a [Formula] again.
//
// Arithmetic is evaluated wherever it stands. It has no value on a symbol or a
// tree, nor when it divides by zero. An equation, an order or a membership is
// false if one of its terms has no value, and a disequation is the negation of
// its equation.
//
// Every answer is exact. A question that is too hard ends the run by
// budget.Stop(budget.Solver).
package solver

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/term"
)

// quota is the work after which one question counts as too hard: some seconds.
const quota = 200_000_000

// A Solver answers the questions of one run. It makes all the variables of its
// formulas, and so knows their sorts. It is not safe for concurrent use.
type Solver struct {
	meter  *budget.Meter
	ring   poly.Ring
	copies int32

	vars   sortTable
	finite map[Sort]int32 // the places of the finite sorts in vars
	// held is set for a variable once it stands in the value of another. Until then it needs no occurs check.
	held []bool

	noArithmetic, varsHeld treeCache
}

// New returns a solver that charges its work to m.
func New(m *budget.Meter) *Solver {
	return &Solver{meter: m, ring: poly.Ring{Meter: m}, vars: sortTable{sorts: []Sort{Term, Real}}, finite: map[Sort]int32{}}
}

// Meter returns the meter that the solver charges.
func (s *Solver) Meter() *budget.Meter { return s.meter }

// Satisfiable reports whether f holds for some values of its free variables.
func (s *Solver) Satisfiable(f *Formula) bool {
	defer s.meter.ReleaseTo(s.meter.Held())
	return s.NewStore().Add(f)
}

// Entails reports whether b holds wherever a does.
func (s *Solver) Entails(a, b *Formula) bool { return a == b || !s.Satisfiable(And(a, Not(b))) }

// Equivalent reports whether a and b have the same solutions.
func (s *Solver) Equivalent(a, b *Formula) bool { return s.Entails(a, b) && s.Entails(b, a) }

// Project returns, as a person would write it, what f says of the given
// variables; its other free variables are existential. The result is [False]
// just if f has no solution. It has quantifiers only over parts of trees.
func (s *Solver) Project(f *Formula, keep []*term.Var) *Formula {
	st := s.NewStore()
	groups := st.absorb(f)
	return st.project(keep, groups)
}

// Simplify is [Solver.Project] onto all the free variables of f, the oldest first.
func (s *Solver) Simplify(f *Formula) *Formula { return s.Project(f, byAge(s.Free(f))) }

// Negate returns the simplified negation of f.
func (s *Solver) Negate(f *Formula) *Formula { return s.Simplify(Not(f)) }

// ask runs a question for package qe, within the quota. Of what that builds,
// only the new variables stay counted: the caller counts what it keeps.
func (s *Solver) ask(question func(l *lowering)) {
	held, vars := s.meter.Held(), len(s.held)
	if !s.meter.Try(quota, func() { question(s.newLowering()) }) {
		budget.Stop(budget.Solver)
	}
	s.meter.ReleaseTo(held)
	s.meter.Hold(varBytes * (len(s.held) - vars))
}
