package view

import (
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/trace"
)

func theoremsOf(job *engine.Job) []engine.Theorem {
	p := horn.Compile(job.Program, job.Meter, horn.AsClauses)
	_, theorems := diagram(horn.NewComparison(p), p, false)
	return theorems
}

func standing(job *engine.Job, theorem engine.Theorem) (last trace.Standing) {
	budget.Catch(func() {
		engine.Compare(job, func(e trace.Event) {
			if c, ok := e.Change.(*trace.Check); ok {
				last = c.Standing
			}
		}, nil, []engine.Theorem{theorem}, nil)
	})
	return last
}

// One side is broken by computing it from a program with a slip.
func TestEachTheoremDiffersWhenOneSideIsBroken(t *testing.T) {
	const rule = "p(X, Y) :- q(X), r(X, Y).  q(a).  q(b).  "
	slips := map[string]string{
		"an answer lost":       rule + "r(a, f(Z, Z)).",
		"an answer gained":     rule + "r(a, f(Z, Z)).  r(b, c).  r(b, d).",
		"a wrong value":        rule + "r(a, f(Z, Z)).  r(b, d).",
		"variables not shared": rule + "r(a, f(_, _)).  r(b, c).",
	}
	for _, query := range []string{"p(X, Y)", ""} {
		job := jobFor(t, request{program: rule + "r(a, f(Z, Z)).  r(b, c).", query: query, depth: 4})
		theorems := theoremsOf(job)
		if len(theorems) != 8 {
			t.Fatalf("%d theorems", len(theorems))
		}
		for i, theorem := range theorems {
			if got := standing(job, theorem); got != trace.Holds {
				t.Errorf("%s on %q: %s with neither side broken", theorem.Claim.Name, query, got)
			}
			for slip, program := range slips {
				wrong := theoremsOf(jobFor(t, request{program: program, query: query, depth: 4}))
				for side := range 2 {
					broken := theorem
					broken.Sides[side] = wrong[i].Sides[side]
					if got := standing(job, broken); got != trace.Differs {
						t.Errorf("%s on %q: %s with %s on side %d", theorem.Claim.Name, query, got, slip, side)
					}
				}
			}
		}
	}
}

func TestEachSideSaysWhenItCouldStillGrow(t *testing.T) {
	job := jobFor(t, request{program: "nat(0).  nat(s(X)) :- nat(X).", query: "nat(X)", depth: 4})
	theorems := theoremsOf(job)
	for _, theorem := range theorems {
		for side, model := range theorem.Sides {
			alone := theorem
			alone.Sides = [2]engine.Model{model, model}
			if got := standing(job, alone); got != trace.HoldsUpTo {
				t.Errorf("%s: side %d against itself: %s", theorem.Claim.Name, side, got)
			}
		}
	}
}
