package reading_test

import (
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/reading"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
)

func load(t *testing.T, m *budget.Meter, text, query string) *prolog.Program {
	t.Helper()
	report := &syntax.Report{}
	p := prolog.Load(m, text, syntax.Limits{}, report).WithQuery(m, query, 0, syntax.Limits{}, report)
	if report.Failed() {
		t.Fatal(text, query, report.Diagnostics())
	}
	return p
}

func TestWatch(t *testing.T) {
	const text = `p(a). b(1, x). word("p"). word(p). next(N, N + 1). whole(1.0).
		local(X) :- \+ b(X, _), \+ b(X, _Other).
		mixed(X) :- \+ b(_, 2), \+ b(X, 2).
		either(plain).
		either(X) :- X = sum, p(1 + 1).`
	kinds := map[reading.DoubtKind]string{reading.UnboundTest: "test", reading.SumAsTree: "sum", reading.OtherValue: "value"}
	for query, want := range map[string]string{
		`p(X), \+ p(X)`: "", `\+ p(X)`: "test", `not(p(X))`: "test", `\+ (p(X), \+ b(X, x))`: "test", `\+ p(_)`: "", `\+ p(_X)`: "test",
		`local(2)`: "", `local(X)`: "test", `mixed(X)`: "test",
		`a \= b`: "", `X \= b`: "test", `f(X) \= g(Y)`: "", `X \= X`: "", `[a] \= [_|_]`: "", `[X] \= [a|_]`: "test",
		`X == Y`: "test", `X \== a`: "test", `a == _`: "test", `p(X), X == a`: "", `dif(X, a)`: "",
		`X is 1 + 2, X < 2 * 2`: "", `X = 1 + 2`: "sum", `1 + 2 is 3`: "sum", `next(1, X)`: "sum", `\+ p(1 - 2)`: "sum",
		`either(plain)`: "", `either(sum)`: "sum",
		`X is 4 / 2`: "", `X is 1 / 2`: "value", `X is 2 ** -1`: "value", `X is 0.1 + 0.2`: "value", `0.5 < 1`: "",
		`whole(1)`: "value", `word(X)`: "value", `X = "other"`: "",
	} {
		m := budget.New(0, 0, nil)
		watch, p := reading.NewWatch(m, load(t, m, text, query), true)
		run, outcome := prolog.NewRun(p, m, prolog.Options{}), sld.Resolved
		for outcome != sld.Exhausted && outcome != sld.Uncaught {
			_, outcome = run.Next(100)
		}
		got := ""
		if watch.Doubt != nil {
			got = kinds[watch.Doubt.Kind]
		}
		if got != want {
			t.Errorf("%s: the doubt is %q, want %q", query, got, want)
		}
	}
}

func TestLoops(t *testing.T) {
	const text = `e(a, b). e(b, a). e(c, d).
		path(X, Y) :- e(X, Y).
		path(X, Y) :- e(X, Z), path(Z, Y).
		nat(0). nat(s(X)) :- nat(X).
		fact(0, 1).
		fact(N, F) :- M is N - 1, fact(M, G), F is N * G.
		down(0).
		down(N) :- N > 0, M is N - 1, down(M).
		same(X, X) :- same(X, f(X)).`
	for query, want := range map[string]bool{
		"path(a, Y)": true, "path(c, Y)": false, "nat(X)": true, "nat(s(s(0)))": false, "fact(3, F)": true,
		"down(3), down(3)": false, "down(100000)": false, `\+ nat(X)`: false, `\+ fact(3, _)`: false, "same(a, a)": false,
	} {
		m := budget.New(0, 0, nil)
		if got := reading.Loops(m, load(t, m, text, query)); got != want {
			t.Errorf("%s: got %v", query, got)
		}
	}
}
