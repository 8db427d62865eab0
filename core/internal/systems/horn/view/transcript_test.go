package view_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

var update = flag.Bool("update", false, "rewrite testdata/steps.txt")

func spelt(texts ...trace.Text) string {
	var parts []string
	for _, text := range texts {
		if text != nil {
			parts = append(parts, text.Spell(trace.Paper))
		}
	}
	return strings.Join(parts, " | ")
}

// transcribe writes all that a step says and shows.
func transcribe(out *strings.Builder, e trace.Event) {
	fmt.Fprintf(out, "%s, round %d", e.Rule, e.Round)
	for _, span := range e.Sources {
		fmt.Fprintf(out, ", line %d", span.Line)
	}
	fmt.Fprintf(out, ": %s\n", spelt(e.Says()))
	switch change := e.Change.(type) {
	case *trace.Node:
		look := change.Look()
		fmt.Fprintf(out, "  node: [%s] by [%s]\n", spelt(look.Goal...), spelt(look.Rule, look.Unifier))
	case *trace.Entry:
		fmt.Fprintf(out, "  cell: %s\n", spelt(change.Row.Label, change.Column.Label))
	case *trace.Filling:
		for _, line := range change.Lines {
			cells, _ := line.Cells(4)
			fmt.Fprintf(out, "  line, lasting %v: %s\n", change.Lasts, spelt(cells...))
		}
	}
	if e.Detail != nil {
		for _, item := range e.Detail().Items {
			fmt.Fprintf(out, "  %s: %s\n", spelt(item.Label), spelt(item.Lines...))
		}
	}
	if e.Moves != nil {
		for _, move := range e.Moves() {
			fmt.Fprintf(out, "  move: %s\n", spelt(move.Label, move.Refusal, move.Hint))
		}
	}
}

// Links and lessons point at steps, so what each step shows must not change unnoticed.
func TestStepsAreAsRecorded(t *testing.T) {
	const (
		joined   = "p(X, f(Y)) :- q(X), r(X, Y).\nq(a).\nq(b).\nr(b, c)."
		choosing = "a(1).\np(X, Y) :- a(X),\n  (fail ;\n  Y = f(X, _))."
	)
	byHand := func(choices string) map[string]string { return map[string]string{"hand": "on", "choices": choices} }
	var out strings.Builder
	for _, r := range []core.Request{
		{View: "sld", Program: joined, Query: "p(A, B)"},
		{View: "sld", Program: joined, Query: "r(b, _), q(_)"},
		{View: "sld", Program: choosing, Query: "p(A, B)"},
		{View: "sld", Program: choosing, Query: "a(A), (A = 2 ; true)", Inputs: byHand("0")},
		{View: "fair", Program: joined, Query: "p(A, B), q(A)"},
		{View: "fair", Program: joined, Query: "q(A), r(A, _)", Inputs: byHand("2")},
		{View: "parallel", Program: joined, Query: "p(A, B)"},
		{View: "denotation", Program: joined, Query: "p(A, B)"},
		{View: "denotation", Program: "p :- r.\np.\nq.\nq :- r.\nr.\nr :- fail.", Query: "p, q", Limits: core.Limits{Iterations: 2}},
		{View: "fixpoint", Program: joined + "\nr(a, _).", Query: "p(A, B)"},
		{View: "ground", Program: "p(a).\nq(X, _) :- p(X), p(X).", Query: "q(A, b)"},
		{View: "parallel", Program: "p(f(_)).\nq(f(a)).", Query: "p(A), q(A)"},
		{View: "denotation", Program: "q(a).\nq(b).", Query: "q(c), q(A)"},
		{View: "ground", Program: "p(_).", Query: "p(g(a, b))", Depth: 1},
	} {
		fmt.Fprintf(&out, "== %s: %s\n", r.View, r.Query)
		var events []trace.Event // read after the run, as a page reads them
		core.Load(r).Observe(t.Context(), core.Observer{Step: func(_ int, e trace.Event) { events = append(events, e) }})
		for _, e := range events {
			transcribe(&out, e)
		}
	}
	const file = "testdata/steps.txt"
	if *update {
		if err := os.WriteFile(file, []byte(out.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	got, want := strings.Split(out.String(), "\n"), strings.Split(string(data), "\n")
	for i := range min(len(got), len(want)) {
		if got[i] != want[i] {
			t.Fatalf("%s:%d:\n got %s\nwant %s", file, i+1, got[i], want[i])
		}
	}
}
