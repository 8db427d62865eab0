package edinburgh

import (
	"slices"
	"strings"
	"unicode/utf8"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// The memory of an entry of Sentence.Places and of parser.names, with their spare room, and of a string's node.
const (
	placeBytes  = int(unsafe.Sizeof(&term.Fn{})+unsafe.Sizeof(trace.Span{})) * 3 / 2
	nameBytes   = 3 * int(unsafe.Sizeof(""))
	stringBytes = int(unsafe.Sizeof(term.String{}))
)

// A bracket is one that has been opened.
type bracket struct {
	text string
	span trace.Span
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

const closingBrackets = ")]}"

// primary reads a term that has no operator outside its brackets.
func (p *parser) primary() operand {
	switch p.tok.kind {
	case tokenBad:
		panic(p.tok.fault)
	case tokenVariable:
		return p.constant(p.variable(p.tok.text))
	case tokenNumber:
		p.limits.Meter.Hold(numberBytes)
		return p.constant(p.tok.number)
	case tokenString:
		return p.text(p.syntax.DoubleQuotes)
	case tokenBackQuoted:
		return p.text(p.syntax.BackQuotes)
	case tokenPunctuation:
		return p.bracketed()
	}
	if p.atNegativeNumber() {
		p.advance()
		minus := p.last.span
		if p.tok.kind == tokenNumber && strings.Index(p.tok.typed, "'") > 0 && !strings.HasPrefix(p.tok.typed, "0'") {
			panic(faultf("A number with a base takes no sign.").placed(minus.To(p.tok.span)).advise("Put a space after the `-`."))
		}
		number := p.primary()
		return operand{term: negate(number.term), span: minus.To(number.span)}
	}
	return p.named(p.tok.span, p.tok.text)
}

// constant takes the token as the term t.
func (p *parser) constant(t term.Term) operand {
	p.advance()
	return operand{term: t, span: p.last.span}
}

func (p *parser) variable(name string) *term.Var {
	if v := p.variables[name]; v != nil {
		return v
	}
	p.limits.Meter.Hold(term.VarBytes + term.Bytes + placeBytes)
	v := &term.Var{ID: int32(len(p.sentence.Vars)), Name: p.intern(name)}
	p.sentence.Vars = append(p.sentence.Vars, v)
	p.sentence.VarPlaces = append(p.sentence.VarPlaces, p.tok.span)
	if p.variables == nil {
		p.variables = map[string]*term.Var{}
	}
	if name != "_" {
		p.variables[name] = v
	}
	return v
}

func (p *parser) intern(name string) string {
	if known, ok := p.names[name]; ok {
		return known
	}
	p.limits.Meter.Hold(nameBytes + len(name))
	p.names[name] = name
	return name
}

// compound builds an atom or a compound, and notes its place.
func (p *parser) compound(span trace.Span, name string, args ...term.Term) operand {
	p.limits.Meter.Hold(term.FnBytes(len(args)))
	return p.placed(span, term.NewFn(p.intern(name), args...))
}

func (p *parser) placed(span trace.Span, t term.Term) operand {
	if f, ok := t.(*term.Fn); ok {
		p.limits.Meter.Hold(placeBytes)
		p.sentence.Places[f] = span
	}
	return operand{term: t, span: span}
}

// text reads a text in double or back quotes.
func (p *parser) text(reading Quotes) operand {
	text, span, m := p.tok.text, p.tok.span, p.limits.Meter
	p.advance()
	switch reading {
	case Atom:
		return p.compound(span, text)
	case Chars:
		return p.placed(span, list(m, characters(m, text, charOf), term.NewFn(term.Nil)))
	case Codes:
		return p.placed(span, list(m, characters(m, text, codeOf), term.NewFn(term.Nil)))
	default:
		m.Hold(stringBytes + len(text))
		return p.placed(span, term.NewString(text))
	}
}

func charOf(r rune) term.Term { return term.NewFn(string(r)) }

func codeOf(r rune) term.Term { return integer(int64(r)) }

// characters returns a term for each character of a text.
func characters(m *budget.Meter, text string, termOf func(rune) term.Term) []term.Term {
	count := utf8.RuneCountInString(text)
	m.Hold(count * numberBytes)
	items := make([]term.Term, 0, count)
	for _, r := range text {
		m.Tick()
		items = append(items, termOf(r))
	}
	return items
}

func list(m *budget.Meter, items []term.Term, tail term.Term) term.Term {
	m.Hold(len(items) * term.FnBytes(2))
	for _, item := range slices.Backward(items) {
		m.Tick()
		tail = term.NewFn(term.Cons, item, tail)
	}
	return tail
}

// named reads an atom, or a compound with its arguments. The name ends with the present token.
func (p *parser) named(start trace.Span, name string) operand {
	if p.touches('{') && p.tok.kind != tokenPunctuation {
		panic(p.dict())
	}
	applied := p.touches('(')
	p.advance()
	if !applied {
		return p.compound(start.To(p.last.span), name)
	}
	p.enter()
	defer p.limits.Meter.Leave()
	var args []term.Term
	if p.tok.is(")") {
		brief := syntax.Brief(name)
		p.report.Warnf(start.To(p.tok.span), "`%s()` is read as `%s`.", brief, brief).
			Advise("A name with no arguments takes no brackets.")
	} else {
		args = p.sequence(",")
	}
	return p.compound(start.To(p.leave()), name, args...)
}

// sequence reads terms with commas between them.
func (p *parser) sequence(separators string) []term.Term {
	var buffer [8]term.Term
	items := append(buffer[:0], p.expression(separators).term)
	for p.tok.is(",") {
		p.advance()
		items = append(items, p.expression(separators).term)
	}
	return slices.Clone(items)
}

// bracketed reads a term in brackets, a list, or a term in braces.
func (p *parser) bracketed() operand {
	start, opener := p.tok.span, p.tok.text
	if closers[opener] == "" {
		panic(p.operandExpected())
	}
	p.enter()
	defer p.limits.Meter.Leave()
	switch {
	case opener == "(":
		inner := p.expression("").term
		return operand{term: inner, span: start.To(p.leave())}
	case p.tok.is(closers[opener]):
		p.open = p.open[:len(p.open)-1]
		return p.named(start, opener+p.tok.text)
	case opener == "{":
		inner := p.expression("").term
		return p.compound(start.To(p.leave()), "{}", inner)
	}
	items := p.sequence(",|")
	var tail term.Term = term.NewFn(term.Nil)
	if p.tok.is("|") {
		p.advance()
		tail = p.expression(",|").term
	}
	return p.placed(start.To(p.leave()), list(p.limits.Meter, items, tail))
}

// enter passes an opening bracket. Follow it with a deferred Leave of the meter.
func (p *parser) enter() {
	if p.limits.Nesting > 0 && len(p.open) >= p.limits.Nesting {
		panic(faultf("This is nested too deeply: the limit on nesting is %d levels.", p.limits.Nesting).placed(p.tok.span))
	}
	p.open = append(p.open, bracket{p.tok.text, p.tok.span})
	p.advance()
	p.limits.Meter.Enter()
}

// leave passes the bracket that closes the innermost open one, and returns its place.
func (p *parser) leave() trace.Span {
	if !p.tok.is(closers[p.open[len(p.open)-1].text]) {
		panic(p.unclosed())
	}
	p.open = p.open[:len(p.open)-1]
	p.advance()
	return p.last.span
}
