package linear

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/linear/proofcheck"
	"fixlab/core/trace"
)

// lastChecks returns how Theorem 2 and Proposition 5 stand at the end of a comparison.
func lastChecks(s *sampler, m models) (checks []*trace.Check) {
	steps := &trace.Trace{}
	budget.Catch(func() { s.compare(&engine.Job{Meter: s.meter, Depth: 4}, func(e trace.Event) { steps.Add(e) }, m) })
	for _, claim := range steps.Picture.(*trace.Diagram).Claims {
		checks = append(checks, claim.Checks[len(claim.Checks)-1])
	}
	return checks
}

// A model is broken by giving it a program with one clause changed, and the same samples.
func TestABrokenModelDiffers(t *testing.T) {
	const program = "a | b o- top.  c o- a.  d o- "
	s, other := load(t, program+"c.", "").newSampler(), load(t, program+"b.", "").newSampler()
	for name, c := range map[string]struct {
		models models
		want   [2]trace.Standing
	}{
		"none":     {models{s.provable, s.symbolic, s.concrete}, [2]trace.Standing{trace.HoldsUpTo, trace.HoldsUpTo}},
		"provable": {models{other.provable, s.symbolic, s.concrete}, [2]trace.Standing{trace.Differs, trace.HoldsUpTo}},
		"symbolic": {models{s.provable, other.symbolic, s.concrete}, [2]trace.Standing{trace.Differs, trace.Differs}},
		"concrete": {models{s.provable, s.symbolic, other.concrete}, [2]trace.Standing{trace.HoldsUpTo, trace.Differs}},
	} {
		checks := lastChecks(s, c.models)
		if got := [2]trace.Standing{checks[0].Standing, checks[1].Standing}; got != c.want {
			t.Errorf("with %s broken: got %v, want %v", name, got, c.want)
		}
	}
}

// T_P judges the instance that S_P suggests, and so does not take a wrong fact on trust.
func TestAWrongFactDiffersFromBothOtherModels(t *testing.T) {
	s := load(t, "a o- top.  c o- a | b.  d o- b.", "").newSampler()
	s.clauses[2].open.top = true
	for i, check := range lastChecks(s, models{s.provable, s.symbolic, s.concrete}) {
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
		s := load(t, program, "").newSampler()
		checks := lastChecks(s, models{s.provable, s.symbolic, s.concrete})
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

func TestNoViewAnswersWithoutTheChecker(t *testing.T) {
	checkProof = func(*budget.Meter, []proofcheck.Clause, proofcheck.Formula, []proofcheck.Step) error {
		return errors.New("refused")
	}
	t.Cleanup(func() { checkProof = proofcheck.Check })
	ending := func(view string, job *engine.Job) (how string) {
		defer func() { how += fmt.Sprint(recover()) }()
		for e := range views[slices.IndexFunc(views, func(v engine.View) bool { return v.Name == view })].Run(job) {
			if e.Answer != nil {
				return "an answer, and then "
			}
		}
		return ""
	}
	for _, c := range []struct {
		view   string
		inputs map[string]string
	}{
		{"fixpoint", nil}, {"net", nil}, {"compare", nil}, {"proof", nil},
		{"proof", map[string]string{"read": "on"}}, {"proof", map[string]string{"hand": "on", "choices": "0.0"}},
	} {
		for _, query := range []string{"a", "top"} {
			for _, traced := range []bool{false, true} {
				p := load(t, "a o- top.", query)
				job := &engine.Job{Program: p.source, Meter: p.meter, Depth: 3, Inputs: c.inputs, Traced: traced}
				if got := ending(c.view, job); !strings.HasPrefix(got, "linear: the checker refuses") {
					t.Errorf("%s in %s %v, traced %v, ends with %s", query, c.view, c.inputs, traced, got)
				}
			}
		}
	}
}
