package linear

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/linear/lineartest"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

func load(t rapid.TB, text, query string) *Program {
	return Compile(lineartest.Check(t, text, query), budget.New(0, 0, nil))
}

// Theorem 2, level by level: S_P↑n covers a goal just when it has a proof with at most n uses of bc.
func TestTheorem2(t *testing.T) {
	const depth = 4
	verdicts := map[int]int{}
	seeded.Check(t, func(t *rapid.T) {
		text := lineartest.RandomProgram(t)
		for range 12 {
			query := lineartest.RandomAtoms(t, 1, 4, "k k m U V f(k)")
			p := load(t, text, query)
			p.Meter.Try(400_000, func() {
				prover := p.NewProver(p.Query)
				start, down, up := prover.Decompose(prover.Root()), 0, 0
				if top := (&Search{Prover: prover, MaxDepth: depth}).Run(start); top != nil {
					prover.Certify(top)
					down = top.Depth
				}
				for it := p.NewIterates(nil); up == 0 && it.N < depth && it.Iterate(); {
					if f := it.Covering(start.Multiset); f != nil {
						top := prover.ReadOff(start, f)
						prover.Certify(top)
						up = top.Depth
					}
				}
				verdicts[down]++
				if up != down {
					t.Fatalf("%s?- %s\nneeds %d steps top-down and %d bottom-up (0 is none)", text, query, down, up)
				}
			})
		}
	})
	if verdicts[0] < 50 || verdicts[1] < 20 || verdicts[2] < 20 || verdicts[3] < 5 {
		t.Errorf("the goals are too alike: %v", verdicts)
	}
}

// The index, and the matching behind it, against trying every injection with no index.
func TestFactsAreMinimal(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		p := load(t, lineartest.RandomProgram(t), "")
		var injects func(from, to []term.Term, s term.Subst) bool
		injects = func(from, to []term.Term, s term.Subst) bool {
			for j := 0; len(from) > 0 && j < len(to); j++ {
				p.scratch.Restore(s)
				if p.scratch.Unify(from[0], to[j]) && injects(from[1:], slices.Concat(to[:j], to[j+1:]), p.scratch.Save()) {
					return true
				}
			}
			return len(from) == 0
		}
		it, _ := p.upTo(3)
		for _, f := range it.All[:min(len(it.All), 40)] {
			covered := slices.ContainsFunc(it.All, func(g *Fact) bool {
				return g != f && !g.Subsumed && injects(p.listed(g.Multiset), p.listed(f.frozen), term.Subst{})
			})
			if covered != f.Subsumed {
				t.Fatalf("%s: covered is %v, subsumed is %v", notation.Multiset(p.listed(f.Multiset)).Spell(trace.Plain), covered, f.Subsumed)
			}
		}
	})
}
