package sld

import (
	"math"

	"fixlab/core/internal/budget"
)

// Unify unifies two terms. After a failure some bindings may be left, so the built-in must fail too.
func (h *heap) Unify(a, b Cell) bool {
	from := len(h.trail)
	return h.unify(h.Deref(a), h.Deref(b)) && (!h.suspends || h.wake(from))
}

// Unifiable reports whether two terms unify, and binds nothing.
func (h *heap) Unifiable(a, b Cell) bool {
	return h.Tentatively(func() bool { return h.Unify(a, b) })
}

// Tentatively returns what try returns, and takes back the bindings and the terms that it made.
func (h *heap) Tentatively(try func() bool) bool {
	before, trailBelow := h.mark(), h.trailBelow
	h.trailBelow = math.MaxInt
	ok := try()
	h.undo(before)
	if !h.suspends {
		h.trailBelow = trailBelow
	}
	return ok
}

// argumentPairs is what is left to visit of two structures: so many cells from two addresses on.
type argumentPairs struct{ left, right, count int32 }

// A pairWalk visits the subterms of two terms together, from left to right.
type pairWalk struct {
	next       argumentPairs
	structures int
	met        map[[2]Cell]struct{}
}

// metBytes is an entry of that map, with its spare room.
const metBytes = 5 * cellBytes

// enter goes into two structures with one functor, unless the walk has been there before.
func (w *pairWalk) enter(h *heap, a, b Cell) {
	arity := h.cells[a.value()].arity()
	h.work(1 + arity/budget.CheapPerTick)
	// Only terms that share their parts can have more structures than the heap has cells, and then exponentially many.
	w.structures++
	if w.structures > len(h.cells) && arity > 1 && w.remember(h, a, b) {
		return
	}
	if w.next.count > 0 {
		h.waiting = append(h.waiting, w.next)
	}
	w.next = argumentPairs{int32(a.value() + 1), int32(b.value() + 1), int32(arity)}
}

func (w *pairWalk) remember(h *heap, a, b Cell) (known bool) {
	if w.met == nil {
		w.met = map[[2]Cell]struct{}{}
	}
	h.meter.Fit(metBytes * len(w.met))
	_, known = w.met[[2]Cell{a, b}]
	w.met[[2]Cell{a, b}] = struct{}{}
	return known
}

// pair returns the next two subterms, or reports false at the end.
func (w *pairWalk) pair(h *heap) (a, b Cell, ok bool) {
	if w.next.count == 0 {
		if len(h.waiting) == 0 {
			return 0, 0, false
		}
		w.next = h.waiting[len(h.waiting)-1]
		h.waiting = h.waiting[:len(h.waiting)-1]
	}
	a, b = h.Deref(h.cells[w.next.left]), h.Deref(h.cells[w.next.right])
	w.next = argumentPairs{w.next.left + 1, w.next.right + 1, w.next.count - 1}
	return a, b, true
}

// unify unifies two dereferenced cells, and wakes no goal. After a failure, the caller must undo its bindings.
//
// Of two variables the younger is bound, so that the names a user wrote survive.
func (h *heap) unify(a, b Cell) bool {
	var walk pairWalk
	h.waiting = h.waiting[:0]
	for more := true; more; a, b, more = walk.pair(h) {
		if b.Kind() == Variable && (a.Kind() != Variable || a < b) {
			a, b = b, a
		}
		switch {
		case a == b:
		case a.Kind() == Variable:
			if b.Kind() == Compound && !h.knownGround(b) && h.occurs(a, b) {
				return false
			}
			h.bind(a, b)
		case a.Kind() != Compound || b.Kind() != Compound:
			if !h.sameBox(a, b) {
				return false
			}
		case h.cells[a.value()].functor() != h.cells[b.value()].functor():
			return false
		default:
			walk.enter(h, a, b)
		}
	}
	return true
}
