package view

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/systems/horn"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

var thorough = flag.Bool("thorough", false, "try many more random programs")

// trials returns how many programs a test tries, given its usual number.
func trials(usual int) int {
	if *thorough {
		return 10 * usual
	}
	return usual
}

var leaves = []string{"X", "Y", "a", "Z", "X", "b", "Y", "_", "a", "b"}

type sample struct{ text, query string }

// randomPrograms draws small programs over p0 … p3. Unless recursive, a body calls only lower predicates.
// Disjunctions stand in brackets to the given depth.
func randomPrograms(recursive, functions bool, nesting int) *rapid.Generator[sample] {
	return rapid.Custom(func(t *rapid.T) sample {
		var term func(depth int) string
		term = func(depth int) string {
			kind := rapid.IntRange(0, 9).Draw(t, "kind")
			switch {
			case kind < 8 || depth == 0 || !functions:
				return leaves[kind]
			case kind == 8:
				return "f(" + term(depth-1) + ")"
			}
			return "g(" + term(depth-1) + ", " + term(depth-1) + ")"
		}
		atom := func(p int) string {
			if p%2 == 0 {
				return fmt.Sprintf("p%d(%s, %s)", p, term(2), term(2))
			}
			return fmt.Sprintf("p%d(%s)", p, term(2))
		}
		var nested func(below, depth int) string
		nested = func(below, depth int) string {
			part := func() string {
				kind := rapid.IntRange(0, 11).Draw(t, "part")
				switch {
				case kind >= 9 && depth > 0:
					return "(" + nested(below, depth-1) + " ; " + nested(below, depth-1) + ")"
				case kind == 8 && depth < nesting:
					return rapid.SampledFrom([]string{"true", "fail", "X = a", "Y = b", "Z = _"}).Draw(t, "simple")
				}
				return atom(rapid.IntRange(0, below-1).Draw(t, "callee"))
			}
			text, most := part(), 2
			if depth < nesting {
				most = 1
			}
			for range rapid.IntRange(0, most).Draw(t, "more") {
				text += rapid.SampledFrom([]string{", ", ", ", ", ", " ; ", ", X = Y, "}).Draw(t, "joint") + part()
			}
			return text
		}
		goal := func(below int) string { return nested(below, nesting) }
		var text strings.Builder
		for p := range 4 {
			for range rapid.IntRange(1, 3).Draw(t, "clauses") {
				below := p
				if recursive {
					below = 4
				}
				text.WriteString(atom(p))
				if below > 0 && rapid.Bool().Draw(t, "rule") {
					text.WriteString(" :- " + goal(below))
				}
				text.WriteString(".\n")
			}
		}
		return sample{text.String(), goal(4)}
	})
}

func TestTheoremsHoldOnRandomPrograms(t *testing.T) {
	deep := 0
	programs := trials(20)
	for n := range programs {
		p := randomPrograms(n%2 == 0, true, 0).Example(n)
		r := run(t, request{program: p.text, query: p.query, view: "compare", depth: 3})
		if len(r.theorems) != 8 {
			t.Fatalf("%d theorems", len(r.theorems))
		}
		for name, theorem := range r.theorems {
			if theorem.Standing == trace.Differs {
				t.Fatalf("%s differs at depth %d on\n%s?- %s", name, theorem.depth, p.text, p.query)
			}
			deep += theorem.depth / 3
		}
	}
	if deep < 2*programs {
		t.Errorf("only %d checks reached depth 3", deep)
	}
}

func TestViewsAgreeOnRandomPrograms(t *testing.T) {
	seeded.Check(t, func(rt *rapid.T) {
		p := randomPrograms(true, rapid.Bool().Draw(rt, "functions"), 1).Draw(rt, "program")
		results := map[string]*result{}
		for _, view := range []string{"sld", "fair", "parallel", "denotation", "fixpoint"} {
			results[view] = run(rt, request{program: p.text, query: p.query, view: view, steps: 150, iterations: 5, memory: 16 << 20})
		}
		for view, whole := range results {
			for other, r := range results {
				if whole.limit == "" && slices.ContainsFunc(r.answers, func(a string) bool { return !slices.Contains(whole.answers, a) }) {
					rt.Fatalf("%s is complete with %q, but %s has %q on\n%s?- %s", view, whole.answers, other, r.answers, p.text, p.query)
				}
				if whole.Verdict == horn.InfiniteFailure && r.Verdict == horn.FiniteFailure {
					rt.Fatalf("%s and %s differ in the kind of failure on\n%s?- %s", view, other, p.text, p.query)
				}
			}
		}
	})
}

// sameTracedOrNot checks that tracing and reporting change neither what a run finds nor at which steps. It returns the reported run.
func sameTracedOrNot(t tester, view string, p sample, steps int) *result {
	plain := request{program: p.text, query: p.query, view: view, steps: steps, memory: 256 << 20}
	traced, reported := plain, plain
	traced.traced, reported.reported = true, true
	summary := func(r *result) string { return fmt.Sprint(r.limit, " ", r.Verdict, r.answers, r.steps, r.facts) }
	want := summary(run(t, traced))
	var got *result
	for _, r := range []request{plain, reported} {
		got = run(t, r)
		if summary(got) != want {
			t.Fatalf("%s in %d steps: %.300s, but traced %.300s, on\n%s?- %s", view, steps, summary(got), want, p.text, p.query)
		}
	}
	return got
}

func TestAViewMakesTheSameStepsTracedOrNot(t *testing.T) {
	seeded.Check(t, func(rt *rapid.T) {
		p := randomPrograms(rapid.Bool().Draw(rt, "recursive"), true, 2).Draw(rt, "program")
		steps := rapid.IntRange(1, 29).Draw(rt, "steps")
		sameTracedOrNot(rt, "sld", p, 30)
		sameTracedOrNot(rt, "sld", p, steps)
		sameTracedOrNot(rt, "fixpoint", p, steps)
	})
}

func TestAnUntracedClosureStopsAtTheSameFact(t *testing.T) {
	ring := sample{"p(X, Y) :- p(X, Z), p(Z, Y).  p(1, f('A b')).  p(f('A b'), c).  p(c, 1).", "p(X, X)"}
	for steps := range 14 {
		sameTracedOrNot(t, "fixpoint", ring, steps)
	}
	if r := run(t, request{view: "fixpoint", program: ring.text, iterations: 2}); len(r.facts) != 6 {
		t.Errorf("two iterations give %q", r.facts)
	}
}

func TestSLDGoesOnAlikeOnceItsStreamsAreCut(t *testing.T) {
	long := sample{"d(0). d(1). d(2). d(3). d(4). d(5). d(6).", "d(A), d(B), d(C), d(D), d(_) ; true ; d(A), A = B ; A = 0, B = 0, C = 0, D = 0"}
	if r := sameTracedOrNot(t, "sld", long, 0); !r.StreamsCut || len(r.answers) != 7*7*7*7+1+7 {
		t.Errorf("streams cut: %v; %d answers", r.StreamsCut, len(r.answers))
	}
	sameTracedOrNot(t, "sld", long, 15_000)
}
