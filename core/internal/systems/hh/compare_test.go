package hh

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/trace"
)

func load(t *testing.T, text string) *engine.Job {
	report := &syntax.Report{}
	file := syntax.Parse(text, syntax.Limits{}, report)
	var query *syntax.Node
	if len(file.Queries) > 0 {
		query = file.Queries[0]
	}
	job := &engine.Job{Program: check.Check(file, query, check.HH, report), Meter: budget.New(0, 0, nil), Depth: 4}
	job.Checked = sorts.Check(job.Program, report)
	if report.Failed() {
		t.Fatalf("%s: %v", text, report)
	}
	return job
}

// standings runs compare, with each depth changed by tamper, and returns the last check of each theorem.
func standings(t *testing.T, text string, tamper func(*depth)) map[string]*trace.Check {
	last := map[string]*trace.Check{}
	budget.Catch(func() {
		compare(load(t, text), func(e trace.Event) {
			if c, ok := e.Change.(*trace.Check); ok {
				last[c.Claim.Name] = c
			}
		}, func(p *harrop.Program, n int) (*depth, bool) {
			d, finished := atDepth(p, n)
			tamper(d)
			return d, finished
		})
	})
	return last
}

const finite = ":- domain(d, 0..3).  :- type(p(d)).  "

func TestCompareSaysWhatItTested(t *testing.T) {
	var many strings.Builder
	for i := range 20 {
		fmt.Fprintf(&many, "p(%d). ", i)
	}
	const holds = ""
	for text, want := range map[string][3]string{
		"p(1). ?- p(2).":                               {noGuide, noGuide, noGuide},
		"p(1). ?- X > 5 => p(2).":                      {sampledPoints, sampledGammas, sampledPoints},
		finite + "p(_). ?- forall(X, (p(X), X >= Y)).": {sampledPoints, sampledGammas, sampledPoints},
		"p(1). ?- p(1).":                               {holds, holds, holds},
		"p(X) :- X > 0. ?- p(X).":                      {sampledPoints, sampledGammas, sampledPoints},
		"p(X) :- X * X = 2. ?- p(X).":                  {sampledPoints, sampledGammas, noPoint},
		"p(X) :- X * X >= 0. ?- forall(X, p(X)).":      {sampledValues, holds, sampledValues},
		"p(X) :- X * X = 2. ?- exists(X, p(X)).":       {sampledValues, holds, sampledValues},
		"p(X) :- X > 2. ?- exists(X, p(X)).":           {holds, holds, holds},
		finite + "p(_). ?- forall(X, p(X)).":           {holds, holds, holds},
		finite + "p(X) :- X > 1. ?- p(X).":             {holds, sampledGammas, searchedOnly},
		finite + "p(X) :- p(Y), X > Y. p(0). ?- p(3).": {holds, holds, holds},
		finite + "p(X) :- X > Y, Y > 1. ?- p(X).":      {sampledValues, sampledGammas, sampledValues},
		many.String() + "?- p(X).":                     {"only 12 of 20 guides were tried", "only 12 of 20 guides were tried", "only 12 of 20 guides were tried"},
		many.String() + "?- p(_).":                     {"only 12 of 20 guides were tried", "only 12 of 20 guides were tried", "only 12 of 20 guides were tried"},
	} {
		got := standings(t, text, func(*depth) {})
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

func TestABrokenSideDiffers(t *testing.T) {
	bound := func(d *depth, op solver.Op, n string) *solver.Formula {
		return solver.Compare(d.prover.Asked[0], op, new(syntax.Scope).Term(syntax.ParseQuery(n, syntax.Limits{}, &syntax.Report{})))
	}
	for _, c := range []struct {
		name   string
		tamper func(*depth)
		differ string
	}{
		{"nothing", func(*depth) {}, ""},
		{"forcing loses an answer", func(d *depth) { d.forced = d.forced[1:] }, "Theorem 16, Theorem 6"},
		{"forcing gains an answer", func(d *depth) { d.forced = append(d.forced, bound(d, solver.OpEqual, "1")) }, "Theorem 16, Theorem 6"},
		{"forcing widens an answer", func(d *depth) { d.forced[0] = bound(d, solver.OpAtLeast, "1") }, "Theorem 16, Theorem 6"},
		{"forcing narrows an answer", func(d *depth) { d.forced[0] = bound(d, solver.OpAtLeast, "3") }, "Theorem 16, Theorem 6"},
		{"forcing joins its answers", func(d *depth) { d.forced = []*solver.Formula{solver.Or(d.forced...)} }, "Theorem 16, Theorem 6"},
		{"the search loses an answer", func(d *depth) { d.proved.All = d.proved.All[1:] }, "Theorem 6"},
		{"a guide is lost", func(d *depth) { d.guides = d.guides[1:] }, "Theorem 16"},
		{"every guide is lost", func(d *depth) { d.guides, d.found = nil, 0 }, "Theorem 16"},
		{"c is too strong", func(d *depth) { d.built(d.guides[0]).constraint = solver.False }, "Lemma 13, Lemma 14"},
		{"c is too weak", func(d *depth) { d.built(d.guides[0]).constraint = solver.True }, "Lemma 13, Lemma 14"},
		// Only T^C reads the tree once its constraint is built.
		{"T^C follows another guide", func(d *depth) { d.built(d.guides[0]).tree = d.built(d.guides[1]).tree }, "Lemma 13, Theorem 16"},
		{"the checker is given another proof", func(d *depth) { d.built(d.guides[0]).proof = d.guides[1].proof }, "Lemma 14"},
	} {
		for _, declarations := range []string{"", finite} {
			var differ []string
			for name, check := range standings(t, declarations+"p(X) :- X > 1.  p(X) :- X < 1.  ?- p(X).", c.tamper) {
				if check.Standing == trace.Differs {
					differ = append(differ, name)
				}
			}
			slices.Sort(differ)
			if got := strings.Join(differ, ", "); got != c.differ {
				t.Errorf("%s%s: %q differ, want %q", declarations, c.name, got, c.differ)
			}
		}
	}
}

func TestCompareIsNeverFinalWhileASideCanGrow(t *testing.T) {
	if c := standings(t, "n(0).  n(X + 1) :- n(X).  ?- n(X).", func(*depth) {})["Theorem 6"]; c.Standing != trace.HoldsUpTo || c.Depth != 4 {
		t.Errorf("Theorem 6 is %s at depth %d", c.Standing, c.Depth)
	}
}

// With c replaced, its suggestions are useless. Over a finite domain T^C must not need them.
func TestAWalkTriesEveryValueOfASmallDomain(t *testing.T) {
	for _, c := range []struct {
		query, misleading string
		forced            bool
	}{
		{"forall(X, (p(X), X < 3))", "true", false},
		{"exists(X, (p(X), X > 2))", "false", true},
	} {
		p := compile(load(t, finite+"p(_).  ?- "+c.query+"."))
		leaf := p.Query.Right.Right
		right := leaf.Constraint
		leaf.Constraint = solver.True
		d, _ := atDepth(p, 1)
		if c.misleading == "false" {
			leaf.Constraint = solver.False
		}
		tree := d.built(d.guides[0]).tree
		leaf.Constraint = right
		if forced, exact := decideAt(p, tree, nil); forced != c.forced || !exact {
			t.Errorf("%s: forced is %v, and exact %v", c.query, forced, exact)
		}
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
