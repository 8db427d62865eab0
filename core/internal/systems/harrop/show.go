package harrop

import (
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/trace"
)

// A Show turns the visits of a search into the events of a proof view.
type Show struct {
	*Prover
	Job     *engine.Job
	Emit    engine.Emit
	Answers AnswerSet
	// Round counts the attempts.
	Round int
	// Redraw, if not nil, changes each traced event, for a view with another picture.
	// answer is that of a finished proof, and otherwise nil.
	Redraw func(e *trace.Event, v Visit, answer *solver.Formula)

	drawer Drawer
	latest Visit
}

// shownBytes is what a traced step keeps: its attempt, and the rules that it is drawn as, with their texts.
const shownBytes = int(unsafe.Sizeof(trace.Attempt{})+4*(unsafe.Sizeof(trace.Application{})+unsafe.Sizeof(trace.Sequent{})+unsafe.Sizeof(inner{}))) + 32*pointerBytes

// NewShow returns a show of proofs of p's query.
func NewShow(job *engine.Job, emit engine.Emit, p *Prover) *Show {
	return &Show{
		Prover: p, Job: job, Emit: emit, Answers: AnswerSet{Program: p.Program, Vars: p.Asked},
		drawer: Drawer{Unfolded: job.Inputs[Unfold.Name] != ""},
	}
}

// Event returns the event of a visit. The first must be that of the empty proof.
// A finished proof is checked before it gives an answer, or a traced run calls it one.
func (sh *Show) Event(v Visit) trace.Event {
	var answer *solver.Formula
	first, turned := sh.latest.State == nil, sh.turn(v)
	if turned != "" {
		sh.Round++
	}
	e := trace.Event{Round: sh.Round}
	sh.latest = v
	if v.State.Open() == nil {
		answer = sh.Answer(v.State, sh.Asked)
		if sh.Answers.Add(answer) {
			e.Answer = solver.Answer(answer)
		}
	}
	if !sh.Job.Traced {
		if e.Answer != nil {
			held := sh.Meter.Held()
			sh.Vouch(sh.Job, v.State)
			sh.Meter.ReleaseTo(held)
		}
		return e
	}
	sh.Meter.Hold(shownBytes)
	var certificate *Certificate
	if e.Answer != nil {
		certificate = sh.Vouch(sh.Job, v.State)
	} else if answer != nil {
		certificate = sh.Verify(v.State)
	}
	if answer != nil {
		e.Figures = sh.Figures(answer, sh.Asked, "", nil)
	}
	ending := conclusion(answer, e.Answer != nil, certificate != nil)
	e.Rule, e.Sources, e.Detail = v.Page(), v.Sources(), v.Detail
	e.Says = func() trace.Text { return trace.Join(trace.Say(turned), v.Sentence(), ending) }
	if sh.Redraw != nil {
		sh.Redraw(&e, v, answer)
	} else if attempt := sh.drawer.Attempt(v, certificate); first {
		e.Change = &trace.Proof{Attempts: []*trace.Attempt{attempt}}
	} else {
		e.Change = attempt
	}
	return e
}

// turn says how the search got from the latest visit to this one, if not straight on.
func (sh *Show) turn(v Visit) string {
	before := sh.latest.State
	switch {
	case before == nil || v.State == before || v.State.Last != nil && v.State.Last.Before == before.Last && sh.latest.Failure == Reached:
		return ""
	case sh.latest.Failure != Reached || before.Open() == nil:
		return "Back to an earlier choice. "
	}
	return "That attempt waits, so that another gets its turn. "
}

func conclusion(answer *solver.Formula, isNew, checked bool) trace.Text {
	switch {
	case answer == nil:
		return trace.Say("")
	case !checked:
		return trace.Say(" Nothing is left to prove, under @; this was too large for the checker.", solver.Answer(answer))
	case isNew:
		return trace.Say(" That finishes a proof, with the answer @.", solver.Answer(answer))
	}
	return trace.Say(" That finishes a proof, but an earlier answer covers its @.", solver.Answer(answer))
}

// Closing returns the last event of a search that has tried everything.
func (sh *Show) Closing() trace.Event {
	e := trace.Event{Rule: "uc-search", Round: sh.Round, Final: true}
	e.Says = engine.Saying("Every attempt has failed: the goal has no proof.")
	if len(sh.Answers.All) > 0 {
		e.Says = engine.Saying("No choice is left to try, so that is all: the goal has @.", engine.Count(len(sh.Answers.All), "answer"))
	}
	return e
}

// Run shows the whole search. It ends on the last proof that gave an answer, if there is one.
func (sh *Show) Run() {
	start := sh.Start()
	sh.Emit(sh.Event(Visit{State: start}))
	closing := trace.Event{}
	for v := range sh.Search(start, Never) {
		e := sh.Event(v)
		sh.Emit(e)
		if e.Answer != nil {
			closing = e
		}
	}
	last := sh.Closing()
	if attempt, ok := closing.Change.(*trace.Attempt); ok {
		again := *attempt
		last.Change, last.Figures = &again, closing.Figures
	}
	sh.Emit(last)
}
