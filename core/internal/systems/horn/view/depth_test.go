package view_test

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

func numberedVariables(n int, separator string) string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint("X", i)
	}
	return strings.Join(names, separator)
}

// On a stack this small, a recursion that followed any of these inputs would end the test binary.
func TestLongTermsAndGoalsNeedNoStack(t *testing.T) {
	const n = 5000
	defer debug.SetMaxStack(debug.SetMaxStack(256 << 10))
	for name, c := range map[string]struct{ program, query, answer string }{
		"nested to the left":   {"p(X" + strings.Repeat("+X", n) + ", X).", "p(_T, a), p(_T, Y)", "Y = a"},
		"nested to the right":  {"p(" + strings.Repeat("X:", n) + "X, X).", "p(_T, a), p(_T, Y)", "Y = a"},
		"a ground list":        {"p([" + strings.Repeat("a,", n) + "a]).", "p([Y|_])", "Y = a"},
		"a long body":          {"q(a).  p(X) :- q(X)" + strings.Repeat(", q(X)", n) + ".", "p(Y)", "Y = a"},
		"a long body of terms": {"q(f(a)).  p(X) :- q(f(X))" + strings.Repeat(", q(f(X))", n/4) + ".", "p(Y)", "Y = a"},
		"many alternatives":    {"p(a) :- " + strings.Repeat("fail ; ", n) + "true.", "p(Y)", "Y = a"},
		"many variables":       {"p(a, " + numberedVariables(n, ", ") + ").", "p(Y" + strings.Repeat(", _", n) + ")", "Y = a"},
	} {
		for _, view := range []string{"sld", "fair", "parallel", "denotation", "fixpoint", "ground"} {
			r := core.Request{Program: c.program, Query: c.query, View: view}
			if view == "ground" && strings.HasPrefix(name, "nested") {
				r.Program = strings.Replace(c.program, ", X).", ", X) :- q(X).  q(a).", 1)
			}
			result := core.Load(r).Observe(t.Context(), core.Observer{})
			if result.Status != trace.Complete || !slices.Equal(result.Answers, []string{c.answer}) {
				t.Errorf("%s, %s: %v %.100q %.200v", name, view, result.Outcome, result.Answers, result.Diagnostics)
			}
		}
	}
}

func TestADeepPatternKeepsItsShapeAndItsOccursCheck(t *testing.T) {
	deep := func(inner string) string { return strings.Repeat("s(", 70) + inner + strings.Repeat(")", 70) }
	program := "p(" + deep("f(X, g(Y, h(a), Z), k(X, [1, Y]))") + ", Z)."
	for query, want := range map[string][]string{
		"p(" + deep("T") + ", Z)":                {"T = f(_A, g(_B, h(a), Z), k(_A, [1, _B]))"},
		"p(" + deep("f(b, _, k(A, _))") + ", _)": {"A = b"},
		"p(" + deep("f(b, _, k(c, _))") + ", _)": nil,
		"p(T, T)":                                nil,
	} {
		for _, o := range []core.Observer{{}, {Step: func(int, trace.Event) {}}} {
			r := core.Load(core.Request{Program: program, Query: query, View: "sld"}).Observe(t.Context(), o)
			if r.Status != trace.Complete || !slices.Equal(r.Answers, want) {
				t.Errorf("%s: %v %q, want %q", query, r.Outcome, r.Answers, want)
			}
		}
	}
}

// The machine starts to remember what it has met once a walk proves long.
func TestTheMachineWalksALongTermToItsEnd(t *testing.T) {
	list := func(last string) string { return "[" + strings.Repeat("a, ", 300) + last + "]" }
	program := "eq(X, X).  copy([], []).  copy([H|T], [H|R]) :- copy(T, R)."
	for query, answers := range map[string]int{
		"copy(" + list("b") + ", _L), eq(_L, " + list("b") + ")": 1,
		"copy(" + list("b") + ", _L), eq(_L, " + list("c") + ")": 0,
		"copy(" + list("X") + ", _L), eq(X, _L)":                 0,
	} {
		r := core.Load(core.Request{Program: program, Query: query, View: "sld"}).Observe(t.Context(), core.Observer{})
		if r.Status != trace.Complete || len(r.Answers) != answers {
			t.Errorf("…%s: %v %.50q", query[len(query)-20:], r.Outcome, r.Answers)
		}
	}
}

func TestManyDisjunctionsAreNotMultipliedOut(t *testing.T) {
	program := "a.  p :- " + strings.Repeat("(fail ; a), ", 60) + "a."
	r := core.Load(core.Request{Program: program, Query: "p", View: "sld", Limits: core.Limits{Memory: 4 << 20}}).Evaluate(t.Context())
	if r.Status != trace.Complete || !slices.Equal(r.Answers, []string{"true"}) {
		t.Errorf("%v %q", r.Outcome, r.Answers)
	}
}

func TestAnEntryTooLongToReportCutsTheStreams(t *testing.T) {
	program := "d(X, f(X, X, X, X, X, X, X, X, X, X)).  name(" + strings.Repeat("a", 50_000) + ")."
	r := core.Load(core.Request{Program: program, Query: "name(_A), d(_A, _B), d(_B, C), fail", View: "fair"}).Evaluate(t.Context())
	if want := []string{"true", "true", "..."}; r.Status != trace.Complete || !r.StreamsCut || !slices.Equal(r.Streams[0], want) {
		t.Errorf("%v, cut %v, %.100q", r.Outcome, r.StreamsCut, r.Streams)
	}
}
