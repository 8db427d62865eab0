package harrop

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// TwoPrograms are asked the same query. They may rightly answer differently.
type TwoPrograms struct {
	// In each program, the query's variables range over the values of both.
	Programs [2]*Program
	// Vars stand for the asked variables of either program, whose declared sorts may differ.
	Vars []*term.Var
}

// NewTwoPrograms compiles two programs that have the same query.
func NewTwoPrograms(m *budget.Meter, s *solver.Solver, first, second *check.Program) *TwoPrograms {
	two := &TwoPrograms{}
	sources := [2]*check.Program{first, second}
	for i, table := range sorts.Together(m, sources) {
		two.Programs[i] = Compile(m, s, sources[i], table)
	}
	for i, v := range two.Programs[0].Asked {
		sort := s.Sort(v)
		if sort != s.Sort(two.Programs[1].Asked[i]) {
			sort = solver.Term
		}
		two.Vars = append(two.Vars, s.Var(v.Name, sort))
	}
	return two
}

// Shared returns an answer of one of the programs, written over the shared variables.
func (two *TwoPrograms) Shared(p *Program, answer *solver.Formula) *solver.Formula {
	parts := []*solver.Formula{answer}
	for i, v := range p.Asked {
		parts = append(parts, solver.Equal(two.Vars[i], v))
	}
	return p.Project(solver.And(parts...), two.Vars)
}

// A Contrast is how the answers of two programs stand so far.
type Contrast struct {
	Answers [2][]*solver.Formula
	// Witness is an answer of the program numbered Side, from 0, that the other does not cover. It is nil if they agree.
	Witness *solver.Formula
	Side    int
	// Final is set if no further answer can change whether they agree.
	Final bool
}

// NewContrast judges two programs by their answers, by those of each that entail no single one of the other's,
// and by whether each may have more.
func NewContrast(answers, uncovered [2][]*solver.Formula, open [2]bool) Contrast {
	c := Contrast{Answers: answers}
	for side, only := range uncovered {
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
