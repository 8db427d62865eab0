package sld

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A keeper is a recorder that keeps what it needs to show every goal later.
type keeper struct {
	deaf
	kept []Step
}

func (k *keeper) Resolved(_ int, step Step) {
	k.kept = append(k.kept, Step{Subst: step.Subst, Body: append([]*term.Fn(nil), step.Body...)})
}

// deaf is a recorder that ignores all that it is told.
type deaf struct{}

func (deaf) Resolved(int, Step)    {}
func (deaf) Failed(int)            {}
func (deaf) Exhausted(int)         {}
func (deaf) Pruned(int, []*Clause) {}
func (deaf) Raised(int, term.Term) {}

// count returns the successes among a query's first steps. It fails the test if they take more than so much work.
func (m *testMachine) count(t *testing.T, query rule, steps int, work int64) (successes int) {
	t.Helper()
	finished := m.meter.Try(work, func() {
		for outcome := range m.Solve(m.calls(query.body...), query.vars) {
			if outcome == Succeeded {
				successes++
			}
			steps--
			if steps == 0 {
				break
			}
		}
	})
	if !finished {
		t.Fatalf("the search takes more than %d units of work", work)
	}
	return successes
}

const allSteps = -1

func TestAJoinTakesLinearWork(t *testing.T) {
	const rows = 2048
	binary := func(i int) string { return strings.Join(strings.Split(fmt.Sprintf("%011b", i), ""), ", ") }
	for name, c := range map[string]struct {
		row   func(i int) string
		query string
	}{
		"the first argument":                 {func(i int) string { return fmt.Sprint(i, ", a") }, "r(X, _), r(X, _)"},
		"the fifth argument":                 {func(i int) string { return fmt.Sprint("a, a, a, a, ", i) }, "r(_, _, _, _, X), r(a, _, _, _, X)"},
		"a structure":                        {func(i int) string { return fmt.Sprintf("[a, f(%d)]", i) }, "r([_, X]), r([a, X])"},
		"beside a variable":                  {func(i int) string { return fmt.Sprintf("_, %d, %d", i/128, i%128) }, "r(_, X, Y), r(a, X, Y)"},
		"arguments that each halve the rows": {binary, "r(A, B, C, D, E, F, G, H, I, J, K), r(A, B, C, D, E, F, G, H, I, J, K)"},
	} {
		t.Run(name, func(t *testing.T) {
			var text strings.Builder
			for i := range rows {
				fmt.Fprintf(&text, "r(%s).\n", c.row(i))
			}
			rules := parse(t, text.String())
			for _, recorder := range []Recorder{nil, &keeper{}} {
				if n := newTestMachine(recorder, rules).count(t, parseQuery(t, c.query), allSteps, 100*rows); n != rows {
					t.Errorf("%d answers, want %d", n, rows)
				}
			}
		})
	}
}

func TestADeterminateCallLeavesNoChoicePoint(t *testing.T) {
	text := "walk([]).  walk([X|T]) :- row(_, _, _, X), walk(T).\n"
	for i := range 20 {
		text += fmt.Sprintf("row(a, a, a, %d).\n", i)
	}
	m, query := newTestMachine(nil, parse(t, text)), parseQuery(t, "walk([3, 1, 4])")
	for range m.Solve(m.calls(query.body...), query.vars) {
		if len(m.choices) > 0 || len(m.trail) > 0 {
			t.Fatalf("%d choice points, and %d entries on the trail", len(m.choices), len(m.trail))
		}
	}
}

func TestRecordingCostsWhatAStepChanges(t *testing.T) {
	const steps, workPerStep, bytesPerStep = 20_000, 100, 1500
	rules := parse(t, "grow(X, [_|Y]) :- grow(f(X, X), Y), grow(X, Y).  grow(_, _).")
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	for _, recorder := range []Recorder{nil, &keeper{}} {
		before := live()
		m := newTestMachine(recorder, rules)
		m.count(t, parseQuery(t, "grow(_, _)"), steps, workPerStep*steps)
		used, counted := live()-before, m.meter.Total()
		if counted > bytesPerStep*steps || used > 2*counted {
			t.Errorf("with %T: %d bytes counted, and %d live", recorder, counted, used)
		}
		runtime.KeepAlive(m)
	}
}

func TestAnEndlessBranchStopsAtTheMemoryLimit(t *testing.T) {
	m := &testMachine{New(budget.New(1<<20, 0, nil), nil), map[indicator]*Predicate{}}
	m.add(parse(t, "p :- p.  p."))
	if limit := budget.Catch(func() { m.count(t, parseQuery(t, "p"), allSteps, 1<<20) }); limit != budget.Memory {
		t.Errorf("stopped at %q", limit)
	}
}

func TestSharedTermsAreWalkedOnce(t *testing.T) {
	rules := parse(t, "eq(X, X).  double(z, X, X).  double(s(N), X, Y) :- double(N, f(X, X), Y).")
	n := strings.Repeat("s(", 60) + "z" + strings.Repeat(")", 60)
	for query, want := range map[string]int{
		"double(N, X, A), double(N, Y, B), eq(A, B)": 1,
		"double(N, a, A), double(N, b, B), eq(A, B)": 0,
		"double(N, X, A), eq(X, A)":                  0,
	} {
		q := parseQuery(t, strings.ReplaceAll(query, "N", n))
		for _, recorder := range []Recorder{nil, &keeper{}} {
			if got := newTestMachine(recorder, rules).count(t, q, allSteps, 100_000); got != want {
				t.Errorf("%s: %d answers, want %d", query, got, want)
			}
		}
	}
}

// On a stack this small, a recursion that followed these terms would end the test binary.
func TestDeepTermsNeedNoStack(t *testing.T) {
	const depth = 10_000
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	x, y, a := &term.Var{ID: 0, Name: "X"}, &term.Var{ID: 1, Name: "Y"}, term.NewFn("a")
	for argument := range 2 {
		nest := func(leaf term.Term) term.Term {
			nested := leaf
			for range depth {
				args := []term.Term{leaf, leaf}
				args[argument] = nested
				nested = term.NewFn("f", args...)
			}
			return nested
		}
		rules := []rule{
			{head: term.NewFn("open", nest(x), x), vars: []*term.Var{x}},
			{head: term.NewFn("ground", nest(a))},
		}
		query := rule{body: []*term.Fn{term.NewFn("open", x, y), term.NewFn("open", x, y), term.NewFn("ground", x)}, vars: []*term.Var{x, y}}
		m, answers := newTestMachine(&keeper{}, rules), 0
		for outcome := range m.Solve(m.calls(query.body...), query.vars) {
			if outcome == Succeeded && term.Variant(m.meter, term.Tuple(m.Values(query.vars)...), term.Tuple(nest(a), a)) {
				answers++
			}
		}
		if answers != 1 {
			t.Errorf("nested in argument %d: %d right answers", argument, answers)
		}
	}
}
