package gclp

import (
	"slices"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// observables collects the results of Definitions 6 and 11.
type observables struct {
	// Answers holds those given so far, but for Limits.
	Answers *Process
	// Limits holds the answers that are regular trees, which a process cannot, and limitKeys their spellings.
	Limits    []*Limit
	limitKeys map[string]bool
	// FiniteAnswers holds the answers of a negative query with the limits of its negated goals left out (Section 6.1).
	FiniteAnswers *Process
	// NegatedLimit is set once a negated goal has had an infinite computation, so the two may differ.
	NegatedLimit bool
	// negatedUnder holds the results of the positive goal that the negative ones have been run under.
	negatedUnder *Process
}

// A Candidate is a result of the whole query, which may become an answer.
type Candidate struct {
	Answer   *solver.Formula
	Status   Status
	Negation *Negation // set if the query has a negative goal
	Limit    *Limit    // set if it is a regular tree; Answer is then its equations
}

// A Status says what became of a candidate.
type Status uint8

// The statuses.
const (
	Accepted      Status = iota // it is an answer
	Subsumed                    // it entails an earlier answer
	SubsumedLater               // it strictly entails a result that the lookahead has found
	Empty                       // the negative goals leave nothing of it
)

// A Negation is the computations of the negative goals under one result r of the
// positive goal. Running them under r loses nothing, since r ∧ ¬G is r ∧ ¬(r ∧ G),
// and it makes many trees finite that would not be otherwise.
type Negation struct {
	Given *solver.Formula // r
	// Finite and Limits hold the results of the finite and of the infinite computations.
	Finite, Limits *Process
	// WithoutLimits is the answer under the finite notion of negation, once that is known.
	WithoutLimits *solver.Formula

	level   int32 // the depth at which r was found
	open    int   // how many of its configs wait
	settled bool  // its answer is known, so its other computations are dropped
}

// negate starts the negative goals under r, the result of the computation that ended at after.
func (s *Search) negate(r *solver.Formula, after *Config) {
	n := &Negation{Given: r, Finite: s.NewProcess(s.observed), Limits: s.NewProcess(s.observed)}
	if after != nil {
		n.level = after.Depth
	}
	for _, g := range s.query.Negated {
		s.begin(g, r, n, after)
	}
}

// observe takes in the end of a computation.
func (s *Search) observe(e Ending) {
	switch {
	case e.Negation != nil || e.Result == nil:
	case e.Limit != nil:
		e.Candidate = s.OfferLimit(e.Config, e.Limit)
	case len(s.query.Negated) == 0:
		e.Candidate = s.offer(&Candidate{Answer: e.Result})
	case s.negatedUnder.Add(e.Result):
		s.negate(e.Result, e.Config)
	default:
		e.Candidate = &Candidate{Answer: e.Result, Status: Subsumed}
	}
	if s.recorder != nil {
		s.recorder.Ended(e)
	}
	if e.Negation != nil {
		s.exclude(e)
	}
}

// exclude takes in the end of a computation of a negated goal. Nothing is concluded
// until all have ended, or one has succeeded for the whole of what was given.
func (s *Search) exclude(e Ending) {
	n := e.Negation
	switch {
	case e.Result == nil:
	case e.Repeats != nil:
		s.NegatedLimit = true
		n.Limits.Add(e.Result)
	case n.Finite.Add(e.Result):
		s.scratch(func() { n.settled = s.Solver.Entails(n.Given, e.Result) })
	}
	n.settled = n.settled || n.open == 0
	if !n.settled {
		return
	}
	n.WithoutLimits = s.excluding(n.Given, n.Finite.Members, s.query.Asked)
	c := &Candidate{Answer: n.WithoutLimits, Negation: n}
	if len(n.Limits.Members) > 0 {
		c.Answer = s.excluding(n.Given, slices.Concat(n.Finite.Members, n.Limits.Members), s.query.Asked)
	}
	s.FiniteAnswers.Add(n.WithoutLimits)
	s.offer(c)
	if s.recorder != nil {
		s.recorder.Negated(c)
	}
}

// offer sets a candidate's status, and adds it to the answers if it is one.
func (s *Search) offer(r *Candidate) *Candidate {
	switch {
	case r.Answer == solver.False:
		r.Status = Empty
	case s.Answers.holds(r.Answer):
		r.Status = Subsumed
	case s.lookahead.findsWeaker(s, r.Answer):
		r.Status = SubsumedLater
	default:
		s.Answers.put(r.Answer)
	}
	return r
}

// OfferLimit adds a regular limit that was found at c to the answers, unless it is there already, or c's constraint entails another answer.
func (s *Search) OfferLimit(c *Config, l *Limit) *Candidate {
	r := &Candidate{Answer: l.Equations, Limit: l, Status: Subsumed}
	key := solver.Answer(l.Equations).Spell(trace.Plain)
	s.Meter.Work(len(key))
	if s.limitKeys[key] {
		return r
	}
	s.Meter.Hold(entryBytes + len(key))
	s.limitKeys[key] = true
	approximant := s.result(c, s.observed)
	switch {
	case s.Answers.holds(approximant):
	case s.lookahead.findsWeaker(s, approximant):
		r.Status = SubsumedLater
	default:
		r.Status = Accepted
		s.Meter.Hold((vertexBytes+term.FnBytes(2))*len(l.Vertices) + tieBytes*len(s.observed))
		s.Limits = append(s.Limits, l)
	}
	return r
}
