package sld

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
)

// A Stored term is a copy off the heap, which outlives backtracking. It belongs to the machine that made it.
type Stored struct {
	// cells is laid out as the heap is, with addresses that count from its start. The term is in the first.
	cells  []Cell
	meter  *budget.Meter
	ground bool
	// constrained is set if the second cell is the list of the dif/2 goals on its variables.
	constrained bool
}

// Bytes returns the term's memory, which whoever keeps it must count.
func (s *Stored) Bytes() int { return int(unsafe.Sizeof(*s)) + cellBytes*len(s.cells) }

// A savedCell is one that a walk has overwritten.
type savedCell struct {
	at    int
	value Cell
}

// Store copies a term off the heap, with the goals that wait on its variables.
func (h *heap) Store(c Cell) *Stored {
	s := h.flatten(c)
	s.cells = slices.Clone(s.cells)
	return &s
}

// Copy returns a variant of a term with new variables.
func (h *heap) Copy(c Cell) Cell {
	if h.Ground(c) {
		return h.Deref(c)
	}
	s := h.flatten(c)
	return h.Fetch(&s)
}

// flatten is Cheney's algorithm: it copies breadth first, and leaves a link to the copy in place of each
// variable and structure, so that what is shared stays shared. The next call reuses the result's cells.
func (h *heap) flatten(root Cell) Stored {
	s := Stored{meter: h.meter, ground: true}
	h.copied = append(h.copied[:0], root)
	if goals := h.Residue(root); len(goals) > 0 {
		h.copied = append(h.copied, h.List(goals, Nil))
		s.constrained = true
	}
	h.saved = h.saved[:0]
	for i := 0; i < len(h.copied); i++ {
		h.work(1)
		switch c := h.Deref(h.copied[i]); c.Kind() {
		case Atom, Integer, header:
			h.copied[i] = c
		case boxHeader:
			i += c.words()
		case link:
			h.copied[i] = tagged(Variable, c.value())
		case Variable:
			s.ground = false
			h.forward(c.value(), i)
			h.copied[i] = tagged(Variable, i)
		default:
			at := h.flattenBlock(c)
			h.copied[i] = tagged(c.Kind(), at)
		}
	}
	for _, saved := range h.saved {
		h.cells[saved.at] = saved.value
	}
	s.cells = h.copied
	h.meter.Fit(s.Bytes())
	return s
}

// flattenBlock returns the place of the copy of a structure or a box.
func (h *heap) flattenBlock(c Cell) int {
	first, at := h.cells[c.value()], len(h.copied)
	switch first.Kind() {
	case link:
		return first.value()
	case header:
		h.copied = append(h.copied, h.cells[c.value():][:1+first.arity()]...)
	default:
		h.work(first.words() / budget.CheapPerTick)
		h.copied = append(h.copied, boxCells(h.cells, c)...)
	}
	h.forward(c.value(), at)
	return at
}

func (h *heap) forward(from, to int) {
	h.saved = append(h.saved, savedCell{from, h.cells[from]})
	h.cells[from] = tagged(link, to)
}

// Fetch puts a stored term on the heap, with new variables.
func (h *heap) Fetch(s *Stored) Cell {
	if len(s.cells) == 1 && s.ground {
		return s.cells[0]
	}
	h.work(1 + len(s.cells)/budget.CheapPerTick)
	origin := h.alloc(len(s.cells))
	cells := h.cells[origin:]
	copy(cells, s.cells)
	for i := 0; i < len(cells); i++ {
		switch c := cells[i]; c.Kind() {
		case Atom, Integer:
		case boxHeader:
			i += c.words()
		case header:
			if s.ground {
				cells[i] |= groundBit
			}
		default:
			cells[i] = tagged(c.Kind(), origin+c.value())
		}
	}
	if s.constrained {
		goals, _ := h.Items(cells[1])
		for _, goal := range goals {
			h.Dif(h.Arg(goal, 0), h.Arg(goal, 1))
		}
	}
	return h.Deref(h.cells[origin])
}

// Key returns a string that is the same for two stored terms exactly if they are variants.
func (s *Stored) Key() string { return string(appendKey(s.meter, nil, s.cells, s.cells[0])) }

// AppendKey appends the [Stored.Key] of a term that is on the heap.
func (h *heap) AppendKey(key []byte, c Cell) []byte { return appendKey(h.meter, key, h.cells, c) }

// appendKey spells a term's symbols in prefix order, with its variables numbered as they are met.
func appendKey(meter *budget.Meter, key []byte, cells []Cell, root Cell) []byte {
	var numbers map[Cell]int
	var buffer [16]Cell
	for todo := append(buffer[:0], root); len(todo) > 0; {
		meter.Tick()
		meter.Fit(2 * len(key))
		c := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch {
		case c.Kind() == Variable && cells[c.value()] != c:
			todo = append(todo, cells[c.value()])
		case c.Kind() == Variable:
			if numbers == nil {
				numbers = map[Cell]int{}
			}
			if _, met := numbers[c]; !met {
				numbers[c] = len(numbers)
			}
			key = binary.AppendUvarint(key, uint64(tagged(Variable, numbers[c])))
		case c.Kind() == Compound:
			head := cells[c.value()]
			key = binary.AppendUvarint(key, uint64(tagged(Compound, int(head.functor()))))
			for i := head.arity(); i > 0; i-- {
				todo = append(todo, cells[c.value()+i])
			}
		case c.isBox():
			key = append(key, byte(c.Kind()))
			for _, word := range boxCells(cells, c) {
				meter.Tick()
				key = binary.AppendUvarint(key, uint64(word))
			}
		default:
			key = binary.AppendUvarint(key, uint64(c))
		}
	}
	return key
}
