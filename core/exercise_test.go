package core_test

import (
	"fmt"
	"strings"
	"testing"

	"fixlab/core"
)

func TestAttemptsAreJudgedByMeaning(t *testing.T) {
	const (
		app     = "app([], L, L).  app([H|T], L, [H|R]) :- app(T, L, R)."
		chain   = "par(a, b). par(b, c). anc(X, Y) :- par(X, Y). anc(X, Y) :- par(X, Z), anc(Z, Y)."
		flights = "flight(a, b, 1.5). travel(X, Y, T) :- flight(X, Y, D), T >= D."
		lock    = "p(X) | q(X) o- top.  r(Y) o- q(f(Y))."
	)
	load := func(program, query string) *core.Program {
		return core.Load(core.Request{Program: program, Query: query, Limits: core.Limits{Steps: 500, NumberBits: 1000}})
	}
	answers := func(program, query string) func(string) core.Feedback {
		return func(attempt string) core.Feedback { return load(program, query).JudgeAnswers(t.Context(), attempt) }
	}
	iterate := func(program string, n int) func(string) core.Feedback {
		return func(attempt string) core.Feedback { return load(program, "").JudgeIterate(t.Context(), n, attempt) }
	}
	clauses := func(program, query string) func(string) core.Feedback {
		return func(attempt string) core.Feedback { return load(program, query).JudgeProgram(t.Context(), attempt) }
	}
	strata := func(program string) func(string) core.Feedback {
		return func(attempt string) core.Feedback {
			return core.Load(core.Request{Program: program, View: "graph"}).JudgeStrata(t.Context(), attempt)
		}
	}
	shrink := func(attempt string) core.Feedback {
		return core.Load(core.Request{Program: "fuel(X) :- X >= 1, fuel(X - 2).", System: "gclp", View: "denotation"}).JudgeIterate(t.Context(), 2, attempt)
	}
	const layers = "a.  b :- a.  c :- b, not a."
	deep := "p(" + strings.Repeat("s(", 300) + "0" + strings.Repeat(")", 301) + "."
	doubling := "X = _0"
	for i := range 40 {
		doubling += fmt.Sprintf(", _%d = f(_%d, _%[2]d)", i, i+1)
	}
	for _, c := range []struct {
		judge         func(string) core.Feedback
		attempt, says string // says is empty for a right attempt
	}{
		{answers(app, "app(X, Y, [a])"), "Y = [], X = [a] ; [] = X, Y = [a|[]].", ""},
		{answers(app, "app(X, Y, [a])"), "X = [], Y = [a]", "`X = [a], Y = []` is an answer"},
		{answers(app, "app([a], Y, Z)"), "Z = [a|Y]", ""},
		{answers(app, "app([a], Y, Z)"), "Z = [a|_]", "Yours allows `Z = [a|_A]`"},
		{answers(app, "app([a], Y, Z)"), "Z = [a|W]", "no variable `W`"},
		{answers(app, "app([a], Y, [])"), "No.", ""},
		{answers(app, "app(X, Y, Z)"), "true", "steps limit"},
		{answers(flights, "travel(a, Y, T)"), "2 * T ≥ 3, b = Y", ""},
		{answers(flights, "travel(a, Y, T)"), "Y = b, T > 1.5", "`Y = b, T = 1.5` is an answer"},
		{answers(flights, "travel(a, Y, T)"), "travel(a, Y, T)", "constraints only"},
		{answers(flights, "travel(a, Y, T)"), "T >", "text ends"},
		{answers(flights, "travel(a, Y, T)"), "", "Nothing is written"},
		{answers(flights, "forall(T, (T > S => travel(a, b, T)))"), "not S < 1.5", ""},
		{iterate(app, 2), "app([Q], W, [Q|W]).", ""},
		{iterate(app, 2), "app([Q], W, [_|W])", "no clause gives that"},
		{iterate(chain, 2), "{anc(b, c), anc(a, b)}", ""},
		{iterate(chain, 2), "anc(a, b)\npar(a, b)", "there already, from iteration 1"},
		{iterate(chain, 2), "anc(a, c)", "one iteration later"},
		{iterate(chain, 2), "anc(a, b)", "iteration adds `anc(b, c)`"},
		{iterate(chain, 4), "none", ""},
		{iterate(flights, 2), "travel(a, Y, U) :- Y = b, not U < 3/2", ""},
		{iterate(flights, 2), "travel(a, b, 1.5)", "iteration adds `travel(a, b, "},
		{iterate(lock, 2), "p(f(Z)) | r(Z)", ""},
		{iterate(lock, 2), "p(f(Z)) | r(Y)", "no clause gives that"},
		{iterate("a | b o- top.  c o- a.  d o- b.", 2), "c | b, a | d", ""},
		{iterate("a o- top.  c o- a.  c | d o- a.", 2), "c, c | d", "subsumes it"},
		{iterate(":- system(hh).  :- dynamic a/0.  b :- a.  p :- (a => b).", 3), "p", ""},
		{iterate(":- system(hh).  :- dynamic a/0.  b :- a.  p :- (a => b).", 1), "p", "no clause gives that"},
		{iterate("a.  b :- a.  c :- not d.  d :- d.", 3), "c", ""},
		{shrink, "fuel(X) :- X >= 2", "allows `fuel(2)`, but this iterate rules that out"},
		{shrink, "fuel(X) :- X > 3", "still allows `fuel(3)`"},
		{shrink, "X >= 3", "Write facts"},
		{clauses(chain, "anc(X, Y)"), "par(a, b). par(b, c). anc(X, Y) :- anc(X, Z), par(Z, Y). anc(X, Y) :- par(X, Y).", ""},
		{clauses(chain, "anc(X, Y)"), "anc(a, b). anc(b, c).", "should answer `X = a, Y = c`"},
		{clauses(chain, "anc(X, Y)"), "anc(a, _).", "answers `X = a`, and it should not"},
		{clauses(chain, "anc(a, b)"), "anc(a, b). anc(X, Y) :- anc(f(X), Y).", "does not come to an end"},
		{clauses(chain, "anc(a, b)"), "anc(a, b)", "full stop"},
		{clauses(chain, "anc(a, b)"), "anc(a, b) :- 1 < 2.", "(`<`). This exercise can be done without."},
		{iterate(deep, 1), "none", "cannot be judged"},
		{answers(deep, "p(X)"), "X = 0", "cannot be judged"},
		{answers("p(a).", "p(X)"), "X = 1" + strings.Repeat("+1", 9_000), "…`, but that is not an answer"},
		{answers("p(a).", "p(X)"), doubling, "…`, but that is not an answer"},
		{answers(flights, "exists(T, travel(a, Y, T)), T = 1"), "Y = b, T = 1", ""},
		{strata(layers), strings.Repeat("a = 1, ", 5_000), "too long"},
		{strata(layers), "a = 1, b = 1, c = 2", ""},
		{strata(layers), "c/0: 7\nb 7\na 0.", ""},
		{strata(layers), "a = 1, b = 1, c = 1", "`c/0` depends on `a/0` through a negation"},
		{strata(layers), "a = 1, b = 3, c = 2", "`c/0` depends on `b/0`, so"},
		{strata(layers), "a = 1, c = 2", "`b/0` has no number"},
		{strata(layers), "none", "There is a stratification"},
		{strata("p :- not p."), "None.", ""},
		{strata("p :- not p."), "p = 1", "through a negation"},
	} {
		if f := c.judge(c.attempt); f.Right != (c.says == "") || !strings.Contains(f.Message, c.says) {
			t.Errorf("%.200q: got %v %.300q, want %q", c.attempt, f.Right, f.Message, c.says)
		}
	}
}
