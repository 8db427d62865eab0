package term

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
)

// A Set holds terms up to renaming, in the order in which they came. Hashes
// only find candidates: membership is always decided by comparing.
type Set struct {
	Terms []Term
	index hashIndex
}

// The memory of one entry, with its spare room. The index has two to four slots for each entry.
const (
	slotsBytes    = 3 * int(unsafe.Sizeof(hashSlot{}))
	memberBytes   = Bytes*3/2 + slotsBytes
	instanceBytes = int(unsafe.Sizeof(Subst{}))*5/4 + slotsBytes
)

// Find returns the position of a variant of t, or -1.
func (s *Set) Find(m *budget.Meter, t Term) int {
	return s.find(m, t, shapeHash(m, &Subst{}, t, true))
}

func (s *Set) find(m *budget.Meter, t Term, hash uint32) int {
	return s.index.find(hash, func(i int) bool { return Variant(m, s.Terms[i], t) })
}

// Add returns the position of t's variant, and whether t had none and was added.
func (s *Set) Add(m *budget.Meter, t Term) (position int, added bool) {
	hash := shapeHash(m, &Subst{}, t, true)
	if i := s.find(m, t, hash); i >= 0 {
		return i, false
	}
	m.Hold(memberBytes)
	if len(s.Terms) == cap(s.Terms) { // left to append, a large slice is copied five times over
		s.Terms = slices.Grow(s.Terms, len(s.Terms))
	}
	s.Terms = append(s.Terms, t)
	s.index.add(hash)
	return len(s.Terms) - 1, true
}

// Instances holds the instances of one term, up to renaming, each as the
// substitution that gives it. No instance is built, so n answers that each
// extend the last take memory in proportion to n, not n².
type Instances struct {
	Of     Term
	substs []Subst
	index  hashIndex
}

// Add reports whether s gives a new instance, and keeps s if so.
func (in *Instances) Add(m *budget.Meter, s Subst) bool {
	hash := shapeHash(m, &s, in.Of, false)
	same := func(i int) bool {
		r := Renaming{Left: in.substs[i], Right: s}
		return r.Extend(m, in.Of, in.Of)
	}
	if in.index.find(hash, same) >= 0 {
		return false
	}
	m.Hold(instanceBytes)
	in.substs = append(in.substs, s)
	in.index.add(hash)
	return true
}

// Len returns the number of instances.
func (in *Instances) Len() int { return len(in.substs) }

// All returns the substitutions that give the instances.
func (in *Instances) All() []Subst { return in.substs }

// A hashIndex is an open-addressed table from hashes to the positions 0, 1, 2, …
type hashIndex struct {
	slots []hashSlot
	count int32
}

type hashSlot struct {
	hash  uint32
	entry int32 // the position plus one; 0 in an empty slot
}

// find returns the first position with this hash that same accepts, or -1.
func (x *hashIndex) find(hash uint32, same func(position int) bool) int {
	if x.count == 0 {
		return -1
	}
	mask := uint32(len(x.slots) - 1)
	for i := hash & mask; x.slots[i].entry != 0; i = (i + 1) & mask {
		if slot := x.slots[i]; slot.hash == hash && same(int(slot.entry-1)) {
			return int(slot.entry - 1)
		}
	}
	return -1
}

// add gives the next position to hash.
func (x *hashIndex) add(hash uint32) {
	if int(x.count)*2 >= len(x.slots) {
		old := x.slots
		x.slots = make([]hashSlot, max(8, 2*len(old)))
		for _, slot := range old {
			if slot.entry != 0 {
				x.place(slot)
			}
		}
	}
	x.count++
	x.place(hashSlot{hash, x.count})
}

func (x *hashIndex) place(slot hashSlot) {
	mask := uint32(len(x.slots) - 1)
	i := slot.hash & mask
	for x.slots[i].entry != 0 {
		i = (i + 1) & mask
	}
	x.slots[i] = slot
}
