package sld

import "unsafe"

// A Cell is one word of the heap, and stands for a term. It has a [Kind] in its low bits, and above them an address,
// a symbol or a number. Equal atoms and equal small integers are equal cells.
//
// The collector moves terms between steps, so a cell is valid only for the call of one [Builtin]. A [Stored] term lasts.
type Cell int64

// A Kind is the tag of a cell.
type Kind uint8

// The kinds of term. The last three are boxes: their cell holds the address of a boxHeader.
const (
	Variable Kind = iota // its address; a free variable refers to itself
	Compound             // the address of a header
	Atom                 // a symbol without arguments
	Integer              // one that fits in a cell
	BigInteger
	Float
	String

	header    // a functor, its arity and two flags; the arguments are in the cells that follow
	boxHeader // a length in bytes; the bytes are in the cells that follow
	link      // the rest of a goal, and a cut barrier
	attribute // follows a variable on which goals wait
)

const (
	tagBits = 4
	tagMask = 1<<tagBits - 1

	// groundBit is set in the header of a structure that is known to hold no free variable.
	groundBit = 1 << tagBits
	// visitedBit is set in a header only during a walk.
	visitedBit  = groundBit << 1
	functorBits = tagBits + 2

	// addressBits is the width of an address, a functor, an arity or a number of choice points.
	addressBits = 28
	maxAddress  = 1<<addressBits - 1

	cellBytes = int(unsafe.Sizeof(Cell(0)))
)

// The bounds of an [Integer].
const (
	MaxSmall = 1<<(63-tagBits) - 1
	MinSmall = -MaxSmall - 1
)

func tagged(kind Kind, value int) Cell { return Cell(value)<<tagBits | Cell(kind) }

func (c Cell) value() int { return int(c >> tagBits) }

// Small returns the cell of an integer from [MinSmall] to [MaxSmall].
func Small(n int) Cell { return tagged(Integer, n) }

// Kind returns the kind of a dereferenced cell.
func (c Cell) Kind() Kind { return Kind(c & tagMask) }

// Int returns the value of an [Integer].
func (c Cell) Int() int64 { return int64(c >> tagBits) }

// IsInteger reports whether c is an integer of either kind.
func (c Cell) IsInteger() bool { return c.Kind() == Integer || c.Kind() == BigInteger }

// IsNumber reports whether c is an integer or a float.
func (c Cell) IsNumber() bool { return c.Kind() >= Integer && c.Kind() <= Float }

// IsAtomic reports whether c is neither a variable nor a compound term.
func (c Cell) IsAtomic() bool { return c.Kind() >= Atom }

// IsCallable reports whether c is an atom or a compound term.
func (c Cell) IsCallable() bool { return c.Kind() == Atom || c.Kind() == Compound }

func (c Cell) isBox() bool { return c.Kind() >= BigInteger && c.Kind() <= String }

func headerOf(f Functor, arity int) Cell {
	return (Cell(arity)<<addressBits|Cell(f))<<functorBits | Cell(header)
}

// functor and arity read a header.
func (c Cell) functor() Functor { return Functor(c >> functorBits & maxAddress) }
func (c Cell) arity() int       { return int(c >> (functorBits + addressBits)) }

// words returns the number of cells that follow a boxHeader.
func (c Cell) words() int { return (c.value() + cellBytes - 1) / cellBytes }
