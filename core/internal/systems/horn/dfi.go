package horn

import (
	"cmp"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Pair is one unification step of a vector: an input and an output substitution.
type Pair struct {
	In, Out term.Subst
	mgu     []term.Binding // what Out adds to In
	Clause  *Clause        // nil if the output is δ
}

// A Vector is a sequence of words of pairs, or its beginning if it is open.
// The model I uses it too, with every input ε.
type Vector struct {
	Words [][]Pair
	Open  bool
}

const pairBytes = int(unsafe.Sizeof(Pair{}))

// pairWork is charged for each pair, and deltaWork if that ends in δ. Each pair is a level of recursion. These
// charges are high so that a model's quota on work runs out before the limit on nesting stops the whole run.
const (
	pairWork  = 50
	deltaWork = 12
)

// unifiers yields (θ, θ·mgu(Aθ, H)) with the renamed body for each clause that
// fits, or else (θ, δ). It reports whether yield asked for more.
func unifiers(s *term.Store, a Literal, in term.Subst, yield func(Pair, []Literal) bool) bool {
	s.Meter.Enter()
	defer s.Meter.Leave()
	fits := false
	for _, c := range a.Call.Predicate.Clauses {
		held := s.Meter.Held()
		s.Meter.Work((len(c.Vars) + len(c.Body)) / budget.CheapPerTick)
		s.Meter.Hold(literalBytes * len(c.Body))
		s.Restore(in)
		s.NextCopy()
		p := Pair{In: in, Clause: c}
		frame := make(term.Frame, len(c.Vars))
		head := s.Build(c.Head, frame)
		body := make([]Literal, len(c.Body))
		for i, call := range c.Body {
			body[i] = Literal{s.Build(call.Atom, frame).(*term.Fn), call}
		}
		s.Record(&p.mgu)
		unifies := s.Unify(a.Atom, head)
		s.Record(nil)
		if !unifies {
			s.Meter.ReleaseTo(held)
			continue
		}
		s.Meter.Work(pairWork)
		s.Meter.Hold(bindingBytes * cap(p.mgu))
		p.Out = s.Save()
		fits = true
		if !yield(p, body) {
			return false
		}
	}
	if fits {
		return true
	}
	s.Meter.Work(deltaWork)
	return yield(Pair{In: in, Out: in}, nil)
}

// A vectors value is a set of vectors of D_FI; nil is {λ}. The set is infinite,
// as it has a pair for every input. So it is a function that, told the first
// input, yields each first word with the set of the tails that follow that word.
type vectors func(in term.Subst, yield func(word []Pair, tails vectors) bool) bool

// dfi is D_FI (Def. 5.2), cut down to the inputs that an abstraction selects:
// for β (Def. 8.1) each input is the output before it, and for α (Def. 8.5) it is ε.
type dfi struct {
	*term.Store
	connected bool
	// first is the first input, or nil for ε.
	first *term.Subst
}

// A VectorModel yields the vectors of a query up to their n-th word, for as long as yield returns true.
type VectorModel func(s *term.Store, q *Query, n int, yield func(Vector) bool)

// ConnectedDFI is the [VectorModel] of the vectors of D_FI that β selects.
func ConnectedDFI(s *term.Store, q *Query, n int, yield func(Vector) bool) {
	dfi{Store: s, connected: true}.selected(q, n, yield)
}

// ConnectedDFIFrom returns the [VectorModel] of the vectors that β(θ) selects: those that are connected, and whose first input is θ.
func ConnectedDFIFrom(theta term.Subst) VectorModel {
	return func(s *term.Store, q *Query, n int, yield func(Vector) bool) {
		dfi{Store: s, connected: true, first: &theta}.selected(q, n, yield)
	}
}

// Substitution returns an idempotent substitution on some of the query's shown variables, which are given by name.
// The values are patterns over vars. Each of those is the query's variable of that name, or else a new one.
func (q *Query) Substitution(m *budget.Meter, names []string, values []term.Term, vars []*term.Var) term.Subst {
	byName := map[string]term.Term{}
	for _, v := range q.Shown {
		byName[v.Name] = v
	}
	frame := make(term.Frame, len(vars))
	for i, v := range vars {
		frame[i] = byName[v.Name]
	}
	s := term.NewStore(m)
	s.Restore(term.Over(len(q.vars)))
	for i, name := range names {
		s.Bind(byName[name].(*term.Var), s.Build(values[i], frame))
	}
	return s.Save()
}

// UnconnectedDFI is the [VectorModel] of the vectors of D_FI that α selects.
func UnconnectedDFI(s *term.Store, q *Query, n int, yield func(Vector) bool) {
	dfi{Store: s}.selected(q, n, yield)
}

// after returns the input that follows a word, and false if nothing can.
func (d dfi) after(word []Pair) (term.Subst, bool) {
	last := word[len(word)-1]
	if d.connected {
		return last.Out, last.Clause != nil
	}
	return last.Out.Emptied(), true
}

func (d dfi) goal(atoms []Literal) vectors {
	if len(atoms) == 0 {
		return nil
	}
	d.Meter.Tick()
	d.Meter.Hold(budget.ClosureBytes)
	if len(atoms) > 1 {
		return d.merge(d.goal(atoms[:len(atoms)/2]), d.goal(atoms[len(atoms)/2:]))
	}
	return func(in term.Subst, yield func([]Pair, vectors) bool) bool {
		return unifiers(d.Store, atoms[0], in, func(p Pair, body []Literal) bool { return yield([]Pair{p}, d.goal(body)) })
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
	return func(in term.Subst, yield func([]Pair, vectors) bool) bool {
		return x(in, func(v []Pair, xs vectors) bool {
			in, ok := d.after(v)
			if !ok {
				return yield(v, nil)
			}
			return y(in, func(w []Pair, ys vectors) bool {
				d.Meter.Work(len(v) + len(w))
				size := pairBytes*(len(v)+len(w)) + budget.ClosureBytes
				d.Meter.Hold(size)
				defer d.Meter.Release(size)
				return yield(slices.Concat(v, w), d.merge(xs, ys))
			})
		})
	}
}

// selected yields the selected vectors of a query, up to their n-th word.
func (d dfi) selected(q *Query, n int, yield func(Vector) bool) {
	var from func(words [][]Pair, set vectors, in term.Subst) bool
	from = func(words [][]Pair, set vectors, in term.Subst) bool {
		if set == nil || len(words) == n {
			return yield(Vector{slices.Clone(words), set != nil})
		}
		return set(in, func(word []Pair, tails vectors) bool {
			in, ok := d.after(word)
			if !ok {
				tails = nil
			}
			return from(append(words, word), tails, in)
		})
	}
	_, goals := q.Roots(d.Meter)
	for _, g := range goals {
		if !from(nil, d.goal(g.Queue), *cmp.Or(d.first, &g.Subst)) {
			return
		}
	}
}
