// Package gclptest makes the programs for the tests of package gclp and of its views.
package gclptest

import (
	"strings"

	"pgregory.net/rapid"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
)

// Check reads a program with one query, and fails the test if it has an error.
func Check(t rapid.TB, text string) (*check.Program, *sorts.Table) {
	report := &syntax.Report{}
	file := syntax.Parse(text, syntax.Limits{}, report)
	checked := check.Check(file, file.Queries[0], check.GCLP, report)
	if report.Failed() {
		t.Fatal(text, report.Diagnostics())
	}
	return checked, sorts.Check(checked, report).(*sorts.Table)
}

// vocabularies holds the constraints and the arguments of random programs, with V and W for variables.
var vocabularies = [][2][]string{
	{{"V = a", "V = b", "V = W", `V \= W`, `V \= a`, "true"}, {"V", "V", "V", "a"}},
	{{"V > 0", "V < 2", "V =< W", "V = 1", "V + W = 2"}, {"V", "V", "V", "V", "0", "2 - V"}},
	{{"V = a", "V = f(W)", "V = W", `V \= f(W)`, "V = [a|W]"}, {"V", "V", "V", "V", "f(V)"}},
}

// RandomProgram returns a program with mutual recursion, nested choices, a global that `exists` captures, and perhaps a negative query.
func RandomProgram(t *rapid.T) string {
	words := rapid.SampledFrom(vocabularies).Draw(t, "vocabulary")
	pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "word") }
	fill := func(from []string) string {
		return strings.NewReplacer("V", pick("X", "Y", "Z", "G"), "W", pick("Y", "X", "Z", "G")).Replace(pick(from...))
	}
	atom := func() string {
		return strings.NewReplacer("A", fill(words[1]), "B", fill(words[1])).Replace(pick("p(A)", "q(A, B)", "r(A)"))
	}
	var goal func(depth int) string
	goal = func(depth int) string {
		switch rapid.IntRange(0, min(5, 2+3*depth)).Draw(t, "form") {
		case 0, 2:
			return fill(words[0])
		case 1:
			return atom()
		case 3:
			return "(" + goal(depth-1) + ", " + goal(depth-1) + ")"
		case 4:
			return "(" + goal(depth-1) + " ; " + goal(depth-1) + ")"
		}
		return "exists(" + pick("G", "X") + ", " + goal(depth-1) + ")"
	}
	lines := []string{":- global(G)."}
	for _, head := range []string{"p(X)", "q(X, Y)", "r(X)", atom(), atom()} {
		lines = append(lines, head+" :- "+goal(1)+", "+goal(1)+".")
	}
	return strings.Join(lines, "\n") + "\n?- " + pick(atom(), atom()+", "+goal(1), "not "+atom(), atom()+", not "+atom()) + "."
}

// RandomStreams returns a program whose processes write and read endless trees. They pass on,
// swap, drop and constrain their arguments, so some of their limits are regular and some just fail to be.
func RandomStreams(t *rapid.T) string {
	pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "word") }
	var lines []string
	for _, name := range []string{"p", "q", pick("p", "q", "other", "other")} {
		stream := pick("[0|T]", "[X|T]", "[1|T]", "[X, Y|T]", "[Y|T]", "f(T, X)", "f(T, T)", "[Z|T]", "T", "[f(X, 1)|T]")
		guard := pick("true", "true", "true", "Z = 1", "X > 0", `X \= Y`, "Z = 1 - X", "Z > X", `T \= Y`, "Y = [0|Z]", "(Z = 0 ; Z = X)", "X = 0")
		arguments := pick("X, Y", "X, Y", "Y, X", "Z, Y", "X, Z", "Y, Z", "0, X", "X, X", "X, T", "X + 1, Y")
		call := pick(name, name, "p", "q") + "(T, " + arguments + ")"
		lines = append(lines, name+"("+stream+", X, Y) :- "+guard+", "+call+".")
	}
	lines = append(lines, pick("", "", "", "p([], 0, _).", "q([2|T], _, _) :- missing(T)."))
	query := pick("p(L, A, B)", "p(L, 0, 1)", "p(L, _, _)", "p(L, A, M), q(M, 1, B)", "p(L, 1, A), q(L, B, _)",
		"p(L, A, _), A < B", "p(L, A, B), q(M, B, A)", `p(L, 1, 0), q(M, 1, _), L \= M`)
	return strings.Join(lines, "\n") + "\n?- " + query + "."
}
