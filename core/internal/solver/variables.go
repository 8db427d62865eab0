package solver

import (
	"math"
	"strconv"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A sortTable gives each variable its sort. It only grows. It holds no pointer
// to a variable, so one that no formula uses any more can be collected.
type sortTable struct {
	sorts   []Sort  // without repeats
	indexes []int32 // into sorts, by the variable's ID
}

const (
	varBytes = int(unsafe.Sizeof(term.Var{}))
	// recordBytes is what stays of a variable for the whole run, with the room that slices keep to grow.
	recordBytes = int(unsafe.Sizeof(int32(0))+unsafe.Sizeof(false)) * 5 / 4
)

func (t sortTable) sort(v *term.Var) Sort { return t.sorts[t.indexes[v.ID]] }

// Sort returns the sort of a variable that s made.
func (s *Solver) Sort(v *term.Var) Sort { return s.vars.sort(v) }

// Var returns a new variable.
func (s *Solver) Var(name string, sort Sort) *term.Var { return s.newVar(name, 0, sort) }

func (s *Solver) newVar(name string, subscript int32, sort Sort) *term.Var {
	id := len(s.vars.indexes)
	if id == math.MaxInt32 {
		budget.Stop(budget.Memory)
	}
	s.meter.Tick()
	s.meter.Hold(varBytes)
	s.meter.Pin(recordBytes)
	s.vars.indexes = append(s.vars.indexes, s.sortIndex(sort))
	s.embedded = append(s.embedded, false)
	return &term.Var{ID: int32(id), Copy: subscript, Name: name}
}

// sortIndex returns the index of the sort in the table, and adds the sort if it is new.
func (s *Solver) sortIndex(sort Sort) int32 {
	switch sort {
	case Term:
		return 0
	case Real:
		return 1
	}
	index, ok := s.finite[sort]
	if !ok {
		index = int32(len(s.vars.sorts))
		s.finite[sort] = index
		s.vars.sorts = append(s.vars.sorts, sort)
	}
	return index
}

// auxiliary returns a new variable that no source text names.
func (s *Solver) auxiliary(sort Sort) *term.Var {
	return s.Var("_"+strconv.Itoa(len(s.vars.indexes)), sort)
}

// freshCopy returns a new variable with the name, subscript and sort of v.
func (s *Solver) freshCopy(v *term.Var) *term.Var { return s.newVar(v.Name, v.Copy, s.Sort(v)) }
