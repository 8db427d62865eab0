package gclp

import (
	"slices"

	"fixlab/core/internal/solver"
)

// observables collects the results of Definitions 6 and 11.
type observables struct {
	// answers holds what has been reported, and finite the same with the limits of negated goals left out.
	answers, finite *upset
	// denied holds the results of the positive goal that the negative ones have been run under.
	denied *upset
	// limited is set once a negated goal has had an infinite computation.
	limited bool
}

// A report is a result of the whole query.
type report struct {
	answer *solver.Formula
	fate   fate
	// denial is set if the query has a negative goal.
	denial *denial
}

type fate uint8

const (
	reported fate = iota
	covered       // an answer already holds it
	outdone       // a computation still to come has a weaker one
	empty         // the negative goals leave nothing of it
)

// A denial is the computations of the negative goals under one result r of the
// positive goal. Running them under r loses nothing, since r ∧ ¬G is r ∧ ¬(r ∧ G),
// and it ends many trees that would be infinite without.
type denial struct {
	given          *solver.Formula
	finite, limits *upset
	// withoutLimits is the answer under the finite notion of negation, once that is known.
	withoutLimits *solver.Formula
	level         int32
	open          int // its configs that wait
	settled       bool
}

func (s *search) deny(r *solver.Formula, after *config) {
	d := &denial{given: r, finite: s.upset(s.observed), limits: s.upset(s.observed)}
	if after != nil {
		d.level = after.depth
	}
	for _, g := range s.query.negated {
		s.begin(g, r, d, after)
	}
}

func (s *search) observe(e ending) {
	switch {
	case e.under != nil:
		s.listener.ended(e)
		s.exclude(e)
		return
	case e.result == nil:
	case len(s.query.negated) == 0:
		e.report = s.offer(&report{answer: e.result})
	case s.denied.add(e.result):
		s.deny(e.result, e.config)
	default:
		e.report = &report{answer: e.result, fate: covered}
	}
	s.listener.ended(e)
}

// exclude takes in the end of a computation of a negated goal. Nothing is concluded
// until all have ended, or one has succeeded for the whole of what was given.
func (s *search) exclude(e ending) {
	d := e.under
	switch {
	case e.result == nil:
	case e.repeats != nil:
		s.limited = true
		d.limits.add(e.result)
	case d.finite.add(e.result):
		s.scratch(func() { d.settled = s.solver.Entails(d.given, e.result) })
	}
	d.settled = d.settled || d.open == 0
	if !d.settled {
		return
	}
	d.withoutLimits = s.excluding(d.given, d.finite.members, s.query.asked)
	r := &report{answer: d.withoutLimits, denial: d}
	if len(d.limits.members) > 0 {
		r.answer = s.excluding(d.given, slices.Concat(d.finite.members, d.limits.members), s.query.asked)
	}
	s.finite.add(d.withoutLimits)
	s.listener.concluded(s.offer(r))
}

// offer decides what becomes of a result.
func (s *search) offer(r *report) *report {
	switch {
	case r.answer == solver.False:
		r.fate = empty
	case s.answers.holds(r.answer):
		r.fate = covered
	case s.scout.foresees(s, r.answer):
		r.fate = outdone
	default:
		s.answers.put(r.answer)
	}
	return r
}
