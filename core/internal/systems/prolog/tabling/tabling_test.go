package tabling_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"fixlab/core/internal/systems/prolog/prologtest"
)

// The order of a table's answers is SWI-Prolog's own affair, so the goals sort them.
func TestCasesAgainstSWIProlog(t *testing.T) {
	prologtest.Judge(t, prologtest.ReadCases(t, "testdata/cases.txt"))
}

func pick(r *rand.Rand, words string) string {
	all := strings.Fields(words)
	return all[r.IntN(len(all))]
}

// randomProgram has three tabled predicates that call one another, directly and through one that is not tabled.
func randomProgram(r *rand.Rand) string {
	text := ":- table p/2, q/2, r/2.\nthrough(X, Y) :- e(X, Y) ; q(Y, X).\n"
	for range 7 {
		text += fmt.Sprintf("e(%s, %s).\n", pick(r, "a b c d e"), pick(r, "a b c d e"))
	}
	for name := range strings.FieldsSeq("p p p q q r r") {
		var body []string
		for range 1 + r.IntN(3) {
			body = append(body, fmt.Sprintf("%s(%s, %s)", pick(r, "e e e p q r through"), pick(r, "X X Z W a"), pick(r, "Y Y Z W")))
		}
		text += fmt.Sprintf("%s(X, Y) :- %s.\n", name, strings.Join(body, ", "))
	}
	return text
}

func TestRandomProgramsAgainstSWIProlog(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var cases []prologtest.Case
	for range 150 {
		var goals []string
		for i := range 3 { // the later ones find tables that the earlier left
			atom := fmt.Sprintf("%s(%s, %s)", pick(r, "p q r"), pick(r, "A A a b"), pick(r, "B B A c"))
			goals = append(goals, fmt.Sprintf("findall(A-B, (%s, numbervars(A-B, 0, _)), U%d), msort(U%[2]d, S%[2]d)", atom, i))
		}
		program := randomProgram(r) + "goal(S0, S1, S2) :- " + strings.Join(goals, ", ") + ".\n"
		cases = append(cases, prologtest.Case{Program: program, Goal: "goal(X, Y, Z)"})
	}
	prologtest.Judge(t, cases)
}

func TestShortestPathsAgainstSWIProlog(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var cases []prologtest.Case
	for range 40 {
		text := ":- table d(_, _, " + pick(r, "min lattice(least/3) po(=<)") + ").\nleast(A, B, C) :- C is min(A, B).\n"
		for range 10 {
			text += fmt.Sprintf("e(%d, %d, %d).\n", r.IntN(6), r.IntN(6), r.IntN(9))
		}
		text += "d(X, Y, C) :- e(X, Y, C).\n"
		text += fmt.Sprintf("d(X, Y, C) :- %s(X, Z, A), %s(Z, Y, B), C is A + B.\n", pick(r, "d e"), pick(r, "d d e"))
		text += "goal(S) :- findall(X-Y-C, (member(X, [0, 1, _]), d(X, Y, C)), L), msort(L, S).\n"
		cases = append(cases, prologtest.Case{Program: text, Goal: "goal(S)"})
	}
	prologtest.Judge(t, cases)
}

func TestWhatCannotBeAnsweredRightlyIsRefused(t *testing.T) {
	for program, why := range map[string]string{
		`:- table p/1.  p(X) :- \+ p(X).`:                                 "incomplete table",
		":- table p/1, q/1.  p(L) :- findall(X, q(X), L).  q(X) :- p(X).": "incomplete table",
		":- table p/1 as subsumptive.  p(a).":                             "table option",
		":- table p(median).  p(a).":                                      "table option",
	} {
		if got := prologtest.Run(prologtest.Case{Program: program, Goal: "catch(p(a), _, true)"}); !strings.Contains(got, why) {
			t.Errorf("%s gives %s", program, got)
		}
	}
}
