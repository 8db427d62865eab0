package sld

import "fixlab/core/internal/term"

// An exportTable remembers the terms that cells were copied to, so that what the cells share, the terms share.
type exportTable interface {
	// read returns the cell at an address, as it is to be copied.
	read(at int) cell
	// find returns the term for a variable or a structure, or nil for a structure that is yet to be copied.
	find(c cell) term.Term
	add(c cell, f *term.Fn)
}

// exportWork is the work of copying one structure.
const exportWork = 8

// export copies a cell off the heap.
func (h *heap) export(root cell, table exportTable) term.Term {
	known := func(c cell) term.Term {
		if c.tag() == constant {
			return h.symbols[c.value()].constant
		}
		return table.find(c)
	}
	todo := h.todo[:0]
	todo = append(todo, root)
	for len(todo) > 0 {
		c, waiting := todo[len(todo)-1], len(todo)
		if known(c) != nil {
			todo = todo[:waiting-1]
			continue
		}
		symbol := h.symbolAt(c.value())
		h.work(exportWork + symbol.arity)
		for i := range symbol.arity {
			if arg := table.read(c.value() + 1 + i); known(arg) == nil {
				todo = append(todo, arg)
			}
		}
		if len(todo) > waiting {
			continue
		}
		h.meter.Hold(term.FnBytes(symbol.arity))
		args := make([]term.Term, symbol.arity)
		for i := range args {
			args[i] = known(table.read(c.value() + 1 + i))
		}
		table.add(c, term.NewFn(symbol.name, args...))
	}
	h.todo = todo
	return known(root)
}

// Values returns what the search has so far made of some of the query's variables. Call it within
// the loop over [Machine.Solve]. It holds memory for the terms, which the caller may release.
func (m *Machine) Values(vars []*term.Var) []term.Term {
	table := &valueTable{&m.heap, map[cell]term.Term{}}
	values := make([]term.Term, len(vars))
	for i, v := range vars {
		m.work(1)
		values[i] = m.export(table.read(m.query+int(v.ID)), table)
	}
	return values
}

// A valueTable copies terms with their bindings applied. A free variable gets its address for an ID.
type valueTable struct {
	heap  *heap
	terms map[cell]term.Term
}

// valueEntryBytes is an entry of that map, with its spare room.
const valueEntryBytes = 3 * term.Bytes

func (t *valueTable) read(at int) cell { return t.heap.deref(t.heap.cells[at]) }

func (t *valueTable) find(c cell) term.Term {
	found := t.terms[c]
	if found == nil && c.tag() == reference {
		t.heap.meter.Hold(valueEntryBytes + term.VarBytes)
		found = &term.Var{ID: int32(c.value()), Name: "_"}
		t.terms[c] = found
	}
	return found
}

func (t *valueTable) add(c cell, f *term.Fn) {
	t.heap.meter.Hold(valueEntryBytes)
	t.terms[c] = f
}
