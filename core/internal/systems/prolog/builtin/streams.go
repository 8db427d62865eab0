package builtin

import (
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
)

var streamPredicates = []entry{
	{"current_output", 1, currentOutput},
	{"set_output", 1, setOutput},
	{"flush_output", 0, toCurrent(flush)},
	{"flush_output", 1, toStream(flush)},
	{"ttyflush", 0, toCurrent(flush)},
	{"with_output_to", 2, withOutputTo},
}

// A stream is where text goes: to the user, or into a buffer from which a term is made. A run has no others.
type stream struct {
	env    *Env
	column int
	buffer *strings.Builder // if not nil, it takes the text
	behind *stream          // set in the stream of a format, whose text goes on to this one
}

// chunkBytes is about how much text is gathered before it is put. So a huge text meets a limit before it is whole.
const chunkBytes = 4 << 10

func (s *stream) put(text string) {
	if text == "" {
		return
	}
	meter := s.env.Meter()
	meter.Work(1 + len(text)/budget.CheapPerTick)
	s.advance(text)
	switch {
	case s.buffer != nil:
		meter.Pin(builderSlack * len(text))
		s.buffer.WriteString(text)
	case s.behind != nil:
		s.behind.put(text)
	default:
		s.env.Output(text)
	}
}

func (s *stream) repeat(r rune, count int) {
	s.env.Meter().Fit(builderSlack * count)
	for ; count > 0; count -= chunkBytes {
		s.put(strings.Repeat(string(r), min(count, chunkBytes)))
	}
}

// close empties a buffer, and returns what was in it.
func (s *stream) close() string {
	if s.buffer == nil {
		return ""
	}
	text := s.buffer.String()
	s.buffer.Reset()
	s.env.Meter().Unpin(builderSlack * len(text))
	return text
}

func (s *stream) advance(text string) {
	for _, r := range text {
		switch {
		case r == '\n' || r == '\r':
			s.column = 0
		case r == '\t' && s.behind != nil: // SWI-Prolog's format counts a tab one short
			s.column = (s.column + 1) | 7
		case r == '\t':
			s.column = (s.column | 7) + 1
		case r == '\b':
			s.column = max(s.column-1, 0)
		default:
			s.column++
		}
	}
}

func (e *Env) newBuffer() *stream { return &stream{env: e, buffer: new(strings.Builder)} }

// streamNamed returns the stream that an alias stands for. What is written to user_error is shown with the rest.
func (e *Env) streamNamed(c sld.Cell) *stream {
	e.mustBeBound(c)
	if c.Kind() != sld.Atom {
		e.DomainError("stream_or_alias", c)
	}
	switch e.Text(c) {
	case "user_output", "user_error", "user":
		return e.user
	case "current_output":
		return e.current
	case "user_input":
		e.permissionError("output", "stream", c)
	}
	e.existenceError("stream", c)
	return nil
}

// An outputFunc is a predicate that writes to a stream.
type outputFunc func(e *Env, out *stream, args []sld.Cell)

// toCurrent returns the predicate that writes to the current output.
func toCurrent(write outputFunc) Func {
	return func(e *Env, args []sld.Cell) bool {
		write(e, e.current, args)
		return true
	}
}

// toStream returns the predicate that takes its stream as an extra, first argument.
func toStream(write outputFunc) Func {
	return func(e *Env, args []sld.Cell) bool {
		write(e, e.streamNamed(args[0]), args[1:])
		return true
	}
}

// flush has nothing to do: no text is kept back.
func flush(*Env, *stream, []sld.Cell) {}

func currentOutput(e *Env, args []sld.Cell) bool {
	switch {
	case args[0].Kind() != sld.Variable:
		return e.streamNamed(args[0]) == e.current
	case e.current == e.user:
		return e.Unify(args[0], e.Atom("user_output"))
	}
	return e.Unify(args[0], e.Atom("current_output"))
}

func setOutput(e *Env, args []sld.Cell) bool {
	e.current = e.streamNamed(args[0])
	return true
}

// openSink returns the stream for the first argument of format/3: an alias, or a term such as atom(A).
func (e *Env) openSink(sink sld.Cell) *stream {
	switch {
	case sink.Kind() == sld.Variable || sink.Kind() == sld.Atom:
		return e.streamNamed(sink)
	case !e.Is(sink, "atom", 1) && !e.Is(sink, "string", 1) &&
		!e.Is(sink, "codes", 1) && !e.Is(sink, "codes", 2) && !e.Is(sink, "chars", 1) && !e.Is(sink, "chars", 2):
		e.TypeError("output", sink)
	}
	return e.newBuffer()
}

// abandon gives up a stream that [Env.openSink] returned.
func abandon(out *stream, sink sld.Cell) {
	if sink.Kind() == sld.Compound {
		out.close()
	}
}

// deliver gives the sink what was written to its stream.
func (e *Env) deliver(out *stream, sink sld.Cell) bool {
	if sink.Kind() != sld.Compound {
		return true
	}
	text := out.close()
	tail := sld.Nil
	if e.Arity(e.FunctorOf(sink)) == 2 {
		tail = e.Arg(sink, 1)
	}
	var result sld.Cell
	switch e.Name(e.FunctorOf(sink)) {
	case "atom":
		result = e.Atom(text)
	case "string":
		result = e.NewString(text)
	case "codes":
		result = e.characterList(text, codeOf, tail)
	default:
		result = e.characterList(text, charOf, tail)
	}
	return e.Unify(e.Arg(sink, 0), result)
}

// A redirection proves a goal once, with another stream as the current output.
type redirection struct {
	env      *Env
	previous *stream
	proved   bool
	solution func(args []sld.Cell)      // may be nil
	then     func(args []sld.Cell) bool // is called if the goal was proved, with its bindings undone
	release  func()                     // is called if it was not
}

func (e *Env) redirect(goal sld.Cell, to *stream, r *redirection) bool {
	r.env, r.previous = e, e.current
	result := e.Subsidiary(goal, r)
	e.current = to
	return result
}

// Solution notes that the goal is proved, and asks for no other proof.
func (r *redirection) Solution(args []sld.Cell) bool {
	r.proved = true
	if r.solution != nil {
		r.solution(args)
	}
	return false
}

// Finish restores the current output, and goes on if the goal was proved.
func (r *redirection) Finish(args []sld.Cell) bool {
	if !r.proved {
		r.Abandon()
		return false
	}
	r.env.current = r.previous
	return r.then(args)
}

// Abandon restores the current output.
func (r *redirection) Abandon() {
	r.env.current = r.previous
	r.release()
}

func withOutputTo(e *Env, args []sld.Cell) bool {
	sink := args[0]
	out := e.openSink(sink)
	var instance *sld.Stored // it carries the goal's bindings out of the subsidiary tree
	return e.redirect(args[1], out, &redirection{
		solution: func(args []sld.Cell) { instance = e.Store(args[1]) },
		then: func(args []sld.Cell) bool {
			defer abandon(out, sink)
			return e.Unify(args[1], e.Fetch(instance)) && e.deliver(out, args[0])
		},
		release: func() { abandon(out, sink) },
	})
}
