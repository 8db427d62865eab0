package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/prolog/logic"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// say adds a sentence to a remark. Its arguments are those of [trace.Say].
func say(r *trace.Remark, sentence string, args ...any) {
	if r.Says == nil {
		r.Says = trace.Say(sentence, args...)
		return
	}
	r.Says = trace.Join(r.Says, trace.Say(" "), trace.Say(sentence, args...))
}

func (c *comparer) searchRemark() *trace.Remark {
	r := &trace.Remark{Subject: "The query", Verdict: "finished"}
	found := engine.Count(len(c.own.Solutions), "solution")
	if distinct := len(c.own.Answers); distinct < len(c.own.Solutions) {
		found += " (" + engine.Count(distinct, "distinct answer") + ")"
	}
	steps := engine.Count(c.own.Steps, "step")
	switch c.own.Ending {
	case logic.Exhausted:
		say(r, "Prolog's search ends after @, with @.", steps, found)
	case logic.Unfinished:
		r.Verdict = "stopped"
		say(r, "Prolog's search was stopped after @, with @ so far.", steps, found)
	case logic.Halted:
		say(r, "The program halts after @, with @.", steps, found)
	default:
		r.Verdict = "error"
		say(r, "Prolog's search gives @, and then meets an error.", found)
	}
	return r
}

func (c *comparer) cutRemark(cut logic.Cut) *trace.Remark {
	r := &trace.Remark{Subject: "The cut"}
	switch cut.Colour {
	case logic.Red:
		r.Verdict, r.Standing = "red", trace.Differs
		c.explainRed(r, cut)
	case logic.Green:
		r.Verdict, r.Standing = "green on this query", trace.Holds
		c.explainGreen(r, cut)
	default:
		r.Verdict, r.Standing = "undecided", trace.Untested
		c.explainUndecided(r, cut)
	}
	switch {
	case cut.Without == nil:
	case c.watch.Random:
		say(r, "The program draws random numbers, which is outside the logic, so this is for one seed.")
	case cut.Colour == logic.Green && cut.Without.Output != c.own.Output:
		say(r, "The output does change, but that is outside the logic.")
	}
	return r
}

func (c *comparer) explainRed(r *trace.Remark, cut logic.Cut) {
	if cut.Lost != nil {
		lost := answerTexts(cut.Lost)
		say(r, "It loses the answer @, which the program gives with the cut erased.", lost[0])
		r.Items = append(r.Items, engine.Item("Lost", lost...))
	}
	if cut.MadeUp == nil {
		return
	}
	madeUp := answerTexts(cut.MadeUp)
	r.Items = append(r.Items, engine.Item("Made up", madeUp...))
	if cut.Without.Ending == logic.Exhausted {
		say(r, "It makes up the answer @, which the program does not give with the cut erased.", madeUp[0])
	} else {
		say(r, "With the cut erased, the run @ before it gives the answer @.", earlyEnds[cut.Without.Ending], madeUp[0])
	}
}

// earlyEnds says how a search ends that is not exhausted.
var earlyEnds = map[logic.Ending]string{logic.Thrown: "meets an error", logic.Halted: "halts", logic.Refused: "calls what fixlab cannot run"}

func (c *comparer) explainGreen(r *trace.Remark, cut logic.Cut) {
	if cut.Unreached {
		r.Minor = true
		say(r, "The search never reaches it, and the answers are the same without it.")
		return
	}
	say(r, "Erasing it leaves the set of answers alone.")
	switch without := cut.Without; {
	case without.Ending != logic.Exhausted && without.Ending != c.own.Ending:
		say(r, "But the run then @.", earlyEnds[without.Ending])
	case len(without.Solutions) > len(c.own.Solutions):
		say(r, "It saves @.", engine.Count(len(without.Solutions)-len(c.own.Solutions), "repeated solution"))
	case without.Steps > c.own.Steps:
		say(r, "It saves @.", engine.Count(without.Steps-c.own.Steps, "step"))
	}
}

func (c *comparer) explainUndecided(r *trace.Remark, cut logic.Cut) {
	switch without := cut.Without; {
	case without == nil:
		r.Minor = true
		say(r, "Prolog's search was stopped, and its first @ did not reach the cut.", engine.Count(c.watch.Steps, "step"))
	case c.own.Ending == logic.Refused || without.Ending == logic.Refused:
		say(r, "With it or without it, the run @, so not all its answers are known.", earlyEnds[logic.Refused])
	case c.own.Ending == logic.Unfinished:
		say(r, "Prolog's own search was stopped, so not all its answers are known.")
	case without.Ending == logic.Unfinished:
		say(r, "With the cut erased, the search was stopped after @. It had given no new answer by then.", engine.Count(without.Steps, "step"))
	default:
		say(r, "With the cut erased, the answers have the same values but other dif goals, which may or may not mean the same.")
	}
}

func (c *comparer) negationRemark(n *logic.Negation) *trace.Remark {
	r := &trace.Remark{Subject: "The negation", Standing: trace.Holds}
	if !c.watch.Finished {
		r.Standing = trace.HoldsUpTo
	}
	if n.Early == nil {
		r.Verdict = "safe"
		say(r, "It had no unbound variable but its own, in @.", engine.Count(n.Calls, "call"))
	} else {
		r.Verdict = "called too early"
		unbound := notation.List(len(n.Unbound), ", ", func(i int) trace.Text { return variableText(n.Unbound[i]) })
		say(r, "It was called as @, with @ unbound.", c.bare(n.Early), unbound)
	}
	switch {
	case n.FailedEarly:
		c.explainEarlyFailure(r)
	case n.Early != nil:
		say(r, "No such call failed, and a success is right for every value.")
	}
	if !n.FailedEarly && !c.watch.Finished {
		say(r, "Only the first @ were watched.", engine.Count(c.watch.Steps, "step"))
	}
	return r
}

// explainEarlyFailure adds what the logic says of a query in which a negation failed too early.
func (c *comparer) explainEarlyFailure(r *trace.Remark) {
	say(r, "It failed for all values, because its goal holds for some.")
	logical := c.comparison()
	r.Standing = trace.Untested
	// An answer is lost only if Prolog's search has tried all that it ever will.
	if c.own.Ending == logic.Exhausted && logical.Missing.Answers != nil {
		r.Standing = trace.Differs
		say(r, "Prolog loses the answer @, which db finds.", logical.Missing.Answers[0])
		r.Items = append(r.Items, differenceItem("Lost", logical.Missing))
	}
	if logical.MadeUp.Answers != nil {
		r.Standing = trace.Differs
		say(r, "Prolog makes up the answer @, which db refutes.", logical.MadeUp.Answers[0])
		r.Items = append(r.Items, differenceItem("Made up", logical.MadeUp))
	}
	switch {
	case r.Standing == trace.Differs && c.failedEarly() > 1:
		say(r, "Any of the @ negations that failed too early may be the cause.", c.failedEarly())
	case r.Standing == trace.Differs:
	case logical.Obstacle != nil:
		say(r, "The logical answer is not known: @.", c.obstacle(logical.Obstacle))
	case logical.Missing.Complete && logical.Missing.Answers == nil && logical.MadeUp.Complete:
		r.Standing = trace.Holds
		say(r, "Still, db finds the same answers as Prolog to this query.")
	case logical.Missing.Answers != nil:
		say(r, "Prolog did not finish its search, so what that loses is not known.")
	default:
		say(r, "The logical answer is not known: db did not settle it. It needs a stratified program, and has a budget.")
	}
}

func (c *comparer) failedEarly() (count int) {
	for _, n := range c.watch.Negations {
		if n.FailedEarly {
			count++
		}
	}
	return count
}

func (c *comparer) loopRemark(loop *logic.Loop) *trace.Remark {
	r := &trace.Remark{Subject: "The loop", Verdict: "undecided", Standing: trace.Untested}
	switch {
	case loop.Ancestor != nil:
		say(r, "Proving @ leads to the call @, which is the same up to renaming.", c.bare(loop.Ancestor), c.bare(loop.Call))
	case loop.Call != nil:
		r.Subject = "The long search"
		say(r, "After @ the search was calling @, with @ waiting for it. No call was seen to repeat.",
			engine.Count(c.watch.Steps, "step"), c.bare(loop.Call), engine.Count(loop.Depth, "other call"))
	default:
		r.Subject = "The long search"
		say(r, "It was stopped before any call could be blamed.")
	}
	if loop.Endless {
		r.Verdict = "endless"
		say(r, "So the search never ends, and gives no new answer from there on.")
	}
	c.explainHidden(r, loop)
	return r
}

// explainHidden adds what the logic has beyond the answers of a search that did not end.
func (c *comparer) explainHidden(r *trace.Remark, loop *logic.Loop) {
	logical := c.comparison()
	switch missing := logical.Missing; {
	case logical.Obstacle != nil:
		say(r, "What it hides is not known: @.", c.obstacle(logical.Obstacle))
	case missing.Answers != nil && loop.Endless:
		r.Verdict, r.Standing = "hides answers", trace.Differs
		say(r, "Prolog never reaches the answer @, which db finds.", missing.Answers[0])
		r.Items = append(r.Items, differenceItem("Hidden", missing))
		if c.failedEarly() > 0 {
			say(r, "A negation that failed too early may have lost it first.")
		}
	case missing.Answers != nil:
		say(r, "db finds the answer @. Prolog had not reached it when it was stopped, but it might later.", missing.Answers[0])
		r.Items = append(r.Items, differenceItem("Not reached", missing))
	case missing.Complete:
		r.Verdict, r.Standing = "hides nothing", trace.Holds
		say(r, "db finds that Prolog has given every answer already.")
	default:
		say(r, "db found no other answer, but did not finish either.")
	}
}

// obstacle says why db was not asked, as a clause that can follow a colon.
func (c *comparer) obstacle(o *logic.Obstacle) trace.Text {
	switch {
	case o.Library != nil:
		return trace.Say("the library's @ is not pure logic", indicator(o.Library.Clauses[0].Head))
	case o.Kind == logic.ChangedRules:
		return trace.Say("the program changes its own clauses, which is outside the logic")
	case o.Kind == logic.TableModes:
		return trace.Say("the table @ keeps only some answers, which is outside the logic", c.bare(o.Term))
	case o.Kind == logic.Inexact:
		return trace.Say("@ would not mean the same in db, whose arithmetic is exact", c.bare(o.Term))
	case o.Kind == logic.SumAsData:
		return trace.Say("Prolog might evaluate the tree @, and db would not", c.bare(o.Term))
	}
	goal := o.Term.(*term.Fn)
	if goal.Name == "!" {
		return trace.Say("the query can reach a cut, which is outside the logic")
	}
	return trace.Say("the query can reach @, which is outside the logic that db runs", indicator(goal))
}

func (c *comparer) summary() trace.Text {
	agree, differ := c.counts[trace.Holds], c.counts[trace.Differs]
	open := c.counts[trace.HoldsUpTo] + c.counts[trace.Untested]
	switch {
	case agree+differ+open == 0:
		return trace.Say("There is no cut, no negation was seen, and the search ends, so there is nothing to compare.")
	case differ+open == 0:
		return trace.Say("No cut, negation or loop changes the answers to this query. Another query may fare otherwise.")
	case differ == 0:
		return trace.Say("No answer was found to differ, but @ could not be settled.", engine.Count(open, "place"))
	}
	return trace.Say("On this query, Prolog and the logic part at @.", engine.Count(differ, "place"))
}
