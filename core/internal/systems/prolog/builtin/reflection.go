package builtin

import (
	"slices"

	"fixlab/core/internal/sld"
)

// reflectionPredicates tell a program which predicates there are, and of what kind.
var reflectionPredicates = []entry{
	{"current_predicate", 1, currentIndicator},
	{"current_predicate", 2, currentHead},
	{"predicate_property", 2, predicateProperty},
}

// eachOwn ends a built-in that has a candidate for each predicate of the program.
func (e *Env) eachOwn(try func(args []sld.Cell, p *sld.Predicate) bool) bool {
	all := e.Predicates()
	return e.each(len(all), func(args []sld.Cell, i int) bool { return e.defines(all[i]) && try(args, all[i]) })
}

// generalHead returns the head of p with a new variable for each argument.
func (e *Env) generalHead(p *sld.Predicate) sld.Cell {
	items, _ := e.Items(e.freshList(p.Arity, sld.Nil))
	return e.goal(p.Name, items)
}

// isCurrent holds of the program's predicates, the built-ins, and those of a library that the run has used or imported.
func (e *Env) isCurrent(p *sld.Predicate) bool {
	return p.Defined || e.catalogue.classify(Indicator{p.Name, p.Arity}) != Unknown && e.isLoaded(p)
}

// currentIndicator looks only among the program's predicates if the name is a variable.
func currentIndicator(e *Env, args []sld.Cell) bool {
	indicator := e.unqualified(args[0])
	if indicator.Kind() != sld.Variable {
		if !e.Is(indicator, "/", 2) && !e.Is(indicator, "//", 2) {
			e.TypeError("predicate_indicator", indicator)
		}
		name, arity := e.unqualified(e.Arg(indicator, 0)), e.Arg(indicator, 1)
		if (name.Kind() != sld.Variable && name.Kind() != sld.Atom) || (arity.Kind() != sld.Variable && !isInteger(arity)) {
			e.TypeError("predicate_indicator", indicator)
		}
		if e.Ground(indicator) {
			id := e.mustBeIndicator(indicator)
			return e.isCurrent(e.Predicate(id.Name, id.Arity))
		}
		if name.Kind() == sld.Atom {
			return e.currentArity(e.Text(name), arity, e.Is(indicator, "//", 2))
		}
		e.ReplaceArguments(e.New(e.FunctorOf(indicator), name, arity))
	}
	return e.eachOwn(func(args []sld.Cell, p *sld.Predicate) bool {
		if e.Is(args[0], "//", 2) {
			return p.Arity >= 2 && e.Unify(args[0], e.Compound("//", e.Atom(p.Name), sld.Small(p.Arity-2)))
		}
		return e.Unify(e.unqualified(args[0]), e.Indicator(p.Name, p.Arity))
	})
}

// currentArity gives each arity that a name has, less the two arguments of a grammar rule if inGrammar.
func (e *Env) currentArity(name string, arity sld.Cell, inGrammar bool) bool {
	hidden := 0
	if inGrammar {
		hidden = 2
	}
	for n := range mostBuiltinArguments + 1 {
		if e.catalogue.classify(Indicator{name, n}) != Unknown {
			e.Predicate(name, n) // so that it is among the machine's predicates
		}
	}
	all := e.Predicates()
	e.ReplaceArguments(arity)
	return e.each(len(all), func(args []sld.Cell, i int) bool {
		p := all[i]
		return p.Name == name && p.Arity >= hidden && e.isCurrent(p) && e.Unify(args[0], sld.Small(p.Arity-hidden))
	})
}

// mostBuiltinArguments is the greatest arity in the catalogue.
const mostBuiltinArguments = 9

func currentHead(e *Env, args []sld.Cell) bool {
	if head := e.unqualified(args[1]); head.Kind() != sld.Variable {
		e.mustBeCallable(head)
		p := e.PredicateOf(e.FunctorOf(head))
		return e.isCurrent(p) && e.Unify(args[0], e.Atom(p.Name))
	}
	return e.eachOwn(func(args []sld.Cell, p *sld.Predicate) bool {
		return e.Unify(args[0], e.Atom(p.Name)) && e.Unify(e.unqualified(args[1]), e.generalHead(p))
	})
}

// A property is one that predicate_property/2 knows. Its value is that of its argument, if it has one.
type property struct {
	Indicator
	value func(e *Env, p *sld.Predicate) (value sld.Cell, holds bool)
}

var properties = []property{
	flagProperty("interpreted", func(e *Env, p *sld.Predicate) bool { return e.hasClauses(p) }),
	flagProperty("visible", func(*Env, *sld.Predicate) bool { return true }),
	flagProperty("built_in", func(e *Env, p *sld.Predicate) bool { return e.origin(p) == "system" }),
	flagProperty("foreign", func(e *Env, p *sld.Predicate) bool { return !e.hasClauses(p) }),
	flagProperty("static", func(_ *Env, p *sld.Predicate) bool { return !p.Dynamic }),
	flagProperty("dynamic", func(_ *Env, p *sld.Predicate) bool { return p.Dynamic }),
	{Indicator{"imported_from", 1}, func(e *Env, p *sld.Predicate) (sld.Cell, bool) { return e.Atom(e.origin(p)), !e.defines(p) }},
	{Indicator{"number_of_clauses", 1}, func(e *Env, p *sld.Predicate) (sld.Cell, bool) { return sld.Small(p.Len()), e.hasClauses(p) }},
	flagProperty("iso", func(e *Env, p *sld.Predicate) bool { return e.catalogue.protected(Indicator{p.Name, p.Arity}) }),
	flagProperty("defined", func(*Env, *sld.Predicate) bool { return true }),
}

// untoldProperties are those of SWI-Prolog that a run keeps no record of. To ask for one is refused.
var untoldProperties = []string{
	"autoload", "discontiguous", "exported", "file", "implementation_module", "indexed", "line_count",
	"meta_predicate", "multifile", "number_of_rules", "size", "tabled", "transparent", "undefined",
}

func flagProperty(name string, holds func(*Env, *sld.Predicate) bool) property {
	return property{Indicator{name, 0}, func(e *Env, p *sld.Predicate) (sld.Cell, bool) { return sld.Nil, holds(e, p) }}
}

func (e *Env) hasClauses(p *sld.Predicate) bool { return e.defines(p) || p.Defined && p.Builtin == nil }

// origin returns the module of a predicate's definition.
func (e *Env) origin(p *sld.Predicate) string {
	if e.defines(p) {
		return "user"
	}
	return e.catalogue.module(Indicator{p.Name, p.Arity})
}

func (e *Env) hasProperty(p *sld.Predicate, candidate property, asked sld.Cell) bool {
	value, holds := candidate.value(e, p)
	if candidate.Arity == 0 {
		return holds && e.Unify(asked, e.Atom(candidate.Name))
	}
	return holds && e.Unify(asked, e.Compound(candidate.Name, value))
}

// predicateProperty looks only among the program's predicates if the head is a variable.
func predicateProperty(e *Env, args []sld.Cell) bool {
	if args[1].IsCallable() && slices.Contains(untoldProperties, e.indicatorOf(args[1]).Name) {
		e.refuseCall()
	}
	head := e.unqualified(args[0])
	if head.Kind() == sld.Variable {
		all := e.Predicates()
		return e.each(len(all)*len(properties), func(args []sld.Cell, i int) bool {
			p := all[i/len(properties)]
			return e.defines(p) && e.hasProperty(p, properties[i%len(properties)], args[1]) &&
				e.Unify(e.unqualified(args[0]), e.generalHead(p))
		})
	}
	if !head.IsCallable() {
		return false
	}
	p := e.PredicateOf(e.FunctorOf(head))
	if !p.Defined {
		switch e.catalogue.classify(Indicator{p.Name, p.Arity}) {
		case Unknown:
			return false
		case System, Library:
			if args[1] != e.Atom("built_in") { // any other question loads it
				e.define(p)
			}
		}
	}
	if args[1].IsCallable() {
		at := slices.IndexFunc(properties, func(c property) bool { return c.Indicator == e.indicatorOf(args[1]) })
		return at >= 0 && e.hasProperty(p, properties[at], args[1])
	}
	return e.each(len(properties), func(args []sld.Cell, i int) bool { return e.hasProperty(p, properties[i], args[1]) })
}
