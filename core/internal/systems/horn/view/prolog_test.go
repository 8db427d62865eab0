package view

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/trace"
	"fixlab/internal/judge"
)

func sorted(texts []string) []string { return slices.Sorted(slices.Values(texts)) }

// swiJudge prints each answer as fixlab's fixpoint view prints a fact, but for the names of variables.
// It gives up a search that is far longer than any that the tests make, and says so.
const swiJudge = `
:- set_prolog_flag(occurs_check, true), style_check(-singleton), style_check(-no_effect), set_prolog_flag(optimise_unify, false).
judge(N, Goal, Tuple) :-
    call_with_inference_limit(forall(Goal, print_answer(N, Tuple)), 200000, Result),
    (Result == inference_limit_exceeded -> format("unfinished ~w~n", [N]) ; true).
print_answer(N, Tuple) :-
    \+ \+ (numbervars(Tuple, 0, _), format("~w ~W~n", [N, Tuple, [numbervars(true), spacing(next_argument)]])).
`

// numbered renames the variables of an answer `T = t(…)` to A, B, … as numbervars does.
func numbered(answer string) string {
	return strings.ReplaceAll(strings.TrimPrefix(answer, "T = "), "_", "")
}

// askSWI returns each program's distinct answers for t(X, Y, Z), in Prolog's order, by the program's number.
// Under "unfinished" it lists the programs that it gave up.
func askSWI(t *testing.T, programs []sample) map[string][]string {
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
	var programs, tabled []sample
	for n := range trials(90) {
		// Tabling makes Prolog end on recursive programs, which it can only without functions.
		recursive := n%3 == 0
		p := randomPrograms(recursive, !recursive, 0).Example(n)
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
			r := run(t, request{program: p.text + "ask(t(X, Y, Z)) :- " + p.query + ".", query: "ask(T)", view: view, steps: 20_000})
			if r.limit == budget.Steps || slices.Contains(want["unfinished"], fmt.Sprint(n)) {
				unfinished++
				continue
			}
			got, theirs := allNumbered(r.answers), want[fmt.Sprint(n)]
			if view != "sld" {
				got, theirs = sorted(got), sorted(theirs)
			}
			if !slices.Equal(got, theirs) || r.limit != "" {
				t.Fatalf("%s on\n%s?- %s\n got %q (%v)\nwant %q", view, p.text, p.query, got, r.limit, theirs)
			}
		}
	}
	if unfinished > len(programs)/30 {
		t.Errorf("%d searches did not finish", unfinished)
	}
}

// manualAnswers returns the distinct answers of a reader who tries each move on the leftmost atom in turn, depth first.
// It reports false if that takes more than so many runs.
func manualAnswers(t *testing.T, r request, runs int) (answers []string, finished bool) {
	for todo := []string{""}; len(todo) > 0; runs-- {
		if runs == 0 {
			return nil, false
		}
		r.inputs, r.traced = manualInputs(todo[len(todo)-1]), true
		todo = todo[:len(todo)-1]
		result := run(t, r)
		last := result.events[len(result.events)-1]
		if len(result.answers) > 0 && !slices.Contains(answers, result.answers[0]) {
			answers = append(answers, result.answers[0])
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
	var programs []sample
	for n := range trials(60) {
		programs = append(programs, randomPrograms(false, n%2 == 0, 1+n%3).Example(n))
	}
	want, searchedManually := askSWI(t, programs), 0
	for n, p := range programs {
		// The variables are hidden, so that the answer is the tuple alone.
		query := strings.NewReplacer("X", "_X", "Y", "_Y", "Z", "_Z").Replace("T = t(X, Y, Z), (" + p.query + ")")
		r := request{program: p.text, query: query, view: "sld", steps: 3000}
		theirs := want[fmt.Sprint(n)]
		compare := func(how string, answers []string, complete bool) {
			got, due := allNumbered(answers), theirs
			if !complete {
				due = theirs[:min(len(got), len(theirs))]
			}
			if !slices.Equal(got, due) {
				t.Fatalf("%s on\n%s?- %s\n got %q\nwant %q", how, p.text, p.query, got, theirs)
			}
		}
		for how, traced := range map[string]bool{"untraced": false, "traced": true} {
			r.traced = traced
			result := run(t, r)
			compare(how, result.answers, result.limit == "")
		}
		if n%3 != 0 {
			continue
		}
		if answers, finished := manualAnswers(t, r, 40); finished {
			compare("by hand", answers, true)
			searchedManually++
		}
	}
	if searchedManually < len(programs)/10 {
		t.Errorf("only %d programs were searched by hand", searchedManually)
	}
}
