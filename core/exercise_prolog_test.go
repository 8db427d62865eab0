package core_test

import (
	"fmt"
	"strings"
	"testing"

	"fixlab/core"
)

func TestPrologAttemptsAreJudgedByTheirSolutions(t *testing.T) {
	const (
		aba    = "p(a). p(b). p(a)."
		concat = "append([], L, L). append([H|T], L, [H|R]) :- append(T, L, R)."
	)
	load := func(program, query string, m core.Match) *core.Program {
		limits := core.DefaultLimits().WithSteps(100, 5_000)
		return core.Load(core.Request{Program: program, Query: query, System: "prolog", Limits: limits}).Matching(m)
	}
	answers := func(program, query string, m core.Match) func(string) core.Feedback {
		return func(attempt string) core.Feedback { return load(program, query, m).JudgeAnswers(t.Context(), attempt) }
	}
	clauses := func(program, query string, m core.Match) func(string) core.Feedback {
		return func(attempt string) core.Feedback { return load(program, query, m).JudgeProgram(t.Context(), attempt) }
	}
	doubling := "X = _0"
	for i := range 60 {
		doubling += fmt.Sprintf(", _%d = f(_%d, _%[2]d)", i, i+1)
	}
	for _, c := range []struct {
		judge         func(string) core.Feedback
		attempt, says string // says is empty for a right attempt
	}{
		{answers(aba, "p(X)", ""), "X = b ; a = X.", ""},
		{answers(aba, "p(X)", ""), "X = a", "answers `X = b`, and yours leaves"},
		{answers(aba, "p(X)", ""), "X = _", "does not answer `X = _`"},
		{answers(aba, "p(X)", ""), "Y = a", "no variable `Y`"},
		{answers(aba, "p(X)", ""), "p(X)", "as equations"},
		{answers(aba, "p(X)", ""), " ", "Nothing is written"},
		{answers(aba, "p(X)", ""), doubling, "too hard"},
		{answers(aba, "p(X)", core.MatchBag), "X = a ; X = a ; X = b", ""},
		{answers(aba, "p(X)", core.MatchBag), "X = a ; X = b", "`X = a` twice, and you have it once"},
		{answers(aba, "p(X)", core.MatchList), "X = a ;\nX = b ;\nX = a ;\nfalse.", ""},
		{answers(aba, "p(X)", core.MatchList), "X = a ; X = a ; X = b", "number 2 is not `X = a`"},
		{answers(aba, "p(c)", ""), "No.", ""},
		{answers(aba, "p(_X)", ""), "yes", ""},
		{answers("", "X = f(Y, _), Z = Y", ""), "X = f(_B, _), Y = _B, Z = Y", ""},
		{answers("", "X = f(Y, Y)", ""), "X = f(_, _)", "does not answer"},
		{answers("", "X = 1 - 2", ""), "X = -(1, 2)", ""},
		{answers("", "X = 1 - 2", ""), "X = -1", "does not answer"},
		{answers("", "X is 4 / 2.0", ""), "X = 2", "does not answer"},
		{answers("", `X = "a"`, ""), "X = a", "does not answer"},
		{answers(":- set_prolog_flag(double_quotes, codes).", `atom_string(a, X)`, ""), "X = [97]", "does not answer"},
		{answers(":- op(700, xfx, likes).", "X = (a likes 'B')", ""), "X = likes(a, 'B')", ""},
		{answers("", "dif(X, a), dif(X, b)", ""), "dif(b, X), dif(X, a)", ""},
		{answers("", "dif(X, a)", ""), "true", "does not answer"},
		{answers("p(1). p(X) :- X > 0.", "p(X)", ""), "X = 1", "instantiation"},

		{clauses(aba, "p(X)", ""), "p(X) :- member(X, [b, a]).", ""},
		{clauses(aba, "p(X)", ""), "p(a) :- !. p(b).", "should answer `X = b`"},
		{clauses(aba, "p(X)", ""), "p(a). p(b). p(X) :- X > 0.", "instantiation"},
		{clauses(aba, "p(X)", ""), "p(a). p(b). p(X) :- read(X).", "stops with an error"},
		{clauses(aba, "p(X)", ""), "p(a). p(b). p(_) :- halt.", "halts"},
		{clauses(aba, "p(X)", ""), "p(a). p(b). p(X) :- p(X).", "does not come to an end"},
		{clauses(aba, "p(X)", ""), "p(a). p(b). p(_) :- q. q :- catch(q, _, fail).", "does not come to an end"},
		{clauses(aba, "p(X)", ""), "p(c). p(X) :- p(X).", "answers `X = c`"},
		{clauses(aba, "p(X)", ""), "p(a).\np(b", "In `p(b`"},
		{clauses(aba, "p(X)", ""), "p(a, b).", "define `p/1`"},
		{clauses(aba, "p(X)", core.MatchBag), "p(a). p(b).", "`X = a` twice, and does so only once"},
		{clauses(aba, "p(X)", core.MatchBag), "p(a). p(b). p(a). p(b).", "`X = b` only once"},
		{clauses(aba, "p(X)", core.MatchList), "p(b). p(a). p(a).", "Number 1 should be `X = a`"},
		{clauses("p(f(A, A, _)).", "p(X)", core.MatchList), "p(f(U, V, _W)) :- U = V.", ""},
		{clauses("p(f(a, b)).", "p(X)", ""), ":- op(200, xfx, f). p(a f b).", ""},
		{clauses(concat, "append(X, Y, [a])", ""), concat, ""},
		{clauses(concat, "append(X, Y, [a])", ""), "% nothing", "define `append/3`"},
		{clauses(concat, "append(X, Y, [a])", ""), "append(A, B, C) :- lists:append(A, B, C).", "define `append/3`"},
		{clauses("p :- write(a), nl.", "p", ""), "p :- writeln(a).", ""},
		{clauses("p :- write(a), nl.", "p", ""), "p.", "should write `\"a\\n\"`"},
		{clauses("p.", "p", ""), "p :- write(here).", ""},
		{clauses("p.", "p", ""), "p :- fail.", "fails, and it should succeed"},
		{clauses("p.", "p", ""), `p :- \+(true, fail).`, "a space before the bracket"},
		{clauses(aba, "p(c)", ""), "p(_).", "succeeds, and it should fail"},
		{clauses(aba, "p(X)", ""), "p(_).", "without giving any variable a value"},
		{clauses("s --> [a].", "phrase(s, [a])", ""), "s :- true.", "rules with `-->` for `s`"},
	} {
		f := c.judge(c.attempt)
		if f.Right != (c.says == "") || !strings.Contains(f.Message, c.says) {
			t.Errorf("%.80s: got %+v, want %q", c.attempt, f, c.says)
		}
	}
}

func TestAPrologAttemptHasFewerStepsThanARun(t *testing.T) {
	const slow = "p :- between(1, 700000, N), N >= 700000."
	program := core.Load(core.Request{Program: "p.", Query: "p", System: "prolog", Limits: core.DefaultLimits()})
	if f := program.JudgeProgram(t.Context(), slow); f.Right || !strings.Contains(f.Message, "within the limits") {
		t.Errorf("got %+v", f)
	}
}
