// Package precise has elementary functions whose result is the float nearest to the true value.
//
// Those of package math may be off in the last digit or two, and differently on different processors. Prolog prints
// every digit, so 1.05 ** 10 would not be what a student's own Prolog gives. Here each function is computed to
// about 80 bits, as an unevaluated sum of two floats (Dekker's double-length arithmetic), and is then rounded.
// Special and extreme arguments are left to package math.
package precise

import "math"

// A pair stands for high + low, where high is that sum rounded to a float.
type pair struct{ high, low float64 }

func single(x float64) pair { return pair{high: x} }

// exactSum returns x + y with no error.
func exactSum(x, y float64) pair {
	sum := x + y
	fromY := sum - x
	return pair{sum, (x - (sum - fromY)) + (y - fromY)}
}

func (x pair) add(y pair) pair {
	high, low := exactSum(x.high, y.high), exactSum(x.low, y.low)
	sum := exactSum(high.high, high.low+low.high)
	return exactSum(sum.high, sum.low+low.low)
}

func (x pair) negate() pair { return pair{-x.high, -x.low} }

func (x pair) subtract(y pair) pair { return x.add(y.negate()) }

func (x pair) multiply(y pair) pair {
	product := float64(x.high * y.high) // the conversion forbids the compiler to fuse this with a later sum
	lost := math.FMA(x.high, y.high, -product)
	return exactSum(product, math.FMA(x.high, y.low, math.FMA(x.low, y.high, lost)))
}

func (x pair) divide(y pair) pair {
	quotient := x.high / y.high
	rest := x.subtract(y.multiply(single(quotient)))
	return exactSum(quotient, rest.high/y.high)
}

// scale returns x times 2 to the nth.
func (x pair) scale(n int) pair { return pair{math.Ldexp(x.high, n), math.Ldexp(x.low, n)} }

func (x pair) sqrt() pair {
	root := single(math.Sqrt(x.high))
	if root.high == 0 {
		return root
	}
	return exactSum(root.high, x.subtract(root.multiply(root)).high/(2*root.high))
}

// inverseFactorials has 1/0!, 1/1!, 1/2! and so on.
var inverseFactorials = func() (table [24]pair) {
	table[0] = single(1)
	for n := 1; n < len(table); n++ {
		table[n] = table[n-1].divide(single(float64(n)))
	}
	return table
}()

// series returns the sum of xᵏ / (first + k·stride)! over k = 0, 1, 2…, for |x| below 1.
func series(x pair, first, stride int) pair {
	var sum pair
	for k := (len(inverseFactorials) - 1 - first) / stride; k >= 0; k-- {
		sum = sum.multiply(x).add(inverseFactorials[first+k*stride])
	}
	return sum
}
