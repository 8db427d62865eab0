package horn

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Stream is the sequence of substitutions along one computation, or its beginning if it is open.
// Each entry is a detached instance of the query's tuple. A failed stream has δ after its entries.
type Stream struct {
	Entries []term.Term
	End     End
}

// End says whether the vector is whole or only a beginning.
func (v Vector) End() End {
	if v.Open {
		return Open
	}
	return Succeeded
}

// Beta is β (Def. 8.1) on one connected vector: its outputs, one after another.
func Beta(s *term.Store, q *Query, v Vector) Stream {
	var entries []term.Term
	for _, word := range v.Words {
		for _, p := range word {
			if p.Clause == nil {
				return Stream{entries, Failed}
			}
			s.Restore(p.Out)
			entries = append(entries, s.Detach(q.Tuple))
		}
	}
	return Stream{entries, v.End()}
}

// alphaMP is α_MP (Def. 8.7): each word is composed in parallel with all before it.
func alphaMP(s *term.Store, q *Query, v Vector) Stream {
	var entries []term.Term
	s.Restore(term.Subst{})
	for _, word := range v.Words {
		for _, p := range word {
			if p.Clause == nil {
				return Stream{entries, Failed}
			}
			for _, b := range p.mgu {
				if !s.Unify(b.Var, b.Value) {
					return Stream{entries, Failed}
				}
			}
		}
		entries = append(entries, s.Detach(q.Tuple))
	}
	return Stream{entries, v.End()}
}

// result is α_CS on one stream: its last entry if it succeeded, and otherwise nil.
func (s Stream) result(q *Query) term.Term {
	switch {
	case s.End != Succeeded:
		return nil
	case len(s.Entries) == 0:
		return q.Tuple
	}
	return s.Entries[len(s.Entries)-1]
}

// betaOfDFI is the [streamModel] β ∘ D_FI.
func betaOfDFI(m *budget.Meter, q *Query, n int, yield func(Stream)) {
	s := term.NewStore(m)
	ConnectedDFI(term.NewStore(m), q, n, func(v Vector) bool {
		yield(Beta(s, q, v))
		return true
	})
}

// alphaMPOfI is the [streamModel] α_MP ∘ I.
func alphaMPOfI(m *budget.Meter, q *Query, n int, yield func(Stream)) {
	s := term.NewStore(m)
	Intermediate(term.NewStore(m), q, n, func(v Vector) bool {
		yield(alphaMP(s, q, v))
		return true
	})
}
