package gclp

import (
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/trace"
)

// lastChecks returns how Theorem 10 and Proposition 12 stand at the end of a comparison.
func lastChecks(c comparison) (checks []*trace.Check) {
	steps := &trace.Trace{}
	budget.Catch(func() { c.run(&engine.Job{Depth: 3}, func(e trace.Event) { steps.Add(e) }) })
	for _, claim := range steps.Picture.(*trace.Diagram).Claims {
		checks = append(checks, claim.Checks[len(claim.Checks)-1])
	}
	return checks
}

func TestABrokenSideDiffers(t *testing.T) {
	lose := func(u *upset) *upset { return u.upset(u.vars, u.members[1:]...) }
	gain := func(u *upset) *upset { return u.upset(u.vars, solver.True) }
	for name, fault := range map[string]func(*finding){
		"a result is lost":    func(f *finding) { f.results = lose(f.results) },
		"a result is made up": func(f *finding) { f.results = gain(f.results) },
		"a member is lost":    func(f *finding) { f.meaning = lose(f.meaning) },
		"a member is made up": func(f *finding) { f.meaning = gain(f.meaning) },
	} {
		for broken, negative := range []bool{false, true} {
			p := load(t, "p(X) :- X = 0 ; (X = 1, p(X)).  ?- p(X).")
			c := p.comparison()
			c.denotational = func(f *finding, n int) {
				p.interpret(f, n+2)
				if negative == (len(f.query.negated) > 0) {
					fault(f)
				}
			}
			checks := lastChecks(c)
			if checks[broken].Standing != trace.Differs || checks[1-broken].Standing != trace.Holds {
				t.Errorf("%s in theorem %d: the standings are %v and %v", name, broken, checks[0].Standing, checks[1].Standing)
			}
		}
	}
}

func TestAMemberThatNoOpenComputationCanReachDiffers(t *testing.T) {
	p := load(t, "p(X) :- X = a, c(0).  c(N) :- c(N + 1).  ?- p(X).")
	c := p.comparison()
	c.denotational = func(f *finding, _ int) { f.meaning, f.exact = p.upset(f.query.asked, solver.True), true }
	if got := lastChecks(c)[0].Standing; got != trace.Differs {
		t.Errorf("Theorem 10 stands as %v", got)
	}
}

func TestGoalsThatWereNotComparedAreCounted(t *testing.T) {
	p := load(t, "p(a).  ones([1|T]) :- ones(T).  ?- p(X).")
	p.query = nil
	if slices.ContainsFunc(lastChecks(p.comparison()), func(c *trace.Check) bool {
		return c.Standing != trace.HoldsUpTo || !strings.HasSuffix(c.Reason, "1 other goal")
	}) {
		t.Error("a theorem does not say that it left the stream out")
	}
}
