package linear

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A run is a finished proof, read as multiset rewriting: its right rules are left out.
type run struct {
	*program
	subst term.Subst
	// states holds the settled sequents, and uses the premise of the bc that leads to each but the first.
	states, uses []*node
	figure       []trace.RunState
}

func (p *program) runOf(top *node) *run {
	r := &run{program: p, subst: top.subst}
	for _, n := range top.above(nil) {
		if n.by.clause != nil {
			r.uses = append(r.uses, n)
		}
		if len(n.pending) > 0 && !n.closed {
			continue
		}
		p.meter.Tick()
		p.meter.Hold(textBytes + sentenceBytes)
		state := trace.RunState{Text: p.stateText(top.subst, n)}
		if len(r.uses) > 0 {
			state.Rule = trace.Say("clause @", r.uses[len(r.uses)-1].by.clause.number)
		}
		r.states, r.figure = append(r.states, n), append(r.figure, state)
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
	r.meter.Hold(sentenceBytes)
	use := r.uses[i-1]
	c, before, after := use.by.clause, r.figure[i-1].Text, r.figure[i].Text
	return trace.Event{
		Rule: "linear-run", Sources: c.sources, Figures: r.figures(i),
		Says: engine.Saying("@ rewrites @ to @.", c.name(), before, after),
		Detail: func() trace.Detail {
			return trace.Detail{Items: append(r.instance(r.subst, use), engine.Item("Before", before), engine.Item("After", after))}
		},
	}
}

// instance lists the clause and the θ of a use of bc.
func (p *program) instance(s term.Subst, use *node) []trace.Item {
	c := use.by.clause
	items := []trace.Item{engine.Item(c.name(), p.clauseText(c))}
	if len(c.vars) == 0 {
		return items
	}
	theta := make([]term.Binding, len(c.vars))
	for i, v := range c.vars {
		theta[i] = term.Binding{Var: v, Value: use.values[i]}
	}
	return append(items, trace.Item{Label: engine.Letter("θ", ""), Lines: []trace.Text{notation.Bindings(s, theta)}})
}

// answer says that the run proves the query.
func (r *run) answer() trace.Event {
	return trace.Event{
		Rule: "linear-run", Sources: r.query.sources, Answer: yes, Figures: r.figures(len(r.uses)),
		Says: engine.Saying("The query reaches @ in @, so it is provable. The checker has accepted the proof.",
			topSign, engine.Count(len(r.uses), "step")),
	}
}

// unreachable is the conclusion from a fixpoint in which no fact covers the query.
func (p *program) unreachable() trace.Text {
	return trace.Say("no run from @ reaches @, however long it is", formulaText(term.Subst{}, p.query.formula), topSign)
}

// refutation is the last event of a view that consulted the fixpoint, and found no proof.
func (it *iterates) refutation() trace.Event {
	return trace.Event{
		Rule: "linear-fixpoint", Sources: it.query.sources, Round: 1, Final: true,
		Says: func() trace.Text {
			return trace.Join(trace.Say("The fixpoint has @ and none covers the query: ", engine.Count(it.size, "minimal fact")),
				it.unreachable(), trace.Say("."))
		},
		Detail: func() trace.Detail {
			var facts []trace.Text
			for _, f := range it.all {
				if !f.struck {
					facts = append(facts, it.factText(f.bag))
				}
			}
			return trace.Detail{Items: []trace.Item{engine.Members(trace.Say("All that can reach @", topSign), facts)}}
		},
	}
}
