// Package sorts finds what each variable and each argument place of a program ranges over.
//
// Places that share a variable, and variables that an equation relates, are
// united into a class. A class has the sort that a type directive declares for it.
//
// Variables also meet inside trees, as X meets 1 in member(X, [a, 1]). So a second,
// coarser union-find unifies the shapes of the terms, argument by argument, and all
// the undeclared classes of one shape have one sort. That is the shape's declared
// sort, if it has just one and all that it meets fits in. Otherwise it is real if the
// shape meets a number, arithmetic or an order, and never a symbol or a tree; and else term.
package sorts

import (
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
)

// A Variable is one variable of the source: all the occurrences that a clause,
// the query or a quantifier binds together. A global is one throughout.
type Variable struct {
	Name   string // _A, _B, … for each _
	Sort   solver.Sort
	Global bool

	class *class
}

// A Table holds the sorts of a program and its query.
type Table struct {
	variables map[*syntax.Node]*Variable
	locals    map[*syntax.Node][]*Variable
	free      map[*syntax.Node][]*Variable
	places    map[syntax.Predicate][]*class
	domains   map[*syntax.Node]*solver.Domain
}

// Variable returns the variable that a node of the program or the query is an occurrence of.
func (t *Table) Variable(occurrence *syntax.Node) *Variable { return t.variables[occurrence] }

// Locals returns the variables that a quantifier binds, or each _ that is local to a negation or a disequation.
func (t *Table) Locals(n *syntax.Node) []*Variable { return t.locals[n] }

// Free returns the unquantified variables of a program clause or the query, globals included, in order of appearance.
func (t *Table) Free(sentence *syntax.Node) []*Variable { return t.free[sentence] }

// Narrow lets the first conjunct of a query, which has so many free variables, stand as the query.
func (t *Table) Narrow(query, first *syntax.Node, free int) { t.free[first] = t.free[query][:free] }

// Places returns the sorts of a predicate's arguments.
func (t *Table) Places(p syntax.Predicate) []solver.Sort {
	sorts := make([]solver.Sort, p.Arity)
	for i, c := range t.places[p] {
		sorts[i] = c.sort()
	}
	return sorts
}

// Domain returns the set that stands to the right of an `in`.
func (t *Table) Domain(membership *syntax.Node) *solver.Domain { return t.domains[membership] }
