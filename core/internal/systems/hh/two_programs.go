package hh

import (
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
)

// Contrast compares the answers that two programs have at depth n (Example 4).
func Contrast(two *harrop.TwoPrograms, n int) harrop.Contrast {
	var (
		answers [2][]*solver.Formula
		open    [2]bool
	)
	for i, p := range two.Programs {
		d, finished := AtDepth(p, n)
		for _, f := range d.Proved.All {
			answers[i] = append(answers[i], two.Shared(p, f))
		}
		open[i] = d.Open || !finished
	}
	return harrop.NewContrast(answers, compareSides(two.Programs[0].Solver, answers[0], answers[1]).Only, open)
}
