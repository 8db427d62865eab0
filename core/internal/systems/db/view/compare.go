package view

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/db"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/trace"
)

func runCompare(job *engine.Job, emit engine.Emit, g *db.Graph) {
	two := newTwoDatabases(job, g)
	if job.Fault != nil {
		return
	}
	proofs := &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊢"), trace.Of(trace.Subscript, "UC¬")), About: "proofs"}
	forcing := &trace.Box{Name: trace.Join(engine.Letter("fix", ""), trace.Of(trace.Symbol, " ⊩")), About: "forcing", Column: 1}
	claim := &trace.Claim{Name: "Theorem 1", From: proofs, To: forcing,
		Statement: trace.Say("A goal has a proof under a constraint just if the fixpoint forces it under that constraint")}
	theorems := []engine.Verdicts[*db.Depth]{{Claim: claim, Check: func(d *db.Depth) engine.Verdict { return verdict(d.Theorem1()) }}}
	c := db.NewComparison(g, job.Depth)
	engine.CompareAt(job, emit, []*trace.Box{proofs, forcing}, theorems, func(n int) (*db.Depth, engine.Reach) {
		if n == 1 && two != nil {
			emit(two.compare(job.Depth))
		}
		d := c.At(n)
		if d == nil {
			return nil, engine.TooLarge
		}
		for answer, proof := range d.NewAnswers() {
			harropview.CheckAnswer(job, d.Prover(), proof)
			text := solver.Answer(answer)
			emit(trace.Event{Rule: "compare", Round: n, Answer: text, Says: engine.Saying("Depth @ gives the answer @.", n, text)})
		}
		if d.Final() {
			return d, engine.Final
		}
		return d, engine.GoesOn
	})
	if two != nil && two.Undecided() {
		budget.Stop(budget.Depth)
	}
}

// verdict puts into words how Theorem 1 fares at one depth.
func verdict(a db.Agreement) engine.Verdict {
	v := engine.Verdict{Differs: a.Differs()}
	list := func(label string, answers []*solver.Formula) {
		v.Evidence = append(v.Evidence, harropview.AnswerList(trace.Say(label), answers))
	}
	if len(a.Unforced) > 0 {
		list("Only by proofs", a.Unforced)
	}
	if len(a.Unproved) > 0 {
		list("Only by forcing", a.Unproved)
	}
	list("By proofs", a.Proved)
	list("By forcing", a.Forced)
	if a.Borrowed {
		v.Partial = "the search under a ¬ did not end, so it borrowed its answers from the fixpoint"
	}
	if a.Untested {
		v.Untested = "neither side has an answer within this depth"
	}
	return v
}
