package builtin

import (
	"math/big"
	"unsafe"

	"fixlab/core/internal/sld"
)

// termPredicates take terms apart, build them and copy them.
var termPredicates = []entry{
	{"functor", 3, functor},
	{"arg", 3, argument},
	{"=..", 2, univ},
	{"compound_name_arity", 3, compoundNameArity},
	{"compound_name_arguments", 3, compoundNameArguments},
	{"copy_term", 2, copyTerm},
	{"duplicate_term", 2, copyTerm},
	{"copy_term_nat", 2, copyUnconstrained},
	{"term_variables", 2, func(e *Env, args []sld.Cell) bool { return e.Unify(args[1], e.List(e.Variables(args[0]), sld.Nil)) }},
	{"term_variables", 3, func(e *Env, args []sld.Cell) bool { return e.Unify(args[1], e.List(e.Variables(args[0]), args[2])) }},
	{"numbervars", 1, func(e *Env, args []sld.Cell) bool {
		return numberVariables(e, []sld.Cell{args[0], sld.Small(0), e.NewVar()})
	}},
	{"numbervars", 3, numberVariables},
}

const cellBytes = int(unsafe.Sizeof(sld.Cell(0)))

// freshItemBytes is what a new variable costs as an item of a list or an argument: three cells besides its own.
const freshItemBytes = 4 * cellBytes

func functor(e *Env, args []sld.Cell) bool {
	switch args[0].Kind() {
	case sld.Compound:
		return compoundNameArity(e, args)
	case sld.Variable:
		e.mustBeBound(args[1])
		if !args[1].IsAtomic() {
			e.TypeError("atomic", args[1])
		}
		if e.mustBeSize(args[2]) == 0 {
			return e.Unify(args[0], args[1])
		}
		return compoundNameArity(e, args)
	}
	return e.Unify(args[1], args[0]) && e.Unify(args[2], sld.Small(0))
}

func compoundNameArity(e *Env, args []sld.Cell) bool {
	if args[0].Kind() != sld.Variable {
		e.mustBeCompound(args[0])
		id := e.indicatorOf(args[0])
		return e.Unify(args[1], e.Atom(id.Name)) && e.Unify(args[2], sld.Small(id.Arity))
	}
	name, arity := e.mustBeAtom(args[1]), e.mustBeSize(args[2])
	e.Meter().Fit(arity * freshItemBytes)
	fresh := make([]sld.Cell, arity)
	for i := range fresh {
		e.Meter().Tick()
		fresh[i] = e.NewVar()
	}
	return e.Unify(args[0], e.newCompound(name, fresh))
}

func compoundNameArguments(e *Env, args []sld.Cell) bool {
	if args[0].Kind() != sld.Variable {
		e.mustBeCompound(args[0])
		name := e.Atom(e.indicatorOf(args[0]).Name)
		return e.Unify(args[1], name) && e.Unify(args[2], e.List(e.Args(args[0]), sld.Nil))
	}
	items := e.mustBeList(args[2])
	return e.Unify(args[0], e.newCompound(e.mustBeAtom(args[1]), items))
}

// newCompound refuses a compound with no arguments, such as f(), since the machine would take it for the atom.
func (e *Env) newCompound(name string, args []sld.Cell) sld.Cell {
	if len(args) == 0 {
		e.refuseCall()
	}
	return e.Compound(name, args...)
}

// refuseCall ends the run in a built-in that cannot do as SWI-Prolog does with these arguments. It does not return.
func (e *Env) refuseCall() {
	id := e.indicatorOf(e.Current())
	e.Abort(Refusal{Name: id.Name, Arity: id.Arity, Why: Unsupported})
}

func argument(e *Env, args []sld.Cell) bool {
	e.mustBeCompound(args[1])
	arity := e.Arity(e.FunctorOf(args[1]))
	if args[0].Kind() != sld.Variable {
		n := e.mustBeSize(args[0])
		return 1 <= n && n <= arity && e.Unify(args[2], e.Arg(args[1], n-1))
	}
	return e.each(arity, func(args []sld.Cell, i int) bool {
		return e.Unify(args[2], e.Arg(args[1], i)) && e.Unify(args[0], sld.Small(i+1))
	})
}

// each ends a built-in that has count candidates for a solution: try is called for each in turn.
func (e *Env) each(count int, try func(args []sld.Cell, i int) bool) bool {
	if count == 0 {
		return false
	}
	next := 0
	return e.Alternatives(func(args []sld.Cell) (ok, more bool) {
		next++
		return try(args, next-1), next < count
	})
}

func univ(e *Env, args []sld.Cell) bool {
	switch args[0].Kind() {
	case sld.Variable:
		return e.Unify(args[0], e.fromList(args[1]))
	case sld.Compound:
		name := e.Atom(e.indicatorOf(args[0]).Name)
		return e.unifyItems(args[1], append([]sld.Cell{name}, e.Args(args[0])...))
	}
	return e.unifyItems(args[1], args[:1])
}

// fromList returns the term of [Name|Arguments].
func (e *Env) fromList(list sld.Cell) sld.Cell {
	items := e.mustBeList(list)
	if len(items) == 0 {
		e.DomainError("non_empty_list", list)
	}
	if len(items) > 1 {
		return e.Compound(e.mustBeAtom(items[0]), items[1:]...)
	}
	e.mustBeBound(items[0])
	if !items[0].IsAtomic() {
		e.TypeError("atomic", items[0])
	}
	return items[0]
}

// unifyItems unifies list with the list of items. It is an error if it comes upon a tail that is no list.
func (e *Env) unifyItems(list sld.Cell, items []sld.Cell) bool {
	for len(items) > 0 && e.isCons(list) {
		if !e.Unify(e.Arg(list, 0), items[0]) {
			return false
		}
		list, items = e.Arg(list, 1), items[1:]
	}
	e.mustBeginAsList(list)
	return e.Unify(list, e.List(items, sld.Nil))
}

// mustBeginAsList raises an error unless c is a variable, [] or a list cell.
func (e *Env) mustBeginAsList(c sld.Cell) {
	if c.Kind() != sld.Variable && c != sld.Nil && !e.isCons(c) {
		e.TypeError("list", c)
	}
}

func copyTerm(e *Env, args []sld.Cell) bool { return e.Unify(args[1], e.Copy(args[0])) }

// copyUnconstrained copies a term without the dif/2 goals that wait on its variables.
func copyUnconstrained(e *Env, args []sld.Cell) bool {
	if len(e.Residue(args[0])) == 0 {
		return copyTerm(e, args)
	}
	pattern, _ := e.Pattern(args[0])
	return e.Unify(args[1], e.Import(pattern))
}

func numberVariables(e *Env, args []sld.Cell) bool {
	e.mustBeInteger(args[1])
	if len(e.Residue(args[0])) > 0 {
		e.TypeError("free_of_attvar", args[0])
	}
	next := args[1]
	for _, v := range e.Variables(args[0]) {
		if !e.Unify(v, e.Compound("$VAR", next)) {
			return false
		}
		next = e.NewBig(new(big.Int).Add(e.Big(next), big.NewInt(1)))
	}
	return e.Unify(args[2], next)
}
