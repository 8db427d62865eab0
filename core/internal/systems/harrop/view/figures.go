package view

import (
	"fixlab/core/internal/solver"
	"fixlab/core/internal/solver/plot"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// Figures returns the plot of an answer within the starting Γ, or nil if it has none. If pick is not empty,
// a click on the plot sets the input of that name; point, if not nil, is marked.
func Figures(p *harrop.Program, answer *solver.Formula, vars []*term.Var, pick string, point []term.Binding) func() []trace.Figure {
	answer = p.WithinGamma(answer)
	if pick == "" && p.Query != nil && p.Query.Kind != harrop.Constraint && plot.IsPoint(answer, vars) {
		return nil
	}
	return plot.Figures(p.Solver, answer, vars, pick, point)
}
