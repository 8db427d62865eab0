package builtin

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/sld"
)

var conversionPredicates = []entry{
	{"atom_length", 2, textLength},
	{"string_length", 2, textLength},
	{"atom_codes", 2, atomAndList(asCodes)},
	{"atom_chars", 2, atomAndList(asChars)},
	{"string_codes", 2, stringAndList(asCodes)},
	{"string_chars", 2, stringAndList(asChars)},
	{"number_codes", 2, numberAndList(asCodes)},
	{"number_chars", 2, numberAndList(asChars)},
	{"name", 2, nameAndCodes},
	{"char_code", 2, charCode},
	{"atom_number", 2, atomNumber},
	{"number_string", 2, numberString},
	{"atom_string", 2, twoForms(asAtom, "atom", asString, "string")},
	{"string_to_atom", 2, twoForms(asString, "string", asAtom, "atom")},
	{"text_to_string", 2, textToString},
	{"upcase_atom", 2, changeCase(unicode.ToUpper, asAtom)},
	{"downcase_atom", 2, changeCase(unicode.ToLower, asAtom)},
	{"string_upper", 2, changeCase(unicode.ToUpper, asString)},
	{"string_lower", 2, changeCase(unicode.ToLower, asString)},
}

func textLength(e *Env, args []sld.Cell) bool {
	text := e.needText(args[0])
	if args[1].Kind() != sld.Variable {
		e.integerValue(args[1])
	}
	return e.Unify(args[1], sld.Small(utf8.RuneCountInString(text)))
}

// spellOut relates an atomic term to its characters. If list is not just what form makes of the term, but
// is a text all the same, then read says which term it stands for.
func (e *Env) spellOut(atomic, list sld.Cell, want string, form textForm, read textForm) bool {
	if atomic.Kind() != sld.Variable {
		text, ok := e.atomicText(atomic)
		if !ok {
			e.TypeError(want, atomic)
		}
		if list.Kind() == sld.Variable || !e.Ground(list) {
			return e.Unify(list, form(e, text))
		}
		if want == "atom" && e.needListText(list, "list") == text {
			return true
		}
	}
	return e.Unify(atomic, read(e, e.needListText(list, "list")))
}

func atomAndList(form textForm) Func {
	return func(e *Env, args []sld.Cell) bool { return e.spellOut(args[0], args[1], "atom", form, asAtom) }
}

func numberAndList(form textForm) Func {
	return func(e *Env, args []sld.Cell) bool {
		if args[0].Kind() != sld.Variable && !args[0].IsNumber() {
			e.TypeError("number", args[0])
		}
		return e.spellOut(args[0], args[1], "number", form, asNumber)
	}
}

func nameAndCodes(e *Env, args []sld.Cell) bool {
	return e.spellOut(args[0], args[1], "atomic", asCodes, asNumberOrAtom)
}

// parseNumber reads a text that is a number and nothing else, not even a space.
func (e *Env) parseNumber(text string) (sld.Cell, bool) {
	defer e.Meter().ReleaseTo(e.Meter().Held())
	n, ok := edinburgh.ParseNumber(e.Meter(), text)
	if !ok || strings.TrimLeftFunc(text, isSpace) != text {
		return sld.Nil, false
	}
	return e.Import(n), true
}

func asNumber(e *Env, text string) sld.Cell {
	n, ok := e.parseNumber(strings.TrimLeftFunc(text, isSpace))
	if !ok {
		e.syntaxError("illegal_number")
	}
	return n
}

func asNumberOrAtom(e *Env, text string) sld.Cell {
	if n, ok := e.parseNumber(text); ok {
		return n
	}
	return e.Atom(text)
}

// syntaxError raises syntax_error(what). It does not return.
func (e *Env) syntaxError(what string) { e.Raise(e.Compound("syntax_error", e.Atom(what))) }

func stringAndList(form textForm) Func {
	return func(e *Env, args []sld.Cell) bool {
		if args[0].Kind() == sld.Variable {
			return e.Unify(args[0], e.NewString(e.needListText(args[1], "list")))
		}
		text := e.needText(args[0])
		if given, problem := e.scanText(args[1], "list"); problem.want == "" {
			return given == text
		}
		return e.Unify(args[1], form(e, text))
	}
}

func charCode(e *Env, args []sld.Cell) bool {
	char, code := args[0], args[1]
	if char.Kind() != sld.Variable || code.Kind() == sld.Variable {
		r, ok := e.charIn(char)
		if !ok {
			e.wrongType("character", char)
		}
		if code.Kind() == sld.Variable {
			return e.Unify(code, codeOf(e, r))
		}
	}
	e.integerValue(code)
	r, ok := e.codeIn(code)
	if !ok {
		e.TypeError("character_code", code)
	}
	return e.Unify(char, charOf(e, r))
}

func atomNumber(e *Env, args []sld.Cell) bool {
	atom, number := args[0], args[1]
	if text, ok := e.atomicText(atom); ok && !atom.IsNumber() {
		n, ok := e.parseNumber(text)
		return ok && e.Unify(number, n)
	}
	if number.Kind() == sld.Variable {
		e.wrongType("atom", atom)
	}
	return e.Unify(atom, e.Atom(e.numberText(number)))
}

func (e *Env) numberText(c sld.Cell) string {
	if !c.IsNumber() {
		e.wrongType("number", c)
	}
	return e.needAtomicText(c, "number")
}

func numberString(e *Env, args []sld.Cell) bool {
	if args[1].Kind() == sld.Variable {
		return e.Unify(args[1], e.NewString(e.numberText(args[0])))
	}
	n, ok := e.parseNumber(e.needListText(args[1], "list"))
	return ok && e.Unify(args[0], n)
}

// twoForms returns a predicate whose arguments are the same text. It accepts any form, and makes the given ones.
func twoForms(first textForm, firstType string, second textForm, secondType string) Func {
	return func(e *Env, args []sld.Cell) bool {
		left, haveLeft := e.anyText(args[0])
		right, haveRight := e.anyText(args[1])
		switch {
		case haveLeft && haveRight:
			return left == right
		case haveLeft:
			return e.Unify(args[1], second(e, left))
		case haveRight:
			return e.Unify(args[0], first(e, right))
		case args[0].Kind() != sld.Variable:
			e.TypeError(firstType, args[0])
		}
		e.wrongType(secondType, args[1])
		return false
	}
}

func textToString(e *Env, args []sld.Cell) bool {
	text := e.needWords(args[0])
	if given, ok := e.anyText(args[1]); ok {
		return given == text
	}
	return e.Unify(args[1], e.NewString(text))
}

func changeCase(change func(rune) rune, form textForm) Func {
	return func(e *Env, args []sld.Cell) bool {
		text := e.needAtomicText(args[0], "atomic")
		e.Meter().Fit(builderSlack * len(text))
		return e.unifyText(args[1], strings.Map(change, text), form, "atom")
	}
}
