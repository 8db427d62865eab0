package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// instance lists the clause and the θ of a use of bc.
func (p printer) instance(s term.Subst, use *linear.Sequent) []trace.Item {
	c := use.By.Clause
	items := []trace.Item{engine.Item(clauseName(c), p.clauseText(c))}
	if len(c.Vars) == 0 {
		return items
	}
	theta := make([]term.Binding, len(c.Vars))
	for i, v := range c.Vars {
		theta[i] = term.Binding{Var: v, Value: use.Values[i]}
	}
	return append(items, trace.Item{Label: engine.Letter("θ", ""), Lines: []trace.Text{notation.Bindings(s, theta)}})
}

// obstacleText says why a clause's head does not fit.
func (p printer) obstacleText(c *linear.Clause, o linear.Obstacle) trace.Text {
	head := p.multisetText(term.Subst{}, c.Head)
	switch {
	case len(o.Lacking) > 0 && c.Head.Size() == linear.Multiset{Counts: o.Lacking}.Size():
		return trace.Say("Its head needs @, which is missing.", head)
	case len(o.Lacking) > 0:
		return trace.Say("Its head needs @, of which @ is missing.", head, p.multisetText(term.Subst{}, linear.Multiset{Counts: o.Lacking}))
	case o.Escapes != nil:
		return trace.Say("Its head @ would put the constant @ into a term that was chosen before that constant existed.", head, variableText(o.Escapes))
	case o.Fixed != nil && linear.IsConstant(o.Fixed):
		return trace.Say("Its head @ would give a value to @, which is a new constant and equals nothing else.", head, variableText(o.Fixed))
	case o.Fixed != nil:
		return trace.Say("Its head @ would give a value to @, which is universal.", head, variableText(o.Fixed))
	case c.Head.Size() == 1:
		return trace.Say("Its head @ matches no atom.", head)
	}
	return trace.Say("Its head needs @, and no atom is left to match @.", head, p.multisetText(term.Subst{}, linear.Multiset{Atoms: c.Head.Atoms[o.Atom : o.Atom+1]}))
}

// firing says what a transition of the net does.
func (p printer) firing(c *linear.Clause) trace.Text {
	nothing := trace.Say("nothing")
	takes := p.list(term.Subst{}, nil, c.Head, par, nothing)
	if c.Open.Top {
		return trace.Say("Transition @ fires: it takes @ and reaches @.", c.Number, takes, topSign)
	}
	return trace.Say("Transition @ fires: it takes @ and gives @.", c.Number, takes, p.list(term.Subst{}, nil, c.Open.Body, par, nothing))
}

// unreachable is the conclusion from a fixpoint in which no fact covers the query.
func unreachable(query *linear.Goal) trace.Text {
	return trace.Say("no run from @ reaches @, however long it is", formulaText(term.Subst{}, query.Formula), topSign)
}

// refutation is the last event of a view that consulted the fixpoint, and found no proof.
func refutation(it *linear.Iterates) trace.Event {
	return trace.Event{
		Rule: "linear-fixpoint", Sources: it.Query.Sources, Round: 1, Final: true,
		Says: func() trace.Text {
			return trace.Join(trace.Say("The fixpoint has @ and none covers the query: ", engine.Count(it.Size, "minimal fact")),
				unreachable(it.Query), trace.Say("."))
		},
		Detail: func() trace.Detail {
			var facts []trace.Text
			for _, f := range it.All {
				if !f.Subsumed {
					facts = append(facts, printer{it.Program}.factText(f.Multiset))
				}
			}
			return trace.Detail{Items: []trace.Item{engine.Members(trace.Say("All that can reach @", topSign), facts)}}
		},
	}
}
