package sld

import "slices"

// shortWalk is the number of structures after which a walk starts to remember them, as terms can share exponentially.
const shortWalk = 256

// unify unifies two dereferenced cells, from left to right. After a failure, the caller must undo its bindings.
//
// Of two variables the younger is bound, so that the names a user wrote survive.
func (h *heap) unify(a, b cell) bool {
	var met map[[2]cell]bool
	pairs := h.pairs[:0]
	for count := 0; ; {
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
			count++
			if count == shortWalk {
				met = map[[2]cell]bool{}
			}
			left, right := h.args(a), h.args(b)
			h.work(1 + len(left)/cheapPerTick)
			if met != nil && len(left) > 1 {
				met[[2]cell{a, b}] = true
			}
			for i, arg := range slices.Backward(left) {
				pairs = append(pairs, [2]cell{arg, right[i]})
			}
			if cap(pairs) > cap(h.pairs) {
				h.pairs = pairs
			}
		}
		if len(pairs) == 0 {
			return true
		}
		next := pairs[len(pairs)-1]
		pairs = pairs[:len(pairs)-1]
		a, b = h.deref(next[0]), h.deref(next[1])
	}
}

// occurs reports whether a free variable occurs in a structure.
func (h *heap) occurs(variable, in cell) bool {
	var met map[cell]bool
	todo := h.todo[:0]
	for count := 0; ; count++ {
		if count == shortWalk {
			met = map[cell]bool{}
		}
		if met == nil || !met[in] {
			args := h.args(in)
			h.work(1 + len(args)/cheapPerTick)
			if met != nil && len(args) > 1 {
				met[in] = true
			}
			for _, arg := range args {
				arg = h.deref(arg)
				if arg == variable {
					return true
				}
				if arg.tag() == structure && !h.ground(arg) {
					todo = append(todo, arg)
				}
			}
			if cap(todo) > cap(h.todo) {
				h.todo = todo
			}
		}
		if len(todo) == 0 {
			return false
		}
		in = todo[len(todo)-1]
		todo = todo[:len(todo)-1]
	}
}
