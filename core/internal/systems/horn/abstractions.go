package horn

import (
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A stream is written out: its entries are detached instances of the query's
// tuple. A failed one has δ after them.
type stream struct {
	entries []term.Term
	end     trace.End
}

func (v vector) end() trace.End {
	if v.open {
		return trace.Open
	}
	return trace.Succeeded
}

// beta is β (Def. 8.1) on one connected vector: its outputs, one after another.
func beta(s *term.Store, q *query, v vector) stream {
	var entries []term.Term
	for _, word := range v.words {
		for _, p := range word {
			if p.clause == nil {
				return stream{entries, trace.Failed}
			}
			s.Restore(p.out)
			entries = append(entries, s.Detach(q.tuple))
		}
	}
	return stream{entries, v.end()}
}

// alphaMP is α_MP (Def. 8.7): each word is composed in parallel with all before it.
func alphaMP(s *term.Store, q *query, v vector) stream {
	var entries []term.Term
	s.Restore(term.Subst{})
	for _, word := range v.words {
		for _, p := range word {
			if p.clause == nil {
				return stream{entries, trace.Failed}
			}
			for _, b := range p.mgu {
				if !s.Unify(b.Var, b.Value) {
					return stream{entries, trace.Failed}
				}
			}
		}
		entries = append(entries, s.Detach(q.tuple))
	}
	return stream{entries, v.end()}
}

// result is α_CS on one stream: its last entry if it succeeded, and otherwise nil.
func (s stream) result(q *query) term.Term {
	switch {
	case s.end != trace.Succeeded:
		return nil
	case len(s.entries) == 0:
		return q.tuple
	}
	return s.entries[len(s.entries)-1]
}

func (s stream) cells(q *query) []trace.Text {
	var cells []trace.Text
	for _, e := range s.entries {
		cells = append(cells, q.answerOf(e))
	}
	if s.end == trace.Failed {
		cells = append(cells, delta)
	}
	return cells
}

func mguText(mgu []term.Binding) trace.Text {
	if mgu == nil {
		return delta
	}
	return notation.Bindings(term.Subst{}, mgu)
}

// wordCells returns a cell for each word of a vector's unifiers. With inputs, each stands in its pair (ε, θ).
func wordCells(words [][][]term.Binding, inputs bool) []trace.Text {
	cells := make([]trace.Text, len(words))
	for i, word := range words {
		cells[i] = notation.List(len(word), " ", func(j int) trace.Text {
			if inputs {
				return pairText(mguText([]term.Binding{}), mguText(word[j]))
			}
			return mguText(word[j])
		})
	}
	return cells
}

// connectedCells returns a cell for each word of a connected vector, restricted to the query's variables.
func connectedCells(q *query, v vector) []trace.Text {
	restricted := func(s term.Subst) trace.Text {
		var bindings []term.Binding
		for _, x := range q.shown {
			if s.Lookup(x) != nil {
				bindings = append(bindings, term.Binding{Var: x, Value: x})
			}
		}
		return notation.Bindings(s, bindings)
	}
	cells := make([]trace.Text, len(v.words))
	for i, word := range v.words {
		cells[i] = notation.List(len(word), " ", func(j int) trace.Text {
			if word[j].clause == nil {
				return pairText(restricted(word[j].in), delta)
			}
			return pairText(restricted(word[j].in), restricted(word[j].out))
		})
	}
	return cells
}

func pairText(in, out trace.Text) trace.Text {
	return trace.Join(notation.Symbol("("), in, notation.Symbol(", "), out, notation.Symbol(")"))
}
