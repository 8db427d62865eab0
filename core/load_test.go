package core_test

import (
	"context"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

func numberedLines(n int, format string) string {
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, format, i)
	}
	return b.String()
}

func TestLoadingStopsAtTheLimitsOfARun(t *testing.T) {
	r := core.Request{Program: numberedLines(20_000, "e(%d, a).\n"), Query: "e(1, X)", Limits: core.DefaultLimits()}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	short, spend := context.WithCancelCause(t.Context())
	spend(core.ErrMemory)
	small := r
	small.Limits.Memory = 4 << 20
	for want, programs := range map[string][]*core.Program{
		"time":   {core.LoadContext(cancelled, r)},
		"memory": {core.LoadContext(short, r), core.Load(small), core.Load(small).WithQuery(0)},
	} {
		for _, p := range programs {
			if got := p.Evaluate(t.Context()); p.Failed() || got.Status != trace.Limited || got.Limit != want {
				t.Errorf("got %v, want the %s limit", got.Outcome, want)
			}
		}
	}
}

// polls counts how often loading looks at the clock, which is in proportion to its counted work.
func polls(t *testing.T, program string) (p *core.Program, count int) {
	ctx := core.Paced(t.Context(), func(int64) { count++ })
	return core.LoadContext(ctx, core.Request{Program: program}), count
}

func TestSuggestionsTakeBoundedWork(t *testing.T) {
	defined := numberedLines(5_000, "predicate_number_%d.\n")
	_, plain := polls(t, defined)
	p, misspelt := polls(t, defined+numberedLines(200, "q :- predicate_nubmer_%d.\n"))
	if first := p.Diagnostics[0].Message; !strings.HasSuffix(first, "Did you mean `predicate_number_0/0`?") {
		t.Error(first)
	}
	if len(p.Diagnostics) != 200 || misspelt > 10*plain {
		t.Errorf("%d warnings took %d polls, and the file alone takes %d", len(p.Diagnostics), misspelt, plain)
	}
}

func TestAnotherQueryDoesNotReadTheTextAgain(t *testing.T) {
	allocations := func(facts int) float64 {
		p := core.Load(core.Request{Program: numberedLines(facts, "e(%d, a).\n") + "?- e(1, X).\n?- e(2, X)."})
		return testing.AllocsPerRun(3, func() { p.WithQuery(1) })
	}
	if few, many := allocations(10), allocations(2_000); many > 2*few {
		t.Errorf("%v allocations for 10 facts, and %v for 2,000", few, many)
	}
}

func TestEachQueryOfAFileRunsAsIfItWereAlone(t *testing.T) {
	const clauses = "p(1).  p(2).  s(1-2).  r(X) :- p(X), extra(X).\n"
	queries := []string{"extra(1) => r(X)", "r(X)", "p(X), X > 1", "s(X)", "not p(3)", "p(a)", "p(X), not p(X + 1)", "p(1) | p(2)", "s(X)"}
	all := core.Load(core.Request{Program: clauses + "?- " + strings.Join(queries, ".\n?- ") + "."})
	for i, query := range queries {
		alone := core.Load(core.Request{Program: clauses + strings.Repeat("\n", i) + "?- " + query + "."})
		if got, want := all.WithQuery(i).Evaluate(t.Context()), alone.Evaluate(t.Context()); !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", query, got, want)
		}
	}
}

func TestOneAnswerCannotOutgrowTheMemoryLimit(t *testing.T) {
	program := "d(0, X, X).  d(s(N), X, Y) :- d(N, f(X, X), Y)."
	query := "d(" + strings.Repeat("s(", 15) + "0" + strings.Repeat(")", 15) + ", " + strings.Repeat("a", 100_000) + ", Y)"
	r := core.Load(core.Request{Program: program, Query: query, View: "sld", Limits: core.Limits{Memory: 16 << 20}}).Observe(t.Context(), core.Observer{})
	if r.Status != trace.Limited || r.Limit != "memory" || len(r.Answers) > 0 {
		t.Errorf("%v, %d answers", r.Outcome, len(r.Answers))
	}
}
