package sorts

import (
	"fmt"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/trace"
)

const cities = ":- domain(city, [mad, par, lon]).\n:- domain(die, 1..6).\n:- type(flight(city, city, real)).\n:- type(roll(die)).\n"

func infer(t *testing.T, program, query string) (*Lowering, *syntax.Report) {
	t.Helper()
	report := &syntax.Report{}
	goal := syntax.ParseQuery(query, syntax.Limits{}, report)
	system := check.DB
	if strings.Contains(program, "global") {
		system = check.GCLP
	}
	p := check.Check(syntax.Parse(program, syntax.Limits{}, report), goal, system, report)
	if report.Failed() {
		t.Fatalf("%s: %v", program, report.Diagnostics())
	}
	s := solver.New(budget.New(0, 0, nil))
	return Infer(s, p, report).Lower(s, p), report
}

func TestSortsOfTheQuerysVariables(t *testing.T) {
	const member = "member(X, [X|_]). member(X, [_|T]) :- member(X, T)."
	for _, c := range []struct{ program, query, want string }{
		{"p(a, 1). q(X, Y) :- p(X, Y).", "q(A, B), C = C", "term real term"},
		{"p(1). p(a).", "p(A), A > 0", "term"},
		{"p(X + 1, X).", "p(A, B)", "real real"},
		{"", "A < B, C = A, D = f(B)", "real real real term"},
		{"", `A > 0, B \= a, exists(A, A = B)`, "real term"},
		{"len([], 0). len([_|T], N + 1) :- len(T, N).", "len([a, A], B)", "term real"},
		{member, `member(A, [2, 1]), A \= 1`, "real"},
		{member, `member(A, [1, a]), A \= 1`, "term"},
		{"", "A in 1..6, B in [a, 1], B > 0", "real term"},
		{cities + "travel(X, Y, T) :- flight(X, Y, D), T >= D.", "travel(A, _, B), roll(C), D = C + 1", "city real die real"},
		{cities, "flight(_, _, A), roll(B), A = B", "real die"},
		{":- type(p(term)).\np(1).", "p(A), A > 0", "term"},
		{":- global(G).\np :- G > 0.", "p, G = A", "real real"},
		{":- global(G).\np :- G > 0.\nq :- exists(G, (G = a, p)).", "p, G = G", "term"},
		{"", "(p(1) :- q) => p(A)", "real"},
	} {
		l, report := infer(t, c.program, c.query)
		var got []string
		for _, v := range l.Asked() {
			got = append(got, l.solver.Sort(v).String())
		}
		if strings.Join(got, " ") != c.want || report.Failed() {
			t.Errorf("%s ?- %s: got %v, want %s; %v", c.program, c.query, got, c.want, report.Diagnostics())
		}
	}
}

func TestSortsOfPlaces(t *testing.T) {
	l, _ := infer(t, cities+"trip(X, N, T) :- flight(X, _, D), roll(N), T > D.", "true")
	if got := fmt.Sprint(l.table.Places(syntax.Predicate{Name: "trip", Arity: 3})); got != "[city die real]" {
		t.Errorf("got %s", got)
	}
}

func TestValuesOutsideADeclaredSort(t *testing.T) {
	for clause, want := range map[string]string{
		"flight(mad, rome, 2).":                  "5:13 `rome` is not in the domain `city` of argument 2 of flight/3.",
		"flight(mad, par, long).":                "5:18 `long` is not a number, but argument 3 of flight/3 is declared `real`.",
		"p(X) :- flight(X, _, _).  p(f(_)).":     "5:29 `f(_A)` is not in the domain `city`",
		"p :- flight(X, _, _), X \\= rome.":      "5:28 `rome` is not in the domain `city`",
		"roll(3 + 4).":                           "5:6 `3 + 4` is not in the domain `die`",
		"p :- flight(X, _, _), X > 0.":           "5:23 `X` is a `city`, like argument 1 of flight/3. That domain has no numbers",
		"p :- flight(X, _, _), roll(X).":         "5:28 `X` cannot be both a `city`, like argument 1 of flight/3, and a `die`, like argument 1 of roll/1.",
		":- domain(none, []). :- type(p(none)).": "5:32 The domain `none` has no value",
		"roll(N + 1) :- roll(N), N < 10.":        "",
	} {
		_, report := infer(t, cities+clause, "true")
		got := ""
		for _, d := range report.Diagnostics() {
			if d.Severity == trace.Error {
				got += fmt.Sprintf("%d:%d %s", d.Line, d.Column, d.Message)
			}
		}
		if !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%s\n got %s\nwant %s", clause, got, want)
		}
	}
}

func TestAnonymousVariablesAreLocalToTheInnermostNegation(t *testing.T) {
	l, _ := infer(t, "", "X = f(_), not (Y = g(_), not Z = h(_))")
	got := solver.Answer(solver.Exists(l.Free(l.program.Query)[1:2], l.Constraint(l.program.Query))).Spell(trace.Plain)
	if want := "X = f(_A), not exists(_B, (Y = g(_B), not exists(_C, Z = h(_C))))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
