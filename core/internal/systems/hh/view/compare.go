package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/systems/hh"
	"fixlab/core/trace"
)

func runCompare(job *engine.Job, emit engine.Emit) {
	p := compile(job)
	if p == nil {
		return
	}
	two := harropview.NewTwoPrograms(job, p.Solver)
	if two != nil && p.Gamma != nil {
		start := trace.Span{Line: 1, Column: 1, EndLine: 1, EndColumn: 1}
		refuse(job, gammaInput, start, "Two programs are compared with no starting Γ. Write its constraint in the query instead.")
	}
	if job.Fault != nil {
		return
	}
	reported := harrop.AnswerSet{Program: p, Vars: p.Asked}
	boxes, checks := diagram()
	engine.CompareAt(job, emit, boxes, checks, func(n int) (*hh.Depth, engine.Reach) {
		d, finished := hh.AtDepth(p, n)
		if !finished {
			return nil, engine.TooLarge
		}
		for _, g := range d.Guides {
			if reported.Add(g.Answer) {
				harropview.CheckAnswer(job, d.Prover, g.Proof)
				text := solver.Answer(p.BeyondGamma(g.Answer))
				emit(trace.Event{Rule: "compare", Round: n, Answer: text, Says: engine.Saying("Depth @ gives the answer @.", n, text)})
			}
		}
		if two.Undecided() {
			emit(two.Tell(hh.Contrast(two.TwoPrograms, n), n, trace.Say("So far, at depth @,", n)))
		}
		if two.Undecided() || d.Open {
			return d, engine.GoesOn
		}
		return d, engine.Final
	})
}

// forcing returns the sign ⊩, with τ for a guided relation and C for one at points.
func forcing(guide, structure string) trace.Text {
	return trace.Join(trace.Of(trace.Symbol, "⊩"), trace.Of(trace.Subscript, guide), trace.Of(trace.Superscript, structure))
}

// diagram returns Figure 3, with proofs and c beside its square, and the results that join them.
// Released links count four steps at each depth, so further results share those steps.
func diagram() ([]*trace.Box, []engine.Verdicts[*hh.Depth]) {
	var (
		uc       = &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊢"), trace.Of(trace.Subscript, "UC")), About: "proofs", Column: 0, Row: 0}
		forces   = &trace.Box{Name: forcing("", ""), About: "under Γ", Column: 1, Row: 0}
		atPoints = &trace.Box{Name: forcing("", "C"), About: "at points", Column: 2, Row: 0}
		guided   = &trace.Box{Name: forcing("τ", ""), About: "guided, under Γ", Column: 1, Row: 1}
		guidedAt = &trace.Box{Name: forcing("τ", "C"), About: "guided, at points", Column: 2, Row: 1}
		c        = &trace.Box{Name: engine.Letter("c", ""), About: "a guide's constraint", Column: 1, Row: 2}
		implies  = trace.Say("") // an arrow with no label
	)
	type verdicts = engine.Verdicts[*hh.Depth]
	claim := func(name string, from, to *trace.Box, statement string) *trace.Claim {
		return &trace.Claim{Name: name, From: from, To: to, Statement: trace.Say(statement)}
	}
	soundness := claim("Proposition 12", guided, guidedAt, "What a guide forces under Γ, it forces at all of Γ's solutions")
	completeness := claim("Proposition 15", guidedAt, guided, "What a guide forces at all of Γ's solutions, it forces under Γ")
	soundness.Map, completeness.Map = implies, implies
	someGuide := claim("Definition 14", atPoints, guidedAt, "A goal is forced at some points if one guide forces it at them all")
	someGuide.Definition = true
	return []*trace.Box{uc, forces, atPoints, guided, guidedAt, c}, []verdicts{
		{
			Claim: claim("Theorem 6", uc, forces, "A goal has a proof just if the fixpoint forces it"), Check: bounded(hh.DepthWork, theorem6),
			With: []verdicts{{
				Claim: claim("Corollary 11", forces, guided, "Γ forces a goal just if it does so with some guide"), Check: bounded(guidedWork, corollary11),
			}},
		},
		{
			Claim: claim("Lemma 13", c, guidedAt, "A guide forces the goal at just the solutions of its constraint"), Check: bounded(hh.DepthWork, lemma13),
			With: []verdicts{{Claim: soundness, Check: bounded(guidedWork, proposition12)}},
		},
		{
			Claim: claim("Lemma 14", guided, c, "A guide is a proof under just the Γ that entail its constraint"), Check: bounded(hh.DepthWork, lemma14),
			With: []verdicts{{Claim: completeness, Check: bounded(guidedWork, proposition15)}},
		},
		{
			Claim: claim("Theorem 16", forces, atPoints, "Γ forces a goal just if one guide forces it at all of Γ's solutions"), Check: bounded(hh.DepthWork, theorem16),
			With: []verdicts{{Claim: someGuide}},
		},
	}
}

// guidedWork bounds a check of guided forcing under Γ, whose cost is quadratic in the guide.
const guidedWork = hh.DepthWork / 10

// bounded returns a check that is untested where it is too large to make.
func bounded(work int64, check func(*hh.Depth) engine.Verdict) func(*hh.Depth) engine.Verdict {
	return func(d *hh.Depth) (v engine.Verdict) {
		if !d.Prover.Within(work, func() { v = check(d) }) {
			return engine.Verdict{Untested: "its sides are too large to compare"}
		}
		return v
	}
}
