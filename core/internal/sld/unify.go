package sld

import "fixlab/core/internal/budget"

// shortWalk is the number of structures after which a walk starts to remember them, as terms can share exponentially.
const shortWalk = 256

// argumentPairs is what is left to unify of two structures: so many cells from two addresses on.
type argumentPairs struct{ left, right, count int32 }

// unify unifies two dereferenced cells, from left to right. After a failure, the caller must undo its bindings.
//
// Of two variables the younger is bound, so that the names a user wrote survive.
func (h *heap) unify(a, b cell) bool {
	var (
		next       argumentPairs
		structures int
		met        map[[2]cell]bool
	)
	h.waiting = h.waiting[:0]
	for {
		if b.tag() == reference && (a.tag() != reference || a < b) {
			a, b = b, a
		}
		switch {
		case a == b:
		case a.tag() == reference:
			if b.tag() == structure && !h.ground(b) && h.occurs(a, b) {
				return false
			}
			h.bind(a, b)
		case a.tag() != structure || h.keyOf(a) != h.keyOf(b):
			return false
		case met == nil || !met[[2]cell{a, b}]:
			structures++
			if structures == shortWalk {
				met = map[[2]cell]bool{}
			}
			arity := h.symbolAt(a.value()).arity
			h.work(1 + arity/budget.CheapPerTick)
			if met != nil && arity > 1 {
				met[[2]cell{a, b}] = true
			}
			if next.count > 0 {
				h.waiting = append(h.waiting, next)
			}
			next = argumentPairs{int32(a.value() + 1), int32(b.value() + 1), int32(arity)}
		}
		if next.count == 0 {
			if len(h.waiting) == 0 {
				return true
			}
			next = h.waiting[len(h.waiting)-1]
			h.waiting = h.waiting[:len(h.waiting)-1]
		}
		a, b = h.deref(h.cells[next.left]), h.deref(h.cells[next.right])
		next = argumentPairs{next.left + 1, next.right + 1, next.count - 1}
	}
}

// occurs reports whether a free variable occurs in a structure.
func (h *heap) occurs(variable, in cell) bool {
	var met map[cell]bool
	h.todo = h.todo[:0]
	for count := 0; ; count++ {
		if count == shortWalk {
			met = map[cell]bool{}
		}
		if met == nil || !met[in] {
			args := h.args(in)
			h.work(1 + len(args)/budget.CheapPerTick)
			if met != nil && len(args) > 1 {
				met[in] = true
			}
			for _, arg := range args {
				arg = h.deref(arg)
				if arg == variable {
					return true
				}
				if arg.tag() == structure && !h.ground(arg) {
					h.todo = append(h.todo, arg)
				}
			}
		}
		if len(h.todo) == 0 {
			return false
		}
		in = h.todo[len(h.todo)-1]
		h.todo = h.todo[:len(h.todo)-1]
	}
}
