package builtin

import (
	"slices"
	"strings"
	"unicode/utf8"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
)

var concatPredicates = []entry{
	{"atom_concat", 3, concatenating(asAtom)},
	{"string_concat", 3, concatenating(asString)},
	{"text_concat", 3, textConcat},
	{"atomic_concat", 3, atomicConcat},
	{"atomic_list_concat", 2, joining(asAtom)},
	{"atomic_list_concat", 3, joiningWith(asAtom)},
	{"atomics_to_string", 2, joining(asString)},
	{"atomics_to_string", 3, joiningWith(asString)},
	{"split_string", 4, splitString},
	{"string_lines", 2, stringLines},
	{"normalize_space", 2, normalizeSpace},
}

// optionalText returns the text of an argument that must be atomic, unless it is a variable.
func (e *Env) optionalText(c sld.Cell, want string) (text string, known bool) {
	if c.Kind() == sld.Variable {
		return "", false
	}
	return e.needAtomicText(c, want), true
}

func concatenating(form textForm) Func {
	return func(e *Env, args []sld.Cell) bool {
		front, haveFront := e.optionalText(args[0], "atomic")
		back, haveBack := e.optionalText(args[1], "atomic")
		if haveFront && haveBack {
			e.Meter().Fit(len(front) + len(back))
			return e.unifyText(args[2], front+back, form, "atomic")
		}
		whole := e.needAtomicText(args[2], "atomic")
		if haveFront {
			rest, ok := strings.CutPrefix(whole, front)
			return ok && e.Unify(args[1], form(e, rest))
		}
		if haveBack {
			rest, ok := strings.CutSuffix(whole, back)
			return ok && e.Unify(args[0], form(e, rest))
		}
		whole = e.lasting(whole)
		at := 0
		return e.Alternatives(func(args []sld.Cell) (ok, more bool) {
			ok = e.Unify(args[0], form(e, whole[:at])) && e.Unify(args[1], form(e, whole[at:]))
			_, size := utf8.DecodeRuneInString(whole[at:])
			at += size
			return ok, size > 0
		})
	}
}

// textConcat gives strings if it is given one, and otherwise atoms.
func textConcat(e *Env, args []sld.Cell) bool {
	if slices.ContainsFunc(args, func(c sld.Cell) bool { return c.Kind() == sld.String }) {
		return concatenating(asString)(e, args)
	}
	return concatenating(asAtom)(e, args)
}

func atomicConcat(e *Env, args []sld.Cell) bool {
	return joining(asAtom)(e, []sld.Cell{e.List(args[:2], sld.Nil), args[2]})
}

// join returns the items of a list with the separator between them. It reports false if it meets a variable.
func (e *Env) join(list sld.Cell, separator string) (string, bool) {
	joined := textBuilder{meter: e.Meter()}
	items, tail := e.Items(list)
	for i, item := range items {
		text, known := e.optionalText(item, "text")
		if !known {
			return "", false
		}
		if i > 0 {
			joined.add(separator)
		}
		joined.add(text)
	}
	if tail != sld.Nil && tail.Kind() != sld.Variable {
		e.TypeError("list", tail)
	}
	return joined.String(), tail == sld.Nil
}

func joining(form textForm) Func {
	return func(e *Env, args []sld.Cell) bool {
		text, ok := e.join(args[0], "")
		if !ok {
			e.InstantiationError()
		}
		return e.Unify(args[1], form(e, text))
	}
}

// joiningWith returns a predicate that joins a list if it can, and otherwise splits the text.
func joiningWith(form textForm) Func {
	return func(e *Env, args []sld.Cell) bool {
		separator := e.needAtomicText(args[1], "text")
		if text, ok := e.join(args[0], separator); ok {
			return e.Unify(args[2], form(e, text))
		}
		if separator == "" {
			e.DomainError("non_empty_atom", args[1])
		}
		var parts []sld.Cell
		for text := range strings.SplitSeq(e.needAtomicText(args[2], "atomic"), separator) {
			parts = e.appendPart(parts, text, asAtom)
		}
		return e.Unify(args[0], e.List(parts, sld.Nil))
	}
}

func (e *Env) appendPart(parts []sld.Cell, text string, form textForm) []sld.Cell {
	e.Meter().Fit(builderSlack * len(parts) * budget.PointerBytes)
	return append(parts, form(e, text))
}

func splitString(e *Env, args []sld.Cell) bool {
	text, separators, padding := e.needWords(args[0]), e.needWords(args[1]), e.needWords(args[2])
	e.Meter().Work((len(text) + len(separators)) * (len(separators) + len(padding)) / budget.CheapPerTick)
	text = strings.Trim(text, padding)
	var parts []sld.Cell
	for {
		if first, _ := utf8.DecodeRuneInString(text); !strings.ContainsRune(separators, first) {
			text = strings.TrimLeft(text, padding)
		}
		end := strings.IndexAny(text, separators)
		if end < 0 {
			break
		}
		parts = e.appendPart(parts, strings.Trim(text[:end], padding), asString)
		separator, size := utf8.DecodeRuneInString(text[end:])
		text = text[end+size:]
		if strings.ContainsRune(padding, separator) { // then a run of them separates only once
			text = strings.TrimLeft(text, padding)
		}
	}
	parts = e.appendPart(parts, strings.Trim(text, padding), asString)
	if _, tail := e.Items(args[3]); tail != sld.Nil && tail.Kind() != sld.Variable {
		e.TypeError("list", tail)
	}
	return e.Unify(args[3], e.List(parts, sld.Nil))
}

func stringLines(e *Env, args []sld.Cell) bool {
	if args[0].Kind() == sld.Variable {
		text, ok := e.join(args[1], "\n")
		if !ok {
			e.InstantiationError()
		}
		if args[1] != sld.Nil {
			text += "\n"
		}
		return e.Unify(args[0], e.NewString(text))
	}
	var lines []sld.Cell
	for line := range strings.Lines(e.needWords(args[0])) {
		lines = e.appendPart(lines, strings.TrimSuffix(line, "\n"), asString)
	}
	return e.Unify(args[1], e.List(lines, sld.Nil))
}

func normalizeSpace(e *Env, args []sld.Cell) bool {
	out := e.openSink(args[0])
	defer abandon(out, args[0])
	gap := ""
	for word := range strings.FieldsFuncSeq(e.needAtomicText(args[1], "atomic"), isSpace) {
		out.put(gap)
		out.put(word)
		gap = " "
	}
	return e.deliver(out, args[0])
}
