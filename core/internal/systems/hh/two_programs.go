package hh

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// TwoPrograms asks two programs the same query (Example 4). They may rightly answer differently.
type TwoPrograms struct {
	// In each program, the query's variables range over the values of both.
	programs [2]*harrop.Program
	// vars stand for the asked variables of either program, whose declared sorts may differ.
	vars []*term.Var
}

// NewTwoPrograms compiles two programs that have the same query.
func NewTwoPrograms(m *budget.Meter, s *solver.Solver, first, second *check.Program) *TwoPrograms {
	two := &TwoPrograms{}
	sources := [2]*check.Program{first, second}
	for i, table := range sorts.Together(m, sources) {
		two.programs[i] = harrop.Compile(m, s, sources[i], table)
	}
	for i, v := range two.programs[0].Asked {
		sort := s.Sort(v)
		if sort != s.Sort(two.programs[1].Asked[i]) {
			sort = solver.Term
		}
		two.vars = append(two.vars, s.Var(v.Name, sort))
	}
	return two
}

// A Comparison is how the answers of two programs stand at one depth.
type Comparison struct {
	Sides
	// Witness is an answer of the program numbered Side, from 0, that the other does not cover. It is nil if they agree.
	Witness *solver.Formula
	Side    int
	// Final is set if no greater depth can change whether they agree.
	Final bool
}

// Compare compares the answers at depth n.
func (two *TwoPrograms) Compare(n int) Comparison {
	var (
		answers [2][]*solver.Formula
		open    [2]bool
	)
	for i, p := range two.programs {
		answers[i], open[i] = two.answers(p, n)
	}
	c := Comparison{Sides: compareSides(two.programs[0].Solver, answers[0], answers[1])}
	for side, only := range c.Only {
		// An answer that only one program has settles the matter if the other can gain none.
		settles := !open[1-side]
		if len(only) > 0 && (c.Witness == nil || settles && !c.Final) {
			c.Witness = only[0]
			c.Side = side
			c.Final = settles
		}
	}
	c.Final = c.Final || !open[0] && !open[1]
	return c
}

// answers returns those of one program at depth n, over the shared variables, and whether there may be more.
func (two *TwoPrograms) answers(p *harrop.Program, n int) (answers []*solver.Formula, open bool) {
	d, finished := AtDepth(p, n)
	for _, f := range d.Proved.All {
		parts := []*solver.Formula{f}
		for i, v := range p.Asked {
			parts = append(parts, solver.Equal(two.vars[i], v))
		}
		answers = append(answers, p.Project(solver.And(parts...), two.vars))
	}
	return answers, d.Open || !finished
}
