package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A pattern is an atom that stands for all its instances.
type pattern struct {
	atom *term.Fn
	// vars counts its variables, and depth is that of its deepest argument.
	vars, depth int
	// clause is the one that gave it, if one did.
	clause *Clause
}

// patternBytes includes a pattern's places in the lists of its set.
const patternBytes = int(unsafe.Sizeof(pattern{})) + 4*term.Bytes

// newPattern takes a detached atom.
func newPattern(m *budget.Meter, atom *term.Fn, c *Clause) *pattern {
	p := &pattern{atom: atom, clause: c}
	walk(m, atom.Args, func(t term.Term, depth int) (descend bool) {
		p.depth = max(p.depth, depth)
		if v, isVar := t.(*term.Var); isVar {
			p.vars = max(p.vars, int(v.ID)+1)
		}
		return true
	})
	return p
}

// A patternSet is a set of atoms that is closed under instances. It may be infinite, and is held as finitely many patterns.
type patternSet struct {
	store *term.Store
	of    map[*Predicate]*patternList
	// bytes is its memory, which is pinned until it is freed.
	bytes int
}

// A patternList holds the patterns of one predicate.
type patternList struct {
	all []*pattern
	// byTop holds them for each argument by its outermost symbol, which is 0 for a variable.
	byTop []map[uint32][]*pattern
}

func newPatternSet(m *budget.Meter) *patternSet {
	return &patternSet{store: term.NewStore(m), of: map[*Predicate]*patternList{}}
}

// everything returns the set of all the atoms of some predicates.
func everything(m *budget.Meter, predicates []*Predicate) *patternSet {
	s := newPatternSet(m)
	for _, p := range predicates {
		s.add(p, newPattern(m, p.general().Alternatives[0].Body[0].Atom, nil), term.FnBytes(p.Arity)+term.VarBytes*p.Arity)
	}
	return s
}

// add adds a pattern whose atom takes so many bytes.
func (s *patternSet) add(of *Predicate, p *pattern, bytes int) {
	bytes += patternBytes + 3*budget.SliceBytes*of.Arity
	s.bytes += bytes
	s.store.Meter.Pin(bytes)
	list := s.of[of]
	if list == nil {
		list = &patternList{byTop: make([]map[uint32][]*pattern, of.Arity)}
		for i := range list.byTop {
			list.byTop[i] = map[uint32][]*pattern{}
		}
		s.of[of] = list
	}
	list.all = append(list.all, p)
	for i, arg := range p.atom.Args {
		s.store.Meter.Tick()
		list.byTop[i][term.Top(arg)] = append(list.byTop[i][term.Top(arg)], p)
	}
}

func (s *patternSet) free() { s.store.Meter.Unpin(s.bytes) }

func (s *patternSet) patterns(of *Predicate) []*pattern {
	if s.of[of] == nil {
		return nil
	}
	return s.of[of].all
}

// candidates returns, in two parts, patterns among which are all that unify with an atom under a substitution.
func (s *patternSet) candidates(of *Predicate, under *term.Subst, atom *term.Fn) [2][]*pattern {
	best := [2][]*pattern{s.patterns(of)}
	if best[0] == nil {
		return best
	}
	for i, arg := range atom.Args {
		top, index := term.Top(under.Follow(s.store.Meter, arg)), s.of[of].byTop[i]
		if top != 0 && len(index[top])+len(index[0]) < len(best[0])+len(best[1]) {
			best = [2][]*pattern{index[top], index[0]}
		}
	}
	return best
}

// covering returns a pattern of the set that has p as an instance, or nil.
func (s *patternSet) covering(of *Predicate, p *pattern) *pattern {
	m := s.store.Meter
	defer m.ReleaseTo(m.Held())
	var bound []term.Binding
	s.store.Record(&bound)
	defer s.store.Record(nil)
	for _, part := range s.candidates(of, &term.Subst{}, p.atom) {
		for _, general := range part {
			m.Tick()
			bound = bound[:0]
			s.store.Restore(term.Over(p.vars))
			if s.store.Match(general.atom, make(term.Frame, general.vars), p.atom) && len(bound) == 0 {
				return general
			}
		}
	}
	return nil
}

// includes reports whether each pattern that another set has for some predicates is an instance of one of s's.
func (s *patternSet) includes(other *patternSet, predicates []*Predicate) bool {
	for _, of := range predicates {
		s.store.Meter.Tick()
		if slices.ContainsFunc(other.patterns(of), func(p *pattern) bool { return s.covering(of, p) == nil }) {
			return false
		}
	}
	return true
}

// solve extends a store in each way that makes all of a goal's atoms members of the set,
// and calls found for it. It reports whether found always asked for more.
func (s *patternSet) solve(store *term.Store, goal []Literal, found func() bool) bool {
	if len(goal) == 0 {
		return found()
	}
	m := store.Meter
	begin := func(l Literal) premise {
		m.Hold(premiseBytes)
		before := store.Save()
		return premise{before, m.Held(), s.candidates(l.Call.Predicate, &before, l.Atom)}
	}
	for stack := []premise{begin(goal[0])}; len(stack) > 0; {
		m.Tick()
		i := len(stack) - 1
		p := stack[i].next()
		if p == nil {
			stack = stack[:i]
			continue
		}
		m.ReleaseTo(stack[i].held)
		store.Restore(stack[i].before)
		switch {
		case !store.Match(p.atom, make(term.Frame, p.vars), goal[i].Atom):
		case i+1 < len(goal):
			stack = append(stack, begin(goal[i+1]))
		case !found():
			return false
		}
	}
	return true
}

// A premise is one atom of a goal that is being solved: the state before it, and the patterns that it has yet to try.
type premise struct {
	before  term.Subst
	held    int64
	untried [2][]*pattern
}

const premiseBytes = int(unsafe.Sizeof(premise{}))

// next takes a pattern to try, or returns nil if none is left.
func (p *premise) next() *pattern {
	for i, part := range p.untried {
		if len(part) > 0 {
			p.untried[i] = part[1:]
			return part[0]
		}
	}
	return nil
}

// satisfies reports whether some instance of a state's goal has all its atoms in the set.
func (s *patternSet) satisfies(st *State) bool {
	m := s.store.Meter
	defer m.ReleaseTo(m.Held())
	store := term.NewStore(m)
	store.Restore(st.Subst)
	return !s.solve(store, st.Queue, func() bool { return false })
}

// heads calls found with the head of each instance of a clause whose body is in the set. The head is detached, and its memory is given back afterwards.
func (s *patternSet) heads(c *Clause, found func(head *term.Fn, bytes int)) {
	m := s.store.Meter
	defer m.ReleaseTo(m.Held())
	store, frame := term.NewStore(m), make(term.Frame, len(c.Vars))
	head, body := store.Build(c.Head, frame), make([]Literal, len(c.Body))
	for i, call := range c.Body {
		body[i] = Literal{store.Build(call.Atom, frame).(*term.Fn), call}
	}
	s.solve(store, body, func() bool {
		held := m.Held()
		detached := store.Detach(head).(*term.Fn)
		found(detached, int(m.Held()-held))
		return true
	})
}

// consequences returns T of the set (Def. 7.3), on some predicates. Its ground instances are T_P of the set's.
// change, if not nil, gives what is to stand for each consequence, or nil to leave that out.
func (s *patternSet) consequences(predicates []*Predicate, change func(*pattern) *pattern) *patternSet {
	m := s.store.Meter
	next := newPatternSet(m)
	for _, of := range predicates {
		for _, c := range of.Clauses {
			s.heads(c, func(head *term.Fn, bytes int) {
				p := newPattern(m, head, c)
				if change != nil {
					p = change(p)
				}
				if p != nil && next.covering(of, p) == nil {
					next.add(of, p, bytes)
				}
			})
		}
	}
	return next
}

// reachable returns some predicates, and all those that they depend on.
func reachable(m *budget.Meter, from []*Predicate) (all []*Predicate) {
	seen := map[*Predicate]bool{}
	visit := func(p *Predicate) {
		m.Tick()
		if !seen[p] {
			seen[p] = true
			all = append(all, p)
		}
	}
	for _, p := range from {
		visit(p)
	}
	for done := 0; done < len(all); { // all grows meanwhile
		p := all[done]
		done++
		for _, c := range p.Clauses {
			for _, call := range c.Body {
				visit(call.Predicate)
			}
		}
	}
	return all
}

// called returns the predicates of a query's atoms.
func (q *Query) called() (predicates []*Predicate) {
	for _, c := range q.Alternatives {
		for _, call := range c.Body {
			predicates = append(predicates, call.Predicate)
		}
	}
	return predicates
}
