package view

import (
	"fmt"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/systems/hh"
	"fixlab/core/internal/systems/hh/hhtest"
	"fixlab/core/trace"
)

func load(t *testing.T, text string) *engine.Job {
	program, table := hhtest.Load(t, text)
	return &engine.Job{Program: program, Checked: table, Meter: budget.New(0, 0, nil), Depth: 4}
}

// standings runs compare, and returns the last check of each theorem.
func standings(t *testing.T, text string) map[string]*trace.Check {
	last := map[string]*trace.Check{}
	budget.Catch(func() {
		runCompare(load(t, text), func(e trace.Event) {
			checks, _ := e.Change.([]*trace.Check)
			if c, ok := e.Change.(*trace.Check); ok {
				checks = append(checks, c)
			}
			for _, c := range checks {
				last[c.Claim.Name] = c
			}
		})
	})
	return last
}

func TestCompareSaysWhatItTested(t *testing.T) {
	var many strings.Builder
	for i := range 20 {
		fmt.Fprintf(&many, "p(%d). ", i)
	}
	const (
		holds         = ""
		noGuide       = "the search found no guide"
		noPoint       = "no term names a point to try"
		sampledPoints = "only sample points were tried"
		sampledValues = "sample values stood for all those of a quantifier"
		sampledGammas = "only a sample of Γ was tried"
		searchedOnly  = "only the guides that the search found were tried"
		finite        = ":- domain(d, 0..3).  :- type(p(d)).  "
	)
	for text, want := range map[string][3]string{
		"p(1). ?- p(2).":                                    {noGuide, noGuide, holds},
		"p(1). ?- X > 5 => p(2).":                           {sampledPoints, sampledGammas, sampledPoints},
		finite + "p(_). ?- forall(X, (p(X), X >= Y)).":      {sampledPoints, sampledGammas, sampledPoints},
		"p(1). ?- p(1).":                                    {holds, holds, holds},
		"p(X) :- X > 0. ?- p(X).":                           {sampledPoints, sampledGammas, sampledPoints},
		"p(X) :- X * X = 2. ?- p(X).":                       {sampledPoints, sampledGammas, noPoint},
		"p(X) :- X * X >= 0. ?- forall(X, p(X)).":           {sampledValues, holds, sampledValues},
		"p(X) :- X * X = 2. ?- exists(X, p(X)).":            {sampledValues, holds, sampledValues},
		"p(X) :- X > 2. ?- exists(X, p(X)).":                {holds, holds, holds},
		finite + "p(_). ?- forall(X, p(X)).":                {holds, holds, holds},
		finite + "p(X) :- X > 1. ?- p(X).":                  {holds, sampledGammas, holds},
		finite + "p(0). p(X) :- p(X), p(X), p(X). ?- p(X).": {holds, sampledGammas, searchedOnly},
		finite + "p(X) :- p(Y), X > Y. p(0). ?- p(3).":      {holds, holds, holds},
		finite + "p(X) :- X > Y, Y > 1. ?- p(X).":           {sampledValues, sampledGammas, sampledValues},
		many.String() + "?- p(X).":                          {"only 12 of 20 guides were tried", "only 12 of 20 guides were tried", "only 12 of 20 answers were tried"},
		many.String() + "?- p(_).":                          {"only 12 of 20 guides were tried", "only 12 of 20 guides were tried", holds},
	} {
		got := standings(t, text)
		if c := got["Theorem 6"]; c.Standing != trace.Holds && c.Standing != trace.HoldsUpTo || c.Reason != "" {
			t.Errorf("%s: Theorem 6 is %+v", text, c)
		}
		for i, name := range []string{"Lemma 13", "Lemma 14", "Theorem 16"} {
			standing := trace.HoldsUpTo
			switch want[i] {
			case holds:
				standing = got["Theorem 6"].Standing
			case noGuide, noPoint:
				standing = trace.Untested
			}
			if c := got[name]; c.Standing != standing || c.Reason != want[i] {
				t.Errorf("%s: %s is %s (%s), want %s (%s)", text, name, c.Standing, c.Reason, standing, want[i])
			}
		}
	}
}

func TestADifferenceIsShownFirst(t *testing.T) {
	for _, c := range []struct {
		check  func(*hh.Depth) engine.Verdict
		tamper func(*hh.Depth)
		want   string
	}{
		{theorem6, func(d *hh.Depth) { d.Forced = d.Forced[:1] }, "Only by proofs: X < 1"},
		{theorem6, func(d *hh.Depth) { d.Proved.All = d.Proved.All[1:] }, "Only by forcing: X > 1"},
		{theorem16, func(d *hh.Depth) { d.Forced = d.Forced[:1] }, "Tried: cl(2, exists(cst)) forces the goal at points that no one answer"},
		{theorem16, func(d *hh.Depth) { d.Forced = append(d.Forced, solver.True) }, "Tried: true forces the goal, but no one guide"},
	} {
		d, _ := hh.AtDepth(harropview.Compile(load(t, "p(X) :- X > 1.  p(X) :- X < 1.  ?- p(X).")), 1)
		c.tamper(d)
		v := c.check(d)
		var got strings.Builder
		for _, item := range v.Evidence {
			fmt.Fprintf(&got, "%s: %s\n", item.Label.Spell(trace.Plain), item.Lines[0].Spell(trace.Plain))
		}
		if !v.Differs || !strings.Contains(got.String(), c.want) {
			t.Errorf("differs is %v, with\n%swant %q", v.Differs, &got, c.want)
		}
	}
}

func TestCompareIsNeverFinalWhileASideCanGrow(t *testing.T) {
	if c := standings(t, "n(0).  n(X + 1) :- n(X).  ?- n(X).")["Theorem 6"]; c.Standing != trace.HoldsUpTo || c.Depth != 4 {
		t.Errorf("Theorem 6 is %s at depth %d", c.Standing, c.Depth)
	}
}

// The search works from the compiled program and the checker from the text, so a text
// that changes after it is compiled gives a proof that the checker must reject.
func TestUntracedProofsAreChecked(t *testing.T) {
	for _, view := range System.Views {
		if view.Name == "fixpoint" {
			continue
		}
		job := load(t, "p(X) :- X > 1.  ?- p(X).")
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, "the checker rejects") {
					t.Errorf("%s: got %s", view.Name, got)
				}
			}()
			for e := range view.Run(job) {
				if e.Answer != nil {
					return
				}
				job.Program.Clauses[0].Args[1].Name = "<"
			}
		}()
	}
}
