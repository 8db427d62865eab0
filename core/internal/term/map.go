package term

import "fixlab/core/internal/budget"

// Map applies s to t and replaces each free variable by what leaf returns for
// it, from left to right. What t shares, the result shares.
func Map(m *budget.Meter, s Subst, t Term, leaf func(*Var) Term) Term {
	// A task is a compound term that is being copied. next is its first argument that is not done.
	type task struct {
		from, to *Fn
		next     int
	}
	var (
		buffer [8]task
		stack  = buffer[:0]
		count  int
		done   map[*Fn]*Fn
	)
	for {
		m.Tick()
		t = s.Follow(m, t)
		switch u := t.(type) {
		case *Var:
			t = leaf(u)
		case *Fn:
			if u.hash != 0 {
				break
			}
			if g := done[u]; g != nil {
				t = g
				break
			}
			m.Hold(FnBytes(len(u.Args)))
			stack = append(stack, task{from: u, to: u.blank()})
			t = u.Args[0]
			continue
		}
		// t is finished. Put it in its parent, which is finished in turn if t is its last argument.
		for {
			if len(stack) == 0 {
				return t
			}
			top := &stack[len(stack)-1]
			top.to.Args[top.next] = t
			top.next++
			if top.next < len(top.to.Args) {
				t = top.from.Args[top.next]
				break
			}
			t = top.to.seal()
			count++
			if count > shortWalk {
				if done == nil {
					done = map[*Fn]*Fn{}
				}
				done[top.from] = top.to
			}
			stack = stack[:len(stack)-1]
		}
	}
}

// Resolve applies s to t.
func Resolve(m *budget.Meter, s Subst, t Term) Term {
	return Map(m, s, t, func(v *Var) Term { return v })
}

// Detach applies the store to t and numbers its variables from 0, so that the
// result stands alone. [Store.Rename] brings it back into a store.
func (s *Store) Detach(t Term) Term {
	var count int32
	return Map(s.Meter, s.Subst, t, memoised(func(v *Var) Term {
		count++
		s.Meter.Hold(VarBytes)
		return &Var{ID: count - 1, Name: v.Name}
	}))
}

// Rename returns a variant of t with fresh variables. The store is not applied.
func (s *Store) Rename(t Term) Term {
	if Ground(t) {
		return t
	}
	return Map(s.Meter, Subst{}, t, memoised(func(v *Var) Term { return s.Fresh(v) }))
}

// memoised calls f once for each variable, and repeats its result afterwards.
func memoised(f func(*Var) Term) func(*Var) Term {
	var results map[int32]Term
	return func(v *Var) Term {
		t := results[v.ID]
		if t == nil {
			if results == nil {
				results = map[int32]Term{}
			}
			t = f(v)
			results[v.ID] = t
		}
		return t
	}
}
