package builtin

import "fixlab/core/internal/sld"

// typePredicates test what a term is.
var typePredicates = []entry{
	{"var", 1, func(_ *Env, args []sld.Cell) bool { return args[0].Kind() == sld.Variable }},
	{"nonvar", 1, func(_ *Env, args []sld.Cell) bool { return args[0].Kind() != sld.Variable }},
	{"atom", 1, func(_ *Env, args []sld.Cell) bool { return isAtom(args[0]) }},
	{"number", 1, func(_ *Env, args []sld.Cell) bool { return args[0].IsNumber() }},
	{"integer", 1, func(_ *Env, args []sld.Cell) bool { return isInteger(args[0]) }},
	{"rational", 1, func(_ *Env, args []sld.Cell) bool { return isInteger(args[0]) }},
	{"float", 1, func(_ *Env, args []sld.Cell) bool { return args[0].Kind() == sld.Float }},
	{"string", 1, func(_ *Env, args []sld.Cell) bool { return args[0].Kind() == sld.String }},
	{"atomic", 1, func(_ *Env, args []sld.Cell) bool { return args[0].IsAtomic() }},
	{"compound", 1, func(_ *Env, args []sld.Cell) bool { return args[0].Kind() == sld.Compound }},
	{"callable", 1, func(_ *Env, args []sld.Cell) bool { return args[0].IsCallable() && args[0] != sld.Nil }},
	{"is_list", 1, func(e *Env, args []sld.Cell) bool { return e.isList(args[0]) }},
	{"ground", 1, func(e *Env, args []sld.Cell) bool { return e.Ground(args[0]) }},
	// With the occurs check on, no term is cyclic.
	{"acyclic_term", 1, succeed},
	{"cyclic_term", 1, func(*Env, []sld.Cell) bool { return false }},
}

// isAtom is atom/1. In SWI-Prolog, [] is a constant of its own kind.
func isAtom(c sld.Cell) bool { return c.Kind() == sld.Atom && c != sld.Nil }

func isInteger(c sld.Cell) bool { return c.Kind() == sld.Integer || c.Kind() == sld.BigInteger }

func (e *Env) isCons(c sld.Cell) bool { return c.Kind() == sld.Compound && e.FunctorOf(c) == sld.Cons }

func (e *Env) isList(c sld.Cell) bool {
	_, tail := e.skipList(c)
	return tail == sld.Nil
}

// skipList returns how many items a list has before its tail, which is not a list cell.
func (e *Env) skipList(list sld.Cell) (length int, tail sld.Cell) {
	meter := e.Meter()
	for ; e.isCons(list); list = e.Arg(list, 1) {
		meter.Tick()
		length++
	}
	return length, list
}
