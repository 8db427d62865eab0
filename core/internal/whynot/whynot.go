// Package whynot explains why an atom does not follow from a program.
//
// For each clause that could give the atom, it asks longer and longer beginnings
// of the body as queries, until one has no answer. That premise is the one that
// fails, and the answers just before say for which values. Since it only asks
// queries, it serves every system whose clauses have a head and a body.
package whynot

import (
	"maps"
	"slices"
	"strings"

	"fixlab/core/internal/check"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/notation"
	"fixlab/core/internal/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// How many clauses are explained, and how many failing instances of a premise are shown.
const (
	shownClauses   = 12
	shownInstances = 3
)

var limits = syntax.Limits{Nesting: 200, Bits: 10_000}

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
	Ask     func(query *syntax.Node, answers int) Reply
}

func prose(text string) trace.Text { return trace.Of(trace.Prose, text) }

func only(label string, line trace.Text) trace.Detail {
	return trace.Detail{Items: []trace.Item{engine.Item(label, line)}}
}

// Explain says why the typed atom is, or is not, in the least fixpoint.
func (x Explainer) Explain(typed string) trace.Detail {
	atom := syntax.ParseQuery(typed, limits, &syntax.Report{})
	if atom == nil || atom.Kind != syntax.Compound || x.Program.Form(atom) != check.Atom {
		return only("Not yet an atom", prose("Type one predicate with its arguments, such as p(a, X)."))
	}
	reply := x.Ask(clone(atom, nil), shownInstances)
	switch {
	case reply.Fault != "":
		return only("It cannot be asked", prose(strings.ReplaceAll(reply.Fault, "`", "")))
	case len(reply.Answers) > 0:
		return only("It does follow", trace.Say("@ is in the least fixpoint@. Click it in the table to see why.", text(atom), where(reply.Answers[0])))
	}
	d := only("No", trace.Say("@ is not in the least fixpoint.", text(atom)))
	if !reply.Complete {
		d = only("Not so far", trace.Say("A short search did not find @, but it stopped at a limit, so that is not a no.", text(atom)))
	}
	shown, clashes := 0, 0
	for i, clause := range x.Program.Clauses {
		head, body := clause, (*syntax.Node)(nil)
		if clause.Is(":-", 2) {
			head, body = clause.Args[0], clause.Args[1]
		}
		if head.Kind != syntax.Compound || head.Predicate() != atom.Predicate() {
			continue
		}
		// Since the atom does not follow, no fact matches it.
		if body == nil || shown == shownClauses {
			clashes += map[bool]int{true: 1}[body == nil]
			continue
		}
		shown++
		for _, alternative := range body.Split(";") {
			d.Items = append(d.Items, x.clause(trace.Say("Clause @", i+1), atom, clause, head, alternative)...)
		}
	}
	switch {
	case clashes > 0:
		d.Items = append(d.Items, engine.Item("Facts", trace.Say("@ has @, and none that matches.", predicate(atom), engine.Count(clashes, "fact"))))
	case shown == 0:
		d.Items = append(d.Items, engine.Item("Clauses", trace.Say("The program has no clause for @.", predicate(atom))))
	}
	if shown == shownClauses {
		d.Items = append(d.Items, engine.Item("", trace.Say("Only the first @ rules are explained.", shownClauses)))
	}
	return d
}

func predicate(atom *syntax.Node) trace.Text { return notation.Symbol(atom.Predicate().String()) }

// clause finds the first premise of a body that fails once the head is the atom.
func (x Explainer) clause(label trace.Text, atom, clause, head, body *syntax.Node) []trace.Item {
	asked := []*syntax.Node{{Name: "true"}}
	for i, arg := range apart(atom, clause).Args {
		asked = append(asked, &syntax.Node{Name: "=", Op: "=", Args: []*syntax.Node{head.Args[i], arg}})
	}
	before := x.Ask(conjunction(asked), shownInstances)
	if len(before.Answers) == 0 && before.Complete {
		return []trace.Item{{Label: label, Lines: []trace.Text{trace.Say("Its head @ does not match.", text(head))}}}
	}
	for _, premise := range body.Split(",") {
		asked = append(asked, premise)
		reply := x.Ask(conjunction(asked), shownInstances)
		if len(reply.Answers) == 0 && len(before.Answers) > 0 {
			return x.failures(label, premise, before, reply)
		}
		before = reply
	}
	return []trace.Item{{Label: label, Lines: []trace.Text{prose("A short search could not tell which premise fails.")}}}
}

// failures lists the instances of a premise that were tried.
func (x Explainer) failures(label trace.Text, premise *syntax.Node, before, reply Reply) (items []trace.Item) {
	var seen []string
	for _, answer := range before.Answers {
		instance := clone(premise, values(answer))
		if slices.Contains(seen, plain(instance)) {
			continue
		}
		seen = append(seen, plain(instance))
		item, how := trace.Item{Label: label}, "which does not follow"
		switch form := x.Program.Form(instance); {
		case !reply.Complete:
			how = "which a short search did not find"
		case form == check.Not && x.Program.Form(instance.Args[0]) == check.Atom:
			how, item.Ask = "but that atom does follow", plain(instance.Args[0])
		case !x.Program.HasAtom(instance):
			how = "which cannot hold there"
		}
		if x.Program.Form(instance) == check.Atom {
			item.Ask = plain(instance)
		}
		item.Lines = []trace.Text{trace.Say("needs @@, @.", text(instance), where(rest(answer)), how)}
		items, label = append(items, item), prose("or it")
	}
	if len(before.Answers) == shownInstances && !before.Complete {
		items = append(items, engine.Item("", prose("Other values for the earlier premises fare no better.")))
	}
	return items
}

func where(constraint string) trace.Text {
	if constraint == "" || constraint == "true" {
		return prose("")
	}
	return trace.Say(", where @", notation.Symbol(constraint))
}

// conjuncts reads an answer back.
func conjuncts(answer string) []*syntax.Node {
	if n := syntax.ParseQuery(answer, limits, &syntax.Report{}); n != nil {
		return n.Split(",")
	}
	return nil
}

func isValue(n *syntax.Node) bool { return n.Is("=", 2) && n.Args[0].Kind == syntax.Variable }

// values returns the equations of an answer, and rest the other conjuncts.
func values(answer string) map[string]*syntax.Node {
	all := map[string]*syntax.Node{}
	for _, n := range conjuncts(answer) {
		if isValue(n) {
			all[n.Args[0].Name] = n.Args[1]
		}
	}
	return all
}

func rest(answer string) string {
	var parts []string
	for _, n := range slices.DeleteFunc(conjuncts(answer), isValue) {
		parts = append(parts, plain(n))
	}
	return strings.Join(parts, ", ")
}

// apart renames the atom's variables away from the clause's.
func apart(atom, clause *syntax.Node) *syntax.Node {
	taken, renamed := map[string]bool{}, map[string]*syntax.Node{}
	for n := range clause.All() {
		taken[n.Name] = true
	}
	others := maps.Clone(taken)
	for n := range atom.All() {
		others[n.Name] = true
	}
	for n := range atom.All() {
		if name := n.Name; n.Kind == syntax.Variable && name != "_" && taken[name] && renamed[name] == nil {
			for others[name] {
				name += "0"
			}
			others[name], renamed[n.Name] = true, &syntax.Node{Kind: syntax.Variable, Name: name}
		}
	}
	return clone(atom, renamed)
}

// clone copies a node, with the given nodes in place of some variables. Checks key their tables by node, so a query needs its own.
func clone(n *syntax.Node, values map[string]*syntax.Node) *syntax.Node {
	if n == nil {
		return nil
	}
	if value := values[n.Name]; value != nil && n.Kind == syntax.Variable {
		return clone(value, nil)
	}
	c := *n
	c.Args, c.Tail = make([]*syntax.Node, len(n.Args)), clone(n.Tail, values)
	for i, arg := range n.Args {
		c.Args[i] = clone(arg, values)
	}
	return &c
}

func conjunction(parts []*syntax.Node) *syntax.Node {
	if len(parts) == 1 {
		return clone(parts[0], nil)
	}
	return &syntax.Node{Name: ",", Op: ",", Args: []*syntax.Node{clone(parts[0], nil), conjunction(parts[1:])}}
}

func text(n *syntax.Node) trace.Text { return notation.Term(term.Subst{}, new(syntax.Scope).Term(n)) }

func plain(n *syntax.Node) string { return text(n).Spell(trace.Plain) }
