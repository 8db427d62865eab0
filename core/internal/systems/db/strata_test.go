package db

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/internal/seeded"
)

// A dependency is a clause that has one atom in its body, under so many negations.
type dependency struct{ head, body, negations int }

// leastStrata raises strata until Def. 3 holds. It returns nil if they grow without end.
func leastStrata(predicates int, clauses []dependency) []int {
	strata := make([]int, predicates)
	for range predicates + 1 {
		raised := false
		for _, c := range clauses {
			if needed := strata[c.body] + c.negations; strata[c.head] < needed {
				strata[c.head] = needed
				raised = true
			}
		}
		if !raised {
			return strata
		}
	}
	return nil
}

// hasNegativeCycle reports whether some closed walk of just so many edges goes through a negation.
func hasNegativeCycle(clauses []dependency, edges int) bool {
	for _, first := range clauses {
		reached := map[int]bool{first.head: true}
		for range edges - 1 {
			next := map[int]bool{}
			for _, c := range clauses {
				next[c.head] = next[c.head] || reached[c.body]
			}
			reached = next
		}
		if first.negations > 0 && reached[first.body] {
			return true
		}
	}
	return false
}

func TestStrataAreLeastAndCyclesShortest(t *testing.T) {
	const predicates = 7
	seeded.Check(t, func(t *rapid.T) {
		for range 4 {
			var (
				clauses []dependency
				text    strings.Builder
			)
			for range 10 {
				c := dependency{rapid.IntRange(0, 699).Draw(t, "") % predicates, rapid.IntRange(0, 699).Draw(t, "") % predicates, 0}
				if c.head != c.body {
					c.negations = rapid.SampledFrom([]int{0, 0, 0, 1, 2}).Draw(t, "")
				}
				clauses = append(clauses, c)
				fmt.Fprintf(&text, "p%d :- %sp%d.\n", c.head, strings.Repeat("not ", c.negations), c.body)
			}
			g, want := compile(dbtest.Load(text.String(), "")), leastStrata(predicates, clauses)
			if (want == nil) != (g.Cycle != nil) || g.Cycle != nil && !hasNegativeCycle(clauses, len(g.Cycle)) {
				t.Fatalf("%sa cycle of %d edges; the strata are %v", &text, len(g.Cycle), want)
			}
			for edges := 1; edges < len(g.Cycle); edges++ {
				if hasNegativeCycle(clauses, edges) {
					t.Fatalf("%sa cycle of %d edges, but there is one of %d", &text, len(g.Cycle), edges)
				}
			}
			for _, p := range g.Predicates {
				if want == nil {
					break
				}
				if least := 1 + want[p.Name[1]-'0']; p.Stratum != least {
					t.Fatalf("%s%s is in stratum %d, want %d", &text, p.Name, p.Stratum, least)
				}
			}
		}
	})
}
