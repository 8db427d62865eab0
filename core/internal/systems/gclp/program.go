package gclp

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A Program is a checked program in the language of Table 1.
type Program struct {
	Solver *solver.Solver
	Meter  *budget.Meter
	// Declarations is in the order of the text, after those of the predicates that have no clause.
	Declarations []*Declaration
	Query        *Query // nil if there is none
}

// A Declaration is p(x) := G.
type Declaration struct {
	Predicate syntax.Predicate
	Formals   []*term.Var
	// Globals holds those that are free in the body, or in what it calls and does not capture.
	Globals []*term.Var
	Body    *Goal
	Sources []trace.Span // of its clauses
	calls   []*Goal      // all those in the body
}

// declarationBytes allows for the body False, and for the declaration's entries in the maps that hold it.
const declarationBytes = int(unsafe.Sizeof(Declaration{})) + goalBytes + 2*entryBytes

// parameters returns the variables that a call gives values to. Passing the
// globals along like arguments is what makes their scope dynamic.
func (d *Declaration) parameters() []*term.Var { return slices.Concat(d.Formals, d.Globals) }

// Head returns p(x).
func (d *Declaration) Head() term.Term { return term.NewFn(d.Predicate.Name, AsTerms(d.Formals)...) }

// A Query is the conjunction of a positive goal and any number of negative ones.
type Query struct {
	Positive *Goal
	Negated  []*Goal // each without its ¬
	// Negative is set if some conjunct is a negation, even one of a constraint, which is part of Positive.
	Negative bool
	// Asked holds the variables that an answer reports: the query's, and the globals that it reaches.
	Asked []*term.Var
	// Observed holds Asked, and the free variables of the negative goals.
	Observed []*term.Var
	calls    []*Goal
}

// HasCalls reports whether the query's meaning depends on an environment.
func (q *Query) HasCalls() bool { return len(q.calls) > 0 }

// Reached returns the declarations that the query depends on, in the program's order.
func (p *Program) Reached(q *Query) []*Declaration {
	seen := map[*Declaration]bool{}
	for todo := slices.Clone(q.calls); len(todo) > 0; todo = todo[1:] {
		p.Meter.Tick()
		if callee := todo[0].Callee; !seen[callee] {
			seen[callee] = true
			todo = append(todo, callee.calls...)
		}
	}
	p.Meter.Work(len(p.Declarations))
	return slices.DeleteFunc(slices.Clone(p.Declarations), func(d *Declaration) bool { return !seen[d] })
}

// scratch runs f, and then releases all the memory that f held.
func (p *Program) scratch(f func()) {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	f()
}
