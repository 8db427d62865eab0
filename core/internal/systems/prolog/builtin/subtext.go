package builtin

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
)

var subtextPredicates = []entry{
	{"sub_atom", 5, subText(asAtom, "atom")},
	{"sub_string", 5, subText(asString, "string")},
	{"sub_atom_icasechk", 3, subAtomIgnoringCase},
	{"string_code", 3, stringCode},
	{"get_string_code", 3, getStringCode},
}

// notGiven stands for a position or a length that is a variable.
const notGiven = -1

func (e *Env) optionalSize(c sld.Cell) int {
	if c.Kind() == sld.Variable {
		return notGiven
	}
	return e.mustBeSize(c)
}

func givenCount(sizes ...int) int {
	count := 0
	for _, size := range sizes {
		if size != notGiven {
			count++
		}
	}
	return count
}

// skip returns text without its first n characters. plain says that each is one byte.
func skip(text string, n int, plain bool) string {
	if plain {
		return text[n:]
	}
	for range n {
		_, size := utf8.DecodeRuneInString(text)
		text = text[size:]
	}
	return text
}

// A window is a part of a text that slides and grows through the solutions of sub_atom/5, in their order.
type window struct {
	meter *budget.Meter
	total int  // the characters of the whole text
	plain bool // each is one byte

	before, length int
	rest           string // the text from before on

	lastBefore              int
	givenLength, givenAfter int
	wanted                  string // what the window must show, or "" if anything will do
}

// settle gives the window its first length at its present place, or at the next place that can be a solution.
// It reports false if there is none.
func (w *window) settle() bool {
	if w.before > w.lastBefore {
		return false
	}
	if w.wanted != "" && !strings.HasPrefix(w.rest, w.wanted) {
		if w.before == w.lastBefore {
			return false
		}
		found := strings.Index(w.rest, w.wanted)
		if found < 0 {
			return false
		}
		w.meter.Work(found / budget.CheapPerTick)
		w.before += utf8.RuneCountInString(w.rest[:found])
		w.rest = w.rest[found:]
	}
	w.length = max(w.givenLength, 0)
	if w.givenAfter != notGiven {
		w.length = w.total - w.before - w.givenAfter
	}
	return w.before <= w.lastBefore
}

// advance moves to the next solution, and reports whether there is one.
func (w *window) advance() bool {
	if w.givenLength == notGiven && w.givenAfter == notGiven && w.before+w.length < w.total {
		w.length++
		return true
	}
	w.before++
	w.rest = skip(w.rest, 1, false)
	return w.settle()
}

func (w *window) text() string { return w.rest[:len(w.rest)-len(skip(w.rest, w.length, w.plain))] }

// openWindow returns the first solution, if there is one.
func openWindow(meter *budget.Meter, text string, before, length, after int, wanted string) (*window, bool) {
	w := &window{meter: meter, total: utf8.RuneCountInString(text), givenLength: length, givenAfter: after, wanted: wanted}
	w.plain = w.total == len(text)
	w.lastBefore = w.total - max(length, 0) - max(after, 0)
	if length != notGiven && after != notGiven {
		w.before = w.lastBefore
	}
	if before != notGiven {
		w.before = max(w.before, before)
		w.lastBefore = min(w.lastBefore, before)
	}
	if w.before < 0 || w.before > w.lastBefore {
		return nil, false
	}
	w.rest = skip(text, w.before, w.plain)
	return w, w.settle()
}

func subText(form textForm, want string) Func {
	return func(e *Env, args []sld.Cell) bool {
		text := e.needAtomicText(args[0], want)
		before, length, after := e.optionalSize(args[1]), e.optionalSize(args[2]), e.optionalSize(args[3])
		wanted, known := e.optionalText(args[4], want)
		if known {
			length = utf8.RuneCountInString(wanted)
		}
		if givenCount(before, length, after) < 2 {
			text, wanted = e.lasting(text), e.lasting(wanted)
		}
		w, found := openWindow(e.Meter(), text, before, length, after, wanted)
		if !found {
			return false
		}
		return e.Alternatives(func(args []sld.Cell) (ok, more bool) {
			ok = e.Unify(args[1], sld.Small(w.before)) &&
				e.Unify(args[2], sld.Small(w.length)) &&
				e.Unify(args[3], sld.Small(w.total-w.before-w.length)) &&
				(known || e.Unify(args[4], form(e, w.text())))
			return ok, w.advance()
		})
	}
}

func subAtomIgnoringCase(e *Env, args []sld.Cell) bool {
	text := strings.Map(unicode.ToLower, e.needText(args[0]))
	wanted := strings.Map(unicode.ToLower, e.needText(args[2]))
	w, found := openWindow(e.Meter(), text, e.optionalSize(args[1]), utf8.RuneCountInString(wanted), notGiven, wanted)
	return found && e.Unify(args[1], sld.Small(w.before))
}

func stringCode(e *Env, args []sld.Cell) bool {
	text := e.needWords(args[1])
	index := e.optionalSize(args[0])
	switch index {
	case 0:
		return false
	case notGiven:
		text = e.lasting(text)
	}
	w, found := openWindow(e.Meter(), text, max(index-1, notGiven), 1, notGiven, "")
	if !found {
		return false
	}
	return e.Alternatives(func(args []sld.Cell) (ok, more bool) {
		r, _ := utf8.DecodeRuneInString(w.rest)
		ok = e.Unify(args[0], sld.Small(w.before+1)) && e.Unify(args[2], codeOf(e, r))
		return ok, w.advance()
	})
}

func getStringCode(e *Env, args []sld.Cell) bool {
	length := utf8.RuneCountInString(e.needWords(args[1]))
	if index := e.integerValue(args[0]).Clamp(); index < 1 || index > length {
		e.Raise(e.Compound("domain_error", e.Compound("range", sld.Small(1), sld.Small(length)), args[0]))
	}
	return stringCode(e, args)
}
