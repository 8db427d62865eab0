package view

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/gclp"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A traceNarrator turns a search into events. It implements [gclp.SearchRecorder].
type traceNarrator struct {
	inspector
	job    *engine.Job
	events engine.Emit
	search *gclp.Search
	manual manual

	// round counts the branches, and last is the latest goal. A goal that does not follow it starts a branch.
	round int
	last  *gclp.Config
	// finite holds the answers under the finite notion of negation, as of the latest event.
	finite   []*solver.Formula
	complete bool
}

func runTrace(job *engine.Job, emit engine.Emit) {
	p := translate(job)
	n := &traceNarrator{
		inspector: inspector{program: p, links: job.Inputs["simplify"] == "", records: map[*gclp.Config]*record{}},
		job:       job, events: emit, manual: readManual(job.Inputs["choices"]),
	}
	n.search = gclp.NewSearch(p, p.Query, n)
	job.Findings = n.findings
	n.search.Run()
	n.finish()
}

func (n *traceNarrator) emit(e trace.Event) {
	e.Round = n.round
	n.steps++
	n.events(e)
}

// Reached emits the step that led to a goal.
func (n *traceNarrator) Reached(c *gclp.Config, next []*gclp.Config, refused []gclp.Move, limit *gclp.Limit) {
	if c.Parent != n.last {
		n.round++
	}
	n.last = c
	e := trace.Event{Rule: "gclp-translation"}
	if n.job.Traced {
		shown := refused[:min(len(refused), shownRefusals)]
		n.job.Meter.Hold(recordBytes + moveBytes*len(shown))
		n.records[c] = &record{step: n.steps, branches: len(next) > 1 && !n.manual.playing, refused: slices.Clone(shown), refusals: len(refused)}
		e = n.stepTo(c, len(next))
	}
	if limit != nil {
		n.addAnswer(&e, &gclp.Candidate{Answer: limit.Equations, Limit: limit})
	}
	if limit != nil && n.job.Traced {
		n.records[c].limit = limit
		e.Rule = "gclp-regular"
		e.Says = func() trace.Text { return n.passingLimit(limit) }
	}
	n.emit(e)
	if n.manual.takesOver(n.steps - 1) {
		n.play(c)
	}
}

// stepTo adds a goal to the tree, and returns the event that does so.
func (n *traceNarrator) stepTo(c *gclp.Config, options int) trace.Event {
	node := &trace.Configuration{
		Options: options,
		Look:    func() trace.Transition { return n.transition(c) },
		Con:     func() trace.Text { return n.con(c) },
	}
	if c.Negation != nil {
		node.Con = func() trace.Text { return trace.Join(trace.Say("inside ¬: "), n.con(c)) }
	}
	n.records[c].node = node
	e := trace.Event{Change: node, Detail: func() trace.Detail { return n.detail(c) }, Moves: n.offer(c)}
	if c.Parent == nil {
		return n.opening(e, node)
	}
	parent, mv := n.records[c.Parent], &c.Move
	node.Parent = parent.node
	if c.Initial != nil {
		node.Choice = negated(patternText(c.Initial))
		e.Rule = "gclp-negation"
		e.Says = engine.Saying("Under that result, @ moves exactly when the goal inside it does.", node.Choice)
		return e
	}
	if parent.branches {
		node.Choice = choiceLabel(c)
	}
	e.Rule, e.Sources = moveRule(mv), moveSources(mv)
	e.Says = func() trace.Text { return n.moveSentence(c) }
	return e
}

// opening makes e event 0.
func (n *traceNarrator) opening(e trace.Event, root *trace.Configuration) trace.Event {
	picture := trace.NewTransitions(root)
	declarations := n.program.Reached(n.program.Query)
	for _, d := range declarations[:min(len(declarations), shownDeclarations)] {
		picture.Program = append(picture.Program, declarationText(d))
	}
	picture.More = len(declarations) - len(picture.Program)
	sentence := "Each predicate has one declaration, and the computation starts from @."
	if n.manual.damaged {
		sentence = "The choices in this link cannot be read, so the scheduler runs @."
	}
	e.Rule, e.Change = "gclp-translation", picture
	e.Says = engine.Saying(sentence, queryText(n.program.Query))
	return e
}

// Ended emits the end of a computation, with its answer if it has one.
func (n *traceNarrator) Ended(end gclp.Ending) {
	e := trace.Event{Rule: "gclp-observables"}
	n.addAnswer(&e, end.Candidate)
	if !n.job.Traced {
		n.emit(e)
		return
	}
	change := &trace.Ending{Of: n.records[end.Config].node}
	if end.Result != nil {
		change.Result = solver.Answer(end.Result)
	}
	if end.Repeats != nil {
		e.Rule = "gclp-limit"
		change.Repeats = n.records[end.Repeats].node
	}
	if end.Limit != nil {
		e.Rule = "gclp-regular"
	}
	if negated := n.program.Query.Negated; len(negated) > 0 && end.Result != nil && end.Negation == nil {
		change.Of.Options = len(negated)
	}
	e.Change = change
	e.Says = func() trace.Text { return n.endingSentence(end) }
	if n.manual.playing {
		e.Moves = n.offer(end.Config)
	}
	n.emit(e)
}

// Negated emits what the negative goals leave of a result.
func (n *traceNarrator) Negated(c *gclp.Candidate) {
	e := trace.Event{Rule: "gclp-negation", Says: negationSentence(c), Detail: func() trace.Detail { return negationDetail(c) }}
	n.addAnswer(&e, c)
	n.finite = n.search.FiniteAnswers.Members
	n.emit(e)
}

// addAnswer gives an event the candidate as its answer, if there is one and it was accepted.
func (n *traceNarrator) addAnswer(e *trace.Event, c *gclp.Candidate) {
	if c == nil || c.Status != gclp.Accepted {
		return
	}
	e.Answer = solver.Answer(c.Answer)
	switch {
	case !n.job.Traced:
	case c.Limit != nil:
		e.Figures = drawLimit(c.Limit)
	default:
		e.Figures = plotAnswer(n.program, c.Answer)
	}
}

func (n *traceNarrator) finish() {
	s := n.search
	n.complete = true
	n.finite = slices.Clone(s.Answers.Members)
	for _, l := range s.Limits {
		n.finite = append(n.finite, l.Equations)
	}
	if len(n.program.Query.Negated) > 0 {
		n.finite = s.FiniteAnswers.Minimal().Members
	}
	answers := engine.Count(len(s.Answers.Members)+len(s.Limits), "answer")
	if !s.NegatedLimit {
		n.emit(trace.Event{Rule: "gclp-observables", Final: true,
			Says: engine.Saying("No computation is left that could change the result, so the query has @.", answers)})
		return
	}
	finite := notation.List(len(n.finite), " ∨ ", func(i int) trace.Text { return solver.Answer(n.finite[i]) })
	if len(n.finite) == 0 {
		finite = sign("false")
	}
	n.emit(trace.Event{Rule: "gclp-negation", Final: true, Says: engine.Saying(
		"The query has @; finite negation, which leaves the limits out and is not Clark's negation as failure, gives @.",
		answers, finite)})
}

func (n *traceNarrator) findings() (f trace.Findings) {
	if !n.complete && n.job.Results != nil { // a page asks at every frame, and has them in the step's detail
		f.Approximants = n.approximants()
	}
	if !n.program.Query.Negative {
		return f
	}
	if n.complete {
		f.FiniteNegation = []string{}
	}
	for _, answer := range n.finite {
		f.FiniteNegation = append(f.FiniteNegation, solver.Answer(answer).Spell(trace.Plain))
	}
	return f
}
