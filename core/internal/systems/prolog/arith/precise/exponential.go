package precise

import "math"

var (
	ln2  = pair{math.Ln2, math.Ln2 - 0x1.62e42fefa39efp-1}
	ln10 = pair{math.Ln10, math.Ln10 - 0x1.26bb1bbb55516p+1}
)

// hugeExponent is beyond the logarithm of every float.
const hugeExponent = 750

// exp returns e to the x as (1 + fraction) · 2ⁿ. The 1 is kept apart, so that a small fraction loses nothing.
func exp(x pair) (fraction pair, n int) {
	twos := math.Round(x.high / math.Ln2)
	rest := x.subtract(ln2.multiply(single(twos)))
	return rest.multiply(series(rest, 1, 1)), int(twos)
}

func roundedExp(x pair) float64 {
	fraction, n := exp(x)
	return math.Ldexp(fraction.add(single(1)).high, n)
}

// log needs a positive, finite x. It improves the logarithm of package math by one step of Newton's method.
func log(x float64) pair {
	mantissa, n := math.Frexp(x)
	if mantissa < math.Sqrt2/2 {
		mantissa *= 2
		n--
	}
	guess := math.Log(mantissa)
	fraction, twos := exp(single(-guess))
	scaled := single(mantissa).scale(twos)
	correction := scaled.subtract(single(1)).add(scaled.multiply(fraction))
	return single(guess).add(correction).add(ln2.multiply(single(float64(n))))
}

// Exp returns e to the x.
func Exp(x float64) float64 {
	if math.Abs(x) < hugeExponent {
		return roundedExp(single(x))
	}
	return math.Exp(x)
}

// Log returns the natural logarithm.
func Log(x float64) float64 { return logarithm(x, single(1)) }

// Log2 returns the binary logarithm.
func Log2(x float64) float64 { return logarithm(x, ln2) }

// Log10 returns the decimal logarithm.
func Log10(x float64) float64 { return logarithm(x, ln10) }

func logarithm(x float64, logOfBase pair) float64 {
	if x > 0 && x <= math.MaxFloat64 {
		return log(x).divide(logOfBase).high
	}
	return math.Log(x)
}

// Pow returns x to the y. Both must be finite.
func Pow(x, y float64) float64 {
	switch {
	case y == 2:
		return x * x
	case x == 0 || math.Abs(x) == 1 || x < 0 && y != math.Trunc(y):
		return math.Pow(x, y)
	case x < 0:
		return math.Pow(-1, y) * Pow(-x, y)
	}
	logOfBase := log(x)
	if estimate := logOfBase.high * y; math.Abs(estimate) >= hugeExponent {
		return math.Exp(estimate)
	}
	return roundedExp(logOfBase.multiply(single(y)))
}
