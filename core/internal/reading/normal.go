package reading

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/db"
)

// A Negation says what the negations of a db program make of it.
type Negation uint8

const (
	// Stratified means that no cycle goes through a negation, so db runs the program.
	Stratified Negation = iota
	// Normal means that one does, in a normal program whose grounding is finite.
	Normal
	// Procedural means that one does, in a program that only a top-down search can make sense of.
	Procedural
)

// Negation classifies a text that has passed the checks of db, which gave it the sorts.
func (t Text) Negation(m *budget.Meter, table *sorts.Table) Negation {
	defer m.ReleaseTo(m.Held())
	// Facts add no edges, and there may be very many.
	rules := *t.Program
	rules.Clauses = slices.DeleteFunc(slices.Clone(t.Clauses), func(clause *syntax.Node) bool { return t.Form(clause) == check.Atom })
	graph := db.NewGraph(m, &rules, table)
	if graph.Cycle == nil {
		return Stratified
	}
	component := map[syntax.Predicate]int{}
	for _, p := range graph.Predicates {
		component[p.Predicate] = p.Component
	}
	for _, clause := range t.Clauses {
		if !t.isSafeAndNormal(m, clause) || t.isRecursive(m, clause, component) && t.builds(m, clause) {
			return Procedural
		}
	}
	return Normal
}

// isSafeAndNormal reports whether a clause's body has only atoms, negated atoms
// and comparisons, and whether each of its variables stands in a positive atom.
func (t Text) isSafeAndNormal(m *budget.Meter, clause *syntax.Node) bool {
	var literals []*syntax.Node
	if t.Form(clause) == check.Rule {
		literals = clause.Args[1].Split(",")
	}
	bound := map[string]bool{}
	needed := variables(m, clause.Head())
	for _, literal := range literals {
		switch form := t.Form(literal); {
		case form == check.Atom:
			for _, v := range variables(m, literal) {
				bound[v.Name] = v.Name != "_"
			}
		case form == check.Not && t.Form(literal.Args[0]) == check.Atom:
			// A `_` is local to its negation.
			needed = append(needed, slices.DeleteFunc(variables(m, literal), func(v *syntax.Node) bool { return v.Name == "_" })...)
		case form == check.Equal || form == check.Unequal || form == check.Order:
			needed = append(needed, variables(m, literal)...)
		case form != check.True:
			return false
		}
	}
	return !slices.ContainsFunc(needed, func(v *syntax.Node) bool { return !bound[v.Name] })
}

// isRecursive reports whether a clause's body has an atom in the same component as its head.
func (t Text) isRecursive(m *budget.Meter, clause *syntax.Node, component map[syntax.Predicate]int) bool {
	head := clause.Head()
	for n, form := range t.Formulas(clause) {
		m.Tick()
		if form == check.Atom && n != head && component[n.Predicate()] == component[head.Predicate()] {
			return true
		}
	}
	return false
}
