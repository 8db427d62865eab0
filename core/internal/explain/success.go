package explain

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// explainSuccess explains an atom that does follow, by the first rule whose body does.
func (x Explainer) explainSuccess(q question, answer string, d *trace.Detail) {
	// This first wording is left in place if reading the answer runs into a limit.
	*d = singleItem("It does follow", trace.Say("An instance of @ is in @@.", text(q.atom), x.meaning(), q.context()))
	*d = singleItem("It does follow", trace.Say("@ is in @@@.", text(q.atom), x.meaning(), q.context(), whereClause(x.conjuncts(answer))))
	q = q.instance(x.values(answer))
	if len(q.assumed) == 0 {
		d.Fact = x.plain(q.atom)
	}
	rules, facts := x.clausesFor(q)
	for _, r := range rules[:min(len(rules), shownClauses)] {
		apart := q.renamedApart(r.node, x.Program.Globals)
		for _, alternative := range r.node.Args[1].Split(";") {
			premises := alternative.Split(",")
			for _, found := range x.ask(apart, slices.Concat(apart.headEquations(r.node.Head()), premises)...).Answers {
				if items := x.premises(apart, r.label, premises, x.values(found)); items != nil {
					add(d, items...)
					return
				}
			}
		}
	}
	if len(rules) == 0 && facts > 0 && len(q.assumed) == 0 {
		d.Items = append(d.Items, engine.Item("Facts", prose("The program states it.")))
	}
}

// premises lists the premises of one instance of a rule, or returns nil if the atom itself is among them.
// Where an endless computation has a result, such a circle is a reason too.
func (x Explainer) premises(q question, label trace.Text, premises []*syntax.Node, found map[string]*syntax.Node) (items []trace.Item) {
	q = q.instance(found)
	atom := x.plain(q.atom)
	for _, premise := range premises {
		instance := clone(x.Meter, premise, found)
		if x.plain(instance) == atom && !x.endless() {
			return nil
		}
		item := trace.Item{Label: prose("and"), Lines: []trace.Text{x.formula(instance)}, Ask: x.nextQuestion(q, instance)}
		if items == nil {
			item.Label = label
			item.Lines[0] = trace.Say("gives it from @", item.Lines[0])
		}
		items = append(items, item)
	}
	return items
}
