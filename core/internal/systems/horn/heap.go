package horn

import (
	"math"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A cell is a term on a heap: a tag in its two low bits, and above them an address or a symbol.
type cell int32

const (
	reference cell = iota // to a cell; a free variable refers to itself
	structure             // the address of a header, which its arguments follow
	constant              // a symbol without arguments, or a number

	tagBits = 2
	tagMask = 1<<tagBits - 1
)

func tagged(tag cell, value int) cell { return cell(value)<<tagBits | tag }

func (c cell) tag() cell  { return c & tagMask }
func (c cell) value() int { return int(c >> tagBits) }

// A header is a symbol shifted left by one, with the low bit set if the structure is known to be ground.
const groundBit = 1

type symbol struct {
	term.Term // a constant, or a term with this name and arity
	arity     int
	top       uint32
}

// A heap holds terms as in Warren's abstract machine: in one array, bound in
// place, with a trail to undo that. Backtracking frees by cutting the array short.
type heap struct {
	meter   *budget.Meter
	cells   []cell
	symbols []symbol
	trail   []int32
	// older is the address below which a binding must be trailed.
	older int
	// links counts the references that were followed and not yet paid for: a chain can be as long as the heap.
	links int
	pairs [][2]cell
	todo  []cell
}

// alloc returns the address of n new cells.
func (h *heap) alloc(n int) int {
	at := len(h.cells)
	if at+n > cap(h.cells) {
		h.grow(at + n)
	}
	h.cells = h.cells[:at+n]
	return at
}

func (h *heap) grow(by int) {
	if by > math.MaxInt32>>(tagBits+1) {
		budget.Stop(budget.Memory)
	}
	h.meter.Hold(2 * int(unsafe.Sizeof(cell(0))) * by) // with the trail, which is never longer
	h.cells = slices.Grow(h.cells, by)
}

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
	n += h.links / cheapPerTick
	if n > 0 {
		h.links = 0
		h.meter.Work(n)
	}
}

func (h *heap) bind(v, value cell) {
	h.cells[v.value()] = value
	if v.value() < h.older {
		h.trail = append(h.trail, int32(v.value()))
	}
}

// undo frees the variables that were bound since the trail had the given length.
func (h *heap) undo(length int) {
	for _, at := range h.trail[length:] {
		h.cells[at] = tagged(reference, int(at))
	}
	h.trail = h.trail[:length]
}

func (h *heap) symbolOf(c cell) *symbol {
	if c.tag() == constant {
		return &h.symbols[c.value()]
	}
	return &h.symbols[h.cells[c.value()]>>1]
}

func (h *heap) args(c cell) []cell { return h.cells[c.value()+1:][:h.symbolOf(c).arity] }

func (h *heap) ground(c cell) bool {
	return c.tag() == constant || c.tag() == structure && h.cells[c.value()]&groundBit != 0
}

// shortWalk is the number of structures after which a walk starts to remember them, as terms can share exponentially.
const shortWalk = 256

// unify takes two cells that are dereferenced.
func (h *heap) unify(a, b cell) bool {
	var met map[[2]cell]bool
	pairs := h.pairs[:0]
	for count := 0; ; {
		if b.tag() == reference && (a.tag() != reference || a < b) {
			a, b = b, a
		}
		switch {
		case a == b:
		case a.tag() == reference:
			if b.tag() == structure && h.occurs(a, b) {
				return false
			}
			h.bind(a, b)
		case a.tag() != structure || b.tag() != structure || h.cells[a.value()]>>1 != h.cells[b.value()]>>1:
			return false
		case met == nil || !met[[2]cell{a, b}]:
			count++
			if count == shortWalk {
				met = map[[2]cell]bool{}
			}
			left, right := h.args(a), h.args(b)
			h.work(1 + len(left)/cheapPerTick)
			if met != nil && len(left) > 1 {
				met[[2]cell{a, b}] = true
			}
			for i, arg := range slices.Backward(left) {
				pairs = append(pairs, [2]cell{arg, right[i]})
			}
			h.pairs = pairs
		}
		if len(pairs) == 0 {
			return true
		}
		a, b, pairs = h.deref(pairs[len(pairs)-1][0]), h.deref(pairs[len(pairs)-1][1]), pairs[:len(pairs)-1]
	}
}

func (h *heap) occurs(v, in cell) bool {
	var met map[cell]bool
	todo := h.todo[:0]
	for count := 0; ; count++ {
		if count == shortWalk {
			met = map[cell]bool{}
		}
		if !h.ground(in) && (met == nil || !met[in]) {
			args := h.args(in)
			h.work(1 + len(args)/cheapPerTick)
			if met != nil && len(args) > 1 {
				met[in] = true
			}
			for _, arg := range args {
				arg = h.deref(arg)
				if arg == v {
					return true
				} else if arg.tag() == structure {
					todo = append(todo, arg)
					h.todo = todo
				}
			}
		}
		if len(todo) == 0 {
			return false
		}
		in, todo = todo[len(todo)-1], todo[:len(todo)-1]
	}
}

// copyBytes is an entry of the map from cells to their copies, with its spare room.
const copyBytes = 3 * term.Bytes

// terms copies cells off the heap. What they share, the copies share.
func (h *heap) terms(roots []cell) []term.Term {
	copies := map[cell]term.Term{}
	of := func(c cell) term.Term {
		c = h.deref(c)
		if c.tag() == constant {
			return h.symbolOf(c).Term
		}
		if copies[c] == nil && c.tag() == reference {
			h.meter.Hold(copyBytes + term.VarBytes)
			copies[c] = &term.Var{ID: int32(c.value()), Name: "_"}
		}
		return copies[c]
	}
	all := func(cells []cell) (terms []term.Term) {
		for _, c := range cells {
			terms = append(terms, of(c))
		}
		return terms
	}
	for todo := slices.Clone(roots); len(todo) > 0; {
		h.work(8)
		c, waiting := h.deref(todo[len(todo)-1]), len(todo)
		if of(c) == nil {
			for _, arg := range h.args(c) {
				if of(arg) == nil {
					todo = append(todo, arg)
				}
			}
			if len(todo) > waiting {
				continue
			}
			h.meter.Hold(copyBytes + term.FnBytes(len(h.args(c))))
			copies[c] = term.NewFn(h.symbolOf(c).Term.(*term.Fn).Name, all(h.args(c))...)
		}
		todo = todo[:len(todo)-1]
	}
	return all(roots)
}
