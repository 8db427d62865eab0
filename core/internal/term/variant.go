package term

import (
	"slices"

	"fixlab/core/internal/budget"
)

// A Renaming is a one-to-one map from the free variables under one substitution
// to those under another, found while comparing terms.
type Renaming struct {
	Left, Right Subst
	Visits      int // pairs of nodes compared so far
	MaxVisits   int // when not 0, Extend gives up and says false beyond it

	forward, backward map[int32]int32 // by the IDs of variables
	met               visited[[2]*Fn]
}

// Extend reports whether the renaming can be extended to map a to b.
func (r *Renaming) Extend(m *budget.Meter, a, b Term) bool {
	var buffer [16][2]Term
	pairs := append(buffer[:0], [2]Term{a, b})
	for len(pairs) > 0 {
		m.Tick()
		r.Visits++
		if r.MaxVisits > 0 && r.Visits > r.MaxVisits {
			return false
		}
		pair := pairs[len(pairs)-1]
		pairs = pairs[:len(pairs)-1]
		b := r.Right.Follow(m, pair[1])
		switch a := r.Left.Follow(m, pair[0]).(type) {
		case *Var:
			if w, ok := b.(*Var); !ok || !r.link(a.ID, w.ID) {
				return false
			}
		case *Num, *Float, *String:
			if !sameConstant(a, b) {
				return false
			}
		case *Fn:
			g, ok := b.(*Fn)
			if !ok || clash(a, g) {
				return false
			}
			if a == g && a.hash != 0 || len(a.Args) > 1 && r.met.repeats([2]*Fn{a, g}) {
				continue
			}
			m.Work(len(a.Args) / argumentsPerTick)
			for i, arg := range slices.Backward(a.Args) {
				pairs = append(pairs, [2]Term{arg, g.Args[i]})
			}
		}
	}
	return true
}

// link maps v to w, and reports false if either is already paired with another variable.
func (r *Renaming) link(v, w int32) bool {
	if image, ok := r.forward[v]; ok {
		return image == w
	}
	if _, taken := r.backward[w]; taken {
		return false
	}
	if r.forward == nil {
		r.forward, r.backward = map[int32]int32{}, map[int32]int32{}
	}
	r.forward[v], r.backward[w] = w, v
	return true
}

// Variant reports whether a and b are equal up to renaming.
func Variant(m *budget.Meter, a, b Term) bool {
	var r Renaming
	return a.Hash() == b.Hash() && r.Extend(m, a, b)
}

// hashedNodes bounds the part of a term that shapeHash reads.
const hashedNodes = 1 << 17

// shapeHash hashes t under s so that variants agree. With useStored set, a ground
// subterm is not read but gives its stored hash, which is right only when s is empty.
func shapeHash(m *budget.Meter, s *Subst, t Term, useStored bool) uint32 {
	if useStored && Ground(t) {
		m.Tick()
		return mix(0, t.Hash())
	}
	var (
		h      uint32
		buffer [32]Term
		order  map[int32]uint32
	)
	todo := append(buffer[:0], t)
	for count := 0; len(todo) > 0 && count < hashedNodes; count++ {
		m.Tick()
		t := s.Follow(m, todo[len(todo)-1])
		todo = todo[:len(todo)-1]
		switch t := t.(type) {
		case *Var:
			if order == nil {
				order = map[int32]uint32{}
			}
			if order[t.ID] == 0 {
				order[t.ID] = uint32(len(order) + 1)
			}
			h = mix(h, order[t.ID])
		case *Num, *Float, *String:
			h = mix(h, t.Hash())
		case *Fn:
			if useStored && t.hash != 0 {
				h = mix(h, t.hash)
			} else {
				h = mix(h, t.tag)
				todo = append(todo, t.Args...)
			}
		}
	}
	return h
}

// Instance reports whether t is an instance of general. The two are renamed apart.
func Instance(m *budget.Meter, t, general Term) bool {
	defer m.ReleaseTo(m.Held())
	store := NewStore(m)
	own := store.Rename(t)
	return store.Unify(own, store.Rename(general)) && Variant(m, t, store.Detach(own))
}
