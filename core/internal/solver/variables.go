package solver

import (
	"math"
	"strconv"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A sortTable gives each variable its sort. It only grows, and it does not point
// to the variables, so those that no formula has any more are garbage.
type sortTable struct {
	sorts  []Sort  // each once
	places []int32 // in sorts, by the variable's ID
}

const (
	varBytes = int(unsafe.Sizeof(term.Var{}))
	// recordBytes is what stays of a variable for the whole run, with the room that slices keep to grow.
	recordBytes = int(unsafe.Sizeof(int32(0))+unsafe.Sizeof(false)) * 5 / 4
)

func (t sortTable) sort(v *term.Var) Sort { return t.sorts[t.places[v.ID]] }

// Sort returns the sort of a variable that s made.
func (s *Solver) Sort(v *term.Var) Sort { return s.vars.sort(v) }

// Var returns a new variable.
func (s *Solver) Var(name string, sort Sort) *term.Var { return s.newVar(name, 0, sort) }

func (s *Solver) newVar(name string, subscript int32, sort Sort) *term.Var {
	id := len(s.vars.places)
	if id == math.MaxInt32 {
		budget.Stop(budget.Memory)
	}
	s.meter.Tick()
	s.meter.Hold(varBytes)
	s.meter.Pin(recordBytes)
	s.vars.places = append(s.vars.places, s.place(sort))
	s.held = append(s.held, false)
	return &term.Var{ID: int32(id), Copy: subscript, Name: name}
}

// place returns where the table has the sort, and adds it if it is new.
func (s *Solver) place(sort Sort) int32 {
	switch sort {
	case Term:
		return 0
	case Real:
		return 1
	}
	place, ok := s.finite[sort]
	if !ok {
		place = int32(len(s.vars.sorts))
		s.finite[sort] = place
		s.vars.sorts = append(s.vars.sorts, sort)
	}
	return place
}

// auxiliary returns a new variable that no source text names.
func (s *Solver) auxiliary(sort Sort) *term.Var {
	return s.Var("_"+strconv.Itoa(len(s.vars.places)), sort)
}

// twin returns a new variable that looks like v and has its sort.
func (s *Solver) twin(v *term.Var) *term.Var { return s.newVar(v.Name, v.Copy, s.Sort(v)) }
