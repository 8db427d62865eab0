// Package lineartest makes the programs for the tests of package linear and of its views.
package lineartest

import (
	"strconv"
	"strings"

	"pgregory.net/rapid"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
)

// Check reads a program and a query, which may be empty, and fails the test if they have an error.
func Check(t rapid.TB, text, query string) *check.Program {
	report := &syntax.Report{}
	source := check.Check(syntax.Parse(text, syntax.Limits{}, report), syntax.ParseQuery(query, syntax.Limits{}, report), check.Linear, report)
	if report.Failed() {
		t.Fatal(text, query, report.Diagnostics())
	}
	return source
}

// Numbered joins n copies of a pattern, in which # stands for the copy's number.
func Numbered(n int, pattern, between string) string {
	copies := make([]string, n)
	for i := range copies {
		copies[i] = strings.ReplaceAll(pattern, "#", strconv.Itoa(i))
	}
	return strings.Join(copies, between)
}

func pick(t *rapid.T, from string) string { return rapid.SampledFrom(strings.Fields(from)).Draw(t, "") }

// RandomAtoms returns a multiset whose arguments are drawn from the words of terms.
func RandomAtoms(t *rapid.T, least, most int, terms string) string {
	atoms := []string{"bot"}
	for range rapid.IntRange(least, most).Draw(t, "atoms") {
		atom := pick(t, "p(@) p(@) q(@) e(@,@) a b")
		for strings.Contains(atom, "@") {
			atom = strings.Replace(atom, "@", pick(t, terms), 1)
		}
		atoms = append(atoms, atom)
	}
	return strings.Join(atoms[min(1, len(atoms)-1):], " | ")
}

// RandomProgram returns a few clauses, some with quantifiers.
func RandomProgram(t *rapid.T) string {
	clauses := []string{RandomAtoms(t, 1, 3, "X X Y k f(X)") + " o- top.\n"}
	for range rapid.IntRange(1, 4).Draw(t, "clauses") {
		body := RandomAtoms(t, 0, 2, "X Y Z k f(Z)")
		if rapid.Bool().Draw(t, "quantified") {
			body += " | forall(" + pick(t, "N [N,X]") + ", " + RandomAtoms(t, 1, 2, "N N X Z f(N)") + ")"
		}
		clauses = append(clauses, RandomAtoms(t, 1, 2, "X X Y k f(X)")+" o- "+body+".\n")
	}
	return strings.Join(clauses, "")
}
