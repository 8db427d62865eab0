package core_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/judge"
	"fixlab/internal/seeded"
)

// A harropFormula is one formula in fixlab's spelling and in Elpi's.
type harropFormula struct{ ours, elpi string }

// harropDrawer draws programs over p0 … p3. Without constraints, a clause calls only lower predicates, so that Elpi ends.
type harropDrawer struct {
	*rapid.T
	constraints bool
	bound       int
}

func (d *harropDrawer) pick(n int) int { return rapid.IntRange(0, n-1).Draw(d.T, "pick") }

func (d *harropDrawer) term(vars []string) harropFormula {
	if k := d.pick(4); k < 2 && len(vars) > 0 {
		v := vars[d.pick(len(vars))]
		return harropFormula{v, v}
	} else if k == 3 && !d.constraints && d.pick(2) == 0 {
		inner := d.term(vars)
		return harropFormula{"f(" + inner.ours + ")", "(f " + inner.elpi + ")"}
	}
	constant := map[bool][]string{false: {"a", "b"}, true: {"0", "1"}}[d.constraints][d.pick(2)]
	return harropFormula{constant, constant}
}

func (d *harropDrawer) atom(p int, vars []string) harropFormula {
	arg := d.term(vars)
	return harropFormula{fmt.Sprintf("p%d(%s)", p, arg.ours), fmt.Sprintf("(p%d %s)", p, arg.elpi)}
}

func (d *harropDrawer) constraint(vars []string) harropFormula {
	return harropFormula{ours: d.term(vars).ours + []string{" < ", " >= ", " = ", ` \= `, " = 1 + "}[d.pick(5)] + d.term(vars).ours}
}

func joined(a harropFormula, op string, b harropFormula) harropFormula {
	return harropFormula{"((" + a.ours + ") " + op + " (" + b.ours + "))", "((" + a.elpi + ") " + op + " (" + b.elpi + "))"}
}

func (d *harropDrawer) clause(p, depth int, vars []string) harropFormula {
	below := map[bool]int{false: p, true: 4}[d.constraints]
	head := d.atom(p, vars)
	if below == 0 || depth == 0 || d.pick(3) == 0 {
		return head
	}
	return joined(head, ":-", d.goal(below, depth-1, vars))
}

func (d *harropDrawer) goal(below, depth int, vars []string) harropFormula {
	kind := d.pick(map[bool]int{false: 7, true: 10}[d.constraints])
	switch {
	case depth == 0 || kind < 2:
		return d.atom(d.pick(below), vars)
	case kind < 4:
		return joined(d.goal(below, depth-1, vars), []string{",", ";"}[kind-2], d.goal(below, depth-1, vars))
	case kind == 4:
		return joined(d.clause(d.pick(below), depth-1, vars), "=>", d.goal(below, depth-1, vars))
	case kind < 7:
		d.bound++
		v := fmt.Sprint("V", d.bound)
		body := d.goal(below, depth-1, append(slices.Clip(vars), v))
		return harropFormula{[]string{"forall", "exists"}[kind-5] + "(" + v + ", " + body.ours + ")", "(" + []string{"pi", "sigma"}[kind-5] + " " + v + `\ ` + body.elpi + ")"}
	}
	return joined(d.constraint(vars), []string{",", "=>", "=>"}[kind-7], d.goal(below, depth-1, vars))
}

// harropPrograms draws the clauses of a program, and last a query.
func harropPrograms(constraints bool, queryVars ...string) *rapid.Generator[[]harropFormula] {
	return rapid.Custom(func(t *rapid.T) (all []harropFormula) {
		d := &harropDrawer{T: t, constraints: constraints}
		for range 5 {
			all = append(all, d.clause(d.pick(4), 3, []string{"X", "Y"}))
		}
		return append(all, d.goal(4, 3, queryVars))
	})
}

func harropRequest(all []harropFormula, view string) core.Request {
	r := core.Request{System: "hh", View: view, Query: all[len(all)-1].ours}
	for _, clause := range all[:len(all)-1] {
		r.Program += clause.ours + ".\n"
	}
	return r
}

func TestHHTheoremsHoldOnRandomPrograms(t *testing.T) {
	answered := 0
	seeded.Check(t, func(rt *rapid.T) {
		for _, constraints := range []bool{true, true, false} {
			request := harropRequest(harropPrograms(constraints, "A", "B").Draw(rt, "program"), "compare")
			request.Depth = 3
			r := core.Load(request).Evaluate(t.Context())
			if len(r.Theorems) != 4 {
				rt.Fatal(r.Diagnostics)
			}
			for _, theorem := range r.Theorems {
				if theorem.Standing == trace.Differs {
					rt.Fatalf("%s differs at depth %d on\n%s?- %s", theorem.Name, theorem.Depth, request.Program, request.Query)
				}
			}
			answered += min(1, len(r.Answers))
		}
	})
	if answered < 80 {
		t.Errorf("only %d queries have an answer", answered)
	}
}

// A traced run checks every proof, and panics if the checker rejects one.
func TestEveryHHViewShowsRandomPrograms(t *testing.T) {
	library := builtIn(t)
	seeded.Check(t, func(rt *rapid.T) {
		all := harropPrograms(rapid.Bool().Draw(rt, "constraints"), "A", "B").Draw(rt, "program")
		for _, view := range []string{"proof", "fixpoint", "guided"} {
			request := harropRequest(all, view)
			request.Limits = core.Limits{Steps: 25, Iterations: 3}
			request.Inputs = map[string]string{"unfold": rapid.SampledFrom([]string{"", "on"}).Draw(rt, "unfold")}
			checkTrace(t, library, request, core.Load(request).Evaluate(t.Context()))
		}
	})
}

func TestGoalsWithoutConstraintsAgreeWithElpi(t *testing.T) {
	elpi := judge.Need(t, "elpi")
	const count = 400
	var script, main strings.Builder
	predicate := regexp.MustCompile(`\bp(\d)`)
	for n := range count {
		all := harropPrograms(false).Example(n)
		own := func(f harropFormula) string { return predicate.ReplaceAllString(f.elpi, fmt.Sprintf("q%d_$1", n)) }
		for _, clause := range all[:len(all)-1] {
			script.WriteString(own(clause) + ".\n")
		}
		fmt.Fprintf(&script, "t%d :- %s, !, print \"%[1]d yes\".\nt%[1]d :- print \"%[1]d no\".\n", n, own(all[len(all)-1]))
		fmt.Fprintf(&main, "t%d, ", n)
	}
	file := filepath.Join(t.TempDir(), "judge.elpi")
	if err := os.WriteFile(file, []byte(script.String()+"main :- "+main.String()+"true.\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := exec.CommandContext(t.Context(), elpi, "-no-tc", "-test", file).CombinedOutput()
	if yes := strings.Count(string(out), " yes\n"); err != nil || yes < count/5 || yes > count*4/5 {
		t.Fatalf("%v, %d provable\n%.2000s", err, yes, out)
	}
	for n := range count {
		for _, view := range []string{"proof", "fixpoint"} {
			request := harropRequest(harropPrograms(false).Example(n), view)
			r := core.Load(request).Evaluate(t.Context())
			verdict := fmt.Sprintf("\n%d %s\n", n, map[bool]string{true: "yes", false: "no"}[len(r.Answers) > 0])
			if r.Status != trace.Complete || !strings.Contains("\n"+string(out), verdict) {
				t.Fatalf("%s says %q (%v), and Elpi does not, on\n%s?- %s", view, verdict, r.Outcome, request.Program, request.Query)
			}
		}
	}
}

// BenchmarkFibonacci reports the cost of fib(2000, X) as a multiple of that of fib(200, X). Linear time is 10.
func BenchmarkFibonacci(b *testing.B) {
	const program = `
fib(N, X) :- memfib(0, 1) => (memfib(1, 1) => getfib(N, X, 1)).
getfib(N, X, M) :- 0 =< N, N =< M, memfib(N, X).
getfib(N, X, M) :- N > M, memfib(M - 1, F1), memfib(M, F2), (memfib(M + 1, F1 + F2) => getfib(N, X, M + 1)).`
	cost := func(n, times int) time.Duration {
		start := time.Now()
		for range times {
			if r := evaluate(b, program, fmt.Sprintf("fib(%d, X)", n), "proof", nil); r.Status != trace.Complete || len(r.Answers) != 1 {
				b.Fatal(r.Outcome)
			}
		}
		return time.Since(start) / time.Duration(times)
	}
	var small, large time.Duration
	for b.Loop() {
		small, large = small+cost(200, 10), large+cost(2000, 1)
	}
	b.ReportMetric(float64(large)/float64(small), "x-fib200")
	b.ReportMetric(large.Seconds()*1000/float64(b.N), "fib2000-ms")
}
