package view

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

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
	var out strings.Builder
	for _, r := range []request{
		{view: "sld", program: joined, query: "p(A, B)"},
		{view: "sld", program: joined, query: "r(b, _), q(_)"},
		{view: "sld", program: choosing, query: "p(A, B)"},
		{view: "sld", program: choosing, query: "a(A), (A = 2 ; true)", inputs: manualInputs("0")},
		{view: "fair", program: joined, query: "p(A, B), q(A)"},
		{view: "fair", program: joined, query: "q(A), r(A, _)", inputs: manualInputs("2")},
		{view: "parallel", program: joined, query: "p(A, B)"},
		{view: "denotation", program: joined, query: "p(A, B)"},
		{view: "denotation", program: "p :- r.\np.\nq.\nq :- r.\nr.\nr :- fail.", query: "p, q", iterations: 2},
		{view: "fixpoint", program: joined + "\nr(a, _).", query: "p(A, B)"},
		{view: "ground", program: "p(a).\nq(X, _) :- p(X), p(X).", query: "q(A, b)"},
		{view: "parallel", program: "p(f(_)).\nq(f(a)).", query: "p(A), q(A)"},
		{view: "denotation", program: "q(a).\nq(b).", query: "q(c), q(A)"},
		{view: "ground", program: "p(_).", query: "p(g(a, b))", depth: 1},
	} {
		fmt.Fprintf(&out, "== %s: %s\n", r.view, r.query)
		r.traced = true
		for _, e := range run(t, r).events { // read after the run, as a page reads them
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
