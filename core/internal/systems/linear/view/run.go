package view

import (
	"iter"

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
	title string // of the figure, with a place for ⊤
	// figure holds the states, which are the sequents with only atoms, and uses the premise of the bc that leads to each but the first.
	figure []trace.RunState
	uses   []*linear.Sequent
}

func runOf(p *linear.Program, top *linear.Sequent) *run {
	r := &run{Program: p, printer: printer{p}, subst: top.Subst, title: "A shortest run to @"}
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
		return []trace.Figure{{Title: trace.Say(r.title, topSign), Drawing: &trace.Rewriting{States: r.figure, At: i}}}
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

// along yields the events of a run that was read off a fact, and last its answer. Each
// state lights up the entry of the fact that covers it. f is nil if the query holds ⊤.
func (r *run) along(f *linear.Fact, entries []*trace.Entry) iter.Seq[trace.Event] {
	return func(yield func(trace.Event) bool) {
		for i := 0; f != nil; i++ {
			e := trace.Event{Rule: "linear-run", Sources: r.Query.Sources, Figures: r.figures(0),
				Says: engine.Saying("The fact @ covers the query, and its origins spell out a run to @.", entries[f.Index].Fact, topSign)}
			if i > 0 {
				e = r.step(i)
				f = f.Origin.From
			}
			if f != nil {
				e.Change = &trace.Reading{From: []*trace.Entry{entries[f.Index]}}
			}
			if !yield(e) {
				return
			}
		}
		yield(r.answer())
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
