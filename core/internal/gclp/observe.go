package gclp

import (
	"slices"

	"fixlab/core/internal/solver"
)

// An answer cannot be taken back, so a result that an open computation might yet
// cover with a weaker one is held back, though for no more than patience steps.
// Beyond rivals open computations, one of them is assumed to.
const (
	patience = 200
	rivals   = 24
)

// observables collects the results of Definitions 6 and 11.
type observables struct {
	// answers holds what has been reported, and finite the same with the limits of negated goals left out.
	answers, finite *upset
	// denied holds the results of the positive goal that the negative ones have been run under.
	denied *upset
	held   []*report
	steps  int
}

// A report is a result of the whole query.
type report struct {
	answer *solver.Formula
	fate   fate
	// denial is set if the query has a negative goal.
	denial *denial
	since  int
}

type fate uint8

const (
	reported fate = iota
	covered       // an answer already holds it
	heldBack
	empty // the negative goals leave nothing of it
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
		d.limits.add(e.result)
	case d.finite.add(e.result):
		s.scratch(func() { d.settled = s.solver.Entails(d.given, e.result) })
	}
	if d.settled = d.settled || d.open == 0; !d.settled {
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

// offer decides what becomes of a result for now.
func (s *search) offer(r *report) *report {
	switch {
	case r.answer == solver.False:
		r.fate = empty
	case s.answers.holds(r.answer):
		r.fate = covered
	case len(s.held) > 0 || s.rivalled(r.answer):
		s.meter.Hold(64)
		r.fate, r.since, s.held = heldBack, s.steps, append(s.held, r)
	default:
		s.answers.put(r.answer)
	}
	return r
}

// rivalled reports whether an open computation is consistent with a result.
func (s *search) rivalled(r *solver.Formula) (found bool) {
	if len(s.waiting) > rivals {
		return true
	}
	s.scratch(func() {
		for c := range s.open {
			if s.store.Undo(c.store); !s.meter.Try(eagerWork, func() { found = s.store.Allows(r) }) || found {
				found = true
				return
			}
		}
	})
	return found
}

// release reports the results that have been held back long enough, less those that others cover.
func (s *search) release() {
	if s.steps++; len(s.held) == 0 || !s.done() && s.steps < s.held[0].since+patience {
		return
	}
	held, all := s.held, s.upset(s.query.asked)
	s.held = nil
	for _, r := range held {
		all.add(r.answer)
	}
	weakest := map[*solver.Formula]bool{}
	for _, f := range all.minimal().members {
		weakest[f] = true
	}
	for _, r := range held {
		if weakest[r.answer] && s.answers.add(r.answer) {
			s.listener.concluded(&report{answer: r.answer})
		}
	}
}
