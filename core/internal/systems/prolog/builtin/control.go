package builtin

import (
	"slices"

	"fixlab/core/internal/sld"
)

// controlPredicates call goals. The control constructs themselves belong to the machine.
var controlPredicates = []entry{
	{"repeat", 0, func(e *Env, _ []sld.Cell) bool {
		return e.Alternatives(func([]sld.Cell) (ok, more bool) { return true, true })
	}},
	{"forall", 2, forAll},
	{"apply", 2, func(e *Env, args []sld.Cell) bool { return e.Call(e.extend(args[0], e.mustBeList(args[1]))) }},
	{"time", 1, func(e *Env, args []sld.Cell) bool { return e.Call(args[0]) }},
	// As a directive it waits for the end of the text. That is up to whoever loads the program.
	{"initialization", 1, func(e *Env, args []sld.Cell) bool { return e.Call(e.Compound("ignore", args[0])) }},
	{"halt", 0, halt},
	{"halt", 1, halt},
	{":", 2, callInModule},
}

func succeed(*Env, []sld.Cell) bool { return true }

func forAll(e *Env, args []sld.Cell) bool {
	counterexample := e.Compound(",", args[0], e.Compound(`\+`, args[1]))
	return e.Call(e.Compound(`\+`, counterexample))
}

func halt(e *Env, args []sld.Cell) bool {
	for _, status := range args {
		e.mustBeInteger(status)
	}
	e.Abort(Halt{})
	return false
}

// extend returns a closure with further arguments, as call/N does.
func (e *Env) extend(closure sld.Cell, extra []sld.Cell) sld.Cell {
	closure = e.unqualified(closure)
	e.mustBeCallable(closure)
	if len(extra) == 0 {
		return closure
	}
	if closure.Kind() == sld.Compound {
		extra = slices.Concat(e.Args(closure), extra)
	}
	return e.Compound(e.indicatorOf(closure).Name, extra...)
}

// callInModule calls Module:Goal. A program is one module, whatever it is called.
// So the name only matters if it is that of the library which defines the goal.
func callInModule(e *Env, args []sld.Cell) bool {
	module := e.mustBeAtom(args[0])
	goal := args[1]
	e.mustBeCallable(goal)
	id := e.indicatorOf(goal)
	if e.catalogue.classify(id) != Library || e.catalogue.module(id) != module || id.Arity == 0 || sld.IsControl(id.Name, id.Arity) {
		return e.Call(goal)
	}
	return e.Call(e.libraryGoal(id.Name, e.Args(goal)...))
}

// unqualified returns a term without the Module: before it.
func (e *Env) unqualified(c sld.Cell) sld.Cell {
	for e.Is(c, ":", 2) && e.Arg(c, 0).Kind() == sld.Atom {
		e.Meter().Tick()
		c = e.Arg(c, 1)
	}
	return c
}
