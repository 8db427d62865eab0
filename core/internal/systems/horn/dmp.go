package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A streams value is a set of streams that share a prefix, as a tree that is
// unfolded on demand. The tree of a goal is D_MP itself, the fixed point of Ψ_MP
// (Def. 6.2), and its first n levels are the n-th approximant.
//
// A substitution restricted to a goal is held as that goal's instance under it.
type streams struct {
	last   term.Term // the prefix's last entry; for the empty prefix, the goal itself
	ends   bool      // the prefix is itself a stream
	goesOn bool      // longer streams start with it
	// Once the set is unfolded, fails says whether δ can come next, and next has a set for each other entry that can.
	fails bool
	next  []*streams

	unfold func() (next []*streams, fails bool) // nil once it has run
}

// streamsBytes includes the function that unfolds the set, and its place in its parent.
const streamsBytes = int(unsafe.Sizeof(streams{})) + budget.ClosureBytes + budget.PointerBytes

// dmp holds the meanings of the atoms of a program.
type dmp struct {
	composer
	atoms  map[*Call]*streams
	bodies map[*Clause]*streams
}

func newDMP(m *budget.Meter) *dmp {
	return &dmp{composer{term.NewStore(m)}, map[*Call]*streams{}, map[*Clause]*streams{}}
}

// force unfolds one level of s. Continuations with the same entry are merged, since these are sets.
func (d *dmp) force(s *streams) {
	if s.unfold == nil || !s.goesOn {
		return
	}
	d.Meter.Enter()
	defer d.Meter.Leave()
	branches, fails := s.unfold()
	held := d.Meter.Held()
	var (
		entries term.Set
		groups  [][]*streams
	)
	for _, b := range branches {
		i, added := entries.Add(d.Meter, b.last)
		if added {
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], b)
	}
	d.Meter.ReleaseTo(held)
	for _, group := range groups {
		s.next = append(s.next, d.union(group))
	}
	s.fails = fails
	s.unfold = nil
}

// union joins sets whose prefixes end in the same entry.
func (d *dmp) union(sets []*streams) *streams {
	if len(sets) == 1 {
		return sets[0]
	}
	d.Meter.Hold(streamsBytes + budget.PointerBytes*cap(sets))
	u := &streams{last: sets[0].last}
	for _, s := range sets {
		u.ends = u.ends || s.ends
		u.goesOn = u.goesOn || s.goesOn
	}
	u.unfold = func() (next []*streams, fails bool) {
		for _, s := range sets {
			d.force(s)
			next = append(next, s.next...)
			fails = fails || s.fails
		}
		return next, fails
	}
	return u
}

// query returns D_MP of a query, restricted to its variables.
func (d *dmp) query(q *Query) *streams {
	var sets []*streams
	for _, c := range q.Alternatives {
		sets = append(sets, d.carry(nil, c, d.body(c)))
	}
	return d.union(sets)
}

// atom is Ψ_MP on one atom: mgu(A, H) · (mgu(A, H) ⇝ D_MP[B]) for each clause, or δ if none fits.
func (d *dmp) atom(a *Call) *streams {
	if d.atoms[a] == nil {
		d.Meter.Tick()
		d.Meter.Hold(streamsBytes)
		d.atoms[a] = &streams{last: a.Atom, goesOn: true, unfold: func() (next []*streams, fails bool) {
			for _, c := range a.Predicate.Clauses {
				if s := d.carry(a.Atom, c, d.body(c)); s != nil {
					next = append(next, s)
				}
			}
			return next, len(next) == 0
		}}
	}
	return d.atoms[a]
}

// carry is ⇝_MP: it composes every entry of the streams of c's body with mgu(atom, head).
// It returns nil if the prefix's last entry does not compose.
func (d *dmp) carry(atom *term.Fn, c *Clause, body *streams) *streams {
	last := d.throughHead(atom, c, body.last)
	if last == nil {
		return nil
	}
	d.Meter.Hold(streamsBytes)
	return &streams{last: last, ends: body.ends, goesOn: body.goesOn, unfold: func() (next []*streams, fails bool) {
		d.force(body)
		for _, b := range body.next {
			if s := d.carry(atom, c, b); s != nil {
				next = append(next, s)
			}
		}
		return next, body.fails || len(next) < len(body.next)
	}}
}

func (d *dmp) body(c *Clause) *streams {
	if d.bodies[c] == nil {
		parts := make([]*streams, len(c.Body))
		for i, a := range c.Body {
			parts[i] = d.atom(a)
		}
		d.Meter.Hold(term.FnBytes(len(c.Body)))
		d.bodies[c] = d.merge(c, term.Tuple(c.Atoms()...), parts)
	}
	return d.bodies[c]
}

// merge is ∥_MP (Def. 6.1), over all the atoms of a body at once. A stream that
// has ended goes on contributing its last entry.
func (d *dmp) merge(c *Clause, last term.Term, parts []*streams) *streams {
	d.Meter.Hold(streamsBytes + budget.PointerBytes*len(parts))
	m := &streams{last: last, ends: true}
	for _, s := range parts {
		m.ends = m.ends && s.ends
		m.goesOn = m.goesOn || s.goesOn
	}
	m.unfold = func() (next []*streams, fails bool) {
		options := make([][]*streams, len(parts))
		entries := make([][]term.Term, len(parts))
		room := 0 // the bytes of those two
		for i, s := range parts {
			d.force(s)
			options[i] = slices.Clip(s.next)
			fails = fails || s.fails
			if s.ends {
				options[i] = append(options[i], &streams{last: s.last, ends: true})
			}
			for _, o := range options[i] {
				entries[i] = append(entries[i], o.last)
			}
			size := streamsBytes + (budget.PointerBytes+term.Bytes)*len(options[i])
			d.Meter.Work(1 + len(options[i])/budget.CheapPerTick)
			d.Meter.Hold(size)
			room += size
		}
		defer d.Meter.Release(room)
		clashed := d.combine(c, entries, func(picks []int, instance term.Term) {
			picked := make([]*streams, len(parts))
			moved := false
			for i, pick := range picks {
				picked[i] = options[i][pick]
				moved = moved || pick < len(parts[i].next)
			}
			if moved {
				next = append(next, d.merge(c, instance, picked))
			}
		})
		return next, fails || clashed
	}
	return m
}
