package explain

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// explainFailure explains an atom for which the reply has no answer, clause by clause.
func (x Explainer) explainFailure(q question, reply Reply, d *trace.Detail) {
	*d = singleItem("No", trace.Say("@ is not in @@.", text(q.atom), x.meaning(), q.context()))
	if !reply.Complete {
		*d = singleItem("Not so far", trace.Say("A short search did not find @@, but it stopped at a limit, so that is not a no.", text(q.atom), q.context()))
	}
	rules, facts := x.clausesFor(q)
	for _, r := range rules[:min(len(rules), shownClauses)] {
		for _, alternative := range r.node.Args[1].Split(";") {
			add(d, x.failingPremise(q, r, alternative)...)
		}
	}
	name := notation.Symbol(q.atom.Predicate().String())
	near, ok := check.Nearest(q.atom.Predicate(), x.Program.Predicates)
	switch {
	case facts > 0: // since the atom does not follow, none matches it
		d.Items = append(d.Items, engine.Item("Facts", trace.Say("@ has @, and none that matches.", name, engine.Count(facts, "fact"))))
	case len(rules) == 0 && ok:
		d.Items = append(d.Items, engine.Item("Clauses", trace.Say("The program has no clause for @. Did you mean @?", name, notation.Symbol(near.String()))))
	case len(rules) == 0:
		d.Items = append(d.Items, engine.Item("Clauses", trace.Say("The program has no clause for @.", name)))
	}
	if len(rules) > shownClauses {
		d.Items = append(d.Items, engine.Item("", trace.Say("Only the first @ rules are explained.", shownClauses)))
	}
	if len(q.assumed) > 0 && reply.Complete {
		d.Items = append(d.Items, engine.Item("Assumptions", prose("None of them gives it.")))
	}
}

// failingPremise finds the first premise of a body that fails once the head is the atom.
func (x Explainer) failingPremise(q question, r rule, body *syntax.Node) []trace.Item {
	q = q.renamedApart(r.node, x.Program.Globals)
	asked := q.headEquations(r.node.Head())
	before := x.ask(q, asked...)
	if len(before.Answers) == 0 && before.Complete {
		return []trace.Item{{Label: r.label, Lines: []trace.Text{trace.Say("Its head @ does not match.", text(r.node.Head()))}}}
	}
	var undecided []trace.Item
	for _, premise := range body.Split(",") {
		asked = append(asked, premise)
		reply := x.ask(q, asked...)
		switch {
		case len(reply.Answers) > 0:
		case len(before.Answers) > 0 && (reply.Complete || !x.endless()):
			return x.failingInstances(q, r.label, premise, before, reply)
		case len(before.Answers) > 0:
			// A process that goes on for ever may yet be refused by one that runs beside it.
			undecided = x.failingInstances(q, r.label, premise, before, reply)
		case reply.Complete && x.endless():
			return []trace.Item{{Label: r.label, Lines: []trace.Text{
				trace.Say("needs @, which fails when it runs beside the premises before it.", x.formula(premise)),
			}}}
		}
		before = reply
	}
	if undecided != nil {
		return undecided
	}
	return []trace.Item{{Label: r.label, Lines: []trace.Text{prose("A short search could not tell which premise fails.")}}}
}

// failingInstances lists the instances of a premise that were tried.
func (x Explainer) failingInstances(q question, label trace.Text, premise *syntax.Node, before, reply Reply) (items []trace.Item) {
	var seen []string
	for _, answer := range before.Answers {
		found, conditions := x.readAnswer(answer)
		instance := clone(x.Meter, premise, found)
		if slices.Contains(seen, x.plain(instance)) {
			continue
		}
		seen = append(seen, x.plain(instance))
		how := "which does not follow"
		switch {
		case !reply.Complete:
			how = "which a short search did not find"
		case x.Program.Form(instance) == check.Not && x.Program.Form(instance.Args[0]) == check.Atom:
			how = "but that atom does follow"
		case !x.Program.HasAtom(instance):
			how = "which cannot hold there"
		}
		items = append(items, trace.Item{
			Label: label, Ask: x.nextQuestion(q.instance(found), instance),
			Lines: []trace.Text{trace.Say("needs @@, @.", x.formula(instance), whereClause(conditions), how)},
		})
		label = prose("or it")
	}
	if len(before.Answers) == shownInstances && !before.Complete {
		items = append(items, engine.Item("", prose("Other values for the earlier premises fare no better.")))
	}
	return items
}
