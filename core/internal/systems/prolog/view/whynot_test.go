package view_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/systems/prolog/prologtest"
	"fixlab/core/internal/systems/prolog/view"
	"fixlab/core/trace"
)

var updateWhyNot = flag.Bool("update-whynot", false, "rewrite testdata/whynot.txt")

func explained(t *testing.T, text, goal string) []trace.Item {
	t.Helper()
	m, report := budget.New(32<<20, 100_000, nil), &syntax.Report{}
	program := prolog.Load(m, text, syntax.Limits{}, report)
	if report.Failed() {
		t.Fatalf("%s: %v", text, report.Diagnostics())
	}
	return view.System.Views[0].Explain(&engine.Job{Checked: program, Meter: m}, goal, syntax.Limits{}).Items
}

// In the transcript a line with ?- is a question about the clauses above it, and the indented lines are its explanation.
func TestWhyNotTranscript(t *testing.T) {
	const path = "testdata/whynot.txt"
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var got, program strings.Builder
	for line := range strings.Lines(string(want)) {
		if strings.HasPrefix(line, "\t") {
			continue
		}
		got.WriteString(line)
		switch goal, isQuestion := strings.CutPrefix(line, "?- "); {
		case line == "\n":
			program.Reset()
		case !isQuestion:
			program.WriteString(line)
		default:
			for _, item := range explained(t, program.String(), goal) {
				told := item.Label.Spell(trace.Paper) + ": " + onPaper(" ", item.Lines...)
				if item.Ask != "" {
					told += " → " + item.Ask
				}
				got.WriteString("\t" + told + "\n")
			}
		}
	}
	if *updateWhyNot {
		if err := os.WriteFile(path, []byte(got.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if got.String() != string(want) {
		t.Errorf("the explanations are now:\n%s", &got)
	}
}

// SWI-Prolog agrees with each verdict, and with each goal that is said to fail. Every clause of a failure is accounted for.
func TestWhyNotAgreesWithSWIProlog(t *testing.T) {
	var cases []prologtest.Case
	var wanted []string
	expect := func(program, goal, verdict string) {
		query := fmt.Sprintf(`catch((\+ \+ (%s) -> Verdict = succeeds ; Verdict = fails), _, Verdict = raises)`, goal)
		cases, wanted = append(cases, prologtest.Case{Program: program, Goal: query}), append(wanted, verdict)
	}
	verdicts := map[string]string{"No": "fails", "It does succeed": "succeeds", "An error": "raises"}
	counts := map[string]int{}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 16))
		program, goal := controlProgram(seed), []string{"p3(A)", "p3(1)", "p3(3)"}[seed%3]
		for range 2 {
			program += fmt.Sprintf("p3(X) :- %s, p%d(X).\n", controlGoal(random, 3, 2), random.IntN(2))
		}
		items := explained(t, program, goal)
		verdict := verdicts[items[0].Label.Spell(trace.Plain)]
		if verdict == "" {
			t.Fatalf("%s?- %s: %s", program, goal, onPaper(" ", items[0].Lines...))
		}
		expect(program, goal, verdict)
		counts[verdict]++
		clauses := 0
		for _, item := range items {
			if strings.HasPrefix(item.Label.Spell(trace.Plain), "Clause") {
				clauses++
			}
			if line := item.Lines[0].Spell(trace.Plain); item.Ask != "" && strings.Contains(line, ", which fails") {
				expect(program, item.Ask, "fails")
				counts["followed"]++
			}
		}
		if verdict != "succeeds" && clauses != 2 {
			t.Errorf("%s?- %s: %d clauses are told", program, goal, clauses)
		}
	}
	for i, result := range prologtest.Swipl(t, cases) {
		if !slices.Contains(strings.FieldsFunc(result, func(r rune) bool { return r < 'a' || r > 'z' }), wanted[i]) {
			t.Errorf("%s?- %s: it %s, but SWI-Prolog has %s", cases[i].Program, cases[i].Goal, wanted[i], result)
		}
	}
	for _, kind := range []string{"fails", "succeeds", "raises", "followed"} {
		if counts[kind] < 5 {
			t.Errorf("too few cases of the kind %q: %v", kind, counts)
		}
	}
}
