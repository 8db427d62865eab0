package builtin

import (
	"math"
	"strings"
	"unicode/utf8"

	"fixlab/core/internal/sld"
)

var formatPredicates = []entry{
	{"format", 1, formatting(noArgument, 0, noArgument)},
	{"format", 2, formatting(noArgument, 0, 1)},
	{"format", 3, formatting(0, 1, 2)},
	{"ansi_format", 3, formatting(noArgument, 1, 2)},
}

const noArgument = -1

// A formatter is one call of format/3. It keeps no cell while the goal of a ~@ runs, for cells may move.
type formatter struct {
	env            *Env
	sinkAt, listAt int // the places of these among the predicate's arguments, or noArgument
	columns        columns
	rest           string // of the format
	arguments      []sld.Cell
	used           int
}

// A directive is what follows a ~ in a format.
type directive struct {
	count  int // notGiven if it has none
	letter rune
}

func (d directive) countOr(usual int) int {
	if d.count == notGiven {
		return usual
	}
	return d.count
}

// formatting returns the predicate whose sink, format and arguments are at the given places.
func formatting(sinkAt, formatAt, listAt int) Func {
	return func(e *Env, args []sld.Cell) bool {
		f := &formatter{env: e, sinkAt: sinkAt, listAt: listAt, columns: newColumns(e.current, false)}
		if sinkAt != noArgument {
			f.columns = newColumns(e.openSink(args[sinkAt]), args[sinkAt].Kind() == sld.Compound)
		}
		f.rest = e.needWords(args[formatAt])
		if strings.Contains(f.rest, "@") {
			f.rest = e.lasting(f.rest)
		}
		return f.run(args)
	}
}

// run goes on to the end of the format, or to its next ~@.
func (f *formatter) run(args []sld.Cell) bool {
	e := f.env
	waiting := false
	defer func() {
		if !waiting {
			f.columns.release()
		}
	}()
	f.findArguments(args)
	for f.rest != "" {
		e.Meter().Tick()
		text, rest, found := strings.Cut(f.rest, "~")
		f.columns.front.put(text)
		f.rest = rest
		if !found {
			break
		}
		d := f.directive()
		if d.letter == '@' || d.letter == 'p' && e.hasPortray() {
			goal := f.argument()
			if d.letter == 'p' {
				goal = e.portrayingGoal(goal)
			}
			result := e.redirect(goal, &f.columns.front, &redirection{then: f.run, release: f.columns.release})
			f.arguments = nil
			waiting = true
			return result
		}
		f.obey(d)
	}
	f.columns.flush(0)
	if f.used < len(f.arguments) {
		f.complain("too many arguments")
	}
	return f.sinkAt == noArgument || e.deliver(f.columns.out, args[f.sinkAt])
}

// findArguments takes anything but a list as the only argument.
func (f *formatter) findArguments(args []sld.Cell) {
	if f.listAt == noArgument {
		return
	}
	items, tail := f.env.Items(args[f.listAt])
	if tail != sld.Nil {
		items = []sld.Cell{args[f.listAt]}
	}
	f.arguments = items
}

func (f *formatter) argument() sld.Cell {
	if f.used == len(f.arguments) {
		f.complain("not enough arguments")
	}
	f.used++
	return f.arguments[f.used-1]
}

func (f *formatter) complain(message string) {
	f.env.Raise(f.env.Compound("format", f.env.Atom(message)))
}

func (f *formatter) reject(d directive, argument sld.Cell) {
	f.env.Raise(f.env.Compound("format_argument_type", charOf(f.env, d.letter), argument))
}

// next takes one character of the format. At its end, that is the character 0.
func (f *formatter) next() rune {
	r, size := utf8.DecodeRuneInString(f.rest)
	f.rest = f.rest[size:]
	if size == 0 {
		return 0
	}
	return r
}

func (f *formatter) directive() directive {
	d := directive{count: notGiven, letter: f.next()}
	switch d.letter {
	case '`':
		d.count = int(f.next())
		d.letter = f.next()
	case '*':
		count := f.argument()
		if count.Kind() != sld.Integer || count.Int() < 0 {
			f.complain("no or negative integer for `*' argument")
		}
		d.count = int(min(count.Int(), math.MaxInt32))
		d.letter = f.next()
	default:
		for '0' <= d.letter && d.letter <= '9' && f.rest != "" {
			d.count = int(min(10*int64(d.countOr(0))+int64(d.letter-'0'), math.MaxInt32))
			d.letter = f.next()
		}
	}
	if d.letter == ':' { // it asks for the locale's grouping of digits, and there is no locale
		d.letter = f.next()
	}
	return d
}

func (f *formatter) obey(d directive) {
	e, out := f.env, &f.columns.front
	switch d.letter {
	case 'w':
		e.writeTerm(out, f.argument(), writeStyle)
	case 'p':
		e.writeTerm(out, f.argument(), printStyle)
	case 'q':
		e.writeTerm(out, f.argument(), quotedStyle)
	case 'k':
		writeCanonical(e, out, []sld.Cell{f.argument()})
	case 'W':
		writeWithOptions(e, out, []sld.Cell{f.argument(), f.argument()})
	case 'a', 's':
		out.put(f.textArgument(d))
	case 'c':
		code := f.argument()
		r, ok := e.codeIn(code)
		if !ok {
			f.reject(d, code)
		}
		out.repeat(r, d.countOr(1))
	case 'd', 'D', 'I', 'r', 'R':
		out.put(f.integerArgument(d))
	case 'e', 'E', 'f', 'g', 'G':
		out.put(f.floatArgument(d))
	case 'i':
		f.argument()
	case '~':
		out.put("~")
	case 'n':
		out.repeat('\n', d.countOr(1))
	case 'N':
		if out.column > 0 {
			out.put("\n")
		}
		out.repeat('\n', d.countOr(1)-1)
	case 't':
		fill, ok := e.codeIn(sld.Small(d.countOr(' ')))
		if !ok {
			f.reject(d, sld.Small(d.count))
		}
		f.columns.markFill(fill)
	case '|':
		f.columns.stopAt(d.countOr(out.column))
	case '+':
		f.columns.stopAt(f.columns.lastStop + d.countOr(8))
	default:
		e.existenceError("format_character", charOf(e, d.letter))
	}
}

func (f *formatter) textArgument(d directive) string {
	argument := f.argument()
	text, ok := f.env.atomicText(argument)
	if d.letter == 's' {
		text, ok = f.env.anyText(argument)
		ok = ok && !argument.IsNumber()
	}
	if !ok {
		f.reject(d, argument)
	}
	if d.letter == 's' && d.count != notGiven {
		return strings.TrimSuffix(text, skip(text, min(d.count, len(text)), false))
	}
	return text
}
