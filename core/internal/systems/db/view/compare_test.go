package view

import (
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/db"
	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/core/trace"
)

// lastCheck returns how Theorem 1 stands at the end of a comparison.
func lastCheck(program, query string) (last *trace.Check) {
	budget.Catch(func() {
		stratified(runCompare)(dbtest.Load(program, query), func(e trace.Event) {
			if check, ok := e.Change.(*trace.Check); ok {
				last = check
			}
		})
	})
	return last
}

func TestTheorem1SaysOnlyWhatWasTested(t *testing.T) {
	const chain = "a :- b.  b :- c.  c :- d.  d :- e.  e :- f.  f :- g.  g(1) :- g.  g :- h(2).  h(1)."
	for _, c := range []struct {
		name, program, query string
		standing             trace.Standing
		reason               string
	}{
		{"both sides end", dbtest.Legs, "leg(a, Y, _), not leg(Y, a, _)", trace.Holds, ""},
		{"both sides end with no answer", dbtest.Legs, "leg(a, a, _)", trace.Holds, ""},
		{"a negation needs the fixpoint", dbtest.Legs, "not way(a, c, T)", trace.HoldsUpTo, "borrowed"},
		{"an inner negation needs it", dbtest.Legs, "not not way(a, c, T)", trace.HoldsUpTo, "borrowed"},
		{"a negation needs only a deeper search", chain, "not a", trace.Holds, ""},
		{"the search goes on", dbtest.Legs, "way(a, c, T)", trace.HoldsUpTo, ""},
		{"the search goes on, and finds nothing that the fixpoint lacks", "p(X) :- p(f(X)).", "p(a)", trace.HoldsUpTo, ""},
		{"the fixpoint goes on", "n(0).  n(s(X)) :- n(X).", "X = s(0), n(X)", trace.HoldsUpTo, ""},
		{"every answer is too deep", chain + " h(2).", "a", trace.Untested, "neither side"},
		{"both sides go on with no answer", "n(0).  n(s(X)) :- n(X).", "n(X), X = f(Y), n(Y) ; n(X), n(f(X))", trace.Untested, "neither side"},
	} {
		got := lastCheck(c.program, c.query)
		if got.Standing != c.standing || !strings.Contains(got.Reason, c.reason) || c.reason == "" && got.Reason != "" {
			t.Errorf("%s: %s (%s), want %s (%s)", c.name, got.Standing, got.Reason, c.standing, c.reason)
		}
	}
}

func TestAnAnswerOfOneSideAloneIsADifference(t *testing.T) {
	answers := []*solver.Formula{solver.True}
	for label, a := range map[string]db.Agreement{"Only by proofs": {Unforced: answers}, "Only by forcing": {Unproved: answers}} {
		if v := verdict(a); !v.Differs || v.Evidence[0].Label.Spell(trace.Plain) != label {
			t.Errorf("%s: %+v", label, v)
		}
	}
}

func TestAComparedProofGoesThroughTheChecker(t *testing.T) {
	wantRejection(t, func(job *engine.Job, g *db.Graph) { runCompare(job, discard, g) })
}
