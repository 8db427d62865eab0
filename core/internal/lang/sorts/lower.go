package sorts

import (
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A Lowering turns the nodes of a program into the terms and formulas of one
// solver. Each [Variable] becomes one variable of its sort, so the results are
// patterns, to be copied with [solver.Solver.Renaming].
type Lowering struct {
	solver  *solver.Solver
	program *check.Program
	table   *Table
	vars    map[*Variable]*term.Var
}

// Lower returns a lowering for the program that the table was inferred from.
func (t *Table) Lower(s *solver.Solver, p *check.Program) *Lowering {
	return &Lowering{s, p, t, map[*Variable]*term.Var{}}
}

// Var returns the solver's variable for v.
func (l *Lowering) Var(v *Variable) *term.Var {
	if l.vars[v] == nil {
		l.vars[v] = l.solver.Var(v.Name, v.Sort)
	}
	return l.vars[v]
}

func (l *Lowering) each(variables []*Variable) []*term.Var {
	vars := make([]*term.Var, len(variables))
	for i, v := range variables {
		vars[i] = l.Var(v)
	}
	return vars
}

// Locals is [Table.Locals] as variables of the solver.
func (l *Lowering) Locals(n *syntax.Node) []*term.Var { return l.each(l.table.Locals(n)) }

// Free is [Table.Free] as variables of the solver.
func (l *Lowering) Free(sentence *syntax.Node) []*term.Var { return l.each(l.table.Free(sentence)) }

// Asked returns the variables that an answer to the query reports: the free ones that do not start with _.
func (l *Lowering) Asked() []*term.Var {
	return slices.DeleteFunc(l.Free(l.program.Query), func(v *term.Var) bool { return v.Name[0] == '_' })
}

// Term returns a term or an atom.
func (l *Lowering) Term(n *syntax.Node) term.Term {
	return syntax.Lower(n, check.Symbol, func(v *syntax.Node) term.Term { return l.Var(l.table.Variable(v)) })
}

var orders = map[string]solver.Op{"<": solver.OpLess, "=<": solver.OpAtMost, ">": solver.OpGreater, ">=": solver.OpAtLeast}

// Constraint returns a formula that holds no program atom, read classically.
func (l *Lowering) Constraint(n *syntax.Node) *solver.Formula {
	l.solver.Meter().Enter()
	defer l.solver.Meter().Leave()
	switch l.program.Form(n) {
	case check.True:
		return solver.True
	case check.False:
		return solver.False
	case check.And:
		return solver.And(l.constraints(n.Split(n.Name))...)
	case check.Or:
		return solver.Or(l.constraints(n.Split(n.Name))...)
	case check.Not:
		return solver.Not(solver.Exists(l.Locals(n), l.Constraint(n.Args[0])))
	case check.Implies:
		return solver.Implies(l.Constraint(n.Args[0]), l.Constraint(n.Args[1]))
	case check.Forall:
		return solver.Forall(l.Locals(n), l.Constraint(n.Args[1]))
	case check.Exists:
		return solver.Exists(l.Locals(n), l.Constraint(n.Args[1]))
	case check.Braces:
		return l.Constraint(n.Args[0])
	case check.Equal:
		return solver.Equal(l.Term(n.Args[0]), l.Term(n.Args[1]))
	case check.Unequal:
		if locals := l.Locals(n); len(locals) > 0 {
			return solver.Not(solver.Exists(locals, solver.Equal(l.Term(n.Args[0]), l.Term(n.Args[1]))))
		}
		return solver.Compare(l.Term(n.Args[0]), solver.OpUnequal, l.Term(n.Args[1]))
	case check.Order:
		return solver.Compare(l.Term(n.Args[0]), orders[n.Name], l.Term(n.Args[1]))
	case check.Member:
		return solver.In(l.Term(n.Args[0]), l.table.Domain(n))
	}
	panic("sorts: " + n.Predicate().String() + " is not a constraint")
}

func (l *Lowering) constraints(nodes []*syntax.Node) []*solver.Formula {
	parts := make([]*solver.Formula, len(nodes))
	for i, n := range nodes {
		parts[i] = l.Constraint(n)
	}
	return parts
}
