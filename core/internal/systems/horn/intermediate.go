package horn

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// intermediate is the model I (Def. 8.4): each atom is unified as written, and nothing is composed.
type intermediate struct{ *term.Store }

// Intermediate is the [VectorModel] of the n-th approximant of I.
func Intermediate(s *term.Store, q *Query, n int, yield func(Vector) bool) {
	m := intermediate{s}
	_, goals := q.Roots(m.Meter)
	for _, g := range goals {
		if !m.goal(g.Queue, n, g.Subst, func(v Vector, _ term.Subst) bool { return yield(v) }) {
			return
		}
	}
}

// goal yields the vectors of some atoms. supply is a substitution with no bindings: it only
// counts the renamings so far, and is passed from atom to atom to keep their variables apart.
func (m intermediate) goal(atoms []Literal, n int, supply term.Subst, yield func(Vector, term.Subst) bool) bool {
	if len(atoms) == 0 || n == 0 {
		return yield(Vector{Open: len(atoms) > 0}, supply)
	}
	if half := len(atoms) / 2; half > 0 {
		return m.goal(atoms[:half], n, supply, func(x Vector, supply term.Subst) bool {
			return m.goal(atoms[half:], n, supply, func(y Vector, supply term.Subst) bool {
				merged, size := m.merge(x, y)
				defer m.Meter.Release(size)
				return yield(merged, supply)
			})
		})
	}
	return unifiers(m.Store, atoms[0], supply, func(p Pair, body []Literal) bool {
		return m.goal(body, n-1, p.Out.Emptied(), func(v Vector, supply term.Subst) bool {
			m.Meter.Work(len(v.Words))
			size := pairBytes + budget.SliceBytes*len(v.Words)
			m.Meter.Hold(size)
			defer m.Meter.Release(size)
			return yield(Vector{append([][]Pair{{p}}, v.Words...), v.Open}, supply)
		})
	})
}

// merge concatenates two vectors word by word. It returns the bytes that it has counted for that.
func (m intermediate) merge(x, y Vector) (merged Vector, size int) {
	merged = Vector{make([][]Pair, max(len(x.Words), len(y.Words))), x.Open || y.Open}
	size = budget.SliceBytes * len(merged.Words)
	m.Meter.Work(len(merged.Words) / budget.CheapPerTick)
	copy(merged.Words, x.Words)
	for i, word := range y.Words {
		merged.Words[i] = slices.Concat(merged.Words[i], word)
		m.Meter.Work(len(merged.Words[i]))
		size += pairBytes * len(merged.Words[i])
	}
	m.Meter.Hold(size)
	return merged, size
}

// Unifiers returns the vector's substitutions, word by word, with nil for δ. The
// renamings are numbered in that order, whichever order they were made in.
func (v Vector) Unifiers(m *budget.Meter) [][][]term.Binding {
	numbers := map[int32]int32{0: 0}
	for _, word := range v.Words {
		for _, p := range word {
			if p.Clause != nil {
				numbers[p.Out.Copies()] = int32(len(numbers))
			}
		}
	}
	renumber := func(v *term.Var) term.Term {
		m.Hold(term.VarBytes)
		return &term.Var{ID: v.ID, Copy: numbers[v.Copy], Name: v.Name}
	}
	m.Work(len(numbers) / budget.CheapPerTick)
	words := make([][][]term.Binding, len(v.Words))
	for i, word := range v.Words {
		words[i] = make([][]term.Binding, len(word))
		for j, p := range word {
			m.Hold(budget.SliceBytes + bindingBytes*len(p.mgu))
			if p.Clause != nil {
				words[i][j] = []term.Binding{}
			}
			for _, b := range p.mgu {
				value := term.Map(m, p.Out, b.Value, renumber)
				words[i][j] = append(words[i][j], term.Binding{Var: renumber(b.Var).(*term.Var), Value: value})
			}
		}
	}
	return words
}
