package sld

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// An instruction stands for one subterm of a clause. A term's instructions are in prefix order,
// and serve both to match it and to build it. Either way the variables are met from left to
// right, so the compiler knows which occurrence is the first.
type instruction struct {
	op opcode
	// value is a variable's slot, a ground term, or a compound term's header.
	value cell

	// To match: the subterm is this argument, counted from 1, of the structure that is open at this level.
	level, argument int32

	// To build: the compiler lays the cells out, from place 0 on. at is the place of the subterm as an
	// argument, and home the place of what that cell points to: the header, or the new variable.
	at, home int32

	// A compound term has so many instructions after this one, and so many cells from its home on.
	length, size int32
}

const instructionBytes = int(unsafe.Sizeof(instruction{}))

type opcode uint8

const (
	firstOccurrence opcode = iota // of a variable
	laterOccurrence
	groundTerm // which is put on the heap once, by the compiler
	compound
	// checkGround ends a compound term that has no first occurrence, and so may prove ground when it is built.
	checkGround
)

// A body is the code that builds a goal. Each atom is a structure, after a cell that links to the next atom.
type body struct {
	code     []instruction
	size     int // in cells
	lastLink int // the place of the link to the rest of the goal
}

// A compiler translates one clause at a time.
type compiler struct {
	heap *heap
	// The most variables in any clause so far, and the most levels in any term.
	slots, levels int

	seen   []bool // by variable
	firsts int    // the number of first occurrences so far
	code   []instruction
	size   int32 // the cells that are laid out
	open   []openTerm
}

// An openTerm is a compound term whose arguments are being compiled.
type openTerm struct {
	args        []term.Term
	done        int
	instruction int
	firsts      int // the compiler's, at the term's start
}

// begin starts a clause with so many variables. They exist already if it is a query.
func (c *compiler) begin(variables int, exist bool) {
	c.heap.work(1 + variables/budget.CheapPerTick)
	c.slots = max(c.slots, variables)
	c.seen = c.seen[:0]
	for range variables {
		c.seen = append(c.seen, exist)
	}
}

// head returns the code for the arguments of a head.
func (c *compiler) head(head Call) []instruction {
	c.atom(head, 0)
	return c.take(1)
}

func (c *compiler) body(calls []Call) body {
	var link int32 // the first atom has no link that points to it, so it borrows its own
	for _, call := range calls {
		own := c.reserve(1)
		c.atom(call, link)
		link = own
	}
	size := int(c.size)
	return body{code: c.take(0), size: size, lastLink: int(link)}
}

// take returns the code from an instruction on, and starts afresh.
func (c *compiler) take(from int) []instruction {
	code := slices.Clone(c.code[from:])
	c.code, c.size = c.code[:0], 0
	return code
}

// reserve returns the place of n more cells.
func (c *compiler) reserve(n int) int32 {
	c.size += int32(n)
	return c.size - int32(n)
}

func (c *compiler) emit(in instruction) {
	c.heap.meter.Tick()
	c.heap.meter.Hold(instructionBytes)
	c.code = append(c.code, in)
}

// atom compiles an atom, to which the cell at a place will point.
func (c *compiler) atom(call Call, at int32) {
	c.enter(instruction{at: at}, call.Predicate.header, call.Args)
	for len(c.open) > 0 {
		level := len(c.open) - 1
		parent := &c.open[level]
		if parent.done == len(parent.args) {
			c.leave()
			continue
		}
		arg := parent.args[parent.done]
		parent.done++
		home := c.code[parent.instruction].home
		in := instruction{level: int32(level), argument: int32(parent.done), at: home + int32(parent.done)}
		switch v, isVariable := arg.(*term.Var); {
		case isVariable:
			c.variable(in, v, home+int32(len(parent.args)))
		case term.Ground(arg):
			in.op, in.value = groundTerm, c.heap.placeGround(arg)
			c.emit(in)
		default:
			f := arg.(*term.Fn)
			c.enter(in, c.heap.headerFor(f), f.Args)
		}
	}
}

// variable compiles an argument of the structure whose last cell is at the given place.
func (c *compiler) variable(in instruction, v *term.Var, last int32) {
	in.op, in.value = laterOccurrence, cell(v.ID)
	if !c.seen[v.ID] {
		c.seen[v.ID] = true
		c.firsts++
		in.op, in.home = firstOccurrence, in.at
		// The Y of f(g(X), Y) is younger than X, so it needs a cell of its own above g's.
		if c.size > last+1 {
			in.home = c.reserve(1)
		}
	}
	c.emit(in)
}

// enter starts a compound term.
func (c *compiler) enter(in instruction, header cell, args []term.Term) {
	in.op, in.value, in.home = compound, header, c.reserve(1+len(args))
	c.open = append(c.open, openTerm{args: args, instruction: len(c.code), firsts: c.firsts})
	c.levels = max(c.levels, len(c.open))
	c.emit(in)
}

// leave ends the innermost compound term.
func (c *compiler) leave() {
	t := c.open[len(c.open)-1]
	c.open = c.open[:len(c.open)-1]
	if t.firsts == c.firsts && len(c.open) > 0 {
		c.emit(instruction{op: checkGround, home: c.code[t.instruction].home, size: int32(1 + len(t.args))})
	}
	in := &c.code[t.instruction]
	in.length, in.size = int32(len(c.code)-1-t.instruction), c.size-in.home
}

// placeGround puts a ground term on the heap.
func (h *heap) placeGround(root term.Term) cell {
	type unfilled struct {
		args []term.Term
		at   int
	}
	var todo []unfilled
	place := func(t term.Term) cell {
		f, ok := t.(*term.Fn)
		if !ok || len(f.Args) == 0 {
			return h.constantFor(t)
		}
		h.meter.Tick()
		at := h.alloc(1 + len(f.Args))
		h.cells[at] = h.headerFor(f) | groundBit
		todo = append(todo, unfilled{f.Args, at + 1})
		return tagged(structure, at)
	}
	result := place(root)
	for len(todo) > 0 {
		next := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		for i, arg := range next.args {
			c := place(arg) // may move the heap
			h.cells[next.at+i] = c
		}
	}
	return result
}
