package sld

import (
	"strings"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Functor is a name with an arity, in one machine. Functors are numbered from 0, so one can index a slice.
type Functor int32

// The functors that every machine has, in the order of wellKnown.
const (
	nilFunctor Functor = iota
	Cons
	trueFunctor
	commaFunctor
	orFunctor
	barFunctor
	ifFunctor
	softIfFunctor
	notFunctor
	callFunctor
	difFunctor
	endFunctor
)

var wellKnown = [...]indicator{
	{term.Nil, 0}, {term.Cons, 2}, {"true", 0}, {",", 2}, {";", 2}, {"|", 2}, {"->", 2}, {"*->", 2}, {`\+`, 1}, {"call", 1}, {"dif", 2},
}

// Nil is the empty list.
const Nil = Cell(nilFunctor)<<tagBits | Cell(Atom)

// An indicator is a name with an arity, in any machine.
type indicator struct {
	name  string
	arity int
}

// A symbol is what a [Functor] stands for.
type symbol struct {
	indicator
	// constant is the term for an atom, once it has been exported. A fraction, which
	// the machine only ever compares, is an atom with a constant and no name.
	constant  term.Term
	predicate *Predicate
}

// symbolBytes includes the symbol's entry in a map, and the spare room of both.
const symbolBytes = 3 * int(unsafe.Sizeof(symbol{}))

// A symbolTable numbers the symbols of one machine, so that equal symbols are equal cells.
type symbolTable struct {
	symbols  []symbol
	functors map[indicator]Functor

	fractions     term.Set
	fractionCells []Cell // in the order of fractions
}

func (h *heap) newSymbol(s symbol) Functor {
	if len(h.symbols) == maxAddress || s.arity > maxAddress {
		budget.Stop(budget.Memory)
	}
	h.Pin(symbolBytes + len(s.name))
	h.symbols = append(h.symbols, s)
	return Functor(len(h.symbols) - 1)
}

// Functor returns the functor with a name and an arity.
func (h *heap) Functor(name string, arity int) Functor {
	h.meter.Work(1 + len(name)/(cellBytes*budget.CheapPerTick))
	f, known := h.functors[indicator{name, arity}]
	if !known {
		own := indicator{strings.Clone(name), arity} // or a short name could keep a long text alive
		f = h.newSymbol(symbol{indicator: own})
		h.functors[own] = f
	}
	return f
}

// Name returns a functor's name.
func (h *heap) Name(f Functor) string { return h.symbols[f].name }

// Arity returns a functor's arity.
func (h *heap) Arity(f Functor) int { return h.symbols[f].arity }

// fraction returns the cell of a number that is no integer.
func (h *heap) fraction(n *term.Num) Cell {
	i, added := h.fractions.Add(h.meter, n)
	if added {
		h.fractionCells = append(h.fractionCells, tagged(Atom, int(h.newSymbol(symbol{constant: n}))))
	}
	return h.fractionCells[i]
}
