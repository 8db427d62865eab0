package core_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

const family = `parent(ann, bob). parent(bob, cy). parent(cy, di).
anc(X, Y) :- parent(X, Y).
anc(X, Y) :- parent(X, Z), anc(Z, Y).
`

// A side is a run to its end, or to its limit.
type side struct {
	*core.Program
	trace    *trace.Trace
	complete bool
}

// runSide takes a view as "system view".
func runSide(t *testing.T, view, program, query string) side {
	t.Helper()
	system, view, _ := strings.Cut(view, " ")
	limits := core.DefaultLimits()
	limits.Steps = 400
	p := core.Load(core.Request{Program: program, Query: query, System: system, View: view, Limits: limits})
	if p.Failed() {
		t.Fatal(p.Diagnostics)
	}
	run, all := p.Start(), &trace.Trace{}
	t.Cleanup(run.Close)
	for e := range run.Events(t.Context()) {
		all.Add(e)
	}
	return side{p, all, run.Outcome().Status == trace.Complete}
}

// find looks in one side for what the other spells so.
func find(t *testing.T, from, in side, chosen string) core.Closest {
	t.Helper()
	var derived []string
	for step := range from.trace.Events {
		text, search := in.SearchFor(from.Program, from.trace, step)
		if search == nil {
			continue
		}
		if text.Spell(trace.Plain) == chosen {
			return search.Advance(t.Context(), in.trace, in.complete)
		}
		derived = append(derived, text.Spell(trace.Plain))
	}
	t.Fatalf("no step derives %s, only %q", chosen, derived)
	return core.Closest{}
}

func TestASearchComparesByMeaning(t *testing.T) {
	const birds = "bird(tweety). bird(pingu). penguin(pingu). flies(X) :- bird(X), \\+ penguin(X)."
	type run struct{ view, program, query string }
	for _, c := range []struct {
		from, in run
		chosen   string
		want     core.Relation
	}{
		{run{"horn sld", family, "anc(ann, X)"}, run{"horn fixpoint", family, "anc(ann, X)"}, "X = di", core.Same},
		{run{"horn sld", family, "anc(ann, X)"}, run{"horn fixpoint", family, ""}, "X = di", core.Same},
		{run{"horn sld", family, "anc(ann, X)"}, run{"horn fair", family, "anc(Y, di)"}, "X = di", core.Same},
		{run{"horn sld", family, "anc(ann, X)"}, run{"horn fair", family, "anc(X, ann)"}, "X = di", core.Unasked},
		{run{"horn fixpoint", family, ""}, run{"horn sld", family, "anc(ann, X)"}, "anc(bob, di)", core.Same},
		{run{"horn fixpoint", family, ""}, run{"horn parallel", family, "anc(ann, X)"}, "parent(cy, di)", core.Same},
		{run{"horn fixpoint", family, ""}, run{"prolog sld", family, "anc(ann, X)"}, "anc(bob, di)", core.Same},
		{run{"horn fixpoint", family, ""}, run{"prolog ports", family, "anc(ann, X)"}, "anc(bob, di)", core.Same},
		{run{"horn fixpoint", family, ""}, run{"horn sld", family, "anc(cy, X)"}, "anc(ann, bob)", core.Unasked},
		{run{"horn fixpoint", "p(a). p(b).", ""}, run{"horn fixpoint", "p(a).", ""}, "p(b)", core.Absent},
		{run{"horn fixpoint", "p(X, Y).", ""}, run{"horn fixpoint", "p(A, A). p(B, A).", ""}, "p(X, Y)", core.Same},
		{run{"horn fixpoint", "p(a).", ""}, run{"horn fixpoint", "p(X).", ""}, "p(a)", core.Wider},
		{run{"horn fixpoint", "p(X). q(a).", ""}, run{"horn ground", "p(X). q(a).", ""}, "p(X)", core.Narrower},
		{run{"horn fixpoint", "p(b).", ""}, run{"hh proof", "p(a).", "p(_)"}, "p(b)", core.Unasked},
		{run{"prolog sld", "p([1,2]).", "p(X)"}, run{"horn fixpoint", "p([1,2]).", "p(X)"}, "X = [1,2]", core.Same},
		{run{"prolog sld", "p(1.0).", "p(X)"}, run{"prolog sld", "p(1).", "p(X)"}, "X = 1.0", core.Absent},
		{run{"prolog sld", birds, "flies(X)"}, run{"db fixpoint", birds, "flies(X)"}, "X = tweety", core.Same},
		{run{"db fixpoint", birds, "flies(X)"}, run{"prolog sld", strings.Replace(birds, `bird(X), \+ penguin(X)`, `\+ penguin(X), bird(X)`, 1), "flies(X)"}, "X = tweety", core.Absent},
		{run{"hh proof", "p(X) :- X > 1.", "p(X)"}, run{"db fixpoint", "p(Y) :- 2 * Y > 2.", "p(Z)"}, "X > 1", core.Same},
		{run{"hh proof", "p(X) :- X > 1.", "p(X)"}, run{"hh fixpoint", "p(X) :- X >= 1.", "p(X)"}, "X > 1", core.Wider},
		{run{"hh proof", "p(X) :- X > 1.", "p(X)"}, run{"hh fixpoint", "p(X) :- X > 2.", "p(X)"}, "X > 1", core.Narrower},
		{run{"hh proof", "p(X) :- X > 1.", "p(X)"}, run{"hh fixpoint", "p(X) :- X < 2.", "p(X)"}, "X > 1", core.Absent},
		{run{"hh fixpoint", "p :- q => r. r :- q.", "p"}, run{"hh proof", "p :- q => r. r :- q.", "p"}, "r", core.Assumed},
		{run{"gclp trace", "p(a). p(b).", "p(X)"}, run{"gclp denotation", "p(a). p(b).", "p(X)"}, "X = b", core.Same},
	} {
		from, in := runSide(t, c.from.view, c.from.program, c.from.query), runSide(t, c.in.view, c.in.program, c.in.query)
		if got := find(t, from, in, c.chosen); got.Relation != c.want || got.Step > 0 != (c.want >= core.Narrower) {
			t.Errorf("%s of %v in %v: %+v, want relation %d", c.chosen, c.from, c.in, got, c.want)
		}
	}
}

func TestADerivationHasJustTheClausesThatItUses(t *testing.T) {
	table := runSide(t, "horn fixpoint", family, "")
	for _, view := range []string{"horn fixpoint", "horn sld", "horn fair", "prolog sld"} {
		in := runSide(t, view, family, "anc(ann, X)")
		var used []int
		for _, step := range find(t, table, in, "anc(bob, di)").Derivation {
			used = append(used, 1+slices.IndexFunc(in.Clauses, func(at trace.Span) bool {
				source := in.trace.Events[step].Sources[0]
				return source.Line == at.Line && source.Column == at.Column
			}))
		}
		slices.Sort(used)
		if !slices.Equal(used, []int{2, 3, 4, 5}) {
			t.Errorf("%s: anc(bob, di) is derived by clauses %v", view, used)
		}
	}
}

// answerDepths returns the depth at which each answer comes.
func answerDepths(s side) map[string]int {
	depths := map[string]int{}
	for _, step := range s.trace.Answers {
		depths[s.trace.Events[step].Answer.Spell(trace.Plain)] = s.DepthAt(s.trace, step)
	}
	return depths
}

func TestTiedViewsHaveEachAnswerAtOneDepth(t *testing.T) {
	const lists = "app([], L, L). app([H|T], L, [H|R]) :- app(T, L, R). e(X) :- X = a ; X = b."
	for _, c := range []struct{ first, second, program, query string }{
		{"horn parallel", "horn fixpoint", family, "anc(X, Y)"},
		{"horn parallel", "horn fixpoint", family, "anc(ann, X), anc(X, Y) ; parent(X, Y)"},
		{"horn parallel", "horn fixpoint", lists, "app(X, Y, [a, b]), e(Z)"},
		{"horn denotation", "horn fixpoint", family, "anc(X, Y)"},
		{"horn denotation", "horn parallel", lists, "app(X, Y, [a, b]), e(Z)"},
		{"hh proof", "hh fixpoint", family, "anc(ann, X)"},
		{"hh proof", "hh fixpoint", family, "parent(di, ed) => anc(bob, X)"},
		{"linear proof", "linear fixpoint", "a o- b | b. b | b o- c. c o- top.", "a"},
	} {
		a, b := runSide(t, c.first, c.program, c.query), runSide(t, c.second, c.program, c.query)
		ours, theirs := answerDepths(a), answerDepths(b)
		if core.TieBetween(a.Program, b.Program) == nil || len(ours) == 0 || !maps.Equal(ours, theirs) {
			t.Errorf("%v: the depths are %v and %v", c, ours, theirs)
		}
		for _, n := range ours {
			if a.DepthAt(a.trace, a.trace.Last()) < n {
				t.Errorf("%v: the last step is short of depth %d", c, n)
			}
			if a.DepthAt(a.trace, a.StepAtDepth(a.trace, n)) != n || b.DepthAt(b.trace, b.StepAtDepth(b.trace, n)) != n {
				t.Errorf("%v: no step shows depth %d", c, n)
			}
		}
	}
}

func TestNoTheoremTiesOtherPairs(t *testing.T) {
	table := runSide(t, "horn fixpoint", family, "anc(ann, X)")
	for _, other := range []side{
		runSide(t, "horn sld", family, "anc(ann, X)"),
		runSide(t, "hh proof", family, "anc(ann, X)"),
		runSide(t, "horn parallel", family, "anc(bob, X)"),
		runSide(t, "horn parallel", family+"parent(di, ed).", "anc(ann, X)"),
	} {
		if tie := core.TieBetween(table.Program, other.Program); tie != nil {
			t.Errorf("%s of %s is tied by %s", other.View.Name, other.Query, tie.Theorem)
		}
	}
}

func TestCompanionsAreOfTheSystemsThatReadTheText(t *testing.T) {
	request := core.Request{Program: "p(a). q(b). r(X) :- p(X), \\+ q(X).", Query: "r(X)", System: "prolog", View: "sld", Limits: core.DefaultLimits()}
	all := core.Companions(t.Context(), request)
	if first := all[0]; first.System != "db" || first.View.Name != "fixpoint" || first.Why == "" {
		t.Errorf("the first offer is %+v", first)
	}
	if slices.ContainsFunc(all, func(c core.Companion) bool { return c.System == "horn" || c.System == "linear" }) {
		t.Errorf("a system without negation is offered: %v", all)
	}
	request.Query = ""
	if slices.ContainsFunc(core.Companions(t.Context(), request), func(c core.Companion) bool { return c.View.NeedsGoal }) {
		t.Error("a view that needs a query is offered without one")
	}
}
