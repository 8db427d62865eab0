package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/gclp"
	"fixlab/core/trace"
)

// stepsWithCon is how many steps have con(G) in their sentence. Working it out costs as much as the answer so far is large.
const stepsWithCon = 300

// moveRule returns the page of the rule that a move is named for.
func moveRule(mv *gclp.Move) string {
	switch {
	case mv.Call == nil:
		return "gclp-choice"
	case len(mv.Sides) > 0:
		return "gclp-disjunction"
	}
	return "gclp-recursion"
}

// moveSources returns the side that a move keeps, and the clauses that it unfolds.
func moveSources(mv *gclp.Move) (spans []trace.Span) {
	if kept := mv.Kept(); kept != nil {
		spans = append(spans, kept.Pattern.Source)
	}
	if mv.Call != nil {
		clauses := mv.Call.Callee.Sources
		spans = append(spans, clauses[:min(len(clauses), 4*shownDeclarations)]...)
	}
	return spans
}

// moveLabel names a move from c by what it keeps and what it unfolds.
func moveLabel(c *gclp.Config, mv *gclp.Move) trace.Text {
	kept, call := brief(c.Values(), mv.Kept()), brief(c.Values(), mv.Call)
	switch {
	case mv.Kept() == nil:
		return trace.Say("unfold @", call.Clip(40))
	case mv.Call == nil:
		return trace.Say("choose @", kept.Clip(40))
	case mv.Call == mv.Kept():
		return trace.Say("choose and unfold @", kept.Clip(40))
	default:
		return trace.Say("choose @ and unfold @", kept.Clip(32), call.Clip(24))
	}
}

// moveSentence describes the move that led to c.
func (in *inspector) moveSentence(c *gclp.Config) trace.Text {
	values := c.Parent.Values()
	if in.records[c].step <= stepsWithCon {
		values = in.passed(c)
	}
	var text trace.Text
	switch mv := &c.Move; {
	case mv.Call == nil:
		text = trace.Say("Choice keeps @", brief(values, mv.Kept()))
	case len(mv.Sides) > 0:
		text = trace.Say("Disjunction keeps the side in which Recursion unfolds @", brief(values, mv.Call))
	default:
		text = trace.Say("Recursion unfolds @", brief(values, mv.Call))
	}
	switch {
	case in.records[c].step > stepsWithCon:
		return trace.Join(text, trace.Say("."))
	case c.Negation != nil:
		return trace.Join(text, trace.Say(", and inside the negation con is now @.", in.con(c)))
	}
	return trace.Join(text, trace.Say(", and con is now @.", in.con(c)))
}

// refusalReason says why the check refuses a move that has been tried.
func refusalReason(m *gclp.Machine, c *gclp.Config, mv *gclp.Move) trace.Text {
	needs, has := m.Conflict(c, mv)
	switch {
	case needs == solver.False:
		return trace.Say("what it brings is inconsistent by itself")
	case has == solver.False:
		return trace.Say("con(G) is False already")
	case !fits(solver.Answer(needs), 50):
		return trace.Say("what it brings contradicts @", solver.Answer(has).Clip(70))
	}
	return trace.Say("it needs @, but the goal has @", solver.Answer(needs).Clip(50), solver.Answer(has).Clip(50))
}

// starvationWarning returns nil unless the last moves have all passed over the part that has waited longest.
func starvationWarning(c *gclp.Config) trace.Text {
	if c.PassedOver < starving {
		return nil
	}
	return trace.Say("@ is being starved: the last @ moves passed it over. A computation that never lets it move is unfair, and has no result.",
		partText(c.Values(), c.Parts[0].Goal).Clip(50), int(c.PassedOver))
}

// whyNoAnswer holds the words that follow a result which is subsumed.
var whyNoAnswer = map[gclp.Status]string{
	gclp.Subsumed:      ", which an earlier result covers",
	gclp.SubsumedLater: ", which the result of a later computation covers",
}

func (in *inspector) endingSentence(end gclp.Ending) trace.Text {
	var text trace.Text
	switch {
	case end.Result == nil && len(end.Parts) == 0:
		return trace.Say("The goal is terminal but inconsistent, so this computation fails.")
	case end.Result == nil:
		return trace.Say("The check refuses every move of @, now and for ever, so this computation fails.", partText(end.Values(), end.Parts[0].Goal))
	case end.Limit != nil:
		text = trace.Say("The parts of step @ are back and each round adds the same, so this can go on for ever, fairly, with the limit @",
			in.records[end.Repeats].step, solver.Answer(end.Result))
	case end.Repeats != nil:
		text = trace.Say("The goal of step @ is back and every part has moved, so this can go on for ever, fairly, with the limit @",
			in.records[end.Repeats].step, solver.Answer(end.Result))
	default:
		text = trace.Say("The goal is terminal, so this computation succeeds with @", solver.Answer(end.Result))
	}
	switch {
	case end.Negation != nil:
		return trace.Join(text, trace.Say(", which the negation rules out."))
	case end.Candidate != nil:
		return trace.Join(text, trace.Say("@.", whyNoAnswer[end.Candidate.Status]))
	}
	return trace.Join(text, trace.Say("."))
}

func negationSentence(c *gclp.Candidate) func() trace.Text {
	answer := solver.Answer(c.Answer)
	if len(c.Negation.Limits.Members) == 0 {
		return engine.Saying("The negation of all the results is @@.", answer, whyNoAnswer[c.Status])
	}
	return engine.Saying("The negation of all the results is @@; without the limits it would be @.",
		answer, whyNoAnswer[c.Status], solver.Answer(c.Negation.WithoutLimits))
}

func negationDetail(c *gclp.Candidate) trace.Detail {
	n := c.Negation
	return trace.Detail{Items: []trace.Item{
		engine.Item("Under", solver.Answer(n.Given)),
		processItem(trace.Say("Finite results"), n.Finite.Members),
		processItem(trace.Say("Limits"), n.Limits.Members),
		engine.Item("Negation", solver.Answer(c.Answer)),
		engine.Item("Finite negation", solver.Answer(n.WithoutLimits),
			trace.Say("It leaves the limits out. It is not Clark's negation as failure, which says nothing where a goal loops.")),
	}}
}
