package sld

import "math"

// A dif/2 that cannot be decided yet waits on the variables that its unifier would bind. Such a variable
// is followed on the heap by attributeMark and by an open list of suspensions. A suspension is the list
// [Woken, A|B], and its first item is bound when it is woken, so that its other variables leave it alone.
const attributeMark = Cell(attribute)

// Dif constrains two terms to differ. It reports false if they are identical.
func (h *heap) Dif(a, b Cell) bool {
	variables, values, unifies := h.unifier(a, b)
	if !unifies || len(variables) == 0 {
		return !unifies
	}
	h.suspends, h.trailBelow = true, math.MaxInt
	suspension := h.New(Cons, h.NewVar(), h.New(Cons, a, b))
	for i, v := range variables {
		h.suspend(v, suspension)
		if values[i].Kind() == Variable {
			h.suspend(values[i], suspension)
		}
	}
	return true
}

// unifier returns the bindings that would unify two terms.
func (h *heap) unifier(a, b Cell) (variables, values []Cell, unifies bool) {
	from := len(h.trail)
	unifies = h.Tentatively(func() bool {
		if !h.unify(h.Deref(a), h.Deref(b)) {
			return false
		}
		for _, at := range h.trail[from:] {
			if at >= 0 {
				variables = append(variables, tagged(Variable, int(at)))
				values = append(values, h.cells[at])
			}
		}
		return true
	})
	return variables, values, unifies
}

// hasAttribute reports whether goals wait on the variable at an address.
func (h *heap) hasAttribute(at int) bool {
	return at+1 < len(h.cells) && h.cells[at+1] == attributeMark
}

// suspensions returns the list of those on the variable at an address.
func (h *heap) suspensions(at int) Cell { return h.Deref(h.cells[at+2]) }

func (h *heap) suspend(variable, suspension Cell) {
	variable = h.Deref(variable)
	at := variable.value()
	if !h.hasAttribute(at) {
		at = h.alloc(3)
		h.cells[at], h.cells[at+1], h.cells[at+2] = tagged(Variable, at), attributeMark, tagged(Variable, at+2)
		h.bind(variable, h.cells[at])
	}
	end := h.suspensions(at)
	for end.Kind() == Compound {
		h.work(1)
		end = h.Arg(end, 1)
	}
	h.bind(end, h.New(Cons, suspension, h.NewVar()))
}

// wake decides afresh each dif that waits on a variable which the trail has from a position on.
func (h *heap) wake(from int) bool {
	for _, at := range h.trail[from:] {
		if at < 0 || !h.hasAttribute(int(at)) {
			continue
		}
		for list := h.suspensions(int(at)); list.Kind() == Compound; list = h.Arg(list, 1) {
			h.work(1)
			woken, pair := h.Arg(h.Arg(list, 0), 0), h.Arg(h.Arg(list, 0), 1)
			if woken.Kind() != Variable {
				continue
			}
			h.bind(woken, Nil)
			if !h.Dif(h.Arg(pair, 0), h.Arg(pair, 1)) {
				return false
			}
		}
	}
	return true
}

// Residue returns the dif/2 goals that wait on a term's variables, and on the other variables of those goals.
func (h *heap) Residue(c Cell) (goals []Cell) {
	if !h.suspends {
		return nil
	}
	seen := map[Cell]bool{}
	for todo := h.Variables(c); len(todo) > 0; todo = todo[1:] {
		v := todo[0]
		if seen[v] || !h.hasAttribute(v.value()) {
			continue
		}
		seen[v] = true
		suspensions, _ := h.Items(h.suspensions(v.value()))
		for _, s := range suspensions {
			if seen[s] || h.Arg(s, 0).Kind() != Variable {
				continue
			}
			seen[s] = true
			if goal, pending := h.residual(h.Arg(s, 1)); pending {
				goals = append(goals, goal)
				todo = append(todo, h.Variables(goal)...)
			}
		}
	}
	return goals
}

// residual returns what is left of the dif on a pair of terms.
func (h *heap) residual(pair Cell) (goal Cell, pending bool) {
	variables, values, unifies := h.unifier(h.Arg(pair, 0), h.Arg(pair, 1))
	switch {
	case !unifies:
		return 0, false
	case len(variables) > 1:
		return h.New(difFunctor, h.Compound("f", variables...), h.Compound("f", values...)), true
	case h.Arg(pair, 0) == values[0]:
		return h.New(difFunctor, values[0], variables[0]), true
	}
	return h.New(difFunctor, variables[0], values[0]), true
}
