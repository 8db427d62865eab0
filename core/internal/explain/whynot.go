// Package explain explains why an atom does not follow from a program.
//
// For each clause that could give the atom, it asks longer and longer beginnings
// of the body as queries, until one has no answer. That premise is the one that
// fails, and the answers just before say for which values. Since it only asks
// queries, it serves every system whose clauses have a head and a body.
package explain

import (
	"slices"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// How many clauses are explained, how many failing instances of a premise are shown, and how many items in all.
const (
	shownClauses   = 12
	shownInstances = 3
	shownItems     = 200
)

// explainWork bounds what an explanation does besides its queries.
const explainWork = 2_000_000

// A Reply is what a query gave: some answers in the plain spelling, and whether the search was complete.
type Reply struct {
	Answers  []string
	Complete bool
	// Fault is set if the query cannot be asked.
	Fault string
}

// An Explainer explains atoms of one program.
type Explainer struct {
	Program *check.Program
	// Meter counts the explainer's own work and memory, and not those of its queries.
	Meter *budget.Meter
	Ask   func(query *syntax.Node, answers int) Reply
	// Herbrand is set if the table holds only atoms over the symbols of the program and its query.
	Herbrand bool
}

func prose(text string) trace.Text { return trace.Of(trace.Prose, text) }

func only(label string, line trace.Text) trace.Detail {
	return trace.Detail{Items: []trace.Item{engine.Item(label, line)}}
}

// Explain says why the typed atom is, or is not, in the least fixpoint. It may stand under assumptions: D => A.
func (x Explainer) Explain(typed string) (d trace.Detail) {
	if !x.Meter.Aside(explainWork, func() { x.explain(typed, &d) }) {
		d.Items = append(d.Items, engine.Item("Too large", prose("The explanation stops here, at a limit on its size.")))
	}
	return d
}

// add appends items to an explanation, and ends one that is full.
func add(d *trace.Detail, items ...trace.Item) {
	for _, item := range items {
		if len(d.Items) == shownItems {
			budget.Stop(budget.Answers)
		}
		d.Items = append(d.Items, item)
	}
}

// ask asks some goals under a question's assumptions.
func (x Explainer) ask(q question, goals ...*syntax.Node) Reply {
	defer x.Meter.ReleaseTo(x.Meter.Held())
	return x.Ask(q.under(goals...), shownInstances)
}

// explain writes into d as it goes, so that what it has found outlasts a limit.
func (x Explainer) explain(typed string, d *trace.Detail) {
	q, ok := x.read(x.parse(typed, limits))
	if !ok {
		*d = only("Not yet an atom", prose("Type one predicate with its arguments, such as p(a, X)."))
		return
	}
	reply := x.ask(q, q.atom)
	if reply.Fault != "" {
		*d = only("It cannot be asked", prose(strings.ReplaceAll(reply.Fault, "`", "")))
		return
	}
	if stranger := x.stranger(q.atom); stranger != nil {
		*d = only("Not in the Herbrand base", trace.Say("Neither the program nor the query has @, so no atom here mentions it.", stranger))
		return
	}
	if len(reply.Answers) > 0 {
		x.support(q, reply.Answers[0], d)
		return
	}
	*d = only("No", trace.Say("@ is not in the least fixpoint@.", text(q.atom), q.context()))
	if !reply.Complete {
		*d = only("Not so far", trace.Say("A short search did not find @@, but it stopped at a limit, so that is not a no.", text(q.atom), q.context()))
	}
	rules, facts := x.clausesFor(q)
	for _, r := range rules[:min(len(rules), shownClauses)] {
		for _, alternative := range r.node.Args[1].Split(";") {
			add(d, x.obstacles(q, r, alternative)...)
		}
	}
	name := notation.Symbol(q.atom.Predicate().String())
	switch near, ok := check.Nearest(q.atom.Predicate(), x.Program.Predicates); {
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

type rule struct {
	node  *syntax.Node
	label trace.Text
}

// clausesFor returns the program's rules for the question's predicate, and counts its facts.
func (x Explainer) clausesFor(q question) (rules []rule, facts int) {
	for i, clause := range x.Program.Clauses {
		switch head := clause.Head(); {
		case head.Kind != syntax.Compound || head.Predicate() != q.atom.Predicate():
		case head == clause:
			facts++
		default:
			rules = append(rules, rule{clause, trace.Say("Clause @", i+1)})
		}
	}
	return rules, facts
}

// support explains an atom that does follow, by the first rule whose body does.
func (x Explainer) support(q question, answer string, d *trace.Detail) {
	// This stands if the answer is too large to read.
	*d = only("It does follow", trace.Say("An instance of @ is in the least fixpoint@.", text(q.atom), q.context()))
	*d = only("It does follow", trace.Say("@ is in the least fixpoint@@.", text(q.atom), q.context(), where(x.conjuncts(answer))))
	q = q.with(x.values(answer))
	if len(q.assumed) == 0 {
		d.Fact = x.plain(q.atom)
	}
	rules, facts := x.clausesFor(q)
	for _, r := range rules[:min(len(rules), shownClauses)] {
		apart := q.apart(r.node)
		for _, alternative := range r.node.Args[1].Split(";") {
			premises := alternative.Split(",")
			for _, found := range x.ask(apart, slices.Concat(apart.meeting(r.node.Head()), premises)...).Answers {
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

// premises lists those of one instance of a rule, or returns nil if the atom itself is among them.
func (x Explainer) premises(q question, label trace.Text, premises []*syntax.Node, found map[string]*syntax.Node) (items []trace.Item) {
	q = q.with(found)
	atom := x.plain(q.atom)
	for _, premise := range premises {
		instance := clone(x.Meter, premise, found)
		if x.plain(instance) == atom {
			return nil
		}
		item := trace.Item{Label: prose("and"), Lines: []trace.Text{x.formula(instance)}, Ask: x.further(q, instance)}
		if items == nil {
			item.Label, item.Lines[0] = label, trace.Say("gives it from @", item.Lines[0])
		}
		items = append(items, item)
	}
	return items
}

// obstacles finds the first premise of a body that fails once the head is the atom.
func (x Explainer) obstacles(q question, r rule, body *syntax.Node) []trace.Item {
	q = q.apart(r.node)
	asked := q.meeting(r.node.Head())
	before := x.ask(q, asked...)
	if len(before.Answers) == 0 && before.Complete {
		return []trace.Item{{Label: r.label, Lines: []trace.Text{trace.Say("Its head @ does not match.", text(r.node.Head()))}}}
	}
	for _, premise := range body.Split(",") {
		asked = append(asked, premise)
		reply := x.ask(q, asked...)
		if len(reply.Answers) == 0 && len(before.Answers) > 0 {
			return x.failures(q, r.label, premise, before, reply)
		}
		before = reply
	}
	return []trace.Item{{Label: r.label, Lines: []trace.Text{prose("A short search could not tell which premise fails.")}}}
}

// failures lists the instances of a premise that were tried.
func (x Explainer) failures(q question, label trace.Text, premise *syntax.Node, before, reply Reply) (items []trace.Item) {
	var seen []string
	for _, answer := range before.Answers {
		found := x.values(answer)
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
			Label: label, Ask: x.further(q.with(found), instance),
			Lines: []trace.Text{trace.Say("needs @@, @.", x.formula(instance), where(slices.DeleteFunc(x.conjuncts(answer), isValue)), how)},
		})
		label = prose("or it")
	}
	if len(before.Answers) == shownInstances && !before.Complete {
		items = append(items, engine.Item("", prose("Other values for the earlier premises fare no better.")))
	}
	return items
}

// further returns the question that goes on into a premise, or "" if it has no one atom to ask about.
func (x Explainer) further(q question, premise *syntax.Node) string {
	if x.Program.Form(premise) == check.Not {
		premise = premise.Args[0]
	}
	if _, ok := x.read(premise); !ok {
		return ""
	}
	return x.spell(spelt(q.under(premise)))
}

func (x Explainer) formula(n *syntax.Node) trace.Text {
	if x.Program.Form(n) == check.Not {
		return trace.Join(notation.Symbol("¬"), notation.TermAt(empty, lowered(n.Args[0]), 0))
	}
	return text(n)
}

func where(constraints []*syntax.Node) trace.Text {
	constraints = slices.DeleteFunc(constraints, func(n *syntax.Node) bool { return n.Is("true", 0) })
	if len(constraints) == 0 {
		return prose("")
	}
	return trace.Say(", where @", notation.List(len(constraints), ", ", func(i int) trace.Text { return text(constraints[i]) }))
}
