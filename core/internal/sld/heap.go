package sld

import (
	"math"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
)

// A cell is one word of the heap: a tag in its two low bits, and above them an address or a symbol.
type cell int32

// The tags.
const (
	reference cell = iota // the address of a variable; a free variable refers to itself
	structure             // the address of a header
	constant              // a symbol without arguments, or a number
	header                // a symbol and the groundBit; the arguments are in the cells that follow
)

const (
	tagBits = 2
	tagMask = 1<<tagBits - 1
	// groundBit is set in the header of a structure that is known to hold no variable, free or bound.
	groundBit = 1 << tagBits
	// maxValue is the greatest address or symbol that every kind of cell can hold.
	maxValue = math.MaxInt32 >> (tagBits + 1)

	cellBytes = int(unsafe.Sizeof(cell(0)))
)

func tagged(tag cell, value int) cell { return cell(value)<<tagBits | tag }
func headerOf(symbol int) cell        { return tagged(header, symbol<<1) }

func (c cell) tag() cell  { return c & tagMask }
func (c cell) value() int { return int(c >> tagBits) }

// A heap holds terms in one array. Variables are made at ever higher addresses, so the higher of two is the younger.
type heap struct {
	symbolTable
	meter *budget.Meter
	cells []cell

	// trail lists the addresses of bound variables, in the order of their binding.
	trail []int32
	// trailBelow is the address below which a binding is trailed. Backtracking frees the cells above it anyway.
	trailBelow int
	// links counts the references that were followed and not yet paid for: a chain can be as long as the heap.
	links int

	// These are the stacks of the walks over terms, kept to save allocations.
	waiting []argumentPairs
	todo    []cell
}

// alloc returns the address of n new cells, which the caller must fill.
func (h *heap) alloc(n int) int {
	at := len(h.cells)
	if at+n > cap(h.cells) {
		h.grow(at + n)
	}
	h.cells = h.cells[:at+n]
	return at
}

func (h *heap) grow(by int) {
	if by > maxValue {
		budget.Stop(budget.Memory)
	}
	h.meter.Hold(2 * cellBytes * by) // with the trail, which is never longer than the heap
	h.cells = slices.Grow(h.cells, by)
}

// deref follows bindings from c until it meets a free variable or no variable.
func (h *heap) deref(c cell) cell {
	for c.tag() == reference {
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

func (h *heap) bind(variable, value cell) {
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
		h.cells[at] = tagged(reference, int(at))
	}
	h.trail = h.trail[:to.trail]
	h.cells = h.cells[:to.cells]
}

// symbolAt returns the symbol of the header at an address.
func (h *heap) symbolAt(at int) *symbol { return &h.symbols[h.cells[at].value()>>1] }

// args returns the arguments of a structure.
func (h *heap) args(c cell) []cell { return h.cells[c.value()+1:][:h.symbolAt(c.value()).arity] }

// ground reports whether c is known to hold no variable.
func (h *heap) ground(c cell) bool {
	return c.tag() == constant || c.tag() == structure && h.cells[c.value()]&groundBit != 0
}

// A key is the outermost symbol of a term, as a constant or a header, or else anyKey for a variable.
type key cell

const anyKey key = 0

// keyOf takes a dereferenced cell, or a header.
func (h *heap) keyOf(c cell) key {
	switch c.tag() {
	case reference:
		return anyKey
	case structure:
		return key(h.cells[c.value()] &^ groundBit)
	}
	return key(c)
}
