package db

import (
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/trace"
)

const legs = `leg(a, b, 1).  leg(b, c, 2).  leg(a, c, 5).  leg(c, a, 1).
	way(X, Y, T) :- leg(X, Y, D), T >= D.
	way(X, Y, T) :- leg(X, Z, D), way(Z, Y, U), T >= D + U.`

// lastCheck returns how Theorem 1 stands at the end of a comparison of the given sides.
func lastCheck(program, query string, search, force func(*depth)) (last *trace.Check) {
	job := load(program, query)
	budget.Catch(func() {
		compareSides(job, func(e trace.Event) {
			if check, ok := e.Change.(*trace.Check); ok {
				last = check
			}
		}, compile(job), search, force)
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
		{"both sides end", legs, "leg(a, Y, _), not leg(Y, a, _)", trace.Holds, ""},
		{"both sides end with no answer", legs, "leg(a, a, _)", trace.Holds, ""},
		{"a negation needs the fixpoint", legs, "not way(a, c, T)", trace.HoldsUpTo, "borrowed"},
		{"an inner negation needs it", legs, "not not way(a, c, T)", trace.HoldsUpTo, "borrowed"},
		{"a negation needs only a deeper search", chain, "not a", trace.Holds, ""},
		{"the search goes on", legs, "way(a, c, T)", trace.HoldsUpTo, ""},
		{"the search goes on, and finds nothing that the fixpoint lacks", "p(X) :- p(f(X)).", "p(a)", trace.HoldsUpTo, ""},
		{"the fixpoint goes on", "n(0).  n(s(X)) :- n(X).", "X = s(0), n(X)", trace.HoldsUpTo, ""},
		{"every answer is too deep", chain + " h(2).", "a", trace.Untested, "neither side"},
		{"both sides go on with no answer", "n(0).  n(s(X)) :- n(X).", "n(X), X = f(Y), n(Y) ; n(X), n(f(X))", trace.Untested, "neither side"},
	} {
		got := lastCheck(c.program, c.query, (*depth).search, (*depth).force)
		if got.Standing != c.standing || !strings.Contains(got.Reason, c.reason) || c.reason == "" && got.Reason != "" {
			t.Errorf("%s: %s (%s), want %s (%s)", c.name, got.Standing, got.Reason, c.standing, c.reason)
		}
	}
}

func TestTheorem1DiffersWhenASideIsBroken(t *testing.T) {
	search, force := (*depth).search, (*depth).force
	for name, sides := range map[string][2]func(*depth){
		"the search loses an answer": {func(d *depth) {
			search(d)
			d.proved.All = d.proved.All[min(1, len(d.proved.All)):]
		}, force},
		"the search gains an answer": {func(d *depth) {
			search(d)
			d.proved.Add(solver.True)
		}, force},
		"the fixpoint forgets a clause": {search, func(d *depth) {
			d.predicates[0].clauses = []int{1, 2, 3}
			force(d)
		}},
		"the fixpoint forces too much": {search, func(d *depth) {
			force(d)
			d.forced, d.due = append(d.forced, solver.True), append(d.due, solver.True)
		}},
	} {
		// The search ends on the first query, and is cut at every depth on the second.
		for _, query := range []string{"leg(a, Y, T)", "way(a, Y, T)"} {
			if got := lastCheck(legs, query, sides[0], sides[1]); got.Standing != trace.Differs {
				t.Errorf("%s, on %s: %s", name, query, got.Standing)
			}
		}
	}
}

func TestAMissingProofIsNoticedAtItsOwnDepth(t *testing.T) {
	findsNothing := func(d *depth) { d.cut = true }
	// The shallowest proof nests a clause for way and a fact.
	if got := lastCheck(legs, "way(a, b, T)", findsNothing, (*depth).force); got.Standing != trace.Differs || got.Depth != 2 {
		t.Errorf("%s at depth %d", got.Standing, got.Depth)
	}
}
