package solver

import (
	"slices"

	"fixlab/core/internal/budget"
)

// Fork returns a solver that knows the variables that s has made so far, and
// charges its work to m. Its stores can visit the marks of s's, and nothing
// that it does reaches s. So a picture can ask questions that the run did not.
func (s *Solver) Fork(m *budget.Meter) *Solver {
	fork := New(m)
	fork.vars, fork.copies = slices.Clone(s.vars), s.copies
	return fork
}
