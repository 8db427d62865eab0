package core_test

import (
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

func prologRequest(program, query string, steps int) core.Request {
	limits := core.DefaultLimits()
	limits.Time, limits.Memory, limits.Steps = 0, 8<<20, steps
	return core.Request{System: "prolog", View: "sld", Program: program, Query: query, Limits: limits}
}

func TestPrologRunawaysStopAtNamedLimits(t *testing.T) {
	const program = `
loop :- loop.
grow(N) :- M is N + 1, grow(M), true.
double(X, 0, X) :- !.
double(X, N, Y) :- M is N - 1, double(f(X, X), M, Y).
lengthen(A) :- atom_concat(A, A, B), lengthen(B).
`
	for query, limit := range map[string]string{
		"loop":                                 "steps",
		"grow(0)":                              "memory",
		"repeat, assertz(f(x)), fail":          "memory",
		"repeat, write(endless), nl, fail":     "memory",
		"length(L, 1000000000)":                "memory",
		"length(L, _)":                         "memory",
		"between(1, inf, X)":                   "memory",
		"findall(X, between(1, inf, X), _)":    "memory",
		"X is 9**9**9":                         "number",
		"double(a, 100, X)":                    "memory",
		"double(a, 100, _X), write(_X)":        "memory",
		"lengthen(a)":                          "memory",
		"format(\"~*c\", [1000000000, 0'x])":   "memory",
		"double(a, 100, _X), assertz(big(_X))": "memory",
	} {
		t.Run(query, func(t *testing.T) {
			t.Parallel()
			r := prologRequest(program, "catch(("+query+"), _, true)", 1_000_000)
			if got := core.Load(r).Evaluate(t.Context()); got.Status != trace.Limited || got.Limit != limit {
				t.Errorf("got %v %v, want the limit on %s", got.Outcome, got.Diagnostics, limit)
			}
		})
	}
}

func TestPrologRunawayDirectiveKeepsItsOutput(t *testing.T) {
	got := core.Load(prologRequest(":- write(a), repeat, fail.\np.", "p", 1000)).Evaluate(t.Context())
	if got.Limit != "steps" || *got.Output != "a" || len(got.Answers) > 0 {
		t.Errorf("got %+v", got)
	}
}

// Each solution of between/3 is one step, and the batches must not carry the run past the limit.
func TestPrologStopsExactlyAtTheLimitOnSteps(t *testing.T) {
	for _, c := range []struct {
		query          string
		steps, answers int
		status         trace.Status
	}{
		{"between(1, 5, X)", 4, 4, trace.Limited},
		{"between(1, 5, X)", 5, 5, trace.Complete},
		{"between(1, 20000, X), X >= 20000", 39_999, 0, trace.Limited},
		{"between(1, 20000, X), X >= 20000", 40_000, 1, trace.Complete},
	} {
		got := core.Load(prologRequest("", c.query, c.steps)).Evaluate(t.Context())
		if got.Status != c.status || len(got.Answers) != c.answers {
			t.Errorf("%s in %d steps: %v with %d answers", c.query, c.steps, got.Outcome, len(got.Answers))
		}
	}
}

func TestPrologRunsShareNothing(t *testing.T) {
	p := core.Load(prologRequest(":- dynamic n/1.", `\+ n(_), assertz(n(1)), X = to(a, b), \+ current_op(_, _, to), op(700, xfx, to)`, 1000))
	for range 2 {
		if got := strings.Join(p.Evaluate(t.Context()).Answers, ";"); got != "X = (a to b)" {
			t.Errorf("got %q", got)
		}
	}
}

func TestPrologRecursesDeeply(t *testing.T) {
	r := prologRequest("len([], 0).\nlen([_|T], N) :- len(T, M), N is M + 1.", "numlist(1, 200000, _L), len(_L, N)", 0)
	r.Limits.Memory = 128 << 20
	if got := core.Load(r).Evaluate(t.Context()); got.Status != trace.Complete || strings.Join(got.Answers, ";") != "N = 200000" {
		t.Errorf("got %v %q", got.Outcome, got.Answers)
	}
}

func TestAHiddenVariableCostsItsAnswerNothing(t *testing.T) {
	got := core.Load(prologRequest("", "numlist(1, 50000, _L), last(_L, X)", 0)).Evaluate(t.Context())
	if got.Status != trace.Complete || len(got.Answers) != 1 {
		t.Errorf("got %v with %v", got.Outcome, got.Answers)
	}
}

func TestPrologHasLargerNumbersUnlessTheLimitIsGiven(t *testing.T) {
	r := prologRequest("", "X is msb(1 << 500000)", 0)
	if got := core.Load(r).Evaluate(t.Context()); got.Status != trace.Complete {
		t.Errorf("by default: %v", got.Outcome)
	}
	r.Limits = r.Limits.WithNumberBits(r.Limits.NumberBits)
	if got := core.Load(r).Evaluate(t.Context()); got.Limit != "number" {
		t.Errorf("with the limit given: %v", got.Outcome)
	}
}
