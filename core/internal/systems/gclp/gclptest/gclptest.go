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
