package builtin

import "fixlab/core/internal/sld"

// comparisonPredicates unify and compare terms.
var comparisonPredicates = []entry{
	{"=", 2, func(e *Env, args []sld.Cell) bool { return e.Unify(args[0], args[1]) }},
	{`\=`, 2, func(e *Env, args []sld.Cell) bool { return !e.Unifiable(args[0], args[1]) }},
	{"==", 2, func(e *Env, args []sld.Cell) bool { return e.Compare(args[0], args[1]) == 0 }},
	{`\==`, 2, func(e *Env, args []sld.Cell) bool { return e.Compare(args[0], args[1]) != 0 }},
	{"@<", 2, func(e *Env, args []sld.Cell) bool { return e.Compare(args[0], args[1]) < 0 }},
	{"@=<", 2, func(e *Env, args []sld.Cell) bool { return e.Compare(args[0], args[1]) <= 0 }},
	{"@>", 2, func(e *Env, args []sld.Cell) bool { return e.Compare(args[0], args[1]) > 0 }},
	{"@>=", 2, func(e *Env, args []sld.Cell) bool { return e.Compare(args[0], args[1]) >= 0 }},
	{"=@=", 2, areVariants},
	{`\=@=`, 2, func(e *Env, args []sld.Cell) bool { return !areVariants(e, args) }},
	{"?=", 2, areDecided},
	{"dif", 2, func(e *Env, args []sld.Cell) bool { return e.Dif(args[0], args[1]) }},
	{"compare", 3, compareTerms},
	{"unify_with_occurs_check", 2, func(e *Env, args []sld.Cell) bool { return e.unifyQuietly(args[0], args[1]) }},
	{"subsumes_term", 2, subsumesTerm},
}

func areVariants(e *Env, args []sld.Cell) bool {
	return e.variantKey(args[0]) == e.variantKey(args[1])
}

// variantKey returns a text that two terms share exactly if they are variants.
func (e *Env) variantKey(c sld.Cell) string { return string(e.AppendKey(nil, c)) }

// areDecided holds if no further binding can change whether the terms are identical.
func areDecided(e *Env, args []sld.Cell) bool {
	return e.Compare(args[0], args[1]) == 0 || !e.Unifiable(args[0], args[1])
}

func compareTerms(e *Env, args []sld.Cell) bool {
	if args[0].Kind() != sld.Variable {
		if name := e.mustBeAtom(args[0]); name != "<" && name != "=" && name != ">" {
			e.DomainError("order", args[0])
		}
	}
	switch order := e.Compare(args[1], args[2]); {
	case order < 0:
		return e.Unify(args[0], e.Atom("<"))
	case order > 0:
		return e.Unify(args[0], e.Atom(">"))
	}
	return e.Unify(args[0], e.Atom("="))
}

// unifyQuietly unifies where SWI-Prolog, too, makes the occurs check, so that there is nothing to warn of.
func (e *Env) unifyQuietly(a, b sld.Cell) bool {
	warn := e.OnOccurs
	e.OnOccurs = nil
	unified := e.Unify(a, b)
	e.OnOccurs = warn
	return unified
}

// subsumesTerm holds if the terms unify and that leaves the variables of the second free and distinct.
// It unifies a copy, so nothing has to be undone.
func subsumesTerm(e *Env, args []sld.Cell) bool {
	pair := e.Copy(e.Compound("-", args[0], args[1]))
	before := e.List(e.Variables(e.Arg(pair, 1)), sld.Nil)
	if !e.unifyQuietly(e.Arg(pair, 0), e.Arg(pair, 1)) {
		return false
	}
	return e.Compare(before, e.List(e.Variables(before), sld.Nil)) == 0
}
