package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// thetaWork is the most work to find the variables on which a detail writes θ.
const thetaWork = 100_000

// originOf returns the entry of the fact that a judgment uses, or nil if it uses none.
func originOf(j linear.Judgment, entries []*trace.Entry) *trace.Entry {
	if j.From == nil {
		return nil
	}
	return entries[j.From.Index]
}

// gives says how a judgment leads from an entry to a fact. The caller ends the sentence.
func gives(j linear.Judgment, from *trace.Entry, fact trace.Text) trace.Text {
	if j.From == nil {
		return trace.Say("@ has @ in its body, so it gives its head @", clauseName(j.Clause), topSign, fact)
	}
	return trace.Say("@ meets @ and gives @", clauseName(j.Clause), from.Fact, fact)
}

// detail opens an entry of column n into its judgment.
func (fn *fixpointNarrator) detail(j linear.Judgment, entry *trace.Entry, n int) trace.Detail {
	c, none := j.Clause, term.Subst{}
	turnstile := " ⊩ "
	if j.Escapes != nil {
		turnstile = " ⊮ "
	}
	output := j.Output()
	theta := fn.thetaText(j)
	holds := trace.Join(iterateText(n-1), sign(turnstile), formulaText(none, c.Formula).Clip(70),
		sign(" ▷ "), fn.list(none, nil, output, par, epsilon).Clip(60), sign(" ; "), theta)
	d := trace.Detail{
		Inference: &trace.Inference{Premises: []trace.Premise{{Text: holds}}, Label: trace.Say(clauseName(c)), Conclusion: entry.Fact},
		Items:     []trace.Item{engine.Item(clauseName(c), fn.clauseText(c))},
	}
	if j.From == nil {
		return d
	}
	d.Inference.Premises[0].Step = fn.entry(j.From).Step
	if len(c.Open.Constants) > 0 {
		d.Items = append(d.Items, engine.Item("Body, with new constants", fn.multisetText(none, c.Open.Body)))
	}
	d.Items = append(d.Items,
		engine.Item("Fact", fn.multisetText(none, linear.Multiset{Counts: j.From.Counts, Atoms: j.Variant})),
		engine.Item("The body meets", fn.multisetText(none, j.Overlap())),
		engine.Item("Left over", fn.list(none, nil, output, par, epsilon)))
	return d
}

// thetaText writes θ on the variables of the clause and of the output fact.
func (fn *fixpointNarrator) thetaText(j linear.Judgment) trace.Text {
	var bindings []term.Binding
	finished := fn.Isolated(thetaWork, func(p *linear.Program) {
		for _, v := range p.Domain(j) {
			bindings = append(bindings, term.Binding{Var: v, Value: v})
		}
	})
	if !finished {
		return engine.Letter("θ", "")
	}
	return notation.Bindings(j.Theta, bindings)
}
