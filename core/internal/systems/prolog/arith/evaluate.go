// Package arith evaluates Prolog's arithmetic expressions, on unbounded integers and on floats.
//
// An expression is a term on the heap of an [sld.Machine]. It is evaluated on explicit stacks, so it may be of
// any depth, and from its last argument to its first, as in SWI-Prolog: the order decides which error is raised.
// An integer stays in a machine word until it overflows, so ordinary arithmetic allocates nothing.
// The size of a larger one is checked against the meter's limit before it is computed.
package arith

import (
	"unicode/utf8"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
)

// An Evaluator evaluates the expressions of one run. Its errors are raised as exceptions of the machine.
type Evaluator struct {
	m      *sld.Machine
	meter  *budget.Meter
	chance *Chance
	refuse func(name string, arity int)

	functions []*function // by functor; nil if it has not been looked up
	tasks     []task
	values    []Number
}

// A task is an expression to evaluate, or, once its arguments' values are on the stack, to apply.
type task struct {
	expression sld.Cell
	ready      bool
}

const (
	taskBytes  = int(unsafe.Sizeof(task{}))
	valueBytes = int(unsafe.Sizeof(Number{}))

	// keptTasks is the longest stack that is kept for the next evaluation. So little need not be counted.
	keptTasks = 256
	// shallow is the depth to which [Evaluator.word] looks. It bounds the work that may be done twice.
	shallow = 6
)

// New returns an evaluator for m. It calls refuse, which must not return, for a function of SWI-Prolog's
// that needs the clock, or whose value is a fraction.
func New(m *sld.Machine, chance *Chance, refuse func(name string, arity int)) *Evaluator {
	return &Evaluator{m: m, meter: m.Meter(), chance: chance, refuse: refuse}
}

// Evaluate returns the value of an expression, which must be dereferenced.
func (ev *Evaluator) Evaluate(c sld.Cell) Number {
	if n, ok := ev.word(c, shallow); ok {
		return Int(n)
	}
	return ev.evaluate(c)
}

// word is the short cut for the commonest expressions: shallow ones, of the basic operations on machine words.
// It reports false for any other, and has no effect.
func (ev *Evaluator) word(c sld.Cell, depth int) (int64, bool) {
	if c.Kind() == sld.Integer {
		return c.Int(), true
	}
	if c.Kind() != sld.Compound || depth == 0 {
		return 0, false
	}
	operation := ev.function(ev.m.FunctorOf(c)).onWords
	if operation == nil {
		return 0, false
	}
	x, ok := ev.word(ev.m.Arg(c, 0), depth-1)
	if !ok {
		return 0, false
	}
	y, ok := ev.word(ev.m.Arg(c, 1), depth-1)
	if !ok {
		return 0, false
	}
	return operation(x, y)
}

func (ev *Evaluator) evaluate(c sld.Cell) Number {
	tasks, values := ev.tasks[:0], ev.values[:0]
	tasks = append(tasks, task{expression: c})
	digitBytes := 0 // of the large integers among the values
	for len(tasks) > 0 {
		ev.meter.Tick()
		t := tasks[len(tasks)-1]
		tasks = tasks[:len(tasks)-1]
		var value Number
		switch {
		case t.ready:
			f := ev.function(ev.m.FunctorOf(t.expression))
			first := len(values) - f.arity
			value = ev.apply(f, values[first:])
			for _, used := range values[first:] {
				digitBytes -= used.digitBytes()
			}
			values = values[:first]
		case t.expression.IsCallable() && t.expression != sld.Nil && ev.m.FunctorOf(t.expression) != sld.Cons:
			tasks = append(tasks, task{expression: t.expression, ready: true})
			for i := range ev.m.Arity(ev.m.FunctorOf(t.expression)) {
				tasks = append(tasks, task{expression: ev.m.Arg(t.expression, i)})
			}
			if len(tasks) > keptTasks {
				ev.meter.Fit(2 * (cap(tasks)*taskBytes + cap(values)*valueBytes))
			}
			continue
		default:
			value = ev.leaf(t.expression)
		}
		values = append(values, value)
		if value.big != nil {
			digitBytes += value.digitBytes()
			ev.meter.Fit(digitBytes)
		}
	}
	if cap(tasks) <= keptTasks {
		ev.tasks, ev.values = tasks, values
	}
	return values[0]
}

// apply calls f. The values of its arguments come last first.
func (ev *Evaluator) apply(f *function, values []Number) Number {
	switch {
	case f.binary != nil:
		return f.binary(ev, values[1], values[0])
	case f.unary != nil:
		return f.unary(ev, values[0])
	case f.constant != nil:
		return f.constant(ev)
	case f.ternary != nil:
		return f.ternary(ev, values[2], values[1], values[0])
	}
	ev.m.TypeError("evaluable", ev.m.Indicator(f.name, f.arity))
	return Number{}
}

// leaf returns the value of an expression that applies no function: a number, or one character as "a" or [a].
func (ev *Evaluator) leaf(c sld.Cell) Number {
	switch {
	case c.IsNumber():
		return Of(ev.m, c)
	case c.Kind() == sld.Variable:
		ev.m.InstantiationError()
	case c == sld.Nil:
		ev.m.TypeError("evaluable", c)
	case c.Kind() == sld.String:
		if code, ok := onlyRune(ev.m.Text(c)); ok {
			return Int(int64(code))
		}
	case ev.m.Arg(c, 1) == sld.Nil:
		return ev.character(ev.m.Arg(c, 0))
	}
	ev.m.Raise(ev.m.Compound("type_error", sld.Nil, c))
	return Number{}
}

func (ev *Evaluator) character(c sld.Cell) Number {
	switch c.Kind() {
	case sld.Variable:
		ev.m.InstantiationError()
	case sld.Integer:
		if c.Int() >= 0 && c.Int() <= utf8.MaxRune {
			return Int(c.Int())
		}
	case sld.Atom:
		if code, ok := onlyRune(ev.m.Text(c)); ok {
			return Int(int64(code))
		}
	}
	ev.m.TypeError("character", c)
	return Number{}
}

func onlyRune(text string) (rune, bool) {
	r, size := utf8.DecodeRuneInString(text)
	return r, size > 0 && size == len(text)
}

// function returns what the functor stands for in an expression.
func (ev *Evaluator) function(f sld.Functor) *function {
	if int(f) < len(ev.functions) && ev.functions[f] != nil {
		return ev.functions[f]
	}
	return ev.lookUp(f)
}

func (ev *Evaluator) lookUp(f sld.Functor) *function {
	if missing := int(f) + 1 - len(ev.functions); missing > 0 {
		ev.meter.Pin(missing * budget.PointerBytes)
		ev.functions = append(ev.functions, make([]*function, missing)...)
	}
	ev.meter.Pin(functionBytes)
	ev.functions[f] = functionNamed(ev.m.Name(f), ev.m.Arity(f))
	return ev.functions[f]
}

// fail raises evaluation_error(what). It does not return.
func (ev *Evaluator) fail(what string) {
	ev.m.Raise(ev.m.Compound("evaluation_error", ev.m.Atom(what)))
}
