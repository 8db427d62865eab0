package builtin

import (
	"math"

	"fixlab/core/internal/sld"
)

// permissionError raises permission_error(action, kind, culprit). It does not return.
func (e *Env) permissionError(action, kind string, culprit sld.Cell) {
	e.Raise(e.Compound("permission_error", e.Atom(action), e.Atom(kind), culprit))
}

// existenceError raises existence_error(kind, culprit). It does not return.
func (e *Env) existenceError(kind string, culprit sld.Cell) {
	e.Raise(e.Compound("existence_error", e.Atom(kind), culprit))
}

// representationError raises representation_error(what). It does not return.
func (e *Env) representationError(what string) {
	e.Raise(e.Compound("representation_error", e.Atom(what)))
}

// throwError throws an error whose context is unknown, as the library does. It does not return.
func (e *Env) throwError(formal sld.Cell) { e.Throw(e.Compound("error", formal, e.NewVar())) }

// mustBeBound raises an instantiation error if c is a variable.
func (e *Env) mustBeBound(c sld.Cell) {
	if c.Kind() == sld.Variable {
		e.InstantiationError()
	}
}

// mustBeAtom returns the text of an atom, or raises an error.
func (e *Env) mustBeAtom(c sld.Cell) string {
	e.mustBeBound(c)
	if c.Kind() != sld.Atom {
		e.TypeError("atom", c)
	}
	return e.Text(c)
}

// mustBeCallable raises an error unless c is an atom or a compound.
func (e *Env) mustBeCallable(c sld.Cell) {
	e.mustBeBound(c)
	if !c.IsCallable() {
		e.TypeError("callable", c)
	}
}

// mustBeCompound raises an error unless c is a compound.
func (e *Env) mustBeCompound(c sld.Cell) {
	e.mustBeBound(c)
	if c.Kind() != sld.Compound {
		e.TypeError("compound", c)
	}
}

// mustBeInteger raises an error unless c is an integer.
func (e *Env) mustBeInteger(c sld.Cell) {
	e.mustBeBound(c)
	if !isInteger(c) {
		e.TypeError("integer", c)
	}
}

// mustBeSize returns an integer that is not negative, or raises an error.
// A larger one than maxSize is returned as maxSize.
func (e *Env) mustBeSize(c sld.Cell) int {
	e.mustBeInteger(c)
	if e.Compare(c, sld.Small(0)) < 0 {
		e.DomainError("not_less_than_zero", c)
	}
	if c.Kind() == sld.BigInteger {
		return maxSize
	}
	return int(min(c.Int(), maxSize))
}

// maxSize is more items than any memory holds, yet few enough that their bytes can be counted in an int.
const maxSize = math.MaxInt >> 8

// mustBeList returns the items of a list, or raises an error.
func (e *Env) mustBeList(list sld.Cell) []sld.Cell {
	items, tail := e.Items(list)
	e.mustBeBound(tail)
	if tail != sld.Nil {
		e.TypeError("list", list)
	}
	return items
}
