package sld

import (
	"slices"

	"fixlab/core/internal/budget"
)

// Atom returns the atom with a name.
func (h *heap) Atom(name string) Cell { return tagged(Atom, int(h.Functor(name, 0))) }

// NewVar returns a new free variable.
func (h *heap) NewVar() Cell {
	at := h.alloc(1)
	h.cells[at] = tagged(Variable, at)
	return h.cells[at]
}

// New returns the term f(args...), which is an atom if there are none.
func (h *heap) New(f Functor, args ...Cell) Cell {
	if len(args) == 0 {
		return tagged(Atom, int(f))
	}
	h.work(1 + len(args)/budget.CheapPerTick)
	at := h.alloc(1 + len(args))
	h.cells[at] = headerOf(f, len(args))
	copy(h.cells[at+1:], args)
	if h.allGround(args) {
		h.cells[at] |= groundBit
	}
	return tagged(Compound, at)
}

// Compound is [Machine.New] for a functor that is given by its name.
func (h *heap) Compound(name string, args ...Cell) Cell {
	return h.New(h.Functor(name, len(args)), args...)
}

// List returns the list of some items in front of a tail.
func (h *heap) List(items []Cell, tail Cell) Cell {
	const cellsPerItem = 3
	h.Reserve(cellsPerItem * len(items))
	for _, item := range slices.Backward(items) {
		tail = h.New(Cons, item, tail)
	}
	return tail
}

// Indicator returns the term name/arity.
func (h *heap) Indicator(name string, arity int) Cell {
	return h.Compound("/", h.Atom(name), Small(arity))
}

// FunctorOf returns the functor of an atom or a compound term.
func (h *heap) FunctorOf(c Cell) Functor {
	if c.Kind() == Atom {
		return Functor(c.value())
	}
	return h.cells[c.value()].functor()
}

// Has reports whether c is a compound term with a functor.
func (h *heap) Has(c Cell, f Functor) bool {
	return c.Kind() == Compound && h.cells[c.value()].functor() == f
}

// Is reports whether c is an atom or a compound term with a name and an arity.
func (h *heap) Is(c Cell, name string, arity int) bool {
	return c.IsCallable() && h.symbols[h.FunctorOf(c)].indicator == indicator{name, arity}
}

// Arg returns an argument of a compound term, counted from 0.
func (h *heap) Arg(c Cell, i int) Cell { return h.Deref(h.cells[c.value()+1+i]) }

// Args returns the arguments of an atom or a compound term, in a new slice.
func (h *heap) Args(c Cell) []Cell {
	if c.Kind() != Compound {
		return nil
	}
	args := make([]Cell, len(h.args(c)))
	for i := range args {
		args[i] = h.Arg(c, i)
	}
	h.work(1 + len(args)/budget.CheapPerTick)
	return args
}

// Items returns the items of a list, and what follows them: [Nil], a variable, or what makes it no list.
func (h *heap) Items(list Cell) (items []Cell, tail Cell) {
	tail = h.Deref(list)
	for h.Has(tail, Cons) {
		h.work(1)
		items = append(items, h.Arg(tail, 0))
		tail = h.Arg(tail, 1)
	}
	return items, tail
}

func (h *heap) allGround(cells []Cell) bool {
	for _, c := range cells {
		if !h.knownGround(c) {
			return false
		}
	}
	return true
}

// Conjunction returns some goals with commas between them, or true if there are none.
func (h *heap) Conjunction(goals []Cell) Cell {
	if len(goals) == 0 {
		return h.New(trueFunctor)
	}
	all := goals[len(goals)-1]
	for _, goal := range slices.Backward(goals[:len(goals)-1]) {
		all = h.New(commaFunctor, goal, all)
	}
	return all
}
