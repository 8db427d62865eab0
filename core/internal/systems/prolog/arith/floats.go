package arith

import (
	"math"
	"math/big"
)

// floatFunctionWork is what a function such as sin or exp costs.
const floatFunctionWork = 16

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// finite returns a result, or raises the error for an infinite or undefined one.
func (ev *Evaluator) finite(x float64) Number {
	if !isFinite(x) {
		if math.IsNaN(x) {
			ev.fail("undefined")
		}
		ev.fail("float_overflow")
	}
	return Float(x)
}

// promote returns x as a float. An integer that is too large for one is an error.
func (ev *Evaluator) promote(x Number) float64 {
	if x.big != nil {
		return ev.operand(x)
	}
	return x.Float()
}

// operand returns x as a float that is finite.
func (ev *Evaluator) operand(x Number) float64 { return ev.finite(x.Float()).Float() }

func onFloat(f func(float64) float64) unaryFunc {
	return func(ev *Evaluator, x Number) Number {
		ev.meter.Work(floatFunctionWork)
		return ev.finite(f(ev.operand(x)))
	}
}

func onFloats(f func(x, y float64) float64) binaryFunc {
	return func(ev *Evaluator, x, y Number) Number {
		ev.meter.Work(floatFunctionWork)
		return ev.finite(f(ev.operand(x), ev.operand(y)))
	}
}

// rounding returns a function that makes an integer. It leaves infinity and NaN as they are.
func rounding(round func(float64) float64) unaryFunc {
	return func(ev *Evaluator, x Number) Number {
		if !x.isFloat || !isFinite(x.Float()) {
			return x
		}
		return ev.fromWhole(round(x.Float()))
	}
}

// fromWhole returns the integer that equals a finite float with no fraction.
func (ev *Evaluator) fromWhole(x float64) Number {
	if math.Abs(x) < 0x1p63 {
		return Int(int64(x))
	}
	n, _ := big.NewFloat(x).Int(nil)
	return ev.bounded(n)
}

func isWhole(x float64) bool { return isFinite(x) && x == math.Trunc(x) }

func (ev *Evaluator) integerPart(x Number) Number {
	if !x.isFloat {
		return x
	}
	return ev.finite(math.Trunc(x.Float()))
}

func (ev *Evaluator) fractionalPart(x Number) Number {
	if !x.isFloat {
		return Int(0)
	}
	if math.IsInf(x.Float(), 0) {
		return Float(math.Copysign(0, x.Float()))
	}
	_, fraction := math.Modf(x.Float())
	return ev.finite(fraction)
}

func logGamma(x float64) float64 {
	logarithm, _ := math.Lgamma(x)
	return logarithm
}
