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
	p := harropview.Compile(job)
	two := harropview.NewTwoPrograms(job, p.Solver)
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
				text := solver.Answer(g.Answer)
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

// diagram returns the four semantics, and the results that join them.
func diagram() ([]*trace.Box, []engine.Verdicts[*hh.Depth]) {
	var (
		uc      = &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊢"), trace.Of(trace.Subscript, "UC")), About: "proofs", Column: 0, Row: 0}
		forces  = &trace.Box{Name: trace.Of(trace.Symbol, "⊩"), About: "forcing", Column: 1, Row: 0}
		c       = &trace.Box{Name: engine.Letter("c", ""), About: "a guide's constraint", Column: 0, Row: 1}
		atPoint = &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊩"), trace.Of(trace.Superscript, "C")), About: "forcing at a point", Column: 1, Row: 1}
	)
	return []*trace.Box{uc, forces, c, atPoint}, []engine.Verdicts[*hh.Depth]{
		{Claim: &trace.Claim{Name: "Theorem 6", From: uc, To: forces,
			Statement: trace.Say("A goal has a proof just if the fixpoint forces it")}, Check: bounded(theorem6)},
		{Claim: &trace.Claim{Name: "Lemma 13", From: c, To: atPoint,
			Statement: trace.Say("A guide forces the goal at just the solutions of its constraint")}, Check: bounded(lemma13)},
		{Claim: &trace.Claim{Name: "Lemma 14", From: uc, To: c,
			Statement: trace.Say("A guide is a proof under just the Γ that entail its constraint")}, Check: bounded(lemma14)},
		{Claim: &trace.Claim{Name: "Theorem 16", From: forces, To: atPoint,
			Statement: trace.Say("Γ forces a goal just if one guide forces it at all of Γ's solutions")}, Check: bounded(theorem16)},
	}
}

// bounded returns a check that is untested where it is too large to make.
func bounded(check func(*hh.Depth) engine.Verdict) func(*hh.Depth) engine.Verdict {
	return func(d *hh.Depth) (v engine.Verdict) {
		if !d.Prover.Within(hh.DepthWork, func() { v = check(d) }) {
			return engine.Verdict{Untested: "its sides are too large to compare"}
		}
		return v
	}
}
