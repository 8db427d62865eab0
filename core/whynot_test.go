package core_test

import (
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

func explain(t *testing.T, view, program, atom string) string {
	run := core.Load(core.Request{Program: program, View: view, Limits: core.Limits{Steps: 5}}).Start()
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
		parity    = "item(a).\nleft(X) :- item(X), not seen(X).\neven :- not left(_).\neven :- left(X), (seen(X) => odd).\nodd :- left(X), (seen(X) => even)."
		growing   = "p(X) :- p(f(X)).\nn(0). n(s(X)) :- n(X)."
	)
	for _, c := range []struct{ program, atom, want string }{
		{ancestors, "anc(a, d)", `No: anc(a, d) is not in the least fixpoint.
Clause 1: needs par(a, d), which does not follow. → par(a, d)
Clause 2: needs par(b, d), which does not follow. → par(b, d)
or it: needs par(c, d), which does not follow. → par(c, d)
Clause 3: Its head anc(eve, X) does not match.`},
		{ancestors, "par(a, d)", "No: par(a, d) is not in the least fixpoint.\nFacts: par/2 has 2 facts, and none that matches."},
		{ancestors, "anc(X, c)", "It does follow: anc(X, c) is in the least fixpoint, where X = b.\nClause 1: gives it from par(b, c) → par(b, c)"},
		{ancestors, "par(a, b)", "It does follow: par(a, b) is in the least fixpoint.\nFacts: The program states it."},
		{ancestors, "pra(a, b)", "No: pra(a, b) is not in the least fixpoint.\nClauses: The program has no clause for pra/2. Did you mean par/2?"},
		{parity, "even", `No: even is not in the least fixpoint.
Clause 3: needs ¬left(_A), but that atom does follow. → left(_A)
Clause 4: needs (seen(a) ⇒ odd), which does not follow. → seen(a) => odd`},
		{parity, "seen(a) => odd", `No: odd is not in the least fixpoint of the program with seen(a).
Clause 5: needs left(X), which does not follow. → seen(a) => left(X)
Assumptions: None of them gives it.`},
		{parity, "left(_)", "It does follow: left(_A) is in the least fixpoint.\nClause 2: gives it from item(a) → item(a)\nand: ¬seen(a) → seen(a)"},
		{ancestors, "nope", "No: nope is not in the least fixpoint.\nClauses: The program has no clause for nope/0."},
		{ancestors, "anc(a,", "Not yet an atom: Type one predicate with its arguments, such as p(a, X)."},
		{flights, "travel(a, b, 1)", "No: travel(a, b, 1) is not in the least fixpoint.\nClause 2: needs 1 ≥ 2, which cannot hold there."},
		{growing, "p(a)", `Not so far: A short search did not find p(a), but it stopped at a limit, so that is not a no.
Clause 1: needs p(f(a)), which a short search did not find. → p(f(a))`},
	} {
		if got := explain(t, "fixpoint", c.program, c.atom); got != c.want {
			t.Errorf("%s:\n%s\nwant:\n%s", c.atom, got, c.want)
		}
	}
}

func TestWhyNotKeepsToTheHerbrandBase(t *testing.T) {
	const fame = "famous(ann).\nknows(_, Y) :- famous(Y)."
	for _, c := range []struct{ program, atom, want string }{
		{fame, "knows(bob, ann)", "Not in the Herbrand base: Neither the program nor the query has bob"},
		{fame, "knows(famous(ann), ann)", "Not in the Herbrand base: Neither the program nor the query has famous"},
		{fame, "knows(ann, ann)", "It does follow"},
		{"p(_).", "p(a)", "It does follow"},
		{"p(_).", "p(1)", "Not in the Herbrand base"},
	} {
		if got := explain(t, "ground", c.program, c.atom); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s: %s", c.atom, got)
		}
	}
}

func TestAnExplanationThatIsTooLargeSaysSoAndKeepsItsVerdict(t *testing.T) {
	t.Parallel()
	const tooLarge = "Too large: The explanation stops here, at a limit on its size."
	deep := strings.Repeat("s(", 300) + "0" + strings.Repeat(")", 300)
	list := "[0" + strings.Repeat(",0", 2_000) + "]"
	for _, c := range []struct{ name, program, atom, starts, ends string }{
		{"a deep answer", "p(" + deep + ").", "p(X)", "It does follow: p(X) is in the least fixpoint, where X = s(s(", "The program states it."},
		{"a long atom", "p(a).", "p(1" + strings.Repeat("+1", 50_000) + ")", tooLarge, tooLarge},
		{"a value in many places", "v(" + list + ").  p :- v(X), q(X" + strings.Repeat(",X", 2_000) + ").", "p", "No: p is not", tooLarge},
		{"many alternatives", "p :- q" + strings.Repeat(" ; q", 300) + ".", "p", "No: p is not", tooLarge},
	} {
		got := explain(t, "fixpoint", c.program, c.atom)
		if !strings.HasPrefix(got, c.starts) || !strings.HasSuffix(got, c.ends) {
			t.Errorf("%s: %.200s … %s", c.name, got, got[max(0, len(got)-100):])
		}
	}
}
