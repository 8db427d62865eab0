package core

import (
	"strings"
	"testing"

	"fixlab/core/trace"
)

// explanation explains an atom as a table does, but with no limit on time.
func explanation(t *testing.T, program, atom string) string {
	p := Load(Request{Program: program, View: "fixpoint"})
	if p.System == "gclp" {
		p = Load(Request{Program: program, View: "trace"})
	}
	var lines []string
	for _, item := range p.explainer(t.Context(), nil).Explain(atom).Items {
		line := item.Label.Spell(trace.Paper) + ": " + item.Lines[0].Spell(trace.Paper)
		if item.Ask != "" {
			line += " → " + item.Ask
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// Here the queries go to the views of a system. Package explain tests the wording on Horn clauses.
func TestWhyNot(t *testing.T) {
	const (
		ancestors = "anc(X, Y) :- par(X, Y).\nanc(X, Y) :- anc(X, Z), par(Z, Y).\nanc(eve, X) :- par(X, _).\npar(a, b). par(b, c)."
		flights   = "flight(a, b, 2).\ntravel(X, Y, T) :- flight(X, Y, D), T >= D."
		parity    = "item(a).\nleft(X) :- item(X), not seen(X).\neven :- not left(_).\neven :- left(X), (seen(X) => odd).\nodd :- left(X), (seen(X) => even)."
		growing   = "p(X) :- p(f(X)).\nn(0). n(s(X)) :- n(X)."
		processes = `:- system(gclp).
loop(X) :- X = 1, loop(X).
from(N, [N|S]) :- from(N + 1, S).
small([X|S]) :- X < 3, small(S).
both(S) :- from(0, S), small(S).
threes([3|T]) :- threes(T).
clash :- threes(L), small(L).`
		prices = ":- global(Rate).\nprice(Net, Gross) :- Gross = Net + Rate, Rate > 0."
	)
	for _, c := range []struct{ program, atom, want string }{
		{ancestors, "anc(a, d)", `No: anc(a, d) is not in the least fixpoint.
Clause 1: needs par(a, d), which does not follow. → par(a, d)
Clause 2: needs par(b, d), which does not follow. → par(b, d)
or it: needs par(c, d), which does not follow. → par(c, d)
Clause 3: Its head anc(eve, X) does not match.`},
		{ancestors, "anc(X, c)", "It does follow: anc(X, c) is in the least fixpoint, where X = b.\nClause 1: gives it from par(b, c) → par(b, c)"},
		{parity, "even", `No: even is not in the least fixpoint.
Clause 3: needs ¬left(_A), but that atom does follow. → left(_A)
Clause 4: needs (seen(a) ⇒ odd), which does not follow. → seen(a) => odd`},
		{parity, "seen(a) => odd", `No: odd is not in the least fixpoint of the program with seen(a).
Clause 5: needs left(X), which does not follow. → seen(a) => left(X)
Assumptions: None of them gives it.`},
		{parity, "left(_)", "It does follow: left(_A) is in the least fixpoint.\nClause 2: gives it from item(a) → item(a)\nand: ¬seen(a) → seen(a)"},
		{flights, "travel(a, b, 1)", "No: travel(a, b, 1) is not in the least fixpoint.\nClause 2: needs 1 ≥ 2, which cannot hold there."},
		{processes, "loop(2)", "No: loop(2) is not in the denotation.\nClause 1: needs 2 = 1, which cannot hold there."},
		{processes, "loop(1)", "It does follow: loop(1) is in the denotation.\nClause 1: gives it from 1 = 1\nand: loop(1) → loop(1)"},
		{processes, "both(S)", "No: both(S) is not in the denotation.\nClause 4: needs small(S), which fails when it runs beside the premises before it."},
		{processes, "clash", "No: clash is not in the denotation.\nClause 6: needs small(L), where L = [3|L], which does not follow. → small(L)"},
		{prices, "price(Rate, Rate)", "No: price(Rate, Rate) is not in the denotation.\nClause 1: needs 0 > 0, which cannot hold there."},
		{growing, "p(a)", `Not so far: A short search did not find p(a), but it stopped at a limit, so that is not a no.
Clause 1: needs p(f(a)), which a short search did not find. → p(f(a))`},
	} {
		if got := explanation(t, c.program, c.atom); got != c.want {
			t.Errorf("%s:\n%s\nwant:\n%s", c.atom, got, c.want)
		}
	}
}

// tableOf returns the table of a view's first step.
func tableOf(t *testing.T, system, view, program string) *trace.Table {
	run := Load(Request{Program: program, System: system, View: view}).Start()
	defer run.Close()
	for e := range run.Events(t.Context()) {
		return trace.TableOf(e.Change)
	}
	t.Fatalf("%s %s has no step", system, view)
	return nil
}

func TestWhichTablesOfferWhyNot(t *testing.T) {
	for _, c := range []struct {
		system, view string
		offers       bool
	}{
		{"horn", "fixpoint", true},
		{"horn", "ground", true},
		{"hh", "fixpoint", true},
		{"db", "fixpoint", true},
		{"gclp", "denotation", true},
	} {
		if offers := tableOf(t, c.system, c.view, "p(a).").WhyNot != nil; offers != c.offers {
			t.Errorf("%s %s offers it: %v", c.system, c.view, offers)
		}
	}
}

// The universe is consulted whether or not the queries have run out of time.
func TestOnlyTheGroundViewKeepsToTheHerbrandBase(t *testing.T) {
	for view, want := range map[string]bool{"ground": true, "fixpoint": false} {
		label := tableOf(t, "horn", view, "p(_).").WhyNot("p(b)", 0).Items[0].Label.Spell(trace.Paper)
		if (label == "Not in the Herbrand base") != want {
			t.Errorf("%s: %s", view, label)
		}
	}
}

func TestPrologOffersWhyNotWithoutATable(t *testing.T) {
	for _, view := range []string{"sld", "ports"} {
		run := Load(Request{Program: "p(X) :- X > 1.", Query: "p(2)", System: "prolog", View: view}).Start()
		for e := range run.Events(t.Context()) {
			if got := e.WhyNot("p(1)", 0).Items[1].Lines[0].Spell(trace.Plain); got != "needs 1 > 1, which is false." {
				t.Errorf("%s: %s", view, got)
			}
			break
		}
		run.Close()
	}
}
