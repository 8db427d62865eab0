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
	"fixlab/core/internal/term"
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
	// Ask runs a query on the program, for at most so many answers.
	Ask func(query *syntax.Node, answers int) Reply
	// InUniverse, if not nil, reports whether the Herbrand universe has the outermost
	// symbol of a term. An atom with any other symbol is not in the model.
	InUniverse func(*budget.Meter, term.Term) bool
}

// endless reports whether a computation that never ends has a result, as in Γ-clp.
func (x Explainer) endless() bool { return x.Program.System == check.GCLP }

// meaning names what holds the atoms that follow.
func (x Explainer) meaning() string {
	if x.endless() {
		return "the denotation"
	}
	return "the least fixpoint"
}

// Explain says why the typed atom is, or is not, in the program's meaning. It may stand under assumptions: D => A.
func (x Explainer) Explain(typed string) (d trace.Detail) {
	if !x.Meter.Attempt(explainWork, func() { x.explain(typed, &d) }) {
		d.Items = append(d.Items, engine.Item("Too large", prose("The explanation stops here, at a limit on its size.")))
	}
	return d
}

// add appends items to an explanation. If that is full, it stops the work as a limit does.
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
	return x.Ask(q.query(goals...), shownInstances)
}

// explain writes into d as it goes, so that what it has found outlasts a limit.
func (x Explainer) explain(typed string, d *trace.Detail) {
	q, ok := x.read(x.parse(typed, limits))
	if !ok {
		*d = singleItem("Not yet an atom", prose("Type one predicate with its arguments, such as p(a, X)."))
		return
	}
	reply := x.ask(q, q.atom)
	if reply.Fault != "" {
		*d = singleItem("It cannot be asked", prose(strings.ReplaceAll(reply.Fault, "`", "")))
		return
	}
	if symbol := x.outsideUniverse(q.atom); symbol != nil {
		*d = singleItem("Not in the Herbrand base", trace.Say("Neither the program nor the query has @, so no atom here mentions it.", symbol))
		return
	}
	if len(reply.Answers) > 0 {
		x.explainSuccess(q, reply.Answers[0], d)
		return
	}
	x.explainFailure(q, reply, d)
}

// outsideUniverse returns a symbol of the atom that the Herbrand universe lacks, or nil.
func (x Explainer) outsideUniverse(atom *syntax.Node) trace.Text {
	if x.InUniverse == nil {
		return nil
	}
	for todo := slices.Clone(termOf(atom).(*term.Fn).Args); len(todo) > 0; todo = todo[1:] {
		x.Meter.Tick()
		_, isVar := todo[0].(*term.Var)
		f, _ := todo[0].(*term.Fn)
		switch {
		case isVar:
		case x.InUniverse(x.Meter, todo[0]):
			if f != nil {
				todo = append(todo, f.Args...)
			}
		case f != nil && len(f.Args) > 0:
			return notation.Symbol(f.Name)
		default:
			return notation.Symbol(notation.Term(empty, todo[0]).Spell(trace.Plain))
		}
	}
	return nil
}

// A rule is a clause with a body.
type rule struct {
	node  *syntax.Node
	label trace.Text
}

// clausesFor returns the program's rules for the question's predicate, and counts its facts.
func (x Explainer) clausesFor(q question) (rules []rule, facts int) {
	for i, clause := range x.Program.Clauses {
		head := clause.Head()
		switch {
		case head.Kind != syntax.Compound || head.Predicate() != q.atom.Predicate():
		case head == clause:
			facts++
		default:
			rules = append(rules, rule{clause, trace.Say("Clause @", i+1)})
		}
	}
	return rules, facts
}

// nextQuestion returns the question that goes on into a premise, or "" if it has no one atom to ask about.
func (x Explainer) nextQuestion(q question, premise *syntax.Node) string {
	if x.Program.Form(premise) == check.Not {
		premise = premise.Args[0]
	}
	if _, ok := x.read(premise); !ok {
		return ""
	}
	return x.spell(unbracketed(q.query(premise)))
}
