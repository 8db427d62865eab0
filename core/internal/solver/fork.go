package solver

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// Fork returns a solver that knows the variables that s has made so far, and
// charges its work to m. Its stores can visit the marks of s's, and nothing
// that it does reaches s. So a picture can ask questions that the run did not.
func (s *Solver) Fork(m *budget.Meter) *Solver {
	fork := New(m)
	fork.vars = sortTable{slices.Clip(s.vars.sorts), slices.Clip(s.vars.indexes)}
	fork.embedded = slices.Clone(s.embedded)
	fork.copies = s.copies
	return fork
}

// A Snapshot remembers the sorts of the variables that a solver has made so far.
// Taking one costs nothing, and it can be used while that solver goes on.
type Snapshot struct{ vars sortTable }

// Snapshot returns a snapshot of s.
func (s *Solver) Snapshot() Snapshot { return Snapshot{s.vars} }

// Import copies a formula and some variables of another solver into s.
func (s *Solver) Import(from Snapshot, f *Formula, vars []*term.Var) (*Formula, []*term.Var) {
	sub := s.substitution(func(v *term.Var) term.Term { return s.newVar(v.Name, v.Copy, from.vars.sort(v)) })
	copies := func(vars []*term.Var) (result []*term.Var) {
		for _, v := range vars {
			result = append(result, sub.Var(v).(*term.Var))
		}
		return result
	}
	vars = copies(vars)
	return rebuild(f, func(f *Formula) *Formula {
		g := sub.head(f)
		if len(f.Vars) > 0 {
			g.Vars = copies(f.Vars)
		}
		return g
	}, nil), vars
}
