package builtin

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/sld"
)

// This file passes text between terms and Go. A text is an atom, a string, a number, or a list of codes or of chars.

// A textForm makes a term of one kind from a text.
type textForm func(e *Env, text string) sld.Cell

func asAtom(e *Env, text string) sld.Cell { return e.Atom(text) }

func asString(e *Env, text string) sld.Cell { return e.NewString(text) }

func asCodes(e *Env, text string) sld.Cell { return e.characterList(text, codeOf, sld.Nil) }

func asChars(e *Env, text string) sld.Cell { return e.characterList(text, charOf, sld.Nil) }

// A characterForm makes a term of one kind from a character.
type characterForm func(e *Env, r rune) sld.Cell

func codeOf(_ *Env, r rune) sld.Cell { return sld.Small(int(r)) }

func charOf(e *Env, r rune) sld.Cell { return e.Atom(string(r)) }

func (e *Env) characterList(text string, form characterForm, tail sld.Cell) sld.Cell {
	for text != "" {
		e.Meter().Tick()
		r, size := utf8.DecodeLastRuneInString(text)
		text = text[:len(text)-size]
		tail = e.New(sld.Cons, form(e, r), tail)
	}
	return tail
}

// atomicText returns the text of an atom, a string or a number, and counts one pass over it.
func (e *Env) atomicText(c sld.Cell) (text string, ok bool) {
	switch {
	case c.Kind() == sld.Integer:
		text = strconv.FormatInt(c.Int(), 10)
	case c.Kind() == sld.BigInteger:
		text = e.Big(c).String()
		e.Meter().Work(len(text))
	case c.Kind() == sld.Float:
		text = edinburgh.FormatFloat(e.Float(c))
	case c.IsAtomic():
		text = e.Text(c)
	default:
		return "", false
	}
	e.Meter().Work(len(text) / budget.CheapPerTick)
	return text, true
}

// needAtomicText is [Env.atomicText] for an argument that must be atomic. want is the type that the error names.
func (e *Env) needAtomicText(c sld.Cell, want string) string {
	text, ok := e.atomicText(c)
	if !ok {
		e.wrongType(want, c)
	}
	return text
}

// A flaw is why a term is no list of codes or of chars: the part that is wrong, and the type it should have.
type flaw struct {
	want    string // "" if there is no flaw
	culprit sld.Cell
}

// scanText returns the text of a string, or of a list of codes or of chars. The first item decides between those.
// want is the type that the flaw names if c is no list.
func (e *Env) scanText(c sld.Cell, want string) (string, flaw) {
	if c.Kind() == sld.String {
		return e.needAtomicText(c, want), flaw{}
	}
	var text strings.Builder
	items, tail := e.Items(c)
	read, itemType := e.codeIn, "character_code"
	if len(items) > 0 {
		if _, isChar := e.charIn(items[0]); isChar {
			read, itemType = e.charIn, "character"
		}
	}
	for _, item := range items {
		r, ok := read(item)
		if !ok {
			return "", flaw{itemType, item}
		}
		text.WriteRune(r)
	}
	switch {
	case tail.Kind() == sld.Variable:
		return "", flaw{want, tail}
	case tail != sld.Nil:
		return "", flaw{want, c}
	}
	return text.String(), flaw{}
}

// needListText returns the text of an argument that must be a string, or a list of codes or of chars.
func (e *Env) needListText(c sld.Cell, want string) string {
	text, problem := e.scanText(c, want)
	if problem.want != "" {
		e.wrongType(problem.want, problem.culprit)
	}
	return text
}

// anyText returns a text of any kind. [] is the empty one.
func (e *Env) anyText(c sld.Cell) (string, bool) {
	if text, ok := e.atomicText(c); ok && c != sld.Nil {
		return text, true
	}
	text, problem := e.scanText(c, "text")
	return text, problem.want == ""
}

// needText is [Env.anyText] for an argument that must be a text.
func (e *Env) needText(c sld.Cell) string {
	if text, ok := e.atomicText(c); ok && c != sld.Nil {
		return text
	}
	return e.needListText(c, "text")
}

// needWords is [Env.needText] for an argument that may not be a number.
func (e *Env) needWords(c sld.Cell) string {
	if c.IsNumber() {
		e.TypeError("text", c)
	}
	return e.needText(c)
}

// codeIn returns the character whose code is c. Text is kept as UTF-8, which cannot hold half of a surrogate pair.
func (e *Env) codeIn(c sld.Cell) (rune, bool) {
	if c.Kind() != sld.Integer || c.Int() < 0 || c.Int() > utf8.MaxRune {
		return 0, false
	}
	if !utf8.ValidRune(rune(c.Int())) {
		e.representationError("character_code")
	}
	return rune(c.Int()), true
}

// charIn returns the character of an atom that has just one.
func (e *Env) charIn(c sld.Cell) (rune, bool) {
	if c.Kind() != sld.Atom {
		return 0, false
	}
	return onlyCharacter(e.Text(c))
}

// characterIn returns a character given as a code, or as a text of length one.
func (e *Env) characterIn(c sld.Cell) (rune, bool) {
	if c.IsNumber() {
		return e.codeIn(c)
	}
	text, _ := e.anyText(c)
	return onlyCharacter(text)
}

func (e *Env) needCharacter(c sld.Cell) rune {
	r, ok := e.characterIn(c)
	if !ok {
		e.wrongType("character", c)
	}
	return r
}

func onlyCharacter(text string) (rune, bool) {
	r, size := utf8.DecodeRuneInString(text)
	return r, size > 0 && size == len(text)
}

// unifyText gives a variable the text in the given form. Anything else must be atomic, and have that text.
func (e *Env) unifyText(c sld.Cell, text string, form textForm, want string) bool {
	if c.Kind() == sld.Variable {
		return e.Unify(c, form(e, text))
	}
	return e.needAtomicText(c, want) == text
}

// lasting returns a text that a choice point may keep. A long one is made an atom, so that it is counted and shared.
func (e *Env) lasting(text string) string {
	const short = 128
	if len(text) <= short {
		return text
	}
	return e.Text(e.Atom(text))
}

// A textBuilder makes a text whose length the program decides. It stops the run before that outgrows the memory.
type textBuilder struct {
	meter *budget.Meter
	text  strings.Builder
}

// builderSlack allows for the old and the new array of a builder that grows.
const builderSlack = 3

func (b *textBuilder) add(text string) {
	b.meter.Work(1 + len(text)/budget.CheapPerTick)
	b.meter.Fit(builderSlack * (b.text.Len() + len(text)))
	b.text.WriteString(text)
}

func (b *textBuilder) String() string { return b.text.String() }
