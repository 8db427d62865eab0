package builtin

import (
	"fixlab/core/internal/sld"
	"fixlab/core/internal/term"
)

// databasePredicates add, erase and read clauses. The machine keeps to the logical update view.
var databasePredicates = []entry{
	{"assert", 1, assertLast},
	{"assertz", 1, assertLast},
	{"asserta", 1, assertFirst},
	{"retract", 1, retract},
	{"retractall", 1, retractAll},
	{"abolish", 1, func(e *Env, args []sld.Cell) bool { return e.abolish(e.mustBeIndicator(args[0])) }},
	{"abolish", 2, func(e *Env, args []sld.Cell) bool { return e.abolish(e.mustBeIndicator(e.Compound("/", args...))) }},
	{"clause", 2, readClause},
}

func assertLast(e *Env, args []sld.Cell) bool {
	e.Add(e.newClause(args[0]))
	return true
}

func assertFirst(e *Env, args []sld.Cell) bool {
	e.AddFirst(e.newClause(args[0]))
	return true
}

// splitClause returns the head of a clause, which must be callable, and its body. That of a fact is true.
func (e *Env) splitClause(clause sld.Cell) (head, body sld.Cell) {
	head, body = e.unqualified(clause), e.Atom("true")
	if e.Is(head, ":-", 2) {
		head, body = e.unqualified(e.Arg(head, 0)), e.Arg(head, 1)
	}
	e.mustBeCallable(head)
	return head, body
}

// newClause returns the clause for a term, and makes its predicate dynamic.
func (e *Env) newClause(clause sld.Cell) *sld.Clause {
	head, body := e.splitClause(clause)
	e.mustBeBound(body)
	c := &sld.Clause{}
	var pattern term.Term
	if body == e.Atom("true") {
		pattern, c.Vars = e.Pattern(head)
	} else {
		pattern, c.Vars = e.Pattern(e.Compound(":-", head, body))
		parts := pattern.(*term.Fn).Args
		calls, callable := e.Calls(parts[1], nil)
		if !callable {
			e.TypeError("callable", body)
		}
		pattern, c.Body = parts[0], calls
	}
	c.Head = sld.Call{Predicate: e.dynamicPredicate(head), Args: pattern.(*term.Fn).Args}
	return c
}

// dynamicPredicate returns the predicate of a head. It is made dynamic if it is new, and must be so otherwise.
func (e *Env) dynamicPredicate(head sld.Cell) *sld.Predicate {
	p := e.PredicateOf(e.FunctorOf(head))
	if p.Dynamic {
		return p
	}
	e.mustBeChangeable(p)
	p = e.Own(p.Name, p.Arity)
	p.Defined, p.Dynamic = true, true
	return p
}

// mustBeChangeable raises an error if a predicate that is not dynamic has a definition that the program must keep:
// its own, a protected one, or one from a library that it has already used.
func (e *Env) mustBeChangeable(p *sld.Predicate) {
	id := Indicator{p.Name, p.Arity}
	if e.defines(p) || e.catalogue.protected(id) {
		e.permissionError("modify", "static_procedure", e.Indicator(id.Name, id.Arity))
	}
	if !e.Borrowed(p) {
		return
	}
	if module := e.catalogue.module(id); module != "system" {
		e.permissionError("modify", "static_procedure", e.Compound(":", e.Atom(module), e.Indicator(id.Name, id.Arity)))
	}
}

func retract(e *Env, args []sld.Cell) bool {
	head, body := e.splitClause(args[0])
	p := e.PredicateOf(e.FunctorOf(head))
	if !p.Dynamic {
		e.mustBeChangeable(p)
		if e.catalogue.classify(Indicator{p.Name, p.Arity}) == Unknown {
			e.dynamicPredicate(head) // from now on a call of it fails, and is no error
		}
		return false
	}
	return e.MatchClauses(p, head, body, true)
}

func retractAll(e *Env, args []sld.Cell) bool {
	head := e.unqualified(args[0])
	e.mustBeCallable(head)
	e.EraseMatching(e.dynamicPredicate(head), head)
	return true
}

// abolish takes away a predicate of the program, be it dynamic or static, so that it is unknown again.
func (e *Env) abolish(id Indicator) bool {
	e.mustNotBeProtected(id)
	if p := e.Predicate(id.Name, id.Arity); e.defines(p) {
		for c := range p.Clauses() {
			e.Meter().Tick()
			e.Erase(c)
		}
		p.Builtin, p.Defined, p.Dynamic = nil, false, false
	}
	return true
}

func (e *Env) mustNotBeProtected(id Indicator) {
	if e.catalogue.protected(id) {
		e.permissionError("modify", "static_procedure", e.Indicator(id.Name, id.Arity))
	}
}

// readClause is clause/2. As in SWI-Prolog, a library's clauses are there once the run has used or imported it.
func readClause(e *Env, args []sld.Cell) bool {
	head := e.unqualified(args[0])
	e.mustBeCallable(head)
	p := e.PredicateOf(e.FunctorOf(head))
	if e.defines(p) {
		return e.MatchClauses(p, head, args[1], false)
	}
	id := Indicator{p.Name, p.Arity}
	if e.inLibrary(id) && e.catalogue.helpers[id] == nil {
		if exported(id) != nil && !e.isLoaded(p) {
			return false
		}
		e.opened = true
		return e.MatchClauses(e.fromLibrary(id), head, args[1], false)
	}
	if e.catalogue.classify(id) != Unknown && e.isLoaded(p) {
		e.permissionError("access", "private_procedure", e.Indicator(id.Name, id.Arity))
	}
	return false
}

// isLoaded reports whether SWI-Prolog would by now have the definition of a built-in or library predicate.
func (e *Env) isLoaded(p *sld.Predicate) bool {
	module := e.catalogue.module(Indicator{p.Name, p.Arity})
	return module == "system" || e.Borrowed(p) || e.hasImported(module)
}
