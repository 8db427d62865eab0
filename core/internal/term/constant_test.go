package term

import (
	"math"
	"math/big"
	"testing"

	"fixlab/core/internal/budget"
)

func TestConstantsEqualOnlyThemselves(t *testing.T) {
	constants := func() []Term {
		return []Term{
			NewNum(big.NewRat(0, 1)), NewFloat(0), NewFloat(math.Copysign(0, -1)), NewFloat(math.NaN()),
			NewString("a"), NewString(""), NewFn("a"),
		}
	}
	s := NewStore(budget.New(0, 0, nil))
	var set Set
	for i, a := range constants() {
		set.Add(s.Meter, NewFn("f", a, &Var{}))
		for j, b := range constants() {
			want := i == j
			if s.Unify(a, b) != want || s.Match(a, nil, b) != want || Variant(s.Meter, a, b) != want {
				t.Errorf("constants %d and %d: want equal to be %v", i, j, want)
			}
		}
	}
	for i, a := range constants() {
		if got := set.Find(s.Meter, NewFn("f", a, &Var{})); got != i {
			t.Errorf("constant %d is found at %d", i, got)
		}
	}
}
