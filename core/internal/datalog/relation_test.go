package datalog

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/internal/seeded"
)

func TestAnIndexFindsWhatAScanDoes(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		r := NewEvaluator(budget.New(0, 0, nil)).NewRelation(3)
		rows := rapid.SliceOfN(rapid.Int32Range(0, 3), r.Width, r.Width)
		for range 40 {
			r.Add(rows.Draw(t, "row"), 1)
			key := rows.Draw(t, "key")
			from := rapid.Int32Range(0, r.Count/2).Draw(t, "from")
			to := r.Count - rapid.Int32Range(0, r.Count/2).Draw(t, "left out")
			var want []int32
			for i := from; i < to; i++ {
				if agree(r.Row(i), key) {
					want = append(want, i)
				}
			}
			if got := r.Matching(nil, key, from, to); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	})
}
