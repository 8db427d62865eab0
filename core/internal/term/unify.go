package term

import "slices"

// shortWalk is the number of nodes after which a walk starts to remember them.
const shortWalk = 256

// visited remembers what a walk has met, once the walk has proved long.
type visited[K comparable] struct {
	count int
	seen  map[K]struct{}
}

// repeats notes k, and reports whether it was noted before. It forgets the first shortWalk nodes.
func (v *visited[K]) repeats(k K) bool {
	v.count++
	if v.count <= shortWalk {
		return false
	}
	if v.seen == nil {
		v.seen = map[K]struct{}{}
	}
	before := len(v.seen)
	v.seen[k] = struct{}{}
	return len(v.seen) == before
}

// Unify extends the store by a most general unifier of a and b, with the occurs
// check. After a failure the store is in no useful state: Restore it.
//
// Of two variables the younger is bound, so that the names a user wrote survive.
func (s *Store) Unify(a, b Term) bool {
	var met visited[[2]*Fn]
	s.pairs = append(s.pairs[:0], [2]Term{a, b})
	for len(s.pairs) > 0 {
		s.Meter.Tick()
		pair := s.pairs[len(s.pairs)-1]
		s.pairs = s.pairs[:len(s.pairs)-1]
		a, b := s.Walk(pair[0]), s.Walk(pair[1])
		if w, ok := b.(*Var); ok {
			if v, ok := a.(*Var); !ok || v.ID < w.ID {
				a, b = b, a
			}
		}
		switch a := a.(type) {
		case *Var:
			if w, ok := b.(*Var); ok && w.ID == a.ID {
				continue
			}
			if s.occurs(a, b) {
				return false
			}
			s.Bind(a, b)
		case *Num, *Float, *String:
			if !sameConstant(a, b) {
				return false
			}
		case *Fn:
			g, ok := b.(*Fn)
			if !ok || clash(a, g) {
				return false
			}
			if a == g || len(a.Args) > 1 && met.repeats([2]*Fn{a, g}) {
				continue
			}
			s.Meter.Work(len(a.Args) / argumentsPerTick)
			for i, arg := range slices.Backward(a.Args) {
				s.pairs = append(s.pairs, [2]Term{arg, g.Args[i]})
			}
		}
	}
	return true
}

// clash reports whether the symbols or the hashes of f and g show that they do not unify.
func clash(f, g *Fn) bool {
	return f.hash != g.hash && f.hash != 0 && g.hash != 0 || !f.SameSymbol(g)
}

// occurs reports whether the free variable v occurs in t under the store.
func (s *Store) occurs(v *Var, t Term) bool {
	if Ground(t) {
		return false
	}
	var met visited[*Fn]
	s.todo = append(s.todo[:0], t)
	for len(s.todo) > 0 {
		s.Meter.Tick()
		t := s.Walk(s.todo[len(s.todo)-1])
		s.todo = s.todo[:len(s.todo)-1]
		switch t := t.(type) {
		case *Var:
			if t.ID == v.ID {
				return true
			}
		case *Fn:
			if t.hash == 0 && (len(t.Args) == 1 || !met.repeats(t)) {
				s.Meter.Work(len(t.Args) / argumentsPerTick)
				s.todo = append(s.todo, t.Args...)
			}
		}
	}
	return false
}
