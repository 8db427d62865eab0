package hh

import (
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/systems/hh/hhtest"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

// followed returns the answer of a guide that is given as text, or its misfit.
func followed(p *harrop.Program, guide string) (answer *solver.Formula, misfit *Misfit) {
	prover := harrop.NewProver(p)
	misfit = Follow(prover, prover.Start(), syntax.ParseQuery(guide, syntax.Limits{}, &syntax.Report{}), func(s *harrop.State, satisfiable bool) {
		answer = solver.False
		if satisfiable && s.Open() == nil {
			answer = prover.Answer(s, p.Asked)
		}
	})
	return answer, misfit
}

// Each guide is printed and read back. The solver's store then gives its answer, and Def. 19 the judge's.
func TestFollowingAGuideGivesItsConstraint(t *testing.T) {
	satisfiable, unsatisfiable := 0, 0
	seeded.Check(t, func(rt *rapid.T) {
		text := hhtest.Programs(true, "A", "B").Draw(rt, "program").String()
		p := compile(rt, text)
		guides, _ := everyGuide(harrop.NewProver(p), 3, false)
		for _, g := range guides[:min(len(guides), 6)] {
			tree := harrop.TreeOf(g.Proof.Root, g.Proof.Last)
			spelled := harropview.Guide(tree).Spell(trace.Plain)
			answer, misfit := followed(p, spelled)
			if misfit != nil || !p.Equivalent(answer, p.Project(tree.Constraint(), p.Asked)) {
				rt.Fatalf("%s has the misfit %v, or a wrong answer, on\n%s", spelled, misfit, text)
			}
			if answer == solver.False {
				unsatisfiable++
			} else {
				satisfiable++
			}
		}
	})
	if satisfiable < 20 || unsatisfiable < 5 {
		t.Errorf("%d guides have an answer, and %d have none", satisfiable, unsatisfiable)
	}
}

// Under Γ, the search and the forcing must each give what they give without it, cut down to Γ.
func TestAStartingGammaCutsEachAnswerDown(t *testing.T) {
	cut := 0
	seeded.Check(t, func(rt *rapid.T) {
		text := hhtest.Programs(true, "A", "B").Draw(rt, "program").String()
		p := compile(rt, text)
		free, finished := AtDepth(p, 3)
		if !finished || len(free.Forced) == 0 {
			return
		}
		point, ok := p.Sample(free.Forced[0], p.Asked)
		if !ok || len(point) == 0 {
			return
		}
		op := rapid.SampledFrom([]solver.Op{solver.OpEqual, solver.OpUnequal}).Draw(rt, "relation")
		gamma := p.Project(solver.Compare(point[0].Var, op, point[0].Value), p.Asked)
		if gamma == solver.False {
			return
		}
		p.Gamma = gamma
		var want []*solver.Formula
		for _, f := range free.Forced {
			if within := solver.And(gamma, f); p.Satisfiable(within) {
				want = append(want, within)
			}
		}
		d, _ := AtDepth(p, 3)
		for _, answers := range [][]*solver.Formula{d.Proved.All, d.Forced} {
			var shown []*solver.Formula
			for _, f := range answers {
				shown = append(shown, solver.And(gamma, p.BeyondGamma(f)))
			}
			if compareSides(p.Solver, shown, want).Differs() {
				rt.Fatalf("the answers under %s are wrong on\n%s", solver.Key(gamma), text)
			}
		}
		if differ := differing(d); differ != "" {
			rt.Fatalf("the sides of %s differ under %s on\n%s", differ, solver.Key(gamma), text)
		}
		cut++
	})
	if cut < 10 {
		t.Errorf("only %d programs were tried under a Γ", cut)
	}
}
