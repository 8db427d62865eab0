package core_test

import (
	"cmp"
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
// Disjunctions stand in brackets to the given depth.
func hornPrograms(recursive, functions bool, nesting int) *rapid.Generator[hornProgram] {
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
		var nested func(below, depth int) string
		nested = func(below, depth int) string {
			part := func() string {
				switch kind := rapid.IntRange(0, 11).Draw(t, "part"); {
				case kind >= 9 && depth > 0:
					return "(" + nested(below, depth-1) + " ; " + nested(below, depth-1) + ")"
				case kind == 8 && depth < nesting:
					return rapid.SampledFrom([]string{"true", "fail", "X = a", "Y = b", "Z = _"}).Draw(t, "simple")
				}
				return atom(rapid.IntRange(0, below-1).Draw(t, "callee"))
			}
			text, most := part(), 2
			if depth < nesting {
				most = 1
			}
			for range rapid.IntRange(0, most).Draw(t, "more") {
				text += rapid.SampledFrom([]string{", ", ", ", ", ", " ; ", ", X = Y, "}).Draw(t, "joint") + part()
			}
			return text
		}
		goal := func(below int) string { return nested(below, nesting) }
		var text strings.Builder
		for p := range 4 {
			for range rapid.IntRange(1, 3).Draw(t, "clauses") {
				below := map[bool]int{false: p, true: 4}[recursive]
				text.WriteString(atom(p))
				if below > 0 && rapid.Bool().Draw(t, "rule") {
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
		p := hornPrograms(rapid.Bool().Draw(rt, "recursive"), true, 0).Draw(rt, "program")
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
		p := hornPrograms(true, rapid.Bool().Draw(rt, "functions"), 1).Draw(rt, "program")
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
// It leaves a search once that is far longer than any that the tests make.
const swiJudge = `
:- set_prolog_flag(occurs_check, true), style_check(-singleton), style_check(-no_effect), set_prolog_flag(optimise_unify, false).
judge(N, Goal, Tuple) :-
    call_with_inference_limit(forall(Goal, print_answer(N, Tuple)), 200000, _).
print_answer(N, Tuple) :-
    \+ \+ (numbervars(Tuple, 0, _), format("~w ~W~n", [N, Tuple, [numbervars(true), spacing(next_argument)]])).
`

// numbered renames the variables of an answer `T = t(…)` to A, B, … as numbervars does.
func numbered(answer string) string {
	return strings.ReplaceAll(strings.TrimPrefix(answer, "T = "), "_", "")
}

// askSWI returns each program's distinct answers for t(X, Y, Z), in Prolog's order.
func askSWI(t *testing.T, programs []hornProgram) map[string][]string {
	swipl := judge.Need(t, "swipl")
	script := swiJudge
	for n, p := range programs {
		own := strings.NewReplacer("p0", fmt.Sprintf("a%d", n), "p1", fmt.Sprintf("b%d", n), "p2", fmt.Sprintf("c%d", n), "p3", fmt.Sprintf("d%d", n))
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
	if len(want) < len(programs)/3 {
		t.Fatalf("only %d programs have answers", len(want))
	}
	return want
}

func allNumbered(answers []string) (all []string) {
	for _, answer := range answers {
		all = append(all, numbered(answer))
	}
	return all
}

func TestAnswersAgreeWithSWIProlog(t *testing.T) {
	var programs, tabled []hornProgram
	for n := range 300 {
		// Tabling makes Prolog end on recursive programs, which it can only without functions.
		recursive := n%3 == 0
		p := hornPrograms(recursive, !recursive, 0).Example(n)
		programs = append(programs, p)
		if recursive {
			p.text = ":- table p0/2, p1/1, p2/2, p3/1.\n" + p.text
		}
		tabled = append(tabled, p)
	}
	want, unfinished := askSWI(t, tabled), 0
	for n, p := range programs {
		for _, view := range []string{"fixpoint", "sld", "fair", "parallel", "denotation"} {
			if n%3 == 0 && view != "fixpoint" {
				continue
			}
			r := evaluate(t, p.text+"ask(t(X, Y, Z)) :- "+p.query+".", "ask(T)", view, func(l *core.Limits) { l.Steps = 20_000 })
			if r.Limit == "steps" {
				unfinished++
				continue
			}
			got, theirs := allNumbered(r.Answers), want[fmt.Sprint(n)]
			if view != "sld" {
				got, theirs = sorted(got), sorted(theirs)
			}
			if !slices.Equal(got, theirs) || r.Status != trace.Complete {
				t.Fatalf("%s on\n%s?- %s\n got %q (%v)\nwant %q", view, p.text, p.query, got, r.Outcome, theirs)
			}
		}
	}
	if unfinished > 10 {
		t.Errorf("%d searches did not finish", unfinished)
	}
}

// byHand returns the distinct answers of a reader who tries each move on the leftmost atom in turn, depth first.
// It reports false if that takes more than so many runs.
func byHand(t *testing.T, r core.Request, runs int) (answers []string, finished bool) {
	for todo := []string{""}; len(todo) > 0; runs-- {
		if runs == 0 {
			return nil, false
		}
		r.Inputs = map[string]string{"hand": "on", "choices": todo[len(todo)-1]}
		todo = todo[:len(todo)-1]
		var last trace.Event
		result := core.Load(r).Observe(t.Context(), core.Observer{Step: func(_ int, e trace.Event) { last = e }})
		if len(result.Answers) > 0 && !slices.Contains(answers, result.Answers[0]) {
			answers = append(answers, result.Answers[0])
		}
		for _, move := range slices.Backward(leftmostMoves(last.Moves())) {
			todo = append(todo, move.Inputs["choices"])
		}
	}
	return answers, true
}

// leftmostMoves returns the allowed moves on the first atom. Each of their labels is that atom and another clause.
func leftmostMoves(moves []trace.Move) (allowed []trace.Move) {
	first, seen := "", map[string]bool{}
	for _, move := range moves {
		if move.Undo {
			continue
		}
		label := move.Label.Spell(trace.Plain)
		atom, _, isStep := strings.Cut(label, " by ")
		first = cmp.Or(first, atom)
		if (isStep || move.Refusal != nil) && (atom != first || seen[label]) {
			break
		}
		seen[label] = true
		if move.Refusal == nil {
			allowed = append(allowed, move)
		}
	}
	return allowed
}

func TestSLDKeepsPrologsOrderThroughDisjunctions(t *testing.T) {
	var programs []hornProgram
	for n := range 150 {
		programs = append(programs, hornPrograms(false, n%2 == 0, 1+n%3).Example(n))
	}
	want, byHandToo := askSWI(t, programs), 0
	for n, p := range programs {
		// The variables are hidden, so that the answer is the tuple alone.
		query := strings.NewReplacer("X", "_X", "Y", "_Y", "Z", "_Z").Replace("T = t(X, Y, Z), (" + p.query + ")")
		r := core.Request{Program: p.text, Query: query, View: "sld", Limits: core.Limits{Steps: 3000}}
		theirs := want[fmt.Sprint(n)]
		check := func(how string, answers []string, complete bool) {
			got, due := allNumbered(answers), theirs
			if !complete {
				due = theirs[:min(len(got), len(theirs))]
			}
			if !slices.Equal(got, due) {
				t.Fatalf("%s on\n%s?- %s\n got %q\nwant %q", how, p.text, p.query, got, theirs)
			}
		}
		for how, o := range map[string]core.Observer{"untraced": {}, "traced": {Step: func(int, trace.Event) {}}} {
			result := core.Load(r).Observe(t.Context(), o)
			check(how, result.Answers, result.Status == trace.Complete)
		}
		if n%3 != 0 {
			continue
		}
		if answers, finished := byHand(t, r, 40); finished {
			check("by hand", answers, true)
			byHandToo++
		}
	}
	if byHandToo < 15 {
		t.Errorf("only %d programs were searched by hand", byHandToo)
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
		p := hornPrograms(rapid.Bool().Draw(rt, "recursive"), true, 2).Draw(rt, "program")
		for steps := 1; steps < 30; steps++ {
			same(rt, p, steps)
		}
	})
	long := hornProgram{"d(0). d(1). d(2). d(3). d(4). d(5). d(6).", "d(A), d(B), d(C), d(D), d(_) ; true ; d(A), A = B ; A = 0, B = 0, C = 0, D = 0"}
	if r := same(t, long, 0); !r.StreamsCut || len(r.Answers) != 7*7*7*7+1+7 {
		t.Errorf("streams cut: %v; %d answers", r.StreamsCut, len(r.Answers))
	}
	same(t, long, 15_000)
}
