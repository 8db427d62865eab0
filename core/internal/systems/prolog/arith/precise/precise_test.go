package precise

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

// Whole powers can be computed exactly, so they show whether Exp and Log together round to the nearest float.
func TestWholePowersAreRoundedToNearest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		base, exponent := 20*random.Float64()-10, 3+random.IntN(60)
		exact := big.NewRat(1, 1)
		for range exponent {
			exact.Mul(exact, new(big.Rat).SetFloat64(base))
		}
		want, _ := exact.Float64()
		if got := Pow(base, float64(exponent)); got != want {
			t.Fatalf("Pow(%v, %d) = %v, want %v", base, exponent, got, want)
		}
	}
}

func TestExactValues(t *testing.T) {
	for _, c := range []struct {
		name      string
		got, want float64
	}{
		{"Exp(1)", Exp(1), math.E},
		{"Exp(-800)", Exp(-800), 0},
		{"Exp(710)", Exp(710), math.Inf(1)},
		{"Log(1)", Log(1), 0},
		{"Log(10)", Log(10), math.Ln10},
		{"Log2(2^-1074)", Log2(0x1p-1074), -1074},
		{"Log10(1e15)", Log10(1e15), 15},
		{"Pow(2, 0.5)", Pow(2, 0.5), math.Sqrt2},
		{"Pow(10, 1e308)", Pow(10, 1e308), math.Inf(1)},
		{"Sin(π)", Sin(math.Pi), math.Pi - 0x1.921fb54442d18p+1},
		{"Cos(π)", Cos(math.Pi), -1},
		{"Asin(1)", Asin(1), math.Pi / 2},
		{"Acos(-1)", Acos(-1), math.Pi},
		{"Acos(1)", Acos(1), 0},
		{"Atan2(1e300, 1e300)", Atan2(1e300, 1e300), math.Pi / 4},
	} {
		if c.got != c.want {
			t.Errorf("%s = %v, want %v", c.name, c.got, c.want)
		}
	}
}
