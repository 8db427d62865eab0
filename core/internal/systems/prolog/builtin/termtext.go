package builtin

import (
	"strings"

	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/sld"
)

var termTextPredicates = []entry{
	{"term_to_atom", 2, termAndText(asAtom)},
	{"term_string", 2, termAndText(asString)},
	{"term_string", 3, termAndText(asString)},
	{"atom_to_term", 3, atomToTerm},
	{"read_term_from_atom", 3, readTermFromAtom},
}

// readTerm reads the first term of a text, whose full stop may be missing. It also returns the list of Name = Variable.
func (e *Env) readTerm(text string) (t, names sld.Cell) {
	if strings.TrimSpace(text) == "" {
		return e.Atom("end_of_file"), sld.Nil
	}
	defer e.Meter().ReleaseTo(e.Meter().Held())
	var report syntax.Report
	// The space keeps a # at the start from being taken for a script's first line.
	sentence, found := edinburgh.NewReader(" "+text+"\n.", e.Syntax, syntax.Limits{Meter: e.Meter()}, &report).Next()
	if report.Failed() {
		e.syntaxError(report.Diagnostics()[0].Message)
	}
	if !found {
		return e.Atom("end_of_file"), sld.Nil
	}
	variables := map[int32]sld.Cell{}
	t = e.ImportWith(sentence.Term, variables)
	var named []sld.Cell
	for _, v := range sentence.Vars {
		if v.Name != "_" {
			named = append(named, e.Compound("=", e.Atom(v.Name), variables[v.ID]))
		}
	}
	return t, e.List(named, sld.Nil)
}

// readInto reads a text, unifies its term with t, and answers the options of read_term/2 that ask about its variables.
func (e *Env) readInto(text, t, options sld.Cell) bool {
	read, names := e.readTerm(e.needText(text))
	variables := e.List(e.Variables(read), sld.Nil)
	for _, o := range e.options(options) {
		if o.name == "variable_names" && !e.Unify(o.value, names) || o.name == "variables" && !e.Unify(o.value, variables) {
			return false
		}
	}
	return e.Unify(t, read)
}

// termAndText returns a predicate that reads its text if that is given, and otherwise writes its term.
// A third argument is a list of options.
func termAndText(form textForm) Func {
	return func(e *Env, args []sld.Cell) bool {
		options := sld.Nil
		if len(args) > 2 {
			options = args[2]
		}
		if args[1].Kind() != sld.Variable {
			return e.readInto(args[1], args[0], options)
		}
		buffer := e.newBuffer()
		e.writeRequested(buffer, args[0], e.request(edinburgh.Options{Quoted: true}, options))
		return e.Unify(args[1], form(e, buffer.close()))
	}
}

func atomToTerm(e *Env, args []sld.Cell) bool {
	t, names := e.readTerm(e.needText(args[0]))
	return e.Unify(args[1], t) && e.Unify(args[2], names)
}

func readTermFromAtom(e *Env, args []sld.Cell) bool { return e.readInto(args[0], args[1], args[2]) }
