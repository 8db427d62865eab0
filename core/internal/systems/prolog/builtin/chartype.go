package builtin

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fixlab/core/internal/sld"
)

var charTypePredicates = []entry{
	{"char_type", 2, classifying(charOf)},
	{"code_type", 2, classifying(codeOf)},
}

// A charType is a type of char_type/2. A plain one has only has. One with an argument has forward, which gives
// a character's argument, and backward, which gives an argument's character; either gives noCharacter if there is none.
type charType struct {
	name              string
	has               func(r rune) bool
	forward, backward func(r rune) rune
	weighs            bool // the argument is a number, not a character
}

const noCharacter = -1

// charTypes is in the order in which SWI-Prolog gives them.
var charTypes = []charType{
	{name: "alnum", has: isAlphanumeric},
	{name: "alpha", has: isAlphabetic},
	{name: "csym", has: isWordCharacter},
	{name: "csymf", has: func(r rune) bool { return isAlphabetic(r) || r == '_' }},
	{name: "prolog_var_start", has: func(r rune) bool { return unicode.IsUpper(r) || r == '_' }},
	{name: "prolog_atom_start", has: func(r rune) bool { return unicode.IsLetter(r) && !unicode.IsUpper(r) }},
	{name: "prolog_identifier_continue", has: isWordCharacter},
	{name: "prolog_symbol", has: isSymbolCharacter},
	{name: "decimal", has: unicode.IsDigit},
	{name: "ascii", has: func(r rune) bool { return r < utf8.RuneSelf }},
	{name: "white", has: among(" \t")},
	{name: "cntrl", has: unicode.IsControl},
	{name: "digit", has: among("0123456789")},
	{name: "print", has: unicode.IsGraphic},
	{name: "space", has: isSpace},
	{name: "graph", has: isVisible},
	{name: "lower", has: unicode.IsLower},
	{name: "upper", has: unicode.IsUpper},
	{name: "punct", has: func(r rune) bool { return isVisible(r) && !isAlphanumeric(r) }},
	{name: "end_of_file", has: among("")},
	{name: "end_of_line", has: among("\n\v\f\r")},
	{name: "newline", has: among("\n")},
	{name: "period", has: among(".!?")},
	{name: "quote", has: among("\"'`")},
	{name: "lower", forward: when(unicode.IsLower, unicode.ToUpper), backward: when(unicode.IsUpper, unicode.ToLower)},
	{name: "upper", forward: when(unicode.IsUpper, unicode.ToLower), backward: when(unicode.IsLower, unicode.ToUpper)},
	{name: "to_lower", forward: unicode.ToUpper, backward: unicode.ToLower},
	{name: "to_upper", forward: unicode.ToLower, backward: unicode.ToUpper},
	{name: "paren", forward: translating("([{", ")]}"), backward: translating(")]}", "([{")},
	{name: "digit", forward: weightIn(10), backward: digitIn(10), weighs: true},
	{name: "xdigit", forward: weightIn(16), backward: digitIn(16), weighs: true},
}

func isAlphabetic(r rune) bool {
	return unicode.IsLetter(r) || r >= utf8.RuneSelf && unicode.IsDigit(r)
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func isWordCharacter(r rune) bool { return isAlphanumeric(r) || r == '_' }

func isVisible(r rune) bool { return unicode.IsGraphic(r) && !isSpace(r) }

// isSpace leaves out the spaces that do not break a line, as C does.
func isSpace(r rune) bool {
	return unicode.IsSpace(r) && !strings.ContainsRune("\u0085\u00a0\u2007\u202f", r)
}

func isSymbolCharacter(r rune) bool {
	if r < utf8.RuneSelf {
		return strings.ContainsRune(`#$&*+-./:<=>?@\^~`, r)
	}
	return unicode.IsSymbol(r) || unicode.IsPunct(r)
}

func among(set string) func(rune) bool {
	return func(r rune) bool { return strings.ContainsRune(set, r) }
}

func when(test func(rune) bool, change func(rune) rune) func(rune) rune {
	return func(r rune) rune {
		if test(r) {
			return change(r)
		}
		return noCharacter
	}
}

func translating(from, to string) func(rune) rune {
	return when(among(from), func(r rune) rune { return rune(to[strings.IndexRune(from, r)]) })
}

const hexadecimalDigits = "0123456789abcdef"

func weightIn(base int) func(rune) rune {
	return func(r rune) rune { return rune(strings.IndexRune(hexadecimalDigits[:base], unicode.ToLower(r))) }
}

func digitIn(base rune) func(rune) rune {
	return when(func(weight rune) bool { return weight < base }, func(weight rune) rune { return rune(hexadecimalDigits[weight]) })
}

func (t *charType) includes(r rune) bool {
	if t.has != nil {
		return t.has(r)
	}
	return t.forward(r) != noCharacter
}

// typeTerm returns the type as a term, with the argument that it has for r.
func (e *Env) typeTerm(t *charType, r rune, form characterForm) sld.Cell {
	if t.has != nil {
		return e.Atom(t.name)
	}
	if t.weighs {
		form = codeOf
	}
	return e.Compound(t.name, form(e, t.forward(r)))
}

func (e *Env) charTypeNamed(c sld.Cell) *charType {
	for i := range charTypes {
		t := &charTypes[i]
		if t.has != nil && e.Is(c, t.name, 0) || t.has == nil && e.Is(c, t.name, 1) {
			return t
		}
	}
	e.TypeError("char_type", c)
	return nil
}

func classifying(form characterForm) Func {
	return func(e *Env, args []sld.Cell) bool {
		character, kind := args[0], args[1]
		if character == sld.Small(noCharacter) {
			return e.Unify(kind, e.Atom("end_of_file"))
		}
		if kind.Kind() == sld.Variable {
			return e.typesOf(e.needCharacter(character), form)
		}
		t := e.charTypeNamed(kind)
		if t.has == nil && e.Arg(kind, 0).Kind() != sld.Variable {
			return e.characterWith(t, e.Arg(kind, 0), character, form)
		}
		if character.Kind() == sld.Variable {
			return e.charactersOf(t, form)
		}
		r := e.needCharacter(character)
		return t.includes(r) && e.Unify(kind, e.typeTerm(t, r, form))
	}
}

// characterWith solves a goal whose type has a given argument.
func (e *Env) characterWith(t *charType, argument, character sld.Cell, form characterForm) bool {
	value, ok := e.characterIn(argument)
	ok = ok && (!t.weighs || argument.IsNumber())
	if character.Kind() == sld.Variable {
		return ok && t.backward(value) != noCharacter && e.Unify(character, form(e, t.backward(value)))
	}
	r := e.needCharacter(character)
	return ok && (t.forward(r) == value || t.backward(value) == r)
}

func (e *Env) typesOf(r rune, form characterForm) bool {
	return e.each(len(charTypes), func(args []sld.Cell, i int) bool {
		t := &charTypes[i]
		return t.includes(r) && e.Unify(args[1], e.typeTerm(t, r, form))
	})
}

func (e *Env) charactersOf(t *charType, form characterForm) bool {
	next := rune(0)
	return e.Alternatives(func(args []sld.Cell) (ok, more bool) {
		for next <= utf8.MaxRune {
			e.Meter().Tick()
			r := next
			next++
			if utf8.ValidRune(r) && t.includes(r) {
				return e.Unify(args[0], form(e, r)) && e.Unify(args[1], e.typeTerm(t, r, form)), true
			}
		}
		return false, false
	})
}
