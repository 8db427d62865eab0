package harrop

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/check"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/sorts"
	"fixlab/core/internal/syntax"
	"fixlab/core/internal/term"
)

// A Program is a checked program, as formulas over the variables of one solver.
type Program struct {
	*solver.Solver
	Meter   *budget.Meter
	Source  *check.Program
	Sorts   *sorts.Table
	Lower   *sorts.Lowering
	Clauses []*Clause
	// Query is nil if there is none. QueryVars holds its free variables, and Asked those that answers report.
	Query            *Goal
	QueryVars, Asked []*term.Var

	byPredicate map[syntax.Predicate][]int
	shapes      shapes
}

// Compile elaborates a job's program, with the variables of s.
func Compile(job *engine.Job, s *solver.Solver) *Program {
	table := job.Checked.(*sorts.Table)
	p := &Program{
		Solver: s, Meter: job.Meter, Source: job.Program, Sorts: table, Lower: table.Lower(s, job.Program),
		byPredicate: map[syntax.Predicate][]int{},
	}
	var all Goal
	for _, n := range job.Program.Clauses {
		p.elaborate(n, p.Lower.Free(n), &all)
	}
	for i, c := range all.Clauses {
		p.Meter.Hold(256)
		p.byPredicate[PredicateOf(c.Head)] = append(p.byPredicate[PredicateOf(c.Head)], i)
	}
	if p.Clauses = all.Clauses; job.Program.Query != nil {
		p.QueryVars, p.Asked = p.Lower.Free(job.Program.Query), p.Lower.Asked()
		p.Query = p.goal(job.Program.Query)
	}
	return p
}

// elaborate adds the clauses of n, and its conjuncts that are constraints, to what an implication assumes.
func (p *Program) elaborate(n *syntax.Node, vars []*term.Var, into *Goal) {
	head, body := n, (*syntax.Node)(nil)
	switch form := p.Source.Form(n); {
	case !p.Source.HasAtom(n):
		supposed := solver.Forall(vars, p.Lower.Constraint(n))
		if into.Constraint != nil {
			supposed = solver.And(into.Constraint, supposed)
		}
		into.Constraint = supposed
		return
	case form == check.And:
		for _, part := range n.Split(",") {
			p.elaborate(part, vars, into)
		}
		return
	case form == check.Forall:
		p.elaborate(n.Args[1], slices.Concat(vars, p.Lower.Locals(n)), into)
		return
	case form == check.Rule:
		head, body = n.Args[0], n.Args[1]
	case form == check.Implies:
		head, body = n.Args[1], n.Args[0]
	}
	c := &Clause{Vars: vars, Head: p.Lower.Term(head).(*term.Fn), Span: n.Span}
	if c.Source = c; body != nil {
		c.Body = p.goal(body)
	}
	c.Free = (&Goal{Atom: c.Head, Right: c.Body, Vars: vars}).Free(p.Solver)
	for _, v := range c.Free {
		c.Images = append(c.Images, v)
	}
	into.Clauses = append(into.Clauses, c)
}

func (p *Program) goal(n *syntax.Node) *Goal {
	p.Meter.Tick()
	g := &Goal{Span: n.Span}
	if !p.Source.HasAtom(n) {
		g.Kind, g.Constraint = Constraint, p.Lower.Constraint(n)
		return g
	}
	switch form := p.Source.Form(n); form {
	case check.Atom:
		g.Atom = p.Lower.Term(n).(*term.Fn)
		return g
	case check.Braces:
		return p.goal(n.Args[0])
	case check.And, check.Or:
		g.Kind, g.Left = map[check.Form]Kind{check.And: And, check.Or: Or}[form], p.goal(n.Args[0])
	case check.Implies:
		g.Kind = Implies
		p.elaborate(n.Args[0], nil, g)
	default:
		g.Kind, g.Vars = map[check.Form]Kind{check.Exists: Exists, check.Forall: Forall, check.Not: Not}[form], p.Lower.Locals(n)
	}
	g.Right = p.goal(n.Args[len(n.Args)-1])
	return g
}
