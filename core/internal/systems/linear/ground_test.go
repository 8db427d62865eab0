package linear

import (
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/systems/linear/lineartest"
	"fixlab/internal/seeded"
)

// By Theorem 1, a multiset is in T_P↑n just if the top-down search proves it with n uses of bc.
func TestGroundIteratesHoldWhatHasAShortProof(t *testing.T) {
	var inside, outside int
	seeded.Check(t, func(t *rapid.T) {
		text := lineartest.RandomProgram(t) + "b | b o- top. q(k) o- b.\n" // few random steps stay within the bounds
		g := load(t, text, "").NewGround(2, 0)
		for n := 1; n <= 3; n++ {
			_, added := g.Iterate()
			for _, m := range added {
				if m.From != nil {
					inside++
				} else if !m.Clause.Open.Top {
					outside++
				}
			}
			for i, b := range g.Base {
				search := Search{Prover: g.NewProver(&Goal{Formula: &Formula{Form: check.Bot}}), MaxDepth: n}
				if provable := search.Run(&Sequent{Multiset: b}) != nil; provable != (g.members[i] != nil) {
					t.Fatalf("%smultiset %d at n = %d: provable is %v", text, i, n, provable)
				}
			}
		}
	})
	if inside < 10 || outside < 10 {
		t.Errorf("the programs are too alike: %d premises lie within the bounds and %d outside", inside, outside)
	}
}

func TestTheBaseHasEachMultisetOnce(t *testing.T) {
	// The terms are k, 1, f(k) and f(1). With a and 16 atoms of e, there are C(17+2, 2) multisets.
	g := load(t, "a o- e(k, f(X)).", "e(1, Y)").NewGround(2, 1)
	if len(g.Base) != 171 || len(g.keys.Terms) != 171 {
		t.Errorf("%d multisets, of which %d differ", len(g.Base), len(g.keys.Terms))
	}
	if few, many := sizeFor(24), sizeFor(25); few != 3 || many != 2 {
		t.Errorf("the usual sizes are %d and %d", few, many)
	}
}
