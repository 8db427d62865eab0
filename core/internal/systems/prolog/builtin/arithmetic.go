package builtin

import (
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog/arith"
)

var arithmeticPredicates = []entry{
	{"is", 2, is},
	{"=:=", 2, comparing(numbersEqual)},
	{`=\=`, 2, comparing(numbersLess | numbersGreater | numbersUnordered)},
	{"<", 2, comparing(numbersLess)},
	{">", 2, comparing(numbersGreater)},
	{"=<", 2, comparing(numbersLess | numbersEqual)},
	{">=", 2, comparing(numbersGreater | numbersEqual)},
	{"between", 3, between},
	{"succ", 2, succ},
	{"plus", 3, plus},
	{"divmod", 4, divMod},
	{"nth_integer_root_and_remainder", 4, integerRoot},
	{"abs", 2, absolute},
}

// refuseFunction ends a run that evaluates a function that needs the clock or gives a fraction. It does not return.
func (e *Env) refuseFunction(name string, arity int) {
	why := Unsupported
	if arity == 0 {
		why = Clock
	}
	e.Abort(Refusal{Name: name, Arity: arity, Why: why})
}

func (e *Env) unifyNumber(c sld.Cell, n arith.Number) bool { return e.Unify(c, n.Cell(e.Machine)) }

// integerValue returns an argument that must be an integer, of any size.
func (e *Env) integerValue(c sld.Cell) arith.Number {
	e.mustBeInteger(c)
	return arith.Of(e.Machine, c)
}

// wrongType raises a type error, or an instantiation error if c is a variable. It does not return.
func (e *Env) wrongType(want string, c sld.Cell) {
	e.mustBeBound(c)
	e.TypeError(want, c)
}

func is(e *Env, args []sld.Cell) bool { return e.unifyNumber(args[0], e.evaluator.Evaluate(args[1])) }

// An orderings is a set of the ways in which two numbers may compare.
type orderings uint8

const (
	numbersLess orderings = 1 << iota
	numbersEqual
	numbersGreater
	numbersUnordered
)

func comparing(accepted orderings) Func {
	return func(e *Env, args []sld.Cell) bool {
		order, ordered := arith.Compare(e.evaluator.Evaluate(args[0]), e.evaluator.Evaluate(args[1]))
		if !ordered {
			return accepted&numbersUnordered != 0
		}
		return accepted&(numbersLess<<(order+1)) != 0
	}
}

func between(e *Env, args []sld.Cell) bool {
	low := e.integerValue(args[0])
	hasAny := e.reaches(args[1], low)
	if args[2].Kind() != sld.Variable {
		n := e.integerValue(args[2])
		return atMost(low, n) && e.reaches(args[1], n)
	}
	if !hasAny {
		return false
	}
	// The choice point keeps only a count, for the bounds may be large, and are on the heap already.
	given := int64(0)
	return e.Alternatives(func(args []sld.Cell) (ok, more bool) {
		n := e.evaluator.Add(arith.Of(e.Machine, args[0]), arith.Int(given))
		given++
		return e.unifyNumber(args[2], n), args[1].Kind() == sld.Atom || !atMost(arith.Of(e.Machine, args[1]), n)
	})
}

// reaches reports whether n is at most an upper bound, which may be inf or infinite.
func (e *Env) reaches(bound sld.Cell, n arith.Number) bool {
	return e.Is(bound, "inf", 0) || e.Is(bound, "infinite", 0) || atMost(n, e.integerValue(bound))
}

func atMost(x, y arith.Number) bool {
	order, _ := arith.Compare(x, y)
	return order <= 0
}

func succ(e *Env, args []sld.Cell) bool {
	if args[0].Kind() == sld.Variable {
		n := e.evaluator.Natural(e.integerValue(args[1]))
		return n.Sign() > 0 && e.unifyNumber(args[0], e.evaluator.Subtract(n, arith.Int(1)))
	}
	n := e.evaluator.Natural(e.integerValue(args[0]))
	if args[1].Kind() != sld.Variable {
		e.evaluator.Natural(e.integerValue(args[1]))
	}
	return e.unifyNumber(args[1], e.evaluator.Add(n, arith.Int(1)))
}

func plus(e *Env, args []sld.Cell) bool {
	for _, arg := range args {
		if arg.Kind() != sld.Variable {
			e.integerValue(arg)
		}
	}
	x, y, sum := args[0], args[1], args[2]
	switch {
	case x.Kind() == sld.Variable:
		return e.unifyNumber(x, e.evaluator.Subtract(e.integerValue(sum), e.integerValue(y)))
	case y.Kind() == sld.Variable:
		return e.unifyNumber(y, e.evaluator.Subtract(e.integerValue(sum), e.integerValue(x)))
	}
	return e.unifyNumber(sum, e.evaluator.Add(e.integerValue(x), e.integerValue(y)))
}

func divMod(e *Env, args []sld.Cell) bool {
	quotient, remainder := e.evaluator.DivMod(e.integerValue(args[0]), e.integerValue(args[1]))
	return e.unifyNumber(args[2], quotient) && e.unifyNumber(args[3], remainder)
}

func integerRoot(e *Env, args []sld.Cell) bool {
	root, remainder := e.evaluator.Root(e.integerValue(args[0]), e.integerValue(args[1]))
	return e.unifyNumber(args[2], root) && e.unifyNumber(args[3], remainder)
}

func absolute(e *Env, args []sld.Cell) bool {
	return e.unifyNumber(args[1], e.evaluator.Evaluate(e.Compound("abs", args[0])))
}
