package sld

import (
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A symbol is a constant, a function symbol or a predicate. Cells hold its number.
type symbol struct {
	functor
	constant  term.Term
	predicate *Predicate
}

type functor struct {
	name  string
	arity int
}

// symbolBytes includes the symbol's entry in a map, and the spare room of both.
const symbolBytes = 2 * int(unsafe.Sizeof(symbol{}))

// A symbolTable numbers the symbols of one machine, so that equal symbols are equal cells.
type symbolTable struct {
	symbols []symbol
	headers map[functor]cell

	constants     term.Set
	constantCells []cell // in the order of constants
}

func (h *heap) newSymbol(s symbol) int {
	if len(h.symbols) == maxValue {
		budget.Stop(budget.Memory)
	}
	h.meter.Hold(symbolBytes)
	h.symbols = append(h.symbols, s)
	return len(h.symbols) - 1
}

// constantFor returns the cell of a number, or of a symbol without arguments.
func (h *heap) constantFor(t term.Term) cell {
	n, added := h.constants.Add(h.meter, t)
	if added {
		h.constantCells = append(h.constantCells, tagged(constant, h.newSymbol(symbol{constant: t})))
	}
	return h.constantCells[n]
}

// headerFor returns the header of the structures with f's name and arity.
func (h *heap) headerFor(f *term.Fn) cell {
	name := functor{f.Name, len(f.Args)}
	c, known := h.headers[name]
	if !known {
		c = headerOf(h.newSymbol(symbol{functor: name}))
		h.headers[name] = c
	}
	return c
}
