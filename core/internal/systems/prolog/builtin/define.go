package builtin

import (
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog/library"
)

// define is called when the run calls a name that has no definition. It gives it one, or ends the call.
func (e *Env) define(p *sld.Predicate) {
	id := Indicator{p.Name, p.Arity}
	switch run := e.catalogue.funcs[id]; {
	case run != nil:
		p.Builtin = e.bind(run)
		p.Defined = true
	case e.inLibrary(id):
		p.Alias(e.fromLibrary(id))
	case e.flags.unknownFails():
		p.Builtin = func([]sld.Cell) bool { return e.failUnknown(id) }
		p.Defined = true
	default:
		e.reject(id)
	}
	e.borrowed[p] = struct{}{}
}

func (e *Env) bind(run Func) sld.Builtin {
	return func(args []sld.Cell) bool { return run(e, args) }
}

// inLibrary reports whether the program can reach a predicate of the library by this name.
func (e *Env) inLibrary(id Indicator) bool {
	p := library.Lookup(id.Name, id.Arity)
	if p == nil {
		return e.opened && e.catalogue.helpers[id] != nil
	}
	return p.Exported || e.opened || p.Importable && e.hasImported(p.Module)
}

// reject ends the call of a name that nothing defines. It does not return.
func (e *Env) reject(id Indicator) {
	if r, found := e.refusal(id); found {
		e.Abort(r)
	}
	culprit := e.Indicator(id.Name, id.Arity)
	formal := e.Compound("existence_error", e.Atom("procedure"), culprit)
	e.Throw(e.Compound("error", formal, culprit))
}

// fromLibrary returns the library's own predicate of a name, compiled together with those that it calls.
func (e *Env) fromLibrary(id Indicator) *sld.Predicate {
	wanted := e.libraryScope(id.Name, id.Arity)
	for len(e.uncompiled) > 0 {
		p := e.uncompiled[0]
		e.uncompiled = e.uncompiled[1:]
		e.compile(p, library.Lookup(p.Name, p.Arity))
	}
	return wanted
}

// libraryScope is the [sld.Scope] of the library's clauses. What it returns is never a program's definition.
// The machine asks it in the middle of a clause, so a new predicate has to wait to be compiled.
func (e *Env) libraryScope(name string, arity int) *sld.Predicate {
	id := Indicator{name, arity}
	if p := e.private[id]; p != nil {
		return p
	}
	if e.catalogue.protected(id) || sld.IsControl(name, arity) {
		return e.Predicate(name, arity)
	}
	p := e.NewPredicate(name, arity)
	e.private[id] = p
	if run := e.catalogue.funcs[id]; run != nil {
		p.Builtin = e.bind(run)
	} else if run := e.catalogue.helpers[id]; run != nil {
		p.Builtin = e.bind(run)
	} else {
		e.uncompiled = append(e.uncompiled, p)
	}
	return p
}

func (e *Env) compile(p *sld.Predicate, source *library.Predicate) {
	for _, c := range source.Clauses {
		clause := &sld.Clause{Head: sld.Call{Predicate: p, Args: c.Head.Args}, Vars: c.Vars, Scope: e.libraryScope, Note: c}
		if c.Body != nil {
			clause.Body, _ = e.Calls(c.Body, e.libraryScope)
		}
		e.Add(clause)
	}
}

// defines reports whether p is the program's own.
func (e *Env) defines(p *sld.Predicate) bool { return p.Defined && !e.Borrowed(p) }

// libraryGoal returns a goal that calls the built-in or library predicate of this name, whatever the program defines.
// Where the program has taken the name, the goal goes by another, such as 'lists:member'.
func (e *Env) libraryGoal(name string, args ...sld.Cell) sld.Cell {
	id := Indicator{name, len(args)}
	if e.defines(e.Predicate(name, len(args))) {
		name = e.catalogue.module(id) + ":" + name
		if p := e.Predicate(name, len(args)); !p.Defined {
			p.Alias(e.fromLibrary(id))
			e.borrowed[p] = struct{}{}
		}
	}
	return e.goal(name, args)
}

// goal returns name(args...), or the atom if there are no arguments.
func (e *Env) goal(name string, args []sld.Cell) sld.Cell {
	if len(args) == 0 {
		return e.Atom(name)
	}
	return e.Compound(name, args...)
}

// indicatorOf returns the name and arity of an atom or a compound.
func (e *Env) indicatorOf(c sld.Cell) Indicator {
	f := e.FunctorOf(c)
	return Indicator{e.Name(f), e.Arity(f)}
}
