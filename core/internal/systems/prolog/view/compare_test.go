package view

import (
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/trace"
)

// compared returns the remarks of the view compare on the places of a program, at the least depth.
func compared(t *testing.T, text, query string) (remarks []*trace.Remark, answers []string) {
	t.Helper()
	m, report := budget.New(1<<28, 100_000, nil), &syntax.Report{}
	program := prolog.Load(m, text, syntax.Limits{}, report).WithQuery(m, query, 0, syntax.Limits{}, report)
	if report.Failed() {
		t.Fatalf("%s?- %s: %v", text, query, report.Diagnostics())
	}
	limit := budget.Catch(func() {
		runCompare(&engine.Job{Checked: program, Meter: m, Depth: 1, Traced: true}, func(e trace.Event) {
			if r, ok := e.Change.(*trace.Remark); ok && r.Standing != "" {
				remarks = append(remarks, r)
			}
			if e.Answer != nil {
				answers = append(answers, e.Answer.Spell(trace.Plain))
			}
		})
	})
	if limit != "" && limit != budget.Depth && limit != budget.Halt {
		t.Fatalf("%s?- %s: stopped at %s", text, query, limit)
	}
	return remarks, answers
}

// evidence returns the lines of a remark's item.
func evidence(r *trace.Remark, label string) (lines []string) {
	for _, item := range r.Items {
		if item.Label.Spell(trace.Plain) == label {
			for _, line := range item.Lines {
				lines = append(lines, line.Spell(trace.Plain))
			}
		}
	}
	return lines
}

func TestCompareOnTextbookPrograms(t *testing.T) {
	const (
		maximum  = "max(X, Y, X) :- X >= Y, !. max(_, Y, Y)."
		check    = "check(X, [X|_]) :- !. check(X, [_|T]) :- check(X, T)."
		likes    = "likes(X) :- snake(X), !, fail. likes(X) :- animal(X). snake(kaa). animal(kaa). animal(baloo)."
		people   = " married(john). man(john). man(tom)."
		bachelor = `bachelor(X) :- \+ married(X), man(X).` + people
		parents  = " par(a, b). par(b, c)."
	)
	for _, c := range []struct {
		program, query string
		standing       trace.Standing
		says           string // a part of the reason of the last remark
	}{
		{maximum, "max(3, 1, M)", trace.Differs, "red. It loses the answer M = 1"},
		{maximum, "max(1, 3, M)", trace.Holds, "never reaches it"},
		{maximum, "max(2, 2, M)", trace.Holds, "saves 1 repeated solution"},
		{check, "check(X, [a, b])", trace.Differs, "loses the answer X = b"},
		{check, "check(b, [a, b, c])", trace.Holds, "green on this query"},
		{"if(C, T, _) :- C, !, T. if(_, _, E) :- E.", "if(true, X = a, X = b)", trace.Differs, "loses the answer X = b"},
		{likes, "likes(kaa)", trace.Differs, "loses the answer true"},
		{likes, "(likes(kaa) -> X = yes ; X = no)", trace.Differs, "makes up the answer X = no"},
		{"f(0) :- !. f(N) :- M is N - 1, f(M).", "f(3)", trace.Untested, "undecided"},
		{"p(f(_)) :- !. p(f(_)).", "p(X)", trace.Holds, "green"},
		{"p(f(_)) :- !. p(f(a)).", "p(X)", trace.Differs, "X = f(a)"},
		{"p :- !. p :- write(again).", "p", trace.Holds, "The output does change"},
		{"p(a) :- !. p(X) :- X > 0.", "p(X)", trace.Holds, "then meets an error"},
		{"p(X) :- X is random(9), !.", "p(X)", trace.Holds, "for one seed"},
		{"p(X) :- dif(X, a), !. p(X) :- dif(X, b).", "p(X)", trace.Untested, "other dif goals"},
		{"p :- !.", "clause(p, B)", trace.Differs, "B = true"},
		{"p(1) :- !. p(2). :- forall(p(X), assertz(q(X))).", "q(X)", trace.Differs, "X = 2"},
		{"s --> [a], !. s --> [a, b].", "phrase(s, L)", trace.Differs, "L = [a,b]"},
		{"p(1, a). p(2, a).", "setof(X, Y^(p(X, Y), !), L)", trace.Differs, "L = [1,2]"},

		{bachelor, "bachelor(X)", trace.Differs, `as \+ married(X), with X unbound`},
		{bachelor, "bachelor(X)", trace.Differs, "loses the answer X = tom"},
		{bachelor, "bachelor(tom)", trace.Holds, "safe"},
		{bachelor, `\+ bachelor(_)`, trace.Differs, "makes up the answer true"},
		{people, `\+ married(X)`, trace.Differs, "X ≠ john"},
		{people, `\+ married(_)`, trace.Holds, "safe"},
		{people + ` p :- \+ married(Anyone).`, "p", trace.Holds, "safe"},
		{people + ` no(G) :- \+ G.`, "no(married(_))", trace.Holds, "safe"},
		{people + " :- dynamic rich/1.", `\+ rich(X), man(X)`, trace.Holds, "No such call failed"},
		{people, `\+ man(X), man(X)`, trace.Holds, "db finds the same answers"},
		{people, `X \= Y, man(X), man(Y)`, trace.Differs, "X = john, Y = tom"},
		{"", `\+ member(X, [2]), member(X, [1, 2, 3]), X * 2 > 3`, trace.Differs, "loses the answer X = 3,"},
		{"p(1 + 1). q(2). q(1 + 1).", `\+ p(X), q(X)`, trace.Differs, "loses the answer X = 2,"},
		{"p(1 + 1). q(2). q(1 + 1).", `\+ p(X), q(X), X > 1`, trace.Untested, "might evaluate the tree"},
		{"p(1). q(1.0).", `\+ p(X), q(X)`, trace.Untested, "1.0 would not mean the same"},
		{people, `\+ married(X), var(X)`, trace.Untested, "var/1, which is outside the logic"},
		{"p(a). p(X) :- q(X), \\+ p(X). q(b).", `\+ p(X)`, trace.Untested, "did not settle"},

		{"anc(X, Y) :- anc(X, Z), par(Z, Y). anc(X, Y) :- par(X, Y)." + parents, "anc(a, Y)", trace.Differs, "never reaches the answer Y = b"},
		{"anc(X, Y) :- par(X, Y). anc(X, Y) :- anc(X, Z), par(Z, Y)." + parents, "anc(a, Y)", trace.Holds, "hides nothing"},
		{"married(a, b). married(X, Y) :- married(Y, X).", "married(X, Y)", trace.Holds, "never ends"},
		{"married(X, Y) :- married(Y, X). married(a, b).", "married(b, Y)", trace.Differs, "Y = a"},
		{"nat(s(X)) :- nat(X). nat(0).", "nat(X)", trace.Differs, "X = 0"},
		{"nat(0). nat(s(X)) :- nat(X).", "nat(X)", trace.Untested, "undecided"},
		{"down(N) :- M is N - 1, down(M). down(0).", "down(3)", trace.Untested, "it might later"},
		{"p :- assertz(q), p.", "p", trace.Untested, "assertz/1"},
		{"", "length(L, 100000000), fail", trace.Untested, "undecided"},
	} {
		remarks, _ := compared(t, c.program, c.query)
		if len(remarks) == 0 {
			t.Errorf("%s ?- %s: no remark", c.program, c.query)
			continue
		}
		if last := remarks[len(remarks)-1]; last.Standing != c.standing || !strings.Contains(reasonOf(last), c.says) {
			t.Errorf("%s ?- %s:\n got %s: %s\nwant %s: %s", c.program, c.query, last.Standing, reasonOf(last), c.standing, c.says)
		}
	}
}

func TestARepeatedCallIsNoLoopIfTheSearchEnds(t *testing.T) {
	for program, query := range map[string]string{
		":- table p/1. p(X) :- p(X). p(a).":                           "p(X)",
		":- dynamic n/1. n(1). n(2). p :- retract(n(_)) -> p ; true.": "p",
		"p :- X is random(50), (X =:= 0 -> true ; p).":                "p",
		"p(a). p(X) :- p(X).":                                         "findall(X, limit(5, p(X)), L)",
		"n(0). n(s(X)) :- n(X).":                                      "once((n(X), X == s(s(0))))",
	} {
		if remarks, answers := compared(t, program, query); remarks != nil || len(answers) != 1 {
			t.Errorf("%s ?- %s: %d remarks, and the answers %q", program, query, len(remarks), answers)
		}
	}
}

func TestARemarkQuotesItsClauseAroundItsPlace(t *testing.T) {
	remarks, _ := compared(t, "p(X) :- (X = a, ! ; X = b, !), true.", "p(b)")
	var parts []string
	for _, part := range remarks[1].Quote {
		parts = append(parts, part.Spell(trace.Plain))
	}
	if got := strings.Join(parts, "|"); got != "p(X) :- (X = a, ! ; X = b, |!|), true." {
		t.Errorf("got %s", got)
	}
}

func TestACutBeyondALoopIsGreenOnlyIfTheLoopIsEndless(t *testing.T) {
	for program, want := range map[string]trace.Standing{
		"p(X) :- p(X), !.": trace.Holds,
		"p(N) :- N < 10000000, M is N + 1, p(M). p(_) :- !.": trace.Untested,
	} {
		if remarks, _ := compared(t, program, "p(0)"); remarks[0].Standing != want || !remarks[0].Minor {
			t.Errorf("%s: %s", program, reasonOf(remarks[0]))
		}
	}
}
