package sld

import (
	"unsafe"

	"fixlab/core/internal/budget"
)

// A heap holds terms in one array. Variables are made at ever higher addresses, so the higher of two is the younger.
type heap struct {
	// OnOccurs, if not nil, is called when the occurs check makes a unification fail.
	OnOccurs func()

	symbolTable
	meter  *budget.Meter
	pinned int // the bytes that the machine has on the meter
	cells  []Cell

	// trail lists the addresses of bound variables, in the order of their binding. A negative
	// entry is the complement of the address of a header, whose groundBit was set.
	trail []int32
	// trailBelow is the address below which a change is trailed. Backtracking frees the cells above it anyway.
	trailBelow int
	// suspends is set once a goal waits on a variable. Every binding is then trailed, and the trail tells what to wake.
	suspends bool
	// links counts the references that were followed and not yet paid for: a chain can be as long as the heap.
	links int

	// These are the stacks of the walks over terms, kept to save allocations.
	waiting []argumentPairs
	inside  []openStructure
	visited []int32
	todo    []Cell
	saved   []savedCell
	copied  []Cell
}

// heapBytes is the memory of one cell with its entry on the trail, which is never longer than the heap.
const heapBytes = cellBytes + int(unsafe.Sizeof(int32(0)))

// Meter returns the meter that the machine counts on.
func (h *heap) Meter() *budget.Meter { return h.meter }

// Pin counts memory that is kept until [Machine.Close], whatever a built-in holds and releases meanwhile.
func (h *heap) Pin(bytes int) {
	h.pinned += bytes
	h.meter.Pin(bytes)
}

// Unpin says that so many of those bytes are garbage.
func (h *heap) Unpin(bytes int) {
	h.pinned -= bytes
	h.meter.Unpin(bytes)
}

// alloc returns the address of n new cells, which the caller must fill.
func (h *heap) alloc(n int) int {
	at := len(h.cells)
	if at+n > cap(h.cells) {
		h.grow(n)
	}
	h.cells = h.cells[:at+n]
	return at
}

// Reserve makes room for so many more cells, or stops the run at the memory limit before any is made.
func (h *heap) Reserve(cells int) {
	if cells > cap(h.cells)-len(h.cells) {
		h.grow(cells)
	}
}

func (h *heap) grow(by int) {
	if by > maxAddress-len(h.cells) {
		budget.Stop(budget.Memory)
	}
	size := min(max(len(h.cells)+by, cap(h.cells)+h.growth(cap(h.cells), heapBytes)), maxAddress)
	h.Pin(heapBytes * (size - cap(h.cells)))
	h.cells = append(make([]Cell, 0, size), h.cells...)
}

// growth returns how many items to add to an array that is full. It doubles, but near the limit
// on memory it takes only half of what is left, and never so little that copying would dominate.
func (h *heap) growth(items, itemBytes int) int {
	const leastShare = 8
	room := h.meter.Room() / int64(2*itemBytes)
	return max(int(min(int64(items), room)), items/leastShare)
}

// Deref follows bindings from c until it meets a free variable or no variable.
func (h *heap) Deref(c Cell) Cell {
	for c.Kind() == Variable {
		next := h.cells[c.value()]
		if next == c {
			break
		}
		c = next
		h.links++
	}
	return c
}

// work counts n units of work, and the references that were followed since the last call.
func (h *heap) work(n int) {
	h.meter.Work(n + h.links/budget.CheapPerTick)
	h.links = 0
}

func (h *heap) bind(variable, value Cell) {
	h.cells[variable.value()] = value
	if variable.value() < h.trailBelow {
		h.trail = append(h.trail, int32(variable.value()))
	}
}

// A mark is a moment of the search: the lengths of the heap and of the trail.
type mark struct{ cells, trail int32 }

func (h *heap) mark() mark { return mark{int32(len(h.cells)), int32(len(h.trail))} }

// undo takes back the bindings and the cells that were made since a mark.
func (h *heap) undo(to mark) {
	for _, at := range h.trail[to.trail:] {
		if at < 0 {
			h.cells[^at] &^= groundBit
		} else {
			h.cells[at] = tagged(Variable, int(at))
		}
	}
	h.trail = h.trail[:to.trail]
	h.cells = h.cells[:to.cells]
}

// args returns the cells of a structure's arguments.
func (h *heap) args(c Cell) []Cell { return h.cells[c.value()+1:][:h.cells[c.value()].arity()] }

// knownGround reports whether c is known to hold no free variable.
func (h *heap) knownGround(c Cell) bool {
	return c.IsAtomic() || c.Kind() == Compound && h.cells[c.value()]&groundBit != 0
}

// A key stands for the outermost symbol of a term, or is anyKey for a variable. Terms with different keys do not unify.
type key Cell

const anyKey key = 0

// keyOf takes a dereferenced cell.
func (h *heap) keyOf(c Cell) key {
	switch c.Kind() {
	case Variable:
		return anyKey
	case Compound:
		return key(h.cells[c.value()] &^ groundBit)
	case Atom, Integer:
		return key(c)
	}
	return h.boxKey(c)
}
