package simplex

import (
	"math/rand/v2"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/rat"
)

// A value is least if the assignment meets the bounds, and Check finds none below it.
func TestMinimiseFindsTheLeastValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() rat.Rat { return rat.Int(random.Int64N(9) - 4) }
	form := func() *Form {
		f := &Form{}
		for v := range 4 {
			f.Terms = append(f.Terms, Term{v, number()})
		}
		return f
	}
	var least, unbounded int
	for round := range 400 {
		tableau, bounded, objective := New(budget.New(0, 0, nil)), []*Form{}, form()
		for range 3 + random.IntN(7) {
			bounded = append(bounded, form())
			tableau.Bound(bounded[len(bounded)-1], &Value{Real: number()}, nil)
		}
		if !tableau.Check() {
			continue
		}
		found := tableau.Minimise(objective)
		for _, f := range bounded {
			if low, _ := tableau.Bounds(f); tableau.Value(f).Cmp(*low) < 0 {
				t.Fatalf("round %d: a bound is broken", round)
			}
		}
		below := Value{Real: tableau.Value(objective).Real, Delta: rat.Int(-1)}
		if found {
			least++
		} else {
			unbounded++
			below.Real = below.Real.Sub(rat.Int(1_000_000))
		}
		tableau.Bound(objective, nil, &below)
		if tableau.Check() == found {
			t.Fatalf("round %d: Minimise reports %v, and Check disagrees", round, found)
		}
	}
	if least < 30 || unbounded < 30 {
		t.Errorf("the problems are too alike: %d have a least value and %d none", least, unbounded)
	}
}
