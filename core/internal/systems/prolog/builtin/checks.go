package builtin

import (
	"slices"
	"unicode/utf8"

	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog/arith"
)

// checkPredicates test a term against a type that is itself a term, such as list(integer).
var checkPredicates = []entry{
	{"must_be", 2, mustBeOfType},
	{"is_of_type", 2, func(e *Env, args []sld.Cell) bool { return e.hasType(args[0], args[1]) }},
}

func mustBeOfType(e *Env, args []sld.Cell) bool {
	if !e.hasType(args[0], args[1]) {
		e.throwError(e.typeFault(args[0], args[1]))
	}
	return true
}

func (e *Env) hasType(kind, c sld.Cell) bool {
	e.mustBeCallable(kind)
	if element, isList := e.elementType(kind); isList {
		e.Meter().Enter()
		defer e.Meter().Leave()
		items, tail := e.Items(c)
		return tail == sld.Nil && !slices.ContainsFunc(items, func(item sld.Cell) bool { return !e.hasType(element, item) })
	}
	switch {
	case kind.Kind() == sld.Atom:
		return e.hasSimpleType(kind, c)
	case e.Is(kind, "between", 2):
		return e.isBetween(e.Arg(kind, 0), e.Arg(kind, 1), c)
	case e.Is(kind, "oneof", 1):
		return c.Kind() != sld.Variable && slices.ContainsFunc(e.mustBeList(e.Arg(kind, 0)), func(item sld.Cell) bool { return e.Unifiable(item, c) })
	}
	e.throwError(e.Compound("existence_error", e.Atom("type"), kind))
	return false
}

// elementType returns the type of the elements, if kind is that of a list which constrains them.
func (e *Env) elementType(kind sld.Cell) (element sld.Cell, isList bool) {
	switch e.indicatorOf(kind) {
	case Indicator{"list", 1}:
		return e.Arg(kind, 0), true
	case Indicator{"chars", 0}:
		return e.Atom("char"), true
	case Indicator{"codes", 0}:
		return e.Atom("code"), true
	}
	return kind, false
}

func (e *Env) hasSimpleType(kind, c sld.Cell) bool {
	switch name := e.Text(kind); name {
	case "any":
		return true
	case "var", "nonvar", "atom", "atomic", "number", "integer", "rational", "float", "string", "compound", "callable", "ground":
		return e.catalogue.funcs[Indicator{name, 1}](e, []sld.Cell{c})
	case "nonneg":
		return isInteger(c) && e.Compare(c, sld.Small(0)) >= 0
	case "positive_integer":
		return isInteger(c) && e.Compare(c, sld.Small(0)) > 0
	case "negative_integer":
		return isInteger(c) && e.Compare(c, sld.Small(0)) < 0
	case "boolean", "bool":
		return c == e.Atom("true") || c == e.Atom("false")
	case "char":
		return isAtom(c) && utf8.RuneCountInString(e.Text(c)) == 1
	case "code":
		return c.Kind() == sld.Integer && 0 <= c.Int() && c.Int() <= utf8.MaxRune
	case "text":
		return isAtom(c) || c.Kind() == sld.String || e.hasType(e.Atom("chars"), c) || e.hasType(e.Atom("codes"), c)
	case "pair":
		return e.Is(c, "-", 2)
	case "list", "proper_list":
		return e.isList(c)
	case "list_or_partial_list":
		_, tail := e.skipList(c)
		return tail == sld.Nil || tail.Kind() == sld.Variable
	}
	e.throwError(e.Compound("existence_error", e.Atom("type"), kind))
	return false
}

// isBetween asks for an integer if the bounds are integers, and for any number otherwise.
func (e *Env) isBetween(low, high, c sld.Cell) bool {
	endless := high == e.Atom("inf") || high == e.Atom("infinite")
	if !c.IsNumber() || (isInteger(low) && (endless || isInteger(high)) && !isInteger(c)) {
		return false
	}
	atMost := func(a, b sld.Cell) bool {
		order, ordered := arith.Compare(e.evaluator.Evaluate(a), e.evaluator.Evaluate(b))
		return ordered && order <= 0
	}
	return atMost(low, c) && (endless || atMost(c, high))
}

// outermostTypes are those for which SWI-Prolog reports a type error even if the term has variables inside it.
var outermostTypes = []string{"atom", "atomic", "callable", "compound", "float", "integer", "number", "pair"}

// typeFault returns the formal term of the error for a term that does not have the type.
func (e *Env) typeFault(kind, c sld.Cell) sld.Cell {
	element, isList := e.elementType(kind)
	items, tail := e.Items(c)
	if isList && tail == sld.Nil {
		wrong := slices.IndexFunc(items, func(item sld.Cell) bool { return !e.hasType(element, item) })
		// This recursion is no deeper than that of hasType.
		return e.typeFault(element, items[wrong])
	}
	isList = isList || kind == e.Atom("list") || kind == e.Atom("proper_list")
	switch {
	case kind == e.Atom("var"):
		return e.Compound("uninstantiation_error", c)
	case c.Kind() == sld.Variable, isList && tail.Kind() == sld.Variable:
		return e.Atom("instantiation_error")
	case kind == e.Atom("list_or_partial_list"):
		kind = e.Atom("list")
	case element != kind:
		kind = e.Compound("list", element)
	case !isList && !e.Ground(c) && !slices.Contains(outermostTypes, e.indicatorOf(kind).Name):
		return e.Atom("instantiation_error")
	}
	return e.Compound("type_error", kind, c)
}
