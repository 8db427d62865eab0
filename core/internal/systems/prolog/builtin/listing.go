package builtin

import (
	"cmp"
	"slices"

	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog/library"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

var listingPredicates = []entry{
	{"portray_clause", 1, toCurrent(portrayClause)},
	{"portray_clause", 2, toStream(portrayClause)},
	{"listing", 0, toCurrent(listAll)},
	{"listing", 1, toCurrent(listSome)},
}

func portrayClause(e *Env, out *stream, args []sld.Cell) {
	defer e.Meter().ReleaseTo(e.Meter().Held())
	e.portray(out, e.Export(args[0]), nil)
}

// portray lays out a clause. If its variables come from a text, they keep their names.
func (e *Env) portray(out *stream, clause term.Term, variables []*term.Var) {
	style := edinburgh.Options{Syntax: e.Syntax, Meter: e.Meter()}
	if slices.ContainsFunc(variables, func(v *term.Var) bool { return v.Name != "_" }) {
		style.Var = func(v *term.Var) trace.Text { return trace.Of(trace.Variable, v.Name) }
	}
	out.spell(edinburgh.Portray(clause, style))
}

func listAll(e *Env, out *stream, _ []sld.Cell) {
	for _, p := range e.Predicates() {
		e.Meter().Tick()
		if e.defines(p) {
			e.listPredicate(out, p, sld.Nil)
		}
	}
}

func listSome(e *Env, out *stream, args []sld.Cell) {
	specs := []sld.Cell{args[0]}
	if args[0] == sld.Nil || e.Has(args[0], sld.Cons) {
		specs = e.mustBeList(args[0])
	}
	for _, spec := range specs {
		e.listSelected(out, e.unqualified(spec))
	}
}

// A selection is the argument of listing/1: Name, Name/Arity, Name//Arity, or a head that the clauses must match.
type selection struct {
	name, arity sld.Cell // either may be a variable
	extra       int      // what // adds to the arity
	head        sld.Cell // [sld.Nil] if there is none
}

func (e *Env) selectionOf(spec sld.Cell) selection {
	switch {
	case spec.Kind() == sld.Variable || spec.Kind() == sld.Atom:
		return selection{name: spec, arity: e.NewVar(), head: sld.Nil}
	case e.Is(spec, "/", 2):
		return selection{name: e.Arg(spec, 0), arity: e.Arg(spec, 1), head: sld.Nil}
	case e.Is(spec, "//", 2):
		return selection{name: e.Arg(spec, 0), arity: e.Arg(spec, 1), extra: 2, head: sld.Nil}
	case spec.Kind() != sld.Compound:
		e.TypeError("predicate_indicator", spec)
	}
	id := e.indicatorOf(spec)
	return selection{name: e.Atom(id.Name), arity: sld.Small(id.Arity), head: spec}
}

func (e *Env) selects(s selection, name string, arity int) bool {
	e.Meter().Tick()
	return (s.name.Kind() == sld.Variable || e.Is(s.name, name, 0)) &&
		(s.arity.Kind() == sld.Variable || s.arity == sld.Small(arity-s.extra))
}

// listSelected lists the program's predicates that are selected. If there are none, it looks in the library.
func (e *Env) listSelected(out *stream, spec sld.Cell) {
	s := e.selectionOf(spec)
	var own []*sld.Predicate
	for _, p := range e.Predicates() {
		if e.selects(s, p.Name, p.Arity) && e.defines(p) {
			own = append(own, p)
		}
	}
	slices.SortFunc(own, func(p, q *sld.Predicate) int { return cmp.Or(cmp.Compare(p.Name, q.Name), p.Arity-q.Arity) })
	for _, p := range own {
		e.listPredicate(out, p, s.head)
	}
	if len(own) == 0 && (s.name.Kind() != sld.Atom || !e.listBuiltIn(out, s)) {
		e.existenceError("procedure", spec)
	}
}

func (e *Env) listPredicate(out *stream, p *sld.Predicate, head sld.Cell) {
	indicator := e.Indicator(p.Name, p.Arity)
	if p.Dynamic {
		e.listDeclaration(out, e.Compound("dynamic", indicator))
	}
	switch isTabled, isModed := e.tables.Tables(p); {
	case isModed:
		out.put("% tabled using answer subsumption\n")
	case isTabled:
		e.listDeclaration(out, e.Compound("table", e.Compound("as", indicator, e.Atom("variant"))))
	}
	for c := range p.Clauses() {
		clause := callTerm(c.Head)
		if head != sld.Nil && !e.Unifiable(head, e.Import(clause)) {
			continue
		}
		if len(c.Body) > 0 {
			body := callTerm(c.Body[len(c.Body)-1])
			for _, call := range slices.Backward(c.Body[:len(c.Body)-1]) {
				body = term.NewFn(",", callTerm(call), body)
			}
			clause = term.NewFn(":-", clause, body)
		}
		e.portray(out, clause, writtenVariables(c))
	}
	out.put("\n")
}

// writtenVariables returns a clause's variables if their names are to be listed. Those of a grammar rule are not.
func writtenVariables(c *sld.Clause) []*term.Var {
	if note, ok := c.Note.(interface{ IsTranslated() bool }); ok && note.IsTranslated() {
		return nil
	}
	return c.Vars
}

func (e *Env) listDeclaration(out *stream, declaration sld.Cell) {
	out.put(":- ")
	e.writeTerm(out, declaration, quotedStyle)
	out.put(".\n\n")
}

func callTerm(call sld.Call) *term.Fn { return term.NewFn(call.Predicate.Name, call.Args...) }

// listBuiltIn lists what is selected of the library and of the built-ins, and reports whether there is any.
func (e *Env) listBuiltIn(out *stream, s selection) bool {
	found := false
	for p := range library.All() {
		if e.selects(s, p.Name, p.Arity) {
			found = true
			for _, c := range p.Clauses {
				e.portray(out, c.Term, c.Vars)
			}
			out.put("\n")
		}
	}
	const widestBuiltIn = 8
	for arity := range widestBuiltIn + 1 {
		id := Indicator{e.Text(s.name), arity}
		if e.selects(s, id.Name, arity) && e.catalogue.native(id) {
			found = true
			out.put("%   Foreign: system:")
			e.writeTerm(out, e.Indicator(id.Name, arity), quotedStyle)
			out.put("\n\n")
		}
	}
	return found
}
