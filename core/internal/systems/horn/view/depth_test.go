package view

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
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
	const n = 2500
	defer debug.SetMaxStack(debug.SetMaxStack(128 << 10))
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
			r := request{program: c.program, query: c.query, view: view}
			if view == "ground" && strings.HasPrefix(name, "nested") {
				r.program = strings.Replace(c.program, ", X).", ", X) :- q(X).  q(a).", 1)
			}
			result := run(t, r)
			if !result.found(c.answer) {
				t.Errorf("%s, %s: %v %.100q", name, view, result.limit, result.answers)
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
		for _, traced := range []bool{false, true} {
			r := run(t, request{program: program, query: query, view: "sld", traced: traced})
			if !r.found(want...) {
				t.Errorf("%s: %v %q, want %q", query, r.limit, r.answers, want)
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
		r := run(t, request{program: program, query: query, view: "sld"})
		if r.limit != "" || len(r.answers) != answers {
			t.Errorf("…%s: %v %.50q", query[len(query)-20:], r.limit, r.answers)
		}
	}
}

func TestManyDisjunctionsAreNotMultipliedOut(t *testing.T) {
	program := "a.  p :- " + strings.Repeat("(fail ; a), ", 60) + "a."
	r := run(t, request{program: program, query: "p", view: "sld", memory: 4 << 20, reported: true})
	if !r.found("true") {
		t.Errorf("%v %q", r.limit, r.answers)
	}
}

func TestAnEntryTooLongToReportCutsTheStreams(t *testing.T) {
	program := "d(X, f(X, X, X, X, X, X, X, X, X, X)).  name(" + strings.Repeat("a", 50_000) + ")."
	r := run(t, request{program: program, query: "name(_A), d(_A, _B), d(_B, C), fail", view: "fair", reported: true})
	if want := []string{"true", "true", "..."}; r.limit != "" || !r.StreamsCut || !slices.Equal(r.Streams[0], want) {
		t.Errorf("%v, cut %v, %.100q", r.limit, r.StreamsCut, r.Streams)
	}
}
