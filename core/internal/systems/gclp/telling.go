package gclp

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// toldSteps is how many steps have con(G) in their sentence. It costs as much as the answer so far.
const toldSteps = 300

// A teller turns a search into events.
type teller struct {
	aside
	job    *engine.Job
	events engine.Emit
	search *search
	hand   hand

	round int
	last  *config
	// finite holds the answers under the finite notion of negation, as far as they have been told.
	finite   []*solver.Formula
	complete bool
}

func runTrace(job *engine.Job, emit engine.Emit) {
	p := translate(job)
	t := &teller{aside: aside{of: p, links: job.Inputs["simplify"] == ""}, job: job, events: emit}
	t.hand, t.search = readHand(job.Inputs["choices"]), newSearch(p, p.query, t)
	if p.query.negative {
		job.Findings = t.findings
	}
	for !t.search.done() {
		t.search.step()
	}
	t.finish()
}

func (t *teller) finish() {
	s := t.search
	t.finite, t.complete = s.answers.members, true
	if len(s.query.negated) > 0 {
		t.finite = s.finite.minimal().members
	}
	answers := engine.Count(len(s.answers.members), "answer")
	if !s.limited {
		t.emit(trace.Event{Rule: "gclp-observables", Final: true,
			Says: engine.Saying("No computation is left that could change the result, so the query has @.", answers)})
		return
	}
	finite := notation.List(len(t.finite), " ∨ ", func(i int) trace.Text { return solver.Answer(t.finite[i]) })
	if len(t.finite) == 0 {
		finite = sign("false")
	}
	t.emit(trace.Event{Rule: "gclp-negation", Final: true, Says: engine.Saying(
		"The query has @; finite negation, which leaves the limits out and is not Clark's negation as failure, gives @.",
		answers, finite)})
}

func (t *teller) findings() (f trace.Findings) {
	if t.complete {
		f.FiniteNegation = []string{}
	}
	for _, answer := range t.finite {
		f.FiniteNegation = append(f.FiniteNegation, solver.Answer(answer).Spell(trace.Plain))
	}
	return f
}

func (t *teller) emit(e trace.Event) {
	e.Round = t.round
	t.steps++
	t.events(e)
}

func (t *teller) reached(c *config, next []*config, refused []move) {
	if c.parent != t.last {
		t.round++
	}
	t.last = c
	e := trace.Event{Rule: "gclp-translation"}
	if t.job.Traced {
		t.of.meter.Hold(shownBytes + moveBytes*min(len(refused), shownRefusals))
		c.shown = &shown{step: t.steps, refused: append([]move(nil), refused[:min(len(refused), shownRefusals)]...), refusals: len(refused)}
		c.shown.forks = len(next) > 1 && !t.hand.playing
		e = t.transition(c, len(next))
	}
	t.emit(e)
	if t.hand.takesOver(t.steps - 1) {
		t.play(c)
	}
}

func (t *teller) transition(c *config, options int) trace.Event {
	node := &trace.Configuration{
		Options: options, Look: func() trace.Transition { return t.look(c) }, Con: func() trace.Text { return t.con(c) },
	}
	if c.under != nil {
		node.Con = func() trace.Text { return trace.Join(trace.Say("inside ¬: "), t.con(c)) }
	}
	c.shown.node = node
	e := trace.Event{Change: node, Detail: func() trace.Detail { return t.detail(c) }, Moves: t.offer(c)}
	switch mv := &c.move; {
	case c.parent == nil:
		return t.opening(e, node)
	case c.written != nil:
		node.Choice = negated(patternText(c.written))
		e.Rule, e.Says = "gclp-negation", engine.Saying("Under that result, @ moves exactly when the goal inside it does.", node.Choice)
	default:
		e.Rule, e.Sources, e.Says = mv.rule(), mv.sources(), func() trace.Text { return t.sentence(c) }
		if c.parent.shown.forks && len(mv.sides) > 0 {
			node.Choice = patternText(mv.sides[len(mv.sides)-1].kept)
		} else if c.parent.shown.forks {
			node.Choice = patternText(mv.call)
		}
	}
	node.Parent = c.parent.shown.node
	return e
}

func (t *teller) opening(e trace.Event, root *trace.Configuration) trace.Event {
	picture := trace.NewTransitions(root)
	declarations := t.of.reached(t.of.query.calls)
	for _, d := range declarations[:min(len(declarations), shownDeclarations)] {
		picture.Program = append(picture.Program, d.text())
	}
	picture.More = len(declarations) - len(picture.Program)
	sentence := "Each predicate has one declaration, and the computation starts from @."
	if t.hand.damaged {
		sentence = "The choices in this link cannot be read, so the scheduler runs @."
	}
	e.Rule, e.Change, e.Says = "gclp-translation", picture, engine.Saying(sentence, t.of.query.text())
	return e
}

func (mv *move) rule() string {
	switch {
	case mv.call == nil:
		return "gclp-choice"
	case len(mv.sides) > 0:
		return "gclp-disjunction"
	}
	return "gclp-recursion"
}

// sources returns the sides that a move keeps, and the clauses that it unfolds.
func (mv *move) sources() (spans []trace.Span) {
	if len(mv.sides) > 0 {
		spans = append(spans, mv.sides[len(mv.sides)-1].kept.pattern.source)
	}
	if mv.call != nil {
		spans = append(spans, mv.call.callee.sources[:min(len(mv.call.callee.sources), 4*shownDeclarations)]...)
	}
	return spans
}

func (t *teller) sentence(c *config) trace.Text {
	var text trace.Text
	switch mv := &c.move; {
	case mv.call == nil:
		text = trace.Say("Choice keeps @", patternText(mv.sides[len(mv.sides)-1].kept))
	case len(mv.sides) > 0:
		text = trace.Say("Disjunction keeps the side in which Recursion unfolds @", patternText(mv.call))
	default:
		text = trace.Say("Recursion unfolds @", patternText(mv.call))
	}
	if c.shown.step > toldSteps {
		return trace.Join(text, trace.Say("."))
	}
	if c.under != nil {
		return trace.Join(text, trace.Say(", and inside the negation con is now @.", t.con(c)))
	}
	return trace.Join(text, trace.Say(", and con is now @.", t.con(c)))
}

func (t *teller) ended(end ending) {
	e := trace.Event{Rule: "gclp-observables"}
	if end.report != nil && end.report.fate == reported {
		e.Answer = solver.Answer(end.report.answer)
	}
	if t.job.Traced {
		change := &trace.Ending{Of: end.shown.node}
		if end.result != nil {
			change.Result = solver.Answer(end.result)
		}
		if end.repeats != nil {
			e.Rule, change.Repeats = "gclp-limit", end.repeats.shown.node
		}
		if end.result != nil && end.under == nil && len(t.of.query.negated) > 0 {
			change.Of.Options = len(t.of.query.negated)
		}
		e.Change, e.Says = change, func() trace.Text { return t.verdict(end) }
		if e.Answer != nil {
			e.Figures = t.of.plot(end.report.answer)
		}
		if t.hand.playing {
			e.Moves = t.offer(end.config)
		}
	}
	t.emit(e)
}

var fates = map[fate]string{
	covered: ", which an earlier result covers",
	outdone: ", which the result of a later computation covers",
}

func (t *teller) verdict(end ending) trace.Text {
	var text trace.Text
	switch {
	case end.result == nil && len(end.parts) == 0:
		return trace.Say("The goal is terminal but inconsistent, so this computation fails.")
	case end.result == nil:
		return trace.Say("The check refuses every move of @, now and for ever, so this computation fails.", patternText(end.parts[0].goal))
	case end.repeats != nil:
		text = trace.Say("The goal of step @ is back and every part has moved, so this can go on for ever, fairly, with the limit @",
			end.repeats.shown.step, solver.Answer(end.result))
	default:
		text = trace.Say("The goal is terminal, so this computation succeeds with @", solver.Answer(end.result))
	}
	switch {
	case end.under != nil:
		return trace.Join(text, trace.Say(", which the negation rules out."))
	case end.report != nil:
		return trace.Join(text, trace.Say("@.", fates[end.report.fate]))
	}
	return trace.Join(text, trace.Say("."))
}

func (t *teller) concluded(r *report) {
	d := r.denial
	answer, finite := solver.Answer(r.answer), solver.Answer(d.withoutLimits)
	e := trace.Event{Rule: "gclp-negation", Says: engine.Saying("The negation of all the results is @@.", answer, fates[r.fate])}
	if len(d.limits.members) > 0 {
		e.Says = engine.Saying("The negation of all the results is @@; without the limits it would be @.", answer, fates[r.fate], finite)
	}
	if r.fate == reported {
		e.Answer = answer
		if t.job.Traced {
			e.Figures = t.of.plot(r.answer)
		}
	}
	e.Detail = func() trace.Detail {
		return trace.Detail{Items: []trace.Item{
			engine.Item("Under", solver.Answer(d.given)),
			processItem(trace.Say("Finite results"), d.finite.members), processItem(trace.Say("Limits"), d.limits.members),
			engine.Item("Negation", answer),
			engine.Item("Finite negation", finite, trace.Say("It leaves the limits out. It is not Clark's negation as failure, which says nothing where a goal loops.")),
		}}
	}
	t.finite = t.search.finite.members
	t.emit(e)
}
