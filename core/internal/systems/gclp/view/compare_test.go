package view

import (
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/gclp"
	"fixlab/core/internal/systems/gclp/gclptest"
	"fixlab/core/trace"
)

func load(t *testing.T, text string) *gclp.Program {
	checked, table := gclptest.Check(t, text)
	return gclp.Translate(checked, table, budget.New(0, 0, nil))
}

// lastChecks returns how Theorem 10 and Proposition 12 stand at the end of a comparison.
func lastChecks(c comparer) (checks []*trace.Check) {
	steps := &trace.Trace{}
	budget.Catch(func() { c.run(&engine.Job{Depth: 3}, func(e trace.Event) { steps.Add(e) }) })
	for _, claim := range steps.Picture.(*trace.Diagram).Claims {
		checks = append(checks, claim.Checks[len(claim.Checks)-1])
	}
	return checks
}

func TestABrokenSideDiffers(t *testing.T) {
	lose := func(u *gclp.Process) *gclp.Process { return u.NewProcess(u.Vars, u.Members[1:]...) }
	gain := func(u *gclp.Process) *gclp.Process { return u.NewProcess(u.Vars, solver.True) }
	for name, fault := range map[string]func(*gclp.Comparison){
		"a result is lost":    func(f *gclp.Comparison) { f.Results = lose(f.Results) },
		"a result is made up": func(f *gclp.Comparison) { f.Results = gain(f.Results) },
		"a member is lost":    func(f *gclp.Comparison) { f.Meaning = lose(f.Meaning) },
		"a member is made up": func(f *gclp.Comparison) { f.Meaning = gain(f.Meaning) },
	} {
		for broken, negative := range []bool{false, true} {
			p := load(t, "p(X) :- X = 0 ; (X = 1, p(X)).  ?- p(X).")
			c := comparer{p, func(f *gclp.Comparison, n int) {
				p.Interpret(f, n+2)
				if negative == (len(f.Query.Negated) > 0) {
					fault(f)
				}
			}}
			checks := lastChecks(c)
			if checks[broken].Standing != trace.Differs || checks[1-broken].Standing != trace.Holds {
				t.Errorf("%s in theorem %d: the standings are %v and %v", name, broken, checks[0].Standing, checks[1].Standing)
			}
		}
	}
}

func TestAMemberThatNoOpenComputationCanReachDiffers(t *testing.T) {
	p := load(t, "p(X) :- X = a, c(0).  c(N) :- c(N + 1).  ?- p(X).")
	c := comparer{p, func(f *gclp.Comparison, _ int) { f.Meaning, f.Exact = p.NewProcess(f.Query.Asked, solver.True), true }}
	if got := lastChecks(c)[0].Standing; got != trace.Differs {
		t.Errorf("Theorem 10 stands as %v", got)
	}
}

func TestGoalsThatWereNotComparedAreCounted(t *testing.T) {
	p := load(t, "p(a).  ones([1|T]) :- ones(T).  ?- p(X).")
	p.Query = nil
	if slices.ContainsFunc(lastChecks(comparer{p, p.Interpret}), func(c *trace.Check) bool {
		return c.Standing != trace.HoldsUpTo || !strings.HasSuffix(c.Reason, "1 other goal")
	}) {
		t.Error("a theorem does not say that it left the stream out")
	}
}
