package builtin

import (
	"iter"

	"fixlab/core/internal/sld"
)

// declarationPredicates say what kind of predicates some names are. A declared predicate with no clauses fails.
var declarationPredicates = []entry{
	{"dynamic", 1, declareDynamic},
	{"discontiguous", 1, declareDefined},
	{"multifile", 1, declareDefined},
}

// mostArguments is the greatest arity of a predicate in SWI-Prolog.
const mostArguments = 1024

func declareDynamic(e *Env, args []sld.Cell) bool {
	for p := range e.declared(args[0]) {
		p.Defined, p.Dynamic = true, true
	}
	return true
}

func declareDefined(e *Env, args []sld.Cell) bool {
	for p := range e.declared(args[0]) {
		p.Defined = true
	}
	return true
}

// declared yields the program's predicates for the indicators in a list or between commas.
func (e *Env) declared(indicators sld.Cell) iter.Seq[*sld.Predicate] {
	return func(yield func(*sld.Predicate) bool) {
		for todo := []sld.Cell{indicators}; len(todo) > 0; {
			e.Meter().Tick()
			c := e.unqualified(todo[len(todo)-1])
			todo = todo[:len(todo)-1]
			switch {
			case c == sld.Nil:
			case e.Is(c, ",", 2) || e.isCons(c):
				todo = append(todo, e.Arg(c, 1), e.Arg(c, 0))
			default:
				id := e.mustBeIndicator(c)
				e.mustNotBeProtected(id)
				if !yield(e.Own(id.Name, id.Arity)) {
					return
				}
			}
		}
	}
}

// mustBeIndicator reads Name/Arity, or Name//Arity for a grammar rule, or raises an error.
func (e *Env) mustBeIndicator(c sld.Cell) Indicator {
	c = e.unqualified(c)
	e.mustBeBound(c)
	if !e.Is(c, "/", 2) && !e.Is(c, "//", 2) {
		e.TypeError("predicate_indicator", c)
	}
	id := Indicator{e.mustBeAtom(e.unqualified(e.Arg(c, 0))), e.mustBeSize(e.Arg(c, 1))}
	if e.Is(c, "//", 2) {
		id.Arity += 2
	}
	if id.Arity > mostArguments {
		e.representationError("max_procedure_arity")
	}
	return id
}
