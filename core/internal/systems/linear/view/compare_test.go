package view

import (
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/trace"
)

// lastChecks returns how Theorem 2, Proposition 5 and Theorem 1 stand at the end of a comparison.
func lastChecks(s *linear.Sampler, m models) (checks []*trace.Check) {
	steps := &trace.Trace{}
	budget.Catch(func() {
		compare(&engine.Job{Meter: s.Meter, Depth: 4}, func(e trace.Event) { steps.Add(e) }, s.Program, m)
	})
	for _, claim := range steps.Picture.(*trace.Diagram).Claims {
		checks = append(checks, claim.Checks[len(claim.Checks)-1])
	}
	return checks
}

// A model is broken by giving it a program with one clause changed, and the same samples.
func TestABrokenModelDiffers(t *testing.T) {
	const program = "a | b o- top.  c o- a.  d o- "
	s := load(t, program+"c.", "").NewSampler()
	own, other := modelsOf(s), modelsOf(load(t, program+"b.", "").NewSampler())
	const same, differs = trace.HoldsUpTo, trace.Differs
	for name, c := range map[string]struct {
		models models
		want   [3]trace.Standing
	}{
		"none":     {own, [3]trace.Standing{same, same, same}},
		"provable": {models{other.provable, own.symbolic, own.concrete, own.iterated}, [3]trace.Standing{differs, same, differs}},
		"symbolic": {models{own.provable, other.symbolic, own.concrete, own.iterated}, [3]trace.Standing{differs, differs, same}},
		"concrete": {models{own.provable, own.symbolic, other.concrete, own.iterated}, [3]trace.Standing{same, differs, same}},
		"iterated": {models{own.provable, own.symbolic, own.concrete, other.iterated}, [3]trace.Standing{same, same, differs}},
	} {
		checks := lastChecks(s, c.models)
		if got := [3]trace.Standing{checks[0].Standing, checks[1].Standing, checks[2].Standing}; got != c.want {
			t.Errorf("with %s broken: got %v, want %v", name, got, c.want)
		}
	}
}

// T_P judges the instance that S_P suggests, and so does not take a wrong fact on trust.
func TestAWrongFactDiffersFromBothOtherModels(t *testing.T) {
	s := load(t, "a o- top.  c o- a | b.  d o- b.", "").NewSampler()
	s.Clauses[2].Open.Top = true
	for i, check := range lastChecks(s, modelsOf(s))[:2] {
		if check.Standing != trace.Differs {
			t.Errorf("theorem %d stands as %v", i, check.Standing)
		}
	}
}

func TestAComparisonSaysWhatItSampledAndBorrowed(t *testing.T) {
	for program, borrows := range map[string]bool{
		paper: false,
		"s o- e(Z, f(g(Z))).  e(h(X), f(Y)) o- top.": false,
		"s o- e(Z, Z).  e(f(X, b), f(a, Y)) o- top.": true,
	} {
		s := load(t, program, "").NewSampler()
		checks := lastChecks(s, modelsOf(s))
		for _, check := range checks {
			if check.Standing != trace.HoldsUpTo || !strings.Contains(check.Reason, "sample") {
				t.Errorf("%s: %v, because %q", program, check.Standing, check.Reason)
			}
		}
		if strings.Contains(checks[1].Reason, "suggested") != borrows {
			t.Errorf("%s: the reason is %q", program, checks[1].Reason)
		}
	}
}
