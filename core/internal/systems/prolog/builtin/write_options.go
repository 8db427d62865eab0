package builtin

import (
	"unicode/utf8"

	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/term"
)

// An option is an item of a list of options. It may be written name(value), name = value, or name for name(true).
type option struct {
	name  string
	value sld.Cell
}

func (e *Env) options(list sld.Cell) []option {
	var options []option
	for _, item := range e.mustBeList(list) {
		switch {
		case item.Kind() == sld.Atom:
			options = append(options, option{e.Text(item), e.Atom("true")})
		case e.Is(item, "=", 2) && e.Arg(item, 0).Kind() == sld.Atom:
			options = append(options, option{e.Text(e.Arg(item, 0)), e.Arg(item, 1)})
		case item.Kind() == sld.Compound && e.Arity(e.FunctorOf(item)) == 1:
			options = append(options, option{e.Name(e.FunctorOf(item)), e.Arg(item, 0)})
		default:
			e.wrongType("option", item)
		}
	}
	return options
}

func (e *Env) boolean(c sld.Cell) bool {
	if e.Is(c, "true", 0) || e.Is(c, "on", 0) {
		return true
	}
	if !e.Is(c, "false", 0) && !e.Is(c, "off", 0) {
		e.wrongType("bool", c)
	}
	return false
}

// A writeRequest is what the options of write_term/2 ask for.
type writeRequest struct {
	style             edinburgh.Options
	maxDepth          int
	fullStop, newLine bool
}

// request changes a style by a list of options. As in SWI-Prolog, an unknown option is ignored.
func (e *Env) request(style edinburgh.Options, list sld.Cell) writeRequest {
	r := writeRequest{style: style}
	for _, o := range e.options(list) {
		switch o.name {
		case "quoted":
			r.style.Quoted = e.boolean(o.value)
		case "ignore_ops":
			r.style.IgnoreOps = e.boolean(o.value)
		case "numbervars":
			r.style.NumberVars = e.boolean(o.value)
		case "no_lists":
			r.style.PlainLists = e.boolean(o.value)
		case "spacing":
			r.style.SpaceArguments = e.Is(o.value, "next_argument", 0)
		case "priority":
			r.style.Priority = max(1, e.priority(o.value, 0))
		case "variable_names":
			r.style.Var = byName(e.variableNames(o.value))
		case "max_depth":
			r.maxDepth = e.integerValue(o.value).Clamp()
		case "fullstop":
			r.fullStop = e.boolean(o.value)
		case "nl":
			r.newLine = e.boolean(o.value)
		}
	}
	return r
}

// variableNames reads a list of Name = Variable. It keys the names as [sld.Machine.Export] numbers the variables.
func (e *Env) variableNames(list sld.Cell) map[int32]string {
	defer e.Meter().ReleaseTo(e.Meter().Held())
	names := map[int32]string{}
	for _, item := range e.mustBeList(list) {
		if !e.Is(item, "=", 2) {
			e.wrongType("variable_assignment", item)
		}
		name := e.mustBeAtom(e.Arg(item, 0))
		if variable := e.Arg(item, 1); variable.Kind() == sld.Variable {
			id := e.Export(variable).(*term.Var).ID
			if names[id] == "" {
				names[id] = name
			}
		}
	}
	return names
}

func writeWithOptions(e *Env, out *stream, args []sld.Cell) {
	e.writeRequested(out, args[0], e.request(edinburgh.Options{UnicodeEscapes: true}, args[1]))
}

func (e *Env) writeRequested(out *stream, c sld.Cell, r writeRequest) {
	if r.maxDepth > 0 {
		c = e.elide(c, r.maxDepth)
	}
	if !r.fullStop {
		e.writeTerm(out, c, r.style)
	} else {
		text := e.termText(c, r.style)
		out.put(text)
		if last, _ := utf8.DecodeLastRuneInString(text); isSymbolCharacter(last) {
			out.put(" ")
		}
		out.put(".")
	}
	switch {
	case r.newLine:
		out.put("\n")
	case r.fullStop:
		out.put(" ")
	}
}

// elide returns a term with ... in place of what lies below so many levels. Each item of a list is one level lower.
func (e *Env) elide(c sld.Cell, levels int) sld.Cell {
	e.Meter().Enter()
	defer e.Meter().Leave()
	if levels == 0 {
		return e.Atom("...")
	}
	if c.Kind() != sld.Compound {
		return c
	}
	if !e.Has(c, sld.Cons) {
		args := e.Args(c)
		for i, arg := range args {
			args[i] = e.elide(arg, levels-1)
		}
		return e.New(e.FunctorOf(c), args...)
	}
	var items []sld.Cell
	for e.Has(c, sld.Cons) {
		levels--
		items = append(items, e.elide(e.Arg(c, 0), levels))
		c = e.Arg(c, 1)
		if levels <= 1 && c != sld.Nil {
			return e.List(items, e.Atom("..."))
		}
	}
	return e.List(items, e.elide(c, max(levels, 1)))
}
