package horn

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// The verdicts of Section 4.2.
const (
	success         = "success"
	finiteFailure   = "finite-failure"
	infiniteFailure = "infinite-failure"
	unknown         = "unknown"
)

// An order is a way to search.
type order uint8

const (
	leftmost order = iota
	fair
	parallel
	chosen // by hand
)

// A search turns the states of any of the three operational views into events.
type search struct {
	job      *engine.Job
	emit     engine.Emit
	order    order
	program  *program
	query    *query
	resolver *resolver

	answers term.Instances
	streams *streamLog
	verdict string
	round   int
	latest  *state
}

func newSearch(job *engine.Job, emit engine.Emit, order order) *search {
	r := asClauses
	if order == leftmost {
		r = asChoice
	}
	p := compile(job.Program, job.Meter, r)
	q := p.query
	s := &search{
		job: job, emit: emit, order: order, program: p, query: q, verdict: unknown,
		resolver: &resolver{Store: term.NewStore(job.Meter), traced: job.Traced},
		answers:  term.Instances{Of: q.tuple},
		streams:  newStreamLog(job.Reported, p),
	}
	job.Findings = func() trace.Findings { return s.streams.findings(s.verdict) }
	return s
}

// watched reports whether anyone looks at the states that are not answers.
func (s *search) watched() bool { return s.job.Traced || s.streams.recording() }

// visit emits the event that reaches st. repeats is an ancestor whose goal it has again, or nil.
func (s *search) visit(st, repeats *state) { s.send(s.event(st, repeats), st) }

func (s *search) event(st, repeats *state) trace.Event {
	e := trace.Event{Round: s.round}
	if st.end() == trace.Succeeded && s.answers.Add(s.job.Meter, st.subst) {
		s.job.Meter.Work(len(s.query.named))
		e.Answer = s.query.answer(st.subst)
	}
	if s.job.Traced {
		s.job.Meter.Hold(stepBytes)
		s.tell(&e, st, repeats)
	}
	return e
}

// send emits an event, and only then counts it among the findings.
func (s *search) send(e trace.Event, st *state) {
	s.emit(e)
	end := st.end()
	if end == trace.Succeeded {
		s.verdict = success
	}
	s.latest = st
	if !s.streams.recording() {
		return
	}
	var before *streamEntry
	if st.parent != nil {
		before = st.parent.stream
	}
	st.stream = s.streams.add(before, s.entry(st), end == trace.Open, end != trace.Open)
	if s.order == chosen && before != nil {
		s.streams.exhausted(before)
	}
}

// entry returns what the step to st adds to its stream, or nil.
func (s *search) entry(st *state) trace.Text {
	switch {
	case st.failed:
		return delta
	case st.parent == nil || st.chosen || st.alternative:
		return nil
	}
	return s.query.answer(st.subst)
}

// finish emits the closing statement. looping is set if branches remain that only repeat a goal.
func (s *search) finish(looping bool) {
	e := trace.Event{Rule: "verdict", Round: s.round, Final: true}
	switch {
	case s.verdict == success:
		e.Says = engine.Saying("Every branch has ended, so that is all: the query has @.", engine.Count(s.answers.Len(), "answer"))
	case looping:
		s.verdict = infiniteFailure
		e.Says = engine.Saying("Every branch fails or returns to a goal that it had before, " +
			"so the search would go on for ever without a success: an infinite failure.")
	default:
		s.verdict = finiteFailure
		e.Says = engine.Saying("Every branch has failed, so the query has no answer: a finite failure.")
	}
	s.emit(e)
}
