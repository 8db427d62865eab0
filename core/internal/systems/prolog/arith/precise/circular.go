package precise

import "math"

// The parts of π/2. Three keep the sine of an angle near a multiple of π precise.
const (
	quarterHigh   = 0x1.921fb54442d18p+0
	quarterMiddle = 0x1.1a62633145c07p-54
	quarterLow    = math.Pi/2 - quarterHigh - quarterMiddle
)

// hugeAngle is where the multiples of π/2 can no longer be counted in a float.
const hugeAngle = 0x1p50

func sinCos(x float64) (sin, cos pair) {
	quarters := math.Round(x / quarterHigh)
	rest := single(x)
	for _, part := range [...]float64{quarterHigh, quarterMiddle, quarterLow} {
		rest = rest.subtract(single(quarters).multiply(single(part)))
	}
	square := rest.multiply(rest).negate()
	sin, cos = rest.multiply(series(square, 1, 2)), series(square, 0, 2)
	for range int64(quarters) & 3 {
		sin, cos = cos, sin.negate()
	}
	return sin, cos
}

func isOrdinaryAngle(x float64) bool { return x != 0 && math.Abs(x) < hugeAngle }

// Sin returns the sine.
func Sin(x float64) float64 {
	if !isOrdinaryAngle(x) {
		return math.Sin(x)
	}
	sin, _ := sinCos(x)
	return sin.high
}

// Cos returns the cosine.
func Cos(x float64) float64 {
	if !isOrdinaryAngle(x) {
		return math.Cos(x)
	}
	_, cos := sinCos(x)
	return cos.high
}

// Tan returns the tangent.
func Tan(x float64) float64 {
	if !isOrdinaryAngle(x) {
		return math.Tan(x)
	}
	sin, cos := sinCos(x)
	return sin.divide(cos).high
}

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x float64) float64 {
	if math.IsInf(x, 0) || math.IsInf(y, 0) || x == 0 || y == 0 {
		return math.Atan2(y, x)
	}
	_, n := math.Frexp(max(math.Abs(x), math.Abs(y)))
	return angle(single(y).scale(-n), single(x).scale(-n))
}

// Asin returns the arc sine.
func Asin(x float64) float64 { return angle(single(x), otherSide(x)) }

// Acos returns the arc cosine.
func Acos(x float64) float64 { return angle(otherSide(x), single(x)) }

// otherSide returns √(1 - x²).
func otherSide(x float64) pair { return exactSum(1, -x).multiply(exactSum(1, x)).sqrt() }

// angle turns the point back by the angle that package math finds. The little that remains equals its own tangent.
func angle(y, x pair) float64 {
	guess := math.Atan2(y.high, x.high)
	if guess == 0 || math.IsNaN(guess) {
		return guess
	}
	sin, cos := sinCos(guess)
	across := y.multiply(cos).subtract(x.multiply(sin))
	along := x.multiply(cos).add(y.multiply(sin))
	return guess + across.high/along.high
}
