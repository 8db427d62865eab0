package check

import (
	"iter"
	"slices"

	"fixlab/core/internal/lang/syntax"
)

// Formulas yields a clause or a goal and each formula inside it, with its form, from left to right.
func (p *Program) Formulas(n *syntax.Node) iter.Seq2[*syntax.Node, Form] {
	return func(yield func(*syntax.Node, Form) bool) {
		for todo := []*syntax.Node{n}; len(todo) > 0; {
			part := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			form := p.Form(part)
			if !yield(part, form) {
				return
			}
			for _, operand := range slices.Backward(operands(form, part)) {
				todo = append(todo, operand)
			}
		}
	}
}

// reached returns the predicates that a proof of the query may need.
func (p *Program) reached() map[syntax.Predicate]bool {
	reached := map[syntax.Predicate]bool{}
	bodies := map[syntax.Predicate][]*syntax.Node{}
	todo := []*syntax.Node{p.Query}
	for _, clause := range p.Clauses {
		p.Meter.Tick()
		switch p.Form(clause) {
		case Atom:
		case Rule:
			head := clause.Head().Predicate()
			bodies[head] = append(bodies[head], clause.Args[1])
		default: // it may have several heads
			todo = append(todo, clause)
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		for n, form := range p.Formulas(todo[0]) {
			p.Meter.Tick()
			if form == Atom && !reached[n.Predicate()] {
				reached[n.Predicate()] = true
				todo = append(todo, bodies[n.Predicate()]...)
			}
		}
	}
	return reached
}

// libraryCalls lists the calls of Prolog's library that the query can reach, as Missing.
// It returns the calls without those that it cannot reach.
func (c *checker) libraryCalls(calls []*syntax.Node, inLibrary func(syntax.Predicate) bool) (kept []*syntax.Node) {
	var reached map[syntax.Predicate]bool
	for _, call := range calls {
		c.Meter.Tick()
		p := call.Predicate()
		if c.defined[p] || c.declared[p] || !inLibrary(p) {
			kept = append(kept, call)
			continue
		}
		if reached == nil {
			reached = c.reached()
		}
		if reached[p] {
			kept, c.Missing = append(kept, call), append(c.Missing, call)
		}
	}
	return kept
}
