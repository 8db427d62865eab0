package arith

import (
	"math"
	"math/big"

	"fixlab/core/internal/systems/prolog/arith/precise"
)

// This file has the functions that take integers and floats alike.

// Add returns x + y.
func (ev *Evaluator) Add(x, y Number) Number {
	if x.isFloat || y.isFloat {
		return ev.finite(ev.promote(x) + ev.promote(y))
	}
	return ev.combine(x, y, sumOfWords, (*big.Int).Add)
}

// Subtract returns x - y.
func (ev *Evaluator) Subtract(x, y Number) Number {
	if x.isFloat || y.isFloat {
		return ev.finite(ev.promote(x) - ev.promote(y))
	}
	return ev.combine(x, y, differenceOfWords, (*big.Int).Sub)
}

func (ev *Evaluator) multiply(x, y Number) Number {
	if x.isFloat || y.isFloat {
		return ev.finite(ev.promote(x) * ev.promote(y))
	}
	if x.big != nil || y.big != nil {
		ev.meter.Bits(x.Big().BitLen() + y.Big().BitLen() - 1)
		ev.chargeProduct(x, y)
	}
	return ev.combine(x, y, productOfWords, (*big.Int).Mul)
}

// divide gives an integer if both are integers and the division is exact.
func (ev *Evaluator) divide(x, y Number) Number {
	if !x.isFloat && !y.isFloat {
		if quotient, remainder := ev.DivMod(x, y); remainder.is(0) {
			return quotient
		}
	}
	if !x.isFloat && y.isFloat && math.IsInf(y.Float(), 0) {
		return Int(0)
	}
	dividend, divisor := ev.promote(x), ev.promote(y)
	if divisor == 0 && dividend != 0 && isFinite(dividend) {
		ev.fail("zero_divisor")
	}
	return ev.finite(dividend / divisor)
}

// power follows SWI-Prolog in giving an integer for x ** 0.0, 1 ** y and 0 ** y, too.
func (ev *Evaluator) power(x, y Number) Number {
	switch {
	case y.isZero() || x.is(1):
		return Int(1)
	case x.isZero() && y.Sign() < 0:
		ev.fail("zero_divisor")
	case x.is(0) && !y.isNaN():
		return x
	case x.is(-1) && !y.isFloat:
		return Int(1 - 2*int64(y.Big().Bit(0)))
	case !x.isFloat && !y.isFloat && y.Sign() > 0:
		return ev.integerPower(x, y)
	}
	ev.meter.Work(floatFunctionWork)
	return ev.finite(precise.Pow(ev.operand(x), ev.operand(y)))
}

func (ev *Evaluator) negate(x Number) Number {
	switch {
	case x.isNaN():
		return x
	case x.isFloat:
		return Float(-x.Float())
	}
	return ev.Subtract(Int(0), x)
}

func (ev *Evaluator) abs(x Number) Number {
	if x.isNegative() {
		return ev.negate(x)
	}
	return x
}

func (ev *Evaluator) sign(x Number) Number {
	switch {
	case x.isNaN():
		return x
	case x.isFloat:
		return Float(float64(x.Sign()))
	}
	return Int(int64(x.Sign()))
}

func (ev *Evaluator) copySign(x, y Number) Number {
	if x.isNegative() != y.isNegative() {
		return ev.negate(x)
	}
	return x
}

// extreme returns max for the direction 1, and min for -1. NaN always loses, -0.0 is less than
// the other zeros, and a float wins over an equal integer.
func extreme(direction int) binaryFunc {
	return func(_ *Evaluator, x, y Number) Number {
		order, ordered := Compare(x, y)
		xWins := x.isFloat
		switch {
		case !ordered:
			xWins = y.isNaN()
		case order != 0:
			xWins = order == direction
		case x.isNegative() != y.isNegative():
			xWins = x.isNegative() == (direction < 0)
		}
		if xWins {
			return x
		}
		return y
	}
}
