package syntax

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/trace"
)

// show spells a tree with each name before its arguments.
func show(n *Node) string {
	if n.Kind == Number {
		return n.Value.RatString()
	}
	var parts []string
	for _, arg := range n.Args {
		parts = append(parts, show(arg))
	}
	inside := strings.Join(parts, " ")
	switch {
	case n.Tail != nil:
		return "[" + inside + "|" + show(n.Tail) + "]"
	case n.Kind == List:
		return "[" + inside + "]"
	case len(parts) > 0:
		return n.Name + "(" + inside + ")"
	}
	return n.Name
}

func TestQueriesAreRead(t *testing.T) {
	for typed, want := range map[string]string{
		"?- a, b ; c => d.":           "=>(;(,(a b) c) d)",
		"1 - 2 - 3 * 4 ** 5 ** 6 < 0": "<(-(-(1 2) *(3 **(4 **(5 6)))) 0)",
		"p([a, b|T], [], {c})":        "p([a b|T] [] {}(c))",
		"p(0.25, 1e2, 0xff, 0b11, 7)": "p(1/4 100 255 3 7)",
		`p('it''s', "a\tb", ‘c’)`:     "p(it's a\tb c)",
		"X in 1..3 % why\n /* so */":  "in(X ..(1 3))",
		"∀X ¬ p(X) ∧ X ≤ 1":           ",(forall(X not(p(X))) =<(X 1))",
		// A synonym is its plain operator in a formula, and itself in data.
		`X is 1 /\ \+ Y == 2`:               ",(=(X 1) not(=(Y 2)))",
		`p(a is b, \+ c, x^2) , X = (a<=b)`: `,(p(is(a b) \+(c) ^(x 2)) =(X <=(a b)))`,
		"exists(X, X =:= 1)":                "exists(X =(X 1))",
		"exists(a, b =:= 1)":                "exists(a =:=(b 1))",
	} {
		report := &Report{}
		n := ParseQuery(typed, Limits{}, report)
		if n == nil {
			t.Errorf("%s: %v", typed, report.Diagnostics())
		} else if got := show(n); got != want {
			t.Errorf("%s reads as %s, want %s", typed, got, want)
		}
	}
}

func TestAFileIsSortedByKind(t *testing.T) {
	file := Parse("p(a).\n:- dynamic q/1.\n?- p(X).\n  r :-\n  p(é).", Limits{}, &Report{})
	if len(file.Clauses) != 2 || show(file.Directives[0]) != "dynamic(/(q 1))" || show(file.Queries[0]) != "p(X)" {
		t.Fatalf("%+v", file)
	}
	if got, want := file.Clauses[1].Span, (trace.Span{Line: 4, Column: 3, EndLine: 5, EndColumn: 7}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestErrorsHaveAPlaceAndAdviceApart(t *testing.T) {
	report := &Report{}
	file := Parse("p(a.\nq(b)\nr(c).\ns :- 1 < 2 < 3.\nt.", Limits{}, report)
	var got []string
	for _, d := range report.Diagnostics() {
		got = append(got, fmt.Sprintf("%d:%d %s | %s", d.Line, d.Column, d.Problem(), d.Advice))
		if d.Message != d.Problem()+" "+d.Advice {
			t.Errorf("%q is not its problem and its advice", d.Message)
		}
	}
	want := []string{
		"1:2 This `(` is never closed. | Add `)`.",
		"2:4 A full stop is missing after `)`. | Every clause ends with one.",
		"4:12 Comparisons cannot be chained. | Write `A < B, B < C`.",
	}
	if !slices.Equal(got, want) || len(file.Clauses) != 3 {
		t.Errorf("%d clauses, and %q", len(file.Clauses), got)
	}
}

func TestAFloodOfErrorsIsCutShort(t *testing.T) {
	report := &Report{}
	Parse(strings.Repeat("p(.\n", 2*maxMessages), Limits{}, report)
	all := report.Diagnostics()
	if last := all[len(all)-1]; len(all) != maxMessages+1 || last.Message != "There are more than 200 errors. The rest are not listed." {
		t.Errorf("%d messages, the last %q", len(all), last.Message)
	}
}

func TestSplitKeepsTheOrderHoweverItIsNested(t *testing.T) {
	n := ParseQuery("((a, b), c), (d ; e), f", Limits{}, &Report{})
	var got []string
	for _, part := range n.Split(",") {
		got = append(got, show(part))
	}
	if want := []string{"a", "b", "c", ";(d e)", "f"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestAScopeNumbersVariablesInOrder(t *testing.T) {
	var scope Scope
	scope.Term(ParseQuery("p([B, f(_)|A], B, _Rest, _)", Limits{}, &Report{}))
	var got []string
	for _, v := range scope.Vars {
		got = append(got, fmt.Sprint(v.ID, v.Name))
	}
	if want := []string{"0B", "1_A", "2A", "3_Rest", "4_B"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestReadingIsCounted(t *testing.T) {
	for _, text := range []string{"p(" + strings.Repeat("a, ", 10_000) + "a).", "p(" + largeNumbers() + ")."} {
		limits := Limits{Meter: budget.New(1<<20, 0, nil)}
		if limit := budget.Catch(func() { Parse(text, limits, &Report{}) }); limit != budget.Memory {
			t.Errorf("%.20s stopped at %q", text, limit)
		}
	}
}

func largeNumbers() string {
	var numbers []string
	for i := range 100 {
		numbers = append(numbers, fmt.Sprint(i+1, "e30000"))
	}
	return strings.Join(numbers, ", ")
}
