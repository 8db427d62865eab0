package core_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/judge"
	"fixlab/internal/seeded"
)

type hornProgram struct{ text, query string }

// hornPrograms draws small programs over p0 … p3. Unless recursive, a body calls only lower predicates.
func hornPrograms(recursive, functions bool) *rapid.Generator[hornProgram] {
	return rapid.Custom(func(t *rapid.T) hornProgram {
		var term func(depth int) string
		term = func(depth int) string {
			switch kind := rapid.IntRange(0, 9).Draw(t, "kind"); {
			case kind < 8 || depth == 0 || !functions:
				return []string{"X", "Y", "a", "Z", "X", "b", "Y", "_", "a", "b"}[kind]
			case kind == 8:
				return "f(" + term(depth-1) + ")"
			}
			return "g(" + term(depth-1) + ", " + term(depth-1) + ")"
		}
		atom := func(p int) string {
			if p%2 == 0 {
				return fmt.Sprintf("p%d(%s, %s)", p, term(2), term(2))
			}
			return fmt.Sprintf("p%d(%s)", p, term(2))
		}
		goal := func(below int) string {
			text := atom(rapid.IntRange(0, below-1).Draw(t, "callee"))
			for range rapid.IntRange(0, 2).Draw(t, "more") {
				text += rapid.SampledFrom([]string{", ", ", ", ", ", " ; ", ", X = Y, "}).Draw(t, "joint") +
					atom(rapid.IntRange(0, below-1).Draw(t, "callee"))
			}
			return text
		}
		var text strings.Builder
		for p := range 4 {
			for range rapid.IntRange(1, 3).Draw(t, "clauses") {
				below := map[bool]int{false: p, true: 4}[recursive]
				if text.WriteString(atom(p)); below > 0 && rapid.Bool().Draw(t, "rule") {
					text.WriteString(" :- " + goal(below))
				}
				text.WriteString(".\n")
			}
		}
		return hornProgram{text.String(), goal(4)}
	})
}

func TestTheoremsHoldOnRandomPrograms(t *testing.T) {
	deep := 0
	seeded.Check(t, func(rt *rapid.T) {
		p := hornPrograms(rapid.Bool().Draw(rt, "recursive"), true).Draw(rt, "program")
		r := core.Load(core.Request{Program: p.text, Query: p.query, View: "compare", Depth: 3}).Evaluate(t.Context())
		if len(r.Theorems) != 8 {
			rt.Fatal(r.Diagnostics)
		}
		for _, theorem := range r.Theorems {
			if theorem.Standing == trace.Differs {
				rt.Fatalf("%s differs at depth %d on\n%s?- %s", theorem.Name, theorem.Depth, p.text, p.query)
			}
			deep += theorem.Depth / 3
		}
	})
	if deep < 200 {
		t.Errorf("only %d checks reached depth 3", deep)
	}
}

func sorted(texts []string) []string { return slices.Sorted(slices.Values(texts)) }

func TestViewsAgreeOnRandomPrograms(t *testing.T) {
	seeded.Check(t, func(rt *rapid.T) {
		p := hornPrograms(true, rapid.Bool().Draw(rt, "functions")).Draw(rt, "program")
		results := map[string]core.Result{}
		for _, view := range []string{"sld", "fair", "parallel", "denotation", "fixpoint"} {
			results[view] = evaluate(t, p.text, p.query, view, func(l *core.Limits) { l.Steps, l.Iterations, l.Memory = 150, 5, 16<<20 })
		}
		for view, whole := range results {
			for other, r := range results {
				if whole.Status == trace.Complete && slices.ContainsFunc(r.Answers, func(a string) bool { return !slices.Contains(whole.Answers, a) }) {
					rt.Fatalf("%s is complete with %q, but %s has %q on\n%s?- %s", view, whole.Answers, other, r.Answers, p.text, p.query)
				}
				if whole.Verdict == "infinite-failure" && r.Verdict == "finite-failure" {
					rt.Fatalf("%s and %s differ in the kind of failure on\n%s?- %s", view, other, p.text, p.query)
				}
			}
		}
	})
}

// swiJudge prints each answer as fixlab's fixpoint view prints a fact, but for the names of variables.
const swiJudge = `
:- set_prolog_flag(occurs_check, true), style_check(-singleton), style_check(-no_effect), set_prolog_flag(optimise_unify, false).
judge(N, Goal, Tuple) :-
    forall(Goal, \+ \+ (numbervars(Tuple, 0, _), format("~w ~W~n", [N, Tuple, [numbervars(true), spacing(next_argument)]]))).
`

// numbered renames the variables of an answer `T = t(…)` to A, B, … as numbervars does.
func numbered(answer string) string {
	return strings.ReplaceAll(strings.TrimPrefix(answer, "T = "), "_", "")
}

func TestAnswersAgreeWithSWIProlog(t *testing.T) {
	swipl := judge.Need(t, "swipl")
	var programs []hornProgram
	script := swiJudge
	for n := range 300 {
		// Tabling makes Prolog end on recursive programs, which it can only without functions.
		recursive := n%3 == 0
		p := hornPrograms(recursive, !recursive).Example(n)
		programs = append(programs, p)
		own := strings.NewReplacer("p0", fmt.Sprintf("a%d", n), "p1", fmt.Sprintf("b%d", n), "p2", fmt.Sprintf("c%d", n), "p3", fmt.Sprintf("d%d", n))
		if recursive {
			script += own.Replace(":- table p0/2, p1/1, p2/2, p3/1.\n")
		}
		script += own.Replace(p.text) + fmt.Sprintf(":- judge(%d, (%s), t(X, Y, Z)).\n", n, own.Replace(p.query))
	}
	file := filepath.Join(t.TempDir(), "judge.pl")
	if err := os.WriteFile(file, []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), swipl, "-q", "-g", "halt", file).Output()
	if err != nil {
		t.Fatal(err)
	}
	want := map[string][]string{}
	for line := range strings.Lines(string(out)) {
		if n, answer, _ := strings.Cut(strings.TrimSpace(line), " "); !slices.Contains(want[n], answer) {
			want[n] = append(want[n], answer)
		}
	}
	if len(want) < 100 {
		t.Fatalf("only %d programs have answers", len(want))
	}
	for n, p := range programs {
		for _, view := range []string{"fixpoint", "sld", "fair", "parallel", "denotation"} {
			if n%3 == 0 && view != "fixpoint" {
				continue
			}
			r := evaluate(t, p.text+"ask(t(X, Y, Z)) :- "+p.query+".", "ask(T)", view, nil)
			var got []string
			for _, answer := range r.Answers {
				got = append(got, numbered(answer))
			}
			theirs := want[fmt.Sprint(n)]
			if view != "sld" {
				got, theirs = sorted(got), sorted(theirs)
			}
			// A `;` becomes separate clauses, which can change Prolog's order of answers.
			if same := slices.Equal(got, theirs) || strings.Contains(p.text+p.query, ";") && slices.Equal(sorted(got), sorted(theirs)); !same || r.Status != trace.Complete {
				t.Fatalf("%s on\n%s?- %s\n got %q (%v)\nwant %q", view, p.text, p.query, got, r.Outcome, theirs)
			}
		}
	}
}

// Without a trace, sld runs on a machine of its own: from the start, or once the streams have grown too long.
func TestSLDMakesTheSameStepsWatchedOrNot(t *testing.T) {
	same := func(t interface{ Fatalf(string, ...any) }, p hornProgram, steps int) core.Result {
		program := core.Load(core.Request{Program: p.text, Query: p.query, View: "sld", Limits: core.Limits{Steps: steps}})
		watched := program.Observe(context.Background(), core.Observer{Step: func(int, trace.Event) {}})
		reported := program.Evaluate(context.Background())
		for _, r := range []core.Result{program.Observe(context.Background(), core.Observer{}), reported} {
			if r.Outcome != watched.Outcome || r.Verdict != watched.Verdict || !slices.Equal(r.Answers, watched.Answers) {
				t.Fatalf("in %d steps: %v %.300q, but watched %v %.300q, on\n%s?- %s", steps, r.Outcome, r.Answers, watched.Outcome, watched.Answers, p.text, p.query)
			}
		}
		return reported
	}
	seeded.Check(t, func(rt *rapid.T) {
		p := hornPrograms(rapid.Bool().Draw(rt, "recursive"), true).Draw(rt, "program")
		for steps := 1; steps < 30; steps++ {
			same(rt, p, steps)
		}
	})
	long := hornProgram{"d(0). d(1). d(2). d(3). d(4). d(5). d(6).", "d(A), d(B), d(C), d(D), d(_) ; true ; d(A), A = B"}
	if r := same(t, long, 0); !r.StreamsCut || len(r.Answers) != 7*7*7*7+1+7 {
		t.Errorf("streams cut: %v; %d answers", r.StreamsCut, len(r.Answers))
	}
	same(t, long, 15_000)
}
