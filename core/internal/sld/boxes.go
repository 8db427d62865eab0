package sld

import (
	"encoding/binary"
	"math"
	"math/big"
	"slices"

	"fixlab/core/internal/budget"
)

// A box holds the bytes of a float, a string or a big integer on the heap, where backtracking
// and the collector free them. Equal values have equal bytes.

func (h *heap) newBox(kind Kind, data []byte) Cell {
	head := tagged(boxHeader, len(data))
	h.work(1 + head.words()/budget.CheapPerTick)
	at := h.alloc(1 + head.words())
	h.cells[at] = head
	for i := range head.words() {
		var word [cellBytes]byte
		copy(word[:], data[i*cellBytes:])
		h.cells[at+1+i] = Cell(binary.LittleEndian.Uint64(word[:]))
	}
	return tagged(kind, at)
}

// boxCells returns the cells of a box, from its header on.
func boxCells(cells []Cell, box Cell) []Cell {
	return cells[box.value():][:1+cells[box.value()].words()]
}

func (h *heap) boxBytes(box Cell) []byte {
	cells := boxCells(h.cells, box)
	h.work(1 + len(cells)/budget.CheapPerTick)
	data := make([]byte, 0, cellBytes*(len(cells)-1))
	for _, word := range cells[1:] {
		data = binary.LittleEndian.AppendUint64(data, uint64(word))
	}
	return data[:cells[0].value()]
}

// sameBox reports whether two cells are boxes with one value.
func (h *heap) sameBox(a, b Cell) bool {
	if !a.isBox() || a.Kind() != b.Kind() {
		return false
	}
	cells := boxCells(h.cells, a)
	h.work(len(cells) / budget.CheapPerTick)
	return slices.Equal(cells, boxCells(h.cells, b))
}

// boxKey hashes a box by its length and by its first and last words.
func (h *heap) boxKey(box Cell) key {
	const words = 8
	cells, hash := boxCells(h.cells, box), uint64(0)
	for _, word := range cells[:min(len(cells), words)] {
		hash = mix(hash, key(word))
	}
	return key(tagged(box.Kind(), int(mix(hash, key(cells[len(cells)-1])))))
}

// NewInt returns an integer.
func (h *heap) NewInt(n int64) Cell {
	if n >= MinSmall && n <= MaxSmall {
		return Small(int(n))
	}
	return h.NewBig(big.NewInt(n))
}

// NewBig returns an integer, which is an [Integer] if it fits in a cell.
func (h *heap) NewBig(n *big.Int) Cell {
	if n.IsInt64() && n.Int64() >= MinSmall && n.Int64() <= MaxSmall {
		return Small(int(n.Int64()))
	}
	negative := byte(0)
	if n.Sign() < 0 {
		negative = 1
	}
	return h.newBox(BigInteger, append(n.Bytes(), negative))
}

// Big returns the value of an integer of either kind. The caller may change it.
func (h *heap) Big(c Cell) *big.Int {
	if c.Kind() == Integer {
		return big.NewInt(c.Int())
	}
	data := h.boxBytes(c)
	n := new(big.Int).SetBytes(data[:len(data)-1])
	if data[len(data)-1] != 0 {
		n.Neg(n)
	}
	return n
}

// NewFloat returns a float.
func (h *heap) NewFloat(x float64) Cell {
	at := h.alloc(2)
	h.cells[at] = tagged(boxHeader, cellBytes)
	h.cells[at+1] = Cell(math.Float64bits(x))
	return tagged(Float, at)
}

// Float returns the value of a [Float].
func (h *heap) Float(c Cell) float64 { return math.Float64frombits(uint64(h.cells[c.value()+1])) }

// NewString returns a string.
func (h *heap) NewString(text string) Cell { return h.newBox(String, []byte(text)) }

// Text returns the characters of an [Atom] or a [String].
func (h *heap) Text(c Cell) string {
	if c.Kind() == Atom {
		return h.Name(h.FunctorOf(c))
	}
	return string(h.boxBytes(c))
}
