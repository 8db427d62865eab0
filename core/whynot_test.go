package core_test

import (
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

func explain(t *testing.T, program, atom string) string {
	run := core.Load(core.Request{Program: program, View: "fixpoint", Limits: core.Limits{Steps: 5}}).Start()
	defer run.Close()
	var steps trace.Trace
	for e := range run.Events(t.Context()) {
		steps.Add(e)
	}
	var lines []string
	for _, item := range trace.TableOf(steps.Picture).WhyNot(atom, 0).Items {
		line := item.Label.Spell(trace.Paper) + ": " + item.Lines[0].Spell(trace.Paper)
		if item.Ask != "" {
			line += " → " + item.Ask
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

func TestWhyNot(t *testing.T) {
	const (
		ancestors = "anc(X, Y) :- par(X, Y).\nanc(X, Y) :- anc(X, Z), par(Z, Y).\nanc(eve, X) :- par(X, _).\npar(a, b). par(b, c)."
		flights   = "flight(a, b, 2).\ntravel(X, Y, T) :- flight(X, Y, D), T >= D."
		growing   = "p(X) :- p(f(X)).\nn(0). n(s(X)) :- n(X)."
	)
	for _, c := range []struct{ program, atom, want string }{
		{ancestors, "anc(a, d)", `No: anc(a, d) is not in the least fixpoint.
Clause 1: needs par(a, d), which does not follow. → par(a, d)
Clause 2: needs par(b, d), which does not follow. → par(b, d)
or it: needs par(c, d), which does not follow. → par(c, d)
Clause 3: Its head anc(eve, X) does not match.`},
		{ancestors, "par(a, d)", "No: par(a, d) is not in the least fixpoint.\nFacts: par/2 has 2 facts, and none that matches."},
		{ancestors, "anc(X, c)", "It does follow: anc(X, c) is in the least fixpoint, where X = b. Click it in the table to see why."},
		{ancestors, "nope", "No: nope is not in the least fixpoint.\nClauses: The program has no clause for nope/0."},
		{ancestors, "anc(a,", "Not yet an atom: Type one predicate with its arguments, such as p(a, X)."},
		{flights, "travel(a, b, 1)", "No: travel(a, b, 1) is not in the least fixpoint.\nClause 2: needs 1 ≥ 2, which cannot hold there."},
		{growing, "p(a)", `Not so far: A short search did not find p(a), but it stopped at a limit, so that is not a no.
Clause 1: needs p(f(a)), which a short search did not find. → p(f(a))`},
	} {
		if got := explain(t, c.program, c.atom); got != c.want {
			t.Errorf("%s:\n%s\nwant:\n%s", c.atom, got, c.want)
		}
	}
}
