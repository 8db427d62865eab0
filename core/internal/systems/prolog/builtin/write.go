package builtin

import (
	"strconv"
	"strings"

	"fixlab/core/internal/lang/edinburgh"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

var writePredicates = []entry{
	{"write", 1, toCurrent(writing(writeStyle))},
	{"write", 2, toStream(writing(writeStyle))},
	{"writeq", 1, toCurrent(writing(quotedStyle))},
	{"writeq", 2, toStream(writing(quotedStyle))},
	{"print", 1, printTerm},
	{"print", 2, printTerm},
	{"display", 1, toCurrent(display)},
	{"display", 2, toStream(display)},
	{"writeln", 1, toCurrent(writeLine)},
	{"writeln", 2, toStream(writeLine)},
	{"write_ln", 1, toCurrent(writeLine)},
	{"write_canonical", 1, toCurrent(writeCanonical)},
	{"write_canonical", 2, toStream(writeCanonical)},
	{"write_term", 2, toCurrent(writeWithOptions)},
	{"write_term", 3, toStream(writeWithOptions)},
	{"nl", 0, toCurrent(newLine)},
	{"nl", 1, toStream(newLine)},
	{"tab", 1, toCurrent(tab)},
	{"tab", 2, toStream(tab)},
	{"put_char", 1, toCurrent(putCharacter)},
	{"put_char", 2, toStream(putCharacter)},
	{"put_code", 1, toCurrent(putCharacter)},
	{"put_code", 2, toStream(putCharacter)},
	{"put", 1, toCurrent(putCharacter)},
	{"put", 2, toStream(putCharacter)},
	{"print_message", 2, dropMessage},
}

var (
	writeStyle  = edinburgh.Options{NumberVars: true}
	quotedStyle = edinburgh.Options{NumberVars: true, Quoted: true}
	printStyle  = edinburgh.Options{NumberVars: true, Quoted: true, UnicodeEscapes: true}
)

// writeTerm writes a term with the run's operators. Unless the style names them, variables go by their addresses.
func (e *Env) writeTerm(out *stream, c sld.Cell, style edinburgh.Options) {
	if c.IsNumber() || c.IsAtomic() && !style.Quoted {
		out.put(e.needAtomicText(c, "atomic"))
		return
	}
	defer e.Meter().ReleaseTo(e.Meter().Held())
	style.Syntax, style.Meter = e.Syntax, e.Meter()
	if style.Var == nil {
		style.Var = byAddress
	}
	out.spell(edinburgh.Write(e.Export(c), style))
}

func byAddress(v *term.Var) trace.Text { return trace.Of(trace.Variable, "_"+strconv.Itoa(int(v.ID))) }

// byName returns a speller of variables that knows the names of some, by their IDs.
func byName(names map[int32]string) func(*term.Var) trace.Text {
	return func(v *term.Var) trace.Text {
		if name, ok := names[v.ID]; ok {
			return trace.Of(trace.Variable, name)
		}
		return byAddress(v)
	}
}

// spell writes a text as it is made.
func (s *stream) spell(text trace.Text) {
	var chunk strings.Builder
	text(trace.Plain, func(p trace.Piece) bool {
		chunk.WriteString(p.Text)
		if chunk.Len() >= chunkBytes {
			s.put(chunk.String())
			chunk.Reset()
		}
		return true
	})
	s.put(chunk.String())
}

// termText returns what [Env.writeTerm] writes.
func (e *Env) termText(c sld.Cell, style edinburgh.Options) string {
	buffer := e.newBuffer()
	e.writeTerm(buffer, c, style)
	return buffer.close()
}

func writing(style edinburgh.Options) outputFunc {
	return func(e *Env, out *stream, args []sld.Cell) { e.writeTerm(out, args[0], style) }
}

func printTerm(e *Env, args []sld.Cell) bool {
	out, t := e.current, args[len(args)-1]
	if len(args) == 2 {
		out = e.streamNamed(args[0])
	}
	if e.hasPortray() {
		return e.redirect(e.portrayingGoal(t), out, &redirection{then: func([]sld.Cell) bool { return true }, release: func() {}})
	}
	e.writeTerm(out, t, printStyle)
	return true
}

// hasPortray reports whether the program defines portray/1, and so has a say in how terms are printed.
func (e *Env) hasPortray() bool { return e.defines(e.Predicate("portray", 1)) }

func (e *Env) portrayingGoal(t sld.Cell) sld.Cell { return e.libraryGoal("print_portrayed", t) }

func writeLine(e *Env, out *stream, args []sld.Cell) {
	e.writeTerm(out, args[0], writeStyle)
	out.put("\n")
}

// writeCanonical names variables A, B, …, and one that occurs once _.
func writeCanonical(e *Env, out *stream, args []sld.Cell) {
	defer e.Meter().ReleaseTo(e.Meter().Held())
	t := e.Export(args[0])
	style := edinburgh.Options{Syntax: e.Syntax, Meter: e.Meter(), Quoted: true, IgnoreOps: true, PlainBraces: true}
	style.Var = edinburgh.Lettered(t, style)
	out.spell(edinburgh.Write(t, style))
}

// display shows the tree of a term: it writes a list, too, with its functor.
func display(e *Env, out *stream, args []sld.Cell) {
	e.writeTerm(out, args[0], edinburgh.Options{Quoted: true, IgnoreOps: true, PlainLists: true})
}

func newLine(_ *Env, out *stream, _ []sld.Cell) { out.put("\n") }

func tab(e *Env, out *stream, args []sld.Cell) {
	count := e.evaluator.Evaluate(args[0])
	if count.IsFloat() {
		e.TypeError("integer_expression", args[0])
	}
	out.repeat(' ', count.Clamp())
}

func putCharacter(e *Env, out *stream, args []sld.Cell) { out.put(string(e.needCharacter(args[0]))) }

// dropMessage shows nothing: a message is for Prolog's own console, and is no part of a program's output.
func dropMessage(*Env, []sld.Cell) bool { return true }
