package horn

import (
	"slices"

	"fixlab/core/internal/term"
)

// intermediate is the model I (Def. 8.4): each atom is unified as written, and nothing is composed.
type intermediate struct{ *term.Store }

// query yields the vectors of the n-th approximant.
func (m intermediate) query(q *query, n int, yield func(vector) bool) {
	_, goals := q.roots(m.Meter)
	for _, g := range goals {
		if !m.goal(g.queue, n, g.subst, func(v vector, _ term.Subst) bool { return yield(v) }) {
			return
		}
	}
}

// goal passes the supply of fresh variables from atom to atom, as an empty substitution.
func (m intermediate) goal(atoms []literal, n int, supply term.Subst, yield func(vector, term.Subst) bool) bool {
	if len(atoms) == 0 || n == 0 {
		return yield(vector{open: len(atoms) > 0}, supply)
	}
	if half := len(atoms) / 2; half > 0 {
		return m.goal(atoms[:half], n, supply, func(x vector, supply term.Subst) bool {
			return m.goal(atoms[half:], n, supply, func(y vector, supply term.Subst) bool {
				merged, size := m.merge(x, y)
				defer m.Meter.Release(size)
				return yield(merged, supply)
			})
		})
	}
	return unifiers(m.Store, atoms[0], supply, func(p pair, body []literal) bool {
		return m.goal(body, n-1, p.out.Emptied(), func(v vector, supply term.Subst) bool {
			m.Meter.Work(len(v.words))
			size := pairBytes + sliceBytes*len(v.words)
			m.Meter.Hold(size)
			defer m.Meter.Release(size)
			return yield(vector{append([][]pair{{p}}, v.words...), v.open}, supply)
		})
	})
}

// merge concatenates two vectors word by word. It returns the bytes that it has counted for that.
func (m intermediate) merge(x, y vector) (merged vector, size int) {
	merged = vector{make([][]pair, max(len(x.words), len(y.words))), x.open || y.open}
	size = sliceBytes * len(merged.words)
	m.Meter.Work(len(merged.words) / cheapPerTick)
	copy(merged.words, x.words)
	for i, word := range y.words {
		merged.words[i] = slices.Concat(merged.words[i], word)
		m.Meter.Work(len(merged.words[i]))
		size += pairBytes * len(merged.words[i])
	}
	m.Meter.Hold(size)
	return merged, size
}

// unifiersOf returns a vector's substitutions, word by word, with nil for δ. The
// renamings are numbered in that order, whichever order they were made in.
func unifiersOf(s *term.Store, v vector) [][][]term.Binding {
	numbers := map[int32]int32{0: 0}
	for _, word := range v.words {
		for _, p := range word {
			if p.clause != nil {
				numbers[p.out.Copies()] = int32(len(numbers))
			}
		}
	}
	renumber := func(v *term.Var) term.Term {
		s.Meter.Hold(term.VarBytes)
		return &term.Var{ID: v.ID, Copy: numbers[v.Copy], Name: v.Name}
	}
	s.Meter.Work(len(numbers) / cheapPerTick)
	words := make([][][]term.Binding, len(v.words))
	for i, word := range v.words {
		words[i] = make([][]term.Binding, len(word))
		for j, p := range word {
			s.Meter.Hold(sliceBytes + bindingBytes*len(p.mgu))
			if p.clause != nil {
				words[i][j] = []term.Binding{}
			}
			for _, b := range p.mgu {
				value := term.Map(s.Meter, p.out, b.Value, renumber)
				words[i][j] = append(words[i][j], term.Binding{Var: renumber(b.Var).(*term.Var), Value: value})
			}
		}
	}
	return words
}
