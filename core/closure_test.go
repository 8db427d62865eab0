package core_test

import (
	"fmt"
	"slices"
	"testing"

	"fixlab/core"
)

// A ring of n nodes has n² paths, each derived many times over.
func TestALargeClosureHasEachFactOnce(t *testing.T) {
	t.Parallel()
	const n = 70
	program := "path(X, Y) :- edge(X, Y).\npath(X, Y) :- path(X, Z), path(Z, Y).\n"
	for i := range n {
		program += fmt.Sprintf("edge(%d, %d).\n", i, (i+1)%n)
	}
	for _, system := range []string{"db", "horn"} {
		r := core.Load(core.Request{Program: program, System: system}).Evaluate(t.Context())
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(r.Facts)))); len(r.Facts) != n+n*n || distinct != len(r.Facts) {
			t.Errorf("%s: %d facts, of which %d are distinct", system, len(r.Facts), distinct)
		}
	}
}
