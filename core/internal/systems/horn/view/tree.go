package view

import (
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// An order is a way to search.
type order uint8

const (
	leftmost order = iota
	rightmost
	readers // the reader selects each atom, and every clause is tried
	fair
	parallel
	manual // the reader chooses each atom and clause
)

func (o order) isDepthFirst() bool { return o == leftmost || o == rightmost || o == readers }

// A treeNarrator turns the states of any of the three operational views into events.
type treeNarrator struct {
	job      *engine.Job
	emit     engine.Emit
	order    order
	program  *horn.Program
	query    *horn.Query
	resolver *horn.Resolver

	answers term.Instances
	streams *streamLog
	verdict string
	round   int
	latest  *horn.State
	// evidence, if not nil, is that of an infinite failure, which the next step is to tell.
	evidence *horn.Evidence
}

// A note ties a state to its node in the picture and its entry in the log of streams.
type note struct {
	node   *trace.Node
	stream *streamEntry
	// selected is the place of the atom that the reader selected.
	selected int
}

// stepBytes is what a traced step adds to its picture, with the functions that describe it.
const stepBytes = int(unsafe.Sizeof(trace.Node{})+unsafe.Sizeof(note{})) + 5*budget.ClosureBytes

func noteOf(st *horn.State) *note {
	if st.Note == nil {
		st.Note = &note{}
	}
	return st.Note.(*note)
}

func newTreeNarrator(job *engine.Job, emit engine.Emit, order order) *treeNarrator {
	r := horn.AsClauses
	if order.isDepthFirst() {
		r = horn.AsChoice
	}
	p := horn.Compile(job.Program, job.Meter, r)
	q := p.Query
	s := &treeNarrator{
		job: job, emit: emit, order: order, program: p, query: q, verdict: horn.Unknown,
		resolver: &horn.Resolver{Store: term.NewStore(job.Meter), KeepsUses: job.Traced},
		answers:  term.Instances{Of: q.Tuple},
		streams:  newStreamLog(job.Reported, p),
	}
	job.Findings = func() trace.Findings { return s.streams.findings(s.verdict) }
	return s
}

// Reached implements [horn.SearchRecorder].
func (s *treeNarrator) Reached(st, repeats *horn.State) {
	s.round = st.Depth
	s.visit(st, repeats)
}

// Expanded implements [horn.SearchRecorder].
func (s *treeNarrator) Expanded(st *horn.State) {
	if s.streams.recording() {
		s.streams.exhausted(noteOf(st).stream)
	}
}

// Refuted implements [horn.SearchRecorder].
func (s *treeNarrator) Refuted(e *horn.Evidence) { s.verdict, s.evidence = horn.InfiniteFailure, e }

// visit emits the event that reaches st. repeats is an ancestor whose goal it has again, or nil.
func (s *treeNarrator) visit(st, repeats *horn.State) { s.send(s.event(st, repeats), st) }

func (s *treeNarrator) event(st, repeats *horn.State) trace.Event {
	e := trace.Event{Round: s.round}
	if st.End() == horn.Succeeded && s.answers.Add(s.job.Meter, st.Subst) {
		s.job.Meter.Work(len(s.query.Named))
		e.Answer = answerIn(s.query, st.Subst)
	}
	if s.job.Traced {
		s.job.Meter.Hold(stepBytes)
		s.narrate(&e, st, repeats)
	}
	return e
}

// send emits an event, and only then counts it among the findings.
func (s *treeNarrator) send(e trace.Event, st *horn.State) {
	s.emit(e)
	end := st.End()
	if end == horn.Succeeded {
		s.verdict = horn.Success
	}
	s.latest = st
	if !s.streams.recording() {
		return
	}
	var before *streamEntry
	if st.Parent != nil {
		before = noteOf(st.Parent).stream
	}
	noteOf(st).stream = s.streams.add(before, s.entry(st), end == horn.Open, end != horn.Open)
	if s.order == manual && before != nil {
		s.streams.exhausted(before)
	}
}

// entry returns what the step to st adds to its stream, or nil.
func (s *treeNarrator) entry(st *horn.State) trace.Text {
	switch {
	case st.Failed:
		return delta
	case st.Parent == nil || st.Chosen || st.Alternative:
		return nil
	}
	return answerIn(s.query, st.Subst)
}

// finish emits the closing statement.
func (s *treeNarrator) finish(verdict string) {
	s.verdict = verdict
	e := trace.Event{Rule: "verdict", Round: s.round, Final: true}
	switch verdict {
	case horn.Success:
		e.Says = engine.Saying("Every branch has ended, so that is all: the query has @.", engine.Count(s.answers.Len(), "answer"))
	case horn.InfiniteFailure:
		e.Says = engine.Saying("Every branch fails or returns to a goal that it had before, " +
			"so the search would go on for ever without a success: an infinite failure.")
	default:
		e.Says = engine.Saying("Every branch has failed, so the query has no answer: a finite failure.")
	}
	s.emit(e)
}
