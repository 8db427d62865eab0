package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A run is a finished proof, read as multiset rewriting: its right rules are left out.
type run struct {
	*linear.Program
	printer
	subst term.Subst
	// figure holds the states, which are the sequents with only atoms, and uses the premise of the bc that leads to each but the first.
	figure []trace.RunState
	uses   []*linear.Sequent
}

func runOf(p *linear.Program, top *linear.Sequent) *run {
	r := &run{Program: p, printer: printer{p}, subst: top.Subst}
	for _, n := range top.PathFrom(nil) {
		if n.By.Clause != nil {
			r.uses = append(r.uses, n)
		}
		if len(n.Pending) > 0 && !n.Closed {
			continue
		}
		p.Meter.Tick()
		p.Meter.Hold(textBytes + sentenceBytes)
		state := trace.RunState{Text: r.stateText(top.Subst, n)}
		if len(r.uses) > 0 {
			state.Rule = trace.Say("clause @", r.uses[len(r.uses)-1].By.Clause.Number)
		}
		r.figure = append(r.figure, state)
	}
	return r
}

// figures shows the run as far as its ith state.
func (r *run) figures(i int) func() []trace.Figure {
	return func() []trace.Figure {
		return []trace.Figure{{Title: trace.Say("A shortest run to @", topSign), Drawing: &trace.Rewriting{States: r.figure, At: i}}}
	}
}

// step tells how the run gets to its ith state.
func (r *run) step(i int) trace.Event {
	r.Meter.Hold(sentenceBytes)
	use := r.uses[i-1]
	c, before, after := use.By.Clause, r.figure[i-1].Text, r.figure[i].Text
	return trace.Event{
		Rule: "linear-run", Sources: c.Sources, Figures: r.figures(i),
		Says: engine.Saying("@ rewrites @ to @.", clauseName(c), before, after),
		Detail: func() trace.Detail {
			return trace.Detail{Items: append(r.instance(r.subst, use), engine.Item("Before", before), engine.Item("After", after))}
		},
	}
}

// answer says that the run proves the query.
func (r *run) answer() trace.Event {
	return trace.Event{
		Rule: "linear-run", Sources: r.Query.Sources, Answer: yes, Figures: r.figures(len(r.uses)),
		Says: engine.Saying("The query reaches @ in @, so it is provable. The checker has accepted the proof.",
			topSign, engine.Count(len(r.uses), "step")),
	}
}
