// Package datalog holds relations of numbered ground terms, for the bottom-up
// views. A row is a few machine words, and a look-up goes through a hash index
// on the columns that its key fixes.
package datalog

import (
	"slices"

	"fixlab/core/internal/budget"
)

// A Value is the number of a ground term, from 1. In a row or a key, 0 is a place that has no one value.
type Value = int32

// A Ledger tells garbage from what is kept: work during which nothing was kept leaves only garbage.
type Ledger struct {
	meter *budget.Meter
	kept  int
}

// NewLedger returns a ledger on a meter.
func NewLedger(m *budget.Meter) *Ledger { return &Ledger{meter: m} }

// A Balance is a state of a ledger.
type Balance struct {
	held int64
	kept int
}

// Keep counts bytes that are not garbage.
func (l *Ledger) Keep(bytes int) {
	l.kept++
	l.meter.Hold(bytes)
}

// Forget takes back so many calls of [Ledger.Keep]. Their bytes are garbage from now on, for a release to give back.
func (l *Ledger) Forget(calls int) { l.kept -= calls }

// Balance returns the present state.
func (l *Ledger) Balance() Balance { return Balance{l.meter.Held(), l.kept} }

// Release gives back all that was held since then, unless some of it is kept.
func (l *Ledger) Release(since Balance) {
	if l.kept == since.kept {
		l.meter.ReleaseTo(since.held)
	}
}

// A Relation holds rows of values in the order in which they came. It has no
// pointers for the collector to follow, and makes an index when one is first of use.
type Relation struct {
	*Ledger
	Width   int
	Count   int32
	cells   []Value
	indexes []*index
	matrix  matrix
}

// A mask is a set of columns. Those beyond its bits are compared but never indexed.
type mask uint64

// An index chains the rows that hash alike on some columns, the newest first.
type index struct {
	columns mask
	// shapes holds the subsets of the columns on which some row has its values.
	shapes []mask
	slots  []slot
	chains int
	before []int32 // for each row, the one before it in its chain, or -1
}

type slot struct {
	hash uint32
	end  int32 // the newest row plus one; 0 in an empty slot
}

// fewRows is the size up to which a scan beats an index.
const fewRows = 6

// Row returns the i-th row, which must not be changed.
func (r *Relation) Row(i int32) []Value { return r.cells[int(i)*r.Width:][:r.Width] }

// Append adds a copy of a row, and returns its place.
func (r *Relation) Append(row []Value) int32 {
	r.Keep(8 * (r.Width + 1))
	r.cells = append(doubled(r.cells, r.Width), row...)
	r.Count++
	return r.Count - 1
}

// doubled makes room for more. Left to append, a large slice is copied five times over.
func doubled(s []int32, more int) []int32 {
	if len(s)+more > cap(s) {
		return slices.Grow(s, len(s)+more)
	}
	return s
}

func maskOf(row []Value) (m mask) {
	for i, v := range row {
		if v != 0 {
			m |= 1 << i
		}
	}
	return m
}

func hashOf(row []Value, columns mask) uint32 {
	var h uint64
	for i, v := range row {
		if columns>>i&1 == 0 {
			v = 0
		}
		h = (h ^ uint64(v)) * 0x9e3779b97f4a7c15
		h ^= h >> 32
	}
	return uint32(h)
}

// agree reports whether two rows are equal wherever both have a value.
func agree(a, b []Value) bool {
	for i, v := range a {
		if w := b[i]; v != w && v != 0 && w != 0 {
			return false
		}
	}
	return true
}

// Matching appends the rows in [from, to) that agree with the key, the oldest first.
func (r *Relation) Matching(found []int32, key []Value, from, to int32) []int32 {
	columns, start := maskOf(key), len(found)
	if columns == 0 || to-from <= fewRows {
		r.meter.Work((1 + int(to-from)/4) * r.rowWork())
		for i := from; i < to; i++ {
			if agree(r.Row(i), key) {
				found = append(found, i)
			}
		}
		return found
	}
	x, visited := r.index(columns), 0
	for _, shape := range x.shapes {
		for i := x.find(hashOf(key, shape)).end - 1; i >= from; i = x.before[i] {
			visited++
			if i < to && agree(r.Row(i), key) && maskOf(r.Row(i))&columns == shape {
				found = append(found, i)
			}
		}
	}
	r.meter.Work((len(x.shapes) + visited/4) * r.rowWork())
	if len(found) > start+1 {
		slices.Sort(found[start:])
	}
	return found
}

// rowWork is the work of reading one row.
func (r *Relation) rowWork() int { return 1 + r.Width>>4 }

// index returns the index on some columns, up to date.
func (r *Relation) index(columns mask) *index {
	r.meter.Work(len(r.indexes) >> 4)
	i := slices.IndexFunc(r.indexes, func(x *index) bool { return x.columns == columns })
	if i < 0 {
		i, r.indexes = len(r.indexes), append(r.indexes, &index{columns: columns})
	}
	x := r.indexes[i]
	for next := int32(len(x.before)); next < r.Count; next++ {
		r.meter.Work(r.rowWork() + len(x.shapes)>>4)
		r.Keep(32)
		shape := maskOf(r.Row(next)) & columns
		if !slices.Contains(x.shapes, shape) {
			x.shapes = append(x.shapes, shape)
		}
		x.add(hashOf(r.Row(next), shape))
	}
	return x
}

// find returns the slot of a hash, or the empty one where it belongs.
func (x *index) find(hash uint32) *slot {
	for i := hash; ; i++ {
		if s := &x.slots[i&uint32(len(x.slots)-1)]; s.end == 0 || s.hash == hash {
			return s
		}
	}
}

// add chains the next row.
func (x *index) add(hash uint32) {
	if 2*x.chains >= len(x.slots) {
		old := x.slots
		x.slots = make([]slot, max(16, 2*len(old)))
		for _, s := range old {
			if s.end != 0 {
				*x.find(s.hash) = s
			}
		}
	}
	s := x.find(hash)
	if s.end == 0 {
		x.chains++
	}
	x.before = append(doubled(x.before, 1), s.end-1)
	*s = slot{hash, int32(len(x.before))}
}
