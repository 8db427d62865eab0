package sld

import "fixlab/core/internal/term"

// Import puts a term on the heap, with a new variable for each of its own.
func (h *heap) Import(t term.Term) Cell { return h.ImportWith(t, map[int32]Cell{}) }

// ImportWith is Import with some variables given, by their IDs. It adds those that it makes. vars may be nil for a ground term.
func (h *heap) ImportWith(root term.Term, vars map[int32]Cell) Cell {
	type unfilled struct {
		args []term.Term
		at   int
	}
	var todo []unfilled
	place := func(t term.Term) Cell {
		h.meter.Tick()
		if v, isVariable := t.(*term.Var); isVariable {
			if _, made := vars[v.ID]; !made {
				vars[v.ID] = h.NewVar()
			}
			return vars[v.ID]
		}
		f, ok := t.(*term.Fn)
		if !ok || len(f.Args) == 0 {
			return h.importAtomic(t)
		}
		head := headerOf(h.Functor(f.Name, len(f.Args)), len(f.Args))
		if term.Ground(f) {
			head |= groundBit
		}
		at := h.alloc(1 + len(f.Args))
		h.cells[at] = head
		todo = append(todo, unfilled{f.Args, at + 1})
		return tagged(Compound, at)
	}
	result := place(root)
	for len(todo) > 0 { // depth first, so that the variables are made from left to right
		next := &todo[len(todo)-1]
		arg, at := next.args[0], next.at
		*next = unfilled{next.args[1:], at + 1}
		if len(next.args) == 0 {
			todo = todo[:len(todo)-1]
		}
		c := place(arg) // may move the heap
		h.cells[at] = c
	}
	return h.Deref(result)
}

func (h *heap) importAtomic(t term.Term) Cell {
	switch t := t.(type) {
	case *term.Float:
		return h.NewFloat(t.Value())
	case *term.String:
		return h.NewString(t.Value())
	case *term.Num:
		if t.Rat().IsInt() {
			return h.NewBig(t.Rat().Num())
		}
		return h.fraction(t)
	}
	return h.Atom(t.(*term.Fn).Name)
}
