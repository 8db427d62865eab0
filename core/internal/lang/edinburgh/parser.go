package edinburgh

import (
	"strings"
	"unsafe"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A parser reads one sentence at a time. It leaves a faulty one by a panic with a *fault.
type parser struct {
	lexer
	syntax *Syntax
	query  bool              // the text is a query, whose full stop is optional
	names  map[string]string // so that equal names share their bytes and compare at once

	tok, last  token // the token to be parsed, which the lexer has just passed, and the one before
	lineStart  token // the first token on the line of tok
	first      token // of the sentence
	afterFirst syntax.Cursor
	sentence   Sentence
	variables  map[string]*term.Var

	reread int // how many bytes have been read again after faults

	operands []operand // those that wait for an operator to take them
	pending  []pending // the operators that wait for their right operands
	open     []bracket // the brackets that are not closed yet
}

type operand struct {
	term     term.Term
	priority int16
	span     trace.Span
}

type pending struct {
	operator
	fixity fixity
	name   string
	span   trace.Span
}

// pendingBytes is the memory of a pending operator and its left operand, with their spare room.
const pendingBytes = 2 * int(unsafe.Sizeof(pending{})+unsafe.Sizeof(operand{}))

func (p *parser) advance() {
	p.last = p.tok
	p.tok = p.next()
	if p.tok.span.Line > p.last.span.EndLine {
		p.lineStart = p.tok
	}
}

// An expression is the state of the parse between two brackets or commas.
type expression struct {
	base     int  // where its part of parser.pending starts
	complete bool // an operand was read last, so an infix or postfix operator may come next
}

// expression reads operands and operators, up to a closing bracket, the full stop or one of the
// separators. As in SWI-Prolog, an argument may have any priority: only its separators end it.
func (p *parser) expression(separators string) operand {
	e := expression{base: len(p.pending)}
	for !p.atEnd(separators) {
		if p.takeOperator(&e) {
			continue
		}
		if e.complete {
			panic(p.operatorExpected(&e))
		}
		p.operands = append(p.operands, p.primary())
		e.complete = true
	}
	p.reinterpret(&e, TopPriority)
	if !e.complete && !p.loneOperator(&e) {
		panic(p.operandExpected())
	}
	p.reduce(&e, TopPriority)
	return p.pop()
}

func (p *parser) atEnd(separators string) bool {
	if p.tok.kind == tokenPunctuation {
		return strings.Contains(closingBrackets, p.tok.text) || strings.Contains(separators, p.tok.text)
	}
	return p.tok.kind == tokenStop || p.tok.kind == tokenEOF
}

// takeOperator takes the token as an operator, if it can be one here.
func (p *parser) takeOperator(e *expression) bool {
	switch {
	case p.tok.kind != tokenName && !p.tok.is(",") && (!p.tok.is("|") || !e.complete):
		return false
	case !e.complete && p.tok.kind == tokenName && (p.touches('(') || p.touches('{') || p.atNegativeNumber()):
		return false
	case e.complete && p.tok.text == ".":
		panic(p.gluedStop())
	}
	entry := p.syntax.operators[p.tok.text]
	if !e.complete && entry[prefix].priority > 0 {
		p.shift(entry[prefix], prefix)
		return true
	}
	for _, place := range [...]fixity{infix, postfix} {
		op := entry[place]
		if op.priority == 0 {
			continue
		}
		p.reinterpret(e, op.left)
		if e.complete {
			p.reduce(e, op.left)
			p.shift(op, place)
			e.complete = place == postfix
			if e.complete {
				p.apply()
			}
			return true
		}
	}
	return false
}

func (p *parser) atNegativeNumber() bool { return p.tok.is("-") && startsWithDigit(p.Rest) }

func (p *parser) shift(op operator, place fixity) {
	p.limits.Meter.Fit(len(p.pending) * pendingBytes)
	p.pending = append(p.pending, pending{op, place, p.tok.text, p.tok.span})
	p.advance()
}

// reinterpret deals with a last operator that turns out to have no right operand, if its priority is
// within the limit. A prefix operator is then an atom, as in `- = x`, and an infix one may be postfix.
func (p *parser) reinterpret(e *expression, limit int16) {
	if e.complete || len(p.pending) == e.base {
		return
	}
	op := &p.pending[len(p.pending)-1]
	if op.priority > limit {
		return
	}
	asPostfix := p.syntax.operators[op.name][postfix]
	switch {
	case op.fixity == prefix:
		p.demote()
		e.complete = true
	case asPostfix.priority > 0:
		op.priority, op.left, op.fixity = asPostfix.priority, TopPriority, postfix
		p.apply()
		e.complete = true
	}
}

// loneOperator takes an expression that is one prefix operator as an atom.
func (p *parser) loneOperator(e *expression) bool {
	if len(p.pending) != e.base+1 || p.pending[e.base].fixity != prefix {
		return false
	}
	p.demote()
	return true
}

// demote turns the last pending operator into an atom.
func (p *parser) demote() {
	op := p.pending[len(p.pending)-1]
	p.pending = p.pending[:len(p.pending)-1]
	p.operands = append(p.operands, p.compound(op.span, op.name))
}

// reduce applies the pending operators whose priorities are within the limit.
func (p *parser) reduce(e *expression, limit int16) {
	for len(p.pending) > e.base && p.pending[len(p.pending)-1].priority <= limit {
		p.apply()
	}
}

// apply gives the last pending operator its operands.
func (p *parser) apply() {
	op := p.pending[len(p.pending)-1]
	p.pending = p.pending[:len(p.pending)-1]
	var result operand
	switch op.fixity {
	case prefix:
		right := p.popFor(op, op.right)
		result = p.compound(op.span.To(right.span), op.name, right.term)
	case postfix:
		left := p.popFor(op, op.left)
		result = p.compound(left.span.To(op.span), op.name, left.term)
	case infix:
		right := p.popFor(op, p.rightLimit(op))
		left := p.popFor(op, op.left)
		result = p.compound(left.span.To(right.span), op.name, left.term, right.term)
	}
	result.priority = op.priority
	p.operands = append(p.operands, result)
}

// rightLimit returns the priority that an infix operator allows the last operand. A tower of powers
// is read as in mathematics, although ** is not associative in Prolog's table.
func (p *parser) rightLimit(op pending) int16 {
	right := p.operands[len(p.operands)-1]
	power, _ := right.term.(*term.Fn)
	if op.name != "**" || right.priority != op.priority || op.right >= op.priority || power.Name != "**" {
		return op.right
	}
	p.report.Warnf(right.span, "This power is read as the exponent of the one before it.").
		Advise("SWI-Prolog needs brackets round it.")
	return op.priority
}

// popFor takes an operand for op, which allows it a priority up to the limit.
func (p *parser) popFor(op pending, limit int16) operand {
	x := p.pop()
	if x.priority > limit {
		panic(p.clash(op, x))
	}
	return x
}

func (p *parser) pop() operand {
	x := p.operands[len(p.operands)-1]
	p.operands = p.operands[:len(p.operands)-1]
	return x
}
