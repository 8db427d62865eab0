package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/term"
)

// A pair is one unification step of a vector: an input and an output substitution.
type pair struct {
	in, out term.Subst
	mgu     []term.Binding // what out adds to in
	clause  *clause        // nil if the output is δ
}

// A vector is a sequence of words of pairs, or its beginning if it is open.
// The model I uses it too, with every input ε.
type vector struct {
	words [][]pair
	open  bool
}

const pairBytes = int(unsafe.Sizeof(pair{}))

// pairWork is charged for each pair, and deltaWork if that ends in δ. Pairs nest on the call stack, so a
// quota on work ends a model before the limit on nesting.
const (
	pairWork  = 50
	deltaWork = 12
)

// unifiers yields (θ, θ·mgu(Aθ, H)) with the renamed body for each clause that
// fits, or else (θ, δ). It reports whether yield asked for more.
func unifiers(s *term.Store, a literal, in term.Subst, yield func(pair, []literal) bool) bool {
	s.Meter.Enter()
	defer s.Meter.Leave()
	fits := false
	for _, c := range a.call.predicate.clauses {
		held := s.Meter.Held()
		s.Meter.Work((len(c.vars) + len(c.body)) / cheapPerTick)
		s.Meter.Hold(literalBytes * len(c.body))
		s.Restore(in)
		s.NextCopy()
		p, frame := pair{in: in, clause: c}, make(term.Frame, len(c.vars))
		head := s.Build(c.head, frame)
		body := make([]literal, len(c.body))
		for i, call := range c.body {
			body[i] = literal{s.Build(call.atom, frame).(*term.Fn), call}
		}
		s.Record(&p.mgu)
		unifies := s.Unify(a.atom, head)
		s.Record(nil)
		if !unifies {
			s.Meter.ReleaseTo(held)
			continue
		}
		s.Meter.Work(pairWork)
		s.Meter.Hold(bindingBytes * cap(p.mgu))
		p.out, fits = s.Save(), true
		if !yield(p, body) {
			return false
		}
	}
	if fits {
		return true
	}
	s.Meter.Work(deltaWork)
	return yield(pair{in: in, out: in}, nil)
}

// A vectors value is a set of vectors of D_FI; nil is {λ}. The set is infinite,
// as it has a pair for every input. So it is a function that, told the first
// input, yields each first word with the set of the tails that follow that word.
type vectors func(in term.Subst, yield func(word []pair, tails vectors) bool) bool

// dfi is D_FI (Def. 5.2), cut down to the inputs that an abstraction selects:
// for β (Def. 8.1) each input is the output before it, and for α (Def. 8.5) it is ε.
type dfi struct {
	*term.Store
	connected bool
}

// after returns the input that follows a word, and false if nothing can.
func (d dfi) after(word []pair) (term.Subst, bool) {
	last := word[len(word)-1]
	if d.connected {
		return last.out, last.clause != nil
	}
	return last.out.Emptied(), true
}

func (d dfi) goal(atoms []literal) vectors {
	if len(atoms) == 0 {
		return nil
	}
	d.Meter.Tick()
	d.Meter.Hold(closureBytes)
	if len(atoms) > 1 {
		return d.merge(d.goal(atoms[:len(atoms)/2]), d.goal(atoms[len(atoms)/2:]))
	}
	return func(in term.Subst, yield func([]pair, vectors) bool) bool {
		return unifiers(d.Store, atoms[0], in, func(p pair, body []literal) bool { return yield([]pair{p}, d.goal(body)) })
	}
}

// merge is ∥_FI (Def. 5.1): it concatenates two vectors word by word.
func (d dfi) merge(x, y vectors) vectors {
	if x == nil {
		return y
	}
	if y == nil {
		return x
	}
	return func(in term.Subst, yield func([]pair, vectors) bool) bool {
		return x(in, func(v []pair, xs vectors) bool {
			in, ok := d.after(v)
			if !ok {
				return yield(v, nil)
			}
			return y(in, func(w []pair, ys vectors) bool {
				d.Meter.Work(len(v) + len(w))
				size := pairBytes*(len(v)+len(w)) + closureBytes
				d.Meter.Hold(size)
				defer d.Meter.Release(size)
				return yield(slices.Concat(v, w), d.merge(xs, ys))
			})
		})
	}
}

// selected yields the selected vectors of a query, up to their n-th word.
func (d dfi) selected(q *query, n int, yield func(vector) bool) {
	var from func(words [][]pair, set vectors, in term.Subst) bool
	from = func(words [][]pair, set vectors, in term.Subst) bool {
		if set == nil || len(words) == n {
			return yield(vector{slices.Clone(words), set != nil})
		}
		return set(in, func(word []pair, tails vectors) bool {
			in, ok := d.after(word)
			if !ok {
				tails = nil
			}
			return from(append(words, word), tails, in)
		})
	}
	_, goals := q.roots(d.Meter)
	for _, g := range goals {
		if !from(nil, d.goal(g.queue), g.subst) {
			return
		}
	}
}
