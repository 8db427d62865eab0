package rat

import (
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

// edgy draws numbers whose parts are often at the edge of a machine word.
func edgy(t *rapid.T) *big.Rat {
	part := func() *big.Int {
		base := rapid.SampledFrom([]int64{0, 0, 1 << 31, 1 << 32, 3037000499, 1 << 62, math.MaxInt64, math.MinInt64}).Draw(t, "base")
		return new(big.Int).Add(big.NewInt(base), big.NewInt(rapid.Int64Range(-6, 6).Draw(t, "offset")))
	}
	num, den := part(), part()
	if den.Sign() == 0 || rapid.Bool().Draw(t, "whole") {
		den.SetInt64(1)
	}
	return new(big.Rat).SetFrac(num, den)
}

func TestAgreesWithBigRat(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			x, y := edgy(t), edgy(t)
			a, b := FromBig(x), FromBig(y)
			// Keys are compared, so a result that failed to shrink is caught too.
			same := func(op string, got Rat, want *big.Rat) {
				if string(got.AppendKey(nil)) != string(FromBig(want).AppendKey(nil)) {
					t.Fatalf("%v %s %v: got %v, want %v", x, op, y, got, want)
				}
			}
			same("+", a.Add(b), new(big.Rat).Add(x, y))
			same("-", a.Sub(b), new(big.Rat).Sub(x, y))
			same("*", a.Mul(b), new(big.Rat).Mul(x, y))
			same("floor", a.Floor(), new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())))
			if a.Cmp(b) != x.Cmp(y) {
				t.Fatalf("%v and %v are in the wrong order", x, y)
			}
			if y.Sign() != 0 {
				same("/", a.Div(b), new(big.Rat).Quo(x, y))
				g := GCD(a, b)
				if p, q := a.Div(g), b.Div(g); !p.IsInt() || !q.IsInt() || !GCD(p, q).IsOne() {
					t.Fatalf("gcd(%v, %v) is not %v", x, y, g)
				}
			}
		}
	})
}
