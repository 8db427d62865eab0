package solver

import (
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// Values returns the trees, numbers and aliases that the store's equations had
// given at the mark. Reading them needs no solver, so a text may do it at any time.
func (m Mark) Values() term.Subst { return m.values }

// Failed reports whether the store was unsatisfiable at the mark.
func (m Mark) Failed() bool { return m.failed }

// Peek returns the outermost layer of t's value, at a cost that does not depend
// on the size of a tree. It returns nil if that is not known yet.
func (st *Store) Peek(t term.Term) term.Term {
	t = st.values.Walk(t)
	if _, isVar := t.(*term.Var); isVar || operation(t) != nil {
		if n, ok := st.Resolve(t).(*term.Num); ok {
			return n
		}
		return nil
	}
	return t
}

// Top is [term.Top] for a term in which arithmetic is evaluated: an operation may be any number.
func Top(t term.Term) uint32 {
	if t == nil || operation(t) != nil {
		return 0
	}
	return term.Top(t)
}

// RenamingAs is [Solver.Renaming] with a subscript of the caller's choice.
func (s *Solver) RenamingAs(subscript int) *Substitution {
	sub := s.substitution(func(v *term.Var) term.Term { return s.newVar(v.Name, int32(subscript), s.Sort(v)) })
	sub.subscript = int32(subscript)
	return sub
}

// TextUnder is [TextAt] with values put in for variables.
func TextUnder(values term.Subst, f *Formula, priority int) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		return printer{n, put, values}.formula(f, priority)
	}
}

// TermUnder returns a term as it is written in a formula, with values put in for variables.
func TermUnder(values term.Subst, t term.Term) trace.Text {
	return func(n trace.Notation, put func(trace.Piece) bool) bool { return printer{n, put, values}.term(t) }
}

// Placeholder returns a formula that is only for printing, as the given sign.
func Placeholder(sign string) *Formula { return &Formula{Op: opPlaceholder, Left: term.NewFn(sign)} }

const opPlaceholder = OpNumber + 1
