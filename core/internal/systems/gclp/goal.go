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

// A kind is a production of Table 1's grammar of goals.
type kind uint8

const (
	constraint kind = iota
	call
	and
	or
	exists
	link // ∃α(d_yα ∧ ∃x(d_αx ∧ G)), which the Recursion rule puts in place of a call
)

// A goal is either a pattern, as the translation made it, or an instance of one
// in a computation. An instance has new variables for all that the pattern
// hides, so a store can hold its constraints side by side with no quantifier.
type goal struct {
	kind    kind
	formula *solver.Formula // of a constraint; of a link, what ties the formals to the arguments
	parts   []*goal         // the operands, or the one body
	vars    []*term.Var     // what exists or link hides
	callee  *declaration    // of a call or a link
	// args holds a call's arguments, and then what each of the callee's globals stands for there.
	args []term.Term

	source trace.Span
	// shape and free are set in a pattern that is a call or a disjunction. Two
	// with one shape differ only in their free variables.
	shape int
	free  []*term.Var

	// The rest is set in instances.
	pattern *goal
	up      *goal       // the goal that it stands in; for a link, the call that it replaces
	values  []term.Term // of the pattern's free variables
	height  height
}

// What the meter counts for a constraint, for a goal with one, and for one element of a list of pointers or of terms.
const (
	formulaBytes = int(unsafe.Sizeof(solver.Formula{}))
	goalBytes    = int(unsafe.Sizeof(goal{})) + formulaBytes
	pointerBytes = int(unsafe.Sizeof(&goal{}))
	termBytes    = int(unsafe.Sizeof(term.Term(nil)))
	entryBytes   = 2 * (termBytes + pointerBytes) // of a map, which may be half empty
)

// A declaration is p(x) := G.
type declaration struct {
	predicate syntax.Predicate
	formals   []*term.Var
	// globals holds those that are free in the body, or in what it calls and does not capture.
	globals []*term.Var
	body    *goal
	sources []trace.Span
	calls   []*goal
}

// declarationBytes allows for the body False, and for the declaration's entries in the maps that hold it.
const declarationBytes = int(unsafe.Sizeof(declaration{})) + goalBytes + 2*entryBytes

// parameters returns the variables that a call gives values to. Passing the
// globals along like arguments is what makes their scope dynamic.
func (d *declaration) parameters() []*term.Var { return slices.Concat(d.formals, d.globals) }

func (d *declaration) head() term.Term { return term.NewFn(d.predicate.Name, asTerms(d.formals)...) }

// atom returns a call as it is written.
func (g *goal) atom() term.Term {
	return term.NewFn(g.callee.predicate.Name, g.args[:len(g.callee.formals)]...)
}

func asTerms(vars []*term.Var) []term.Term {
	terms := make([]term.Term, len(vars))
	for i, v := range vars {
		terms[i] = v
	}
	return terms
}

func told(f *solver.Formula) *goal { return &goal{kind: constraint, formula: f} }

// joined returns the conjunction or the disjunction of the parts.
func joined(k kind, parts []*goal) *goal {
	switch {
	case len(parts) == 1:
		return parts[0]
	case len(parts) > 0:
		return &goal{kind: k, parts: parts}
	case k == and:
		return told(solver.True)
	}
	return told(solver.False)
}

func hiding(vars []*term.Var, g *goal) *goal {
	if len(vars) == 0 {
		return g
	}
	return &goal{kind: exists, vars: vars, parts: []*goal{g}}
}

// A spread is an instance seen as a parallel composition.
type spread struct {
	constraints []*solver.Formula
	// parts holds the calls and disjunctions. A goal without any is terminal.
	parts []*goal
}

func (s *spread) add(m *budget.Meter, g *goal) {
	m.Enter()
	defer m.Leave()
	switch g.kind {
	case call, or:
		s.parts = append(s.parts, g)
		return
	case constraint, link:
		s.constraints = append(s.constraints, g.formula)
	case and, exists:
	}
	for _, part := range g.parts {
		s.add(m, part)
	}
}

func (p *program) spread(g *goal) (s spread) {
	s.add(p.meter, g)
	return s
}

// con is Definition 5 for an instance. What it hides is left free, and no other goal has those variables.
func (p *program) con(g *goal) *solver.Formula {
	p.meter.Enter()
	defer p.meter.Leave()
	parts := make([]*solver.Formula, len(g.parts), len(g.parts)+1)
	for i, part := range g.parts {
		parts[i] = p.con(part)
	}
	if g.kind == or {
		return solver.Or(parts...)
	}
	if g.formula != nil {
		parts = append(parts, g.formula)
	}
	return solver.And(parts...)
}

// silent reports whether an instance's con is True for the plain reason that some way through it has no constraint.
func (p *program) silent(g *goal) bool {
	p.meter.Enter()
	defer p.meter.Leave()
	if g.kind == or {
		return slices.ContainsFunc(g.parts, p.silent)
	}
	return (g.formula == nil || g.formula == solver.True) && !slices.ContainsFunc(g.parts, func(part *goal) bool { return !p.silent(part) })
}
