package arith

import (
	"cmp"
	"math"
	"math/big"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
)

// A Number is an integer of any size, or a float. The zero Number is the integer 0.
type Number struct {
	word    int64    // the integer, or the bits of the float
	big     *big.Int // only for an integer that does not fit in word. It is never changed
	isFloat bool
}

// Int returns an integer.
func Int(n int64) Number { return Number{word: n} }

// Float returns a float.
func Float(x float64) Number { return Number{word: int64(math.Float64bits(x)), isFloat: true} }

func fromBig(n *big.Int) Number {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return Number{big: n}
}

// Of returns the value of a cell that is a number.
func Of(m *sld.Machine, c sld.Cell) Number {
	switch c.Kind() {
	case sld.Integer:
		return Int(c.Int())
	case sld.Float:
		return Float(m.Float(c))
	}
	return fromBig(m.Big(c))
}

// Cell returns x as a term.
func (x Number) Cell(m *sld.Machine) sld.Cell {
	switch {
	case x.isFloat:
		return m.NewFloat(x.Float())
	case x.big != nil:
		return m.NewBig(x.big)
	}
	return m.NewInt(x.word)
}

// IsFloat reports whether x is a float.
func (x Number) IsFloat() bool { return x.isFloat }

// Float returns the nearest float, which for a huge integer is infinite.
func (x Number) Float() float64 {
	switch {
	case x.isFloat:
		return math.Float64frombits(uint64(x.word))
	case x.big != nil:
		nearest, _ := x.big.Float64()
		return nearest
	}
	return float64(x.word)
}

// Big returns the integer x. The caller must not change it.
func (x Number) Big() *big.Int {
	if x.big != nil {
		return x.big
	}
	return big.NewInt(x.word)
}

// Clamp returns the integer x, or the nearest one that an int32 holds.
func (x Number) Clamp() int {
	if x.big != nil {
		return x.big.Sign() * math.MaxInt32
	}
	return int(max(-math.MaxInt32, min(x.word, math.MaxInt32)))
}

// Sign returns -1, 0 or 1. That of NaN is 0.
func (x Number) Sign() int {
	order, _ := Compare(x, Int(0))
	return order
}

// Compare returns -1, 0 or 1 as x is less than, equal to or greater than y. As in SWI-Prolog, an integer is
// compared with a float as a float. It reports false if either is NaN, which has no place in the order.
func Compare(x, y Number) (order int, ordered bool) {
	switch {
	case x.isWord() && y.isWord():
		return cmp.Compare(x.word, y.word), true
	case x.isNaN() || y.isNaN():
		return 0, false
	case x.isFloat || y.isFloat:
		return cmp.Compare(x.Float(), y.Float()), true
	case y.big == nil:
		return x.big.Sign(), true
	case x.big == nil:
		return -y.big.Sign(), true
	}
	return x.big.Cmp(y.big), true
}

func (x Number) isWord() bool { return !x.isFloat && x.big == nil }

func (x Number) is(n int64) bool { return x.isWord() && x.word == n }

func (x Number) isNaN() bool { return x.isFloat && math.IsNaN(x.Float()) }

func (x Number) isZero() bool { return x.is(0) || x.isFloat && x.Float() == 0 }

// isNegative is true of -0.0 too.
func (x Number) isNegative() bool { return math.Signbit(x.Float()) }

// words returns the length of the integer x in words of 64 bits, whatever the processor's are.
func (x Number) words() int {
	if x.big == nil {
		return 1
	}
	return x.big.BitLen()/64 + 1
}

func (x Number) digitBytes() int {
	if x.big == nil {
		return 0
	}
	return len(x.big.Bits()) * budget.PointerBytes
}
