package view

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/internal/judge"
)

// An oracle asks SWI-Prolog many questions in one process. Each is for the distinct values of X in the query p0(X, _).
type oracle struct {
	script    strings.Builder
	questions int
}

// oracleRules prints each value, with _ for a variable, and "endless" for a search that is far longer than any that ends here.
const oracleRules = `
:- style_check(-singleton), style_check(-no_effect), style_check(-discontiguous), set_prolog_flag(optimise_unify, false).
ask(N, X, Goal) :-
    call_with_inference_limit(forall(Goal, (var(X) -> tell_once(N, '_') ; tell_once(N, X))), 20000, Result),
    (Result == inference_limit_exceeded -> tell_once(N, endless) ; true).
:- dynamic told/2.
tell_once(N, Value) :- told(N, Value) -> true ; assertz(told(N, Value)), format("~w ~w~n", [N, Value]).
value(a). value(b). value(c). value(y). value(z).
`

// ask adds a question, and returns its number. After the query comes a goal, such as true.
func (o *oracle) ask(program, after string) int {
	o.questions++
	text := fmt.Sprintf("%s:- ask(%d, X, (p0(X, _), %s)).\n", program, o.questions, after)
	for _, name := range []string{"p0", "p1", "p2", "p3"} {
		text = strings.ReplaceAll(text, name, fmt.Sprint(name, "_", o.questions))
	}
	o.script.WriteString(text)
	return o.questions
}

func (o *oracle) answers(t *testing.T) map[int][]string {
	file := filepath.Join(t.TempDir(), "oracle.pl")
	if err := os.WriteFile(file, []byte(oracleRules+o.script.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), judge.Need(t, "swipl"), "-q", "-g", "halt", file).Output()
	if err != nil {
		t.Fatal(err)
	}
	values := map[int][]string{}
	for line := range strings.Lines(string(out)) {
		var n int
		var value string
		if _, err := fmt.Sscan(line, &n, &value); err != nil {
			t.Fatal(line, err)
		}
		values[n] = append(values[n], value)
	}
	return values
}

// A draw makes the parts of random programs over p0/2 to p3/2.
type draw struct{ *rand.Rand }

func (d draw) oneOf(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d draw) atom(predicate int) string {
	return fmt.Sprintf("p%d(%s, %s)", predicate, d.oneOf("X", "X", "Y", "Z", "a", "b"), d.oneOf("X", "Y", "Y", "Z", "b", "c"))
}

func (d draw) facts(predicate, count int) (text string) {
	for range count {
		text += fmt.Sprintf("p%d(%s, %s).\n", predicate, d.oneOf("a", "b", "c"), d.oneOf("a", "b", "c"))
	}
	return text
}

// layered returns a program without recursion, a clause to a line. Each goal is made from an atom of a later predicate.
func (d draw) layered(goal func(atom string) string) (text string) {
	for p := range 3 {
		for range 1 + d.IntN(2) {
			goals := make([]string, 1+d.IntN(3))
			for i := range goals {
				goals[i] = goal(d.atom(p + 1 + d.IntN(3-p)))
			}
			text += d.atom(p) + " :- " + strings.Join(goals, ", ") + ".\n"
		}
		text += d.facts(p, d.IntN(2))
	}
	return text + d.facts(3, 4)
}

// lacking returns the answers for the values that are in all and not in some, sorted.
func lacking(all, some []string) (answers []string) {
	for _, value := range all {
		switch {
		case slices.Contains(some, value):
		case value == "_":
			answers = append(answers, "true")
		default:
			answers = append(answers, "X = "+value)
		}
	}
	slices.Sort(answers)
	return answers
}

func sameSet(got, want []string) bool { return slices.Equal(slices.Sorted(slices.Values(got)), want) }

func requireSome(t *testing.T, counts map[string]int, least int, kinds ...string) {
	for _, kind := range kinds {
		if counts[kind] < least {
			t.Errorf("too few cases of %q: %v", kind, counts)
		}
	}
}

func TestCutsAgreeWithErasingThemInSWIProlog(t *testing.T) {
	d, swi := draw{rand.New(rand.NewPCG(15, 1))}, &oracle{}
	programs, first := make([]string, 80), map[string]int{}
	for n := range programs {
		text := d.layered(func(atom string) string {
			return d.oneOf(atom, atom, atom+", !", "!, "+atom, `\+ `+atom, "("+atom+", ! ; X = c)", `\+ (`+atom+", !, X = b)")
		})
		programs[n], first[text] = text, swi.ask(text, "true")
		for i, r := range text {
			if r == '!' {
				swi.ask(text[:i]+"true"+text[i+1:], "true")
			}
		}
	}
	values, counts := swi.answers(t), map[string]int{}
	for _, text := range programs {
		remarks, _ := compared(t, text, "p0(X, _)")
		for i, r := range remarks[:strings.Count(text, "!")] {
			with, without := values[first[text]], values[first[text]+1+i]
			lost, madeUp := lacking(without, with), lacking(with, without)
			want := trace.Differs
			if lost == nil && madeUp == nil {
				want = trace.Holds
			}
			if r.Standing != want || !sameSet(evidence(r, "Lost"), lost) || !sameSet(evidence(r, "Made up"), madeUp) {
				t.Fatalf("%s%s: %s\nbut it loses %q and makes up %q", text, r.Subject, reasonOf(r), lost, madeUp)
			}
			counts[r.Verdict]++
			counts["made up"] += len(madeUp)
		}
	}
	requireSome(t, counts, 5, "red", "green on this query", "made up")
}

// The oracle gives every variable a value first, from the program's constants and two others.
func TestEarlyNegationsAgreeWithGroundOnesInSWIProlog(t *testing.T) {
	d, swi := draw{rand.New(rand.NewPCG(15, 2))}, &oracle{}
	programs := make([]string, 250)
	for n := range programs {
		// The last goal keeps each variable from being local to a negation.
		text := d.layered(func(atom string) string { return d.oneOf(atom, atom, `\+ `+atom, `\+ `+atom, `X \= Y`) })
		lines := strings.SplitAfter(text, "\n")
		for i, line := range lines {
			if strings.Contains(line, ":-") {
				lines[i] = strings.Replace(line, ".\n", ", t(X, Y, Z) = _.\n", 1)
			}
		}
		programs[n] = strings.Join(lines, "")
		swi.ask(programs[n], "value(X)")
		swi.ask(":- table p0/2, p1/2, p2/2.\n"+strings.ReplaceAll(programs[n], ":- ", ":- value(X), value(Y), value(Z), "), "value(X)")
	}
	values, counts := swi.answers(t), map[string]int{}
	for n, text := range programs {
		remarks, _ := compared(t, text, "p0(X, _)")
		var lost, madeUp []string
		for _, r := range remarks {
			lost, madeUp = append(lost, evidence(r, "Lost")...), append(madeUp, evidence(r, "Made up")...)
			counts[string(r.Standing)]++
			if r.Standing == trace.Untested {
				t.Errorf("%s%s", text, reasonOf(r))
			}
		}
		prolog, logic := values[2*n+1], values[2*n+2]
		for _, side := range [][2][]string{{lost, lacking(logic, prolog)}, {madeUp, lacking(prolog, logic)}} {
			got, want := side[0], side[1]
			isWrong := func(answer string) bool { return len(answer) == len("X = a") && !slices.Contains(want, answer) }
			if (got == nil) != (want == nil) || slices.ContainsFunc(got, isWrong) {
				t.Fatalf("%sloses %q and makes up %q, but Prolog gives %q and the logic %q", text, lost, madeUp, prolog, logic)
			}
		}
		counts["made up"] += min(len(madeUp), 1)
	}
	requireSome(t, counts, 3, "holds", "differs", "made up")
}

func TestLoopsAgreeWithTablingInSWIProlog(t *testing.T) {
	d, swi := draw{rand.New(rand.NewPCG(15, 3))}, &oracle{}
	programs := make([]string, 50)
	for n := range programs {
		for p := range 2 {
			for range 2 {
				a, b := d.oneOf("p0", "p1", "p3"), d.oneOf("p0", "p1", "p3")
				body := d.oneOf(a+"(Y, X)", a+"(X, Y)", a+"(X, Z), "+b+"(Z, Y)", "p3(X, Z), "+a+"(Z, Y)", "p3(X, Y)")
				programs[n] += d.facts(p, d.IntN(2)) + fmt.Sprintf("p%d(X, Y) :- %s.\n", p, body)
			}
		}
		programs[n] += d.facts(3, 3)
		swi.ask(programs[n], "true")
		swi.ask(":- table p0/2, p1/2.\n"+programs[n], "true")
	}
	values, counts := swi.answers(t), map[string]int{}
	for n, text := range programs {
		remarks, answers := compared(t, text, "p0(X, _)")
		prolog, logic := values[2*n+1], values[2*n+2]
		if (remarks != nil) != slices.Contains(prolog, "endless") {
			t.Fatalf("%shas %d remarks, and SWI-Prolog gives %q", text, len(remarks), prolog)
		}
		if remarks == nil {
			continue
		}
		r := remarks[0]
		counts[r.Verdict]++
		found := slices.Concat(slices.Compact(slices.Sorted(slices.Values(answers))), evidence(r, "Hidden"), evidence(r, "Not reached"))
		if !sameSet(found, lacking(logic, nil)) || r.Standing == trace.Differs && !sameSet(evidence(r, "Hidden"), lacking(logic, prolog)) {
			t.Fatalf("%s%s %q\nbut Prolog gives %q and tabling %q", text, reasonOf(r), found, prolog, logic)
		}
	}
	requireSome(t, counts, 5, "hides answers", "hides nothing")
}
