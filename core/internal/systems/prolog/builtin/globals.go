package builtin

import (
	"strconv"
	"unsafe"

	"fixlab/core/internal/sld"
)

// globalPredicates keep values that backtracking does not undo.
var globalPredicates = []entry{
	{"nb_setval", 2, setGlobal},
	{"nb_getval", 2, getGlobal},
	{"flag", 3, swapFlag},
	{"gensym", 2, generateSymbol},
	{"reset_gensym", 0, resetSymbols},
	{"reset_gensym", 1, resetSymbols},
}

// tallyHelpers count solutions for limit/2, distinct/2 and their like.
var tallyHelpers = []entry{
	{"new_tally", 1, newTally},
	{"tally", 3, addToTally},
}

type globals struct {
	variables map[string]*sld.Stored
	flags     map[string]*sld.Stored // by the key of an atom or an integer
	symbols   map[string]int         // the last number that gensym/2 gave each base
	tallies   map[string]int         // by the key of Tally-Term
	lastTally int
}

// globalBytes is counted for an entry of one of the maps, beside its key's text and its term. A map may be half empty.
const globalBytes = 2 * int(unsafe.Sizeof("")+unsafe.Sizeof(0))

func newGlobals() globals {
	return globals{variables: map[string]*sld.Stored{}, flags: map[string]*sld.Stored{}, symbols: map[string]int{}, tallies: map[string]int{}}
}

// assign keeps a copy of value under key, in place of the one before.
func (e *Env) assign(table map[string]*sld.Stored, key string, value sld.Cell) {
	if old, found := table[key]; found {
		e.Meter().Release(old.Bytes())
	} else {
		e.Meter().Hold(globalBytes + len(key))
	}
	s := e.Store(value)
	e.Meter().Hold(s.Bytes())
	table[key] = s
}

// increment adds one to a counter, and returns its new value.
func (e *Env) increment(counters map[string]int, key string) int {
	if _, found := counters[key]; !found {
		e.Meter().Hold(globalBytes + len(key))
	}
	counters[key]++
	return counters[key]
}

func setGlobal(e *Env, args []sld.Cell) bool {
	e.assign(e.globals.variables, e.mustBeAtom(args[0]), args[1])
	return true
}

func getGlobal(e *Env, args []sld.Cell) bool {
	value, found := e.globals.variables[e.mustBeAtom(args[0])]
	if !found {
		e.existenceError("variable", args[0])
	}
	return e.Unify(args[1], e.Fetch(value))
}

// swapFlag is flag(+Key, -Old, +New). Only the name and arity of a compound key count.
func swapFlag(e *Env, args []sld.Cell) bool {
	name := args[0]
	e.mustBeBound(name)
	if name.Kind() == sld.Compound {
		id := e.indicatorOf(name)
		name = e.Indicator(id.Name, id.Arity)
	} else if name.Kind() != sld.Atom && name.Kind() != sld.Integer {
		e.TypeError("key", name)
	}
	key := e.variantKey(name)
	old := sld.Small(0)
	if s, found := e.globals.flags[key]; found {
		old = e.Fetch(s)
	}
	if !e.Unify(args[1], old) {
		return false
	}
	value := e.Deref(args[2])
	if !isAtom(value) {
		value = e.evaluator.Evaluate(value).Cell(e.Machine)
	}
	e.assign(e.globals.flags, key, value)
	return true
}

func generateSymbol(e *Env, args []sld.Cell) bool {
	base := e.mustBeAtom(args[0])
	return e.Unify(args[1], e.Atom(base+strconv.Itoa(e.increment(e.globals.symbols, base))))
}

func resetSymbols(e *Env, args []sld.Cell) bool {
	symbols := e.globals.symbols
	if len(args) == 0 {
		e.Meter().Work(len(symbols))
		for base := range symbols {
			symbols[base] = 0
		}
	} else if base := e.mustBeAtom(args[0]); symbols[base] > 0 {
		symbols[base] = 0
	}
	return true
}

func newTally(e *Env, args []sld.Cell) bool {
	e.globals.lastTally++
	return e.Unify(args[0], sld.Small(e.globals.lastTally))
}

// addToTally is tally(+Tally, +Term, ?N): Term, or a variant of it, is now seen for the Nth time.
func addToTally(e *Env, args []sld.Cell) bool {
	key := e.variantKey(e.Compound("-", args[0], args[1]))
	return e.Unify(args[2], sld.Small(e.increment(e.globals.tallies, key)))
}
