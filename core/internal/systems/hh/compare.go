package hh

import (
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/trace"
)

const (
	// depthWork bounds the search and the forcing at one depth, and each check of them.
	depthWork = 30_000_000
	// tested bounds the guides, and the answers of forcing, that a check takes up at one depth.
	tested = 12
)

// A depth is what both semantics give with no more than n nested clauses.
type depth struct {
	prover *harrop.Prover
	proved harrop.AnswerSet
	// guides holds one for each of those answers, and covered the first of the others.
	guides, covered []*guide
	// found counts the guides that the search found.
	found  int
	forced []*solver.Formula
	// open is set if a greater depth could give more.
	open bool
}

func atDepth(p *harrop.Program, n int) (d *depth, finished bool) {
	d = &depth{prover: harrop.NewProver(p), proved: harrop.AnswerSet{Program: p, Vars: p.Asked}}
	return d, p.Meter.Try(depthWork, func() {
		for v := range d.prover.Search(d.prover.Start(), n) {
			d.open = d.open || v.Failure == harrop.TooHigh
			if v.State.Open() == nil {
				d.note(v.State)
			}
		}
		q := newForcing(p).question()
		q.force(n)
		d.forced, d.open = q.known.All, d.open || !q.settled()
	})
}

// note takes in a finished proof.
func (d *depth) note(proof *harrop.State) {
	g := &guide{proof: proof, answer: d.prover.Answer(proof, d.prover.Asked)}
	d.found++
	if d.proved.Add(g.answer) {
		d.guides = append(d.guides, g)
	} else if len(d.covered) < tested {
		d.covered = append(d.covered, g)
	}
}

func runCompare(job *engine.Job, emit engine.Emit) { compare(job, emit, atDepth) }

// bounded returns a check that is untested where it is too large to make.
func bounded(check func(*depth) engine.Verdict) func(*depth) engine.Verdict {
	return func(d *depth) (v engine.Verdict) {
		if !d.prover.Within(depthWork, func() { v = check(d) }) {
			return engine.Verdict{Untested: "its sides are too large to compare"}
		}
		return v
	}
}

// compare checks the theorems on what at gives for each depth.
func compare(job *engine.Job, emit engine.Emit, at func(*harrop.Program, int) (*depth, bool)) {
	p := compile(job)
	var (
		uc      = &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊢"), trace.Of(trace.Subscript, "UC")), About: "proofs", Column: 0, Row: 0}
		forces  = &trace.Box{Name: trace.Of(trace.Symbol, "⊩"), About: "forcing", Column: 1, Row: 0}
		c       = &trace.Box{Name: engine.Letter("c", ""), About: "a guide's constraint", Column: 0, Row: 1}
		atPoint = &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊩"), trace.Of(trace.Superscript, "C")), About: "forcing at a point", Column: 1, Row: 1}
	)
	checks := []engine.Verdicts[*depth]{
		{Claim: &trace.Claim{Name: "Theorem 6", From: uc, To: forces,
			Statement: trace.Say("A goal has a proof just if the fixpoint forces it")}, Check: bounded((*depth).theorem6)},
		{Claim: &trace.Claim{Name: "Lemma 13", From: c, To: atPoint,
			Statement: trace.Say("A guide forces the goal at just the solutions of its constraint")}, Check: bounded((*depth).lemma13)},
		{Claim: &trace.Claim{Name: "Lemma 14", From: uc, To: c,
			Statement: trace.Say("A guide is a proof under just the Γ that entail its constraint")}, Check: bounded((*depth).lemma14)},
		{Claim: &trace.Claim{Name: "Theorem 16", From: forces, To: atPoint,
			Statement: trace.Say("Γ forces a goal just if one guide forces it at all of Γ's solutions")}, Check: bounded((*depth).theorem16)},
	}
	second, reported := newSecond(job, p.Solver), harrop.AnswerSet{Program: p, Vars: p.Asked}
	if job.Fault != nil {
		return
	}
	engine.CompareAt(job, emit, []*trace.Box{uc, forces, c, atPoint}, checks, func(n int) (*depth, engine.Reach) {
		d, finished := at(p, n)
		if !finished {
			return nil, engine.TooLarge
		}
		for _, g := range d.guides {
			if reported.Add(g.answer) {
				harropview.CheckAnswer(job, d.prover, g.proof)
				text := solver.Answer(g.answer)
				emit(trace.Event{Rule: "compare", Round: n, Answer: text, Says: engine.Saying("Depth @ gives the answer @.", n, text)})
			}
		}
		undecided := second.compare(emit, n)
		if undecided || d.open {
			return d, engine.GoesOn
		}
		return d, engine.Final
	})
}

func texts(answers []*solver.Formula) []trace.Text {
	all := make([]trace.Text, len(answers))
	for i, f := range answers {
		all[i] = solver.Answer(f)
	}
	return all
}

// uncovered returns the answers that entail no single one of the others.
func uncovered(s *solver.Solver, answers, others []*solver.Formula) (missing []*solver.Formula) {
	for i, f := range answers {
		// Both sides tend to list their answers in one order, so the search starts at the same place.
		start := min(i, len(others))
		covers := func(g *solver.Formula) bool { return s.Entails(f, g) }
		if !slices.ContainsFunc(others[start:], covers) && !slices.ContainsFunc(others[:start], covers) {
			missing = append(missing, f)
		}
	}
	return missing
}

// agree compares two sets of answers: each of either must entail one of the other.
func agree(s *solver.Solver, names [2]string, sides [2][]*solver.Formula) (v engine.Verdict) {
	for i, side := range sides {
		if missing := uncovered(s, side, sides[1-i]); len(missing) > 0 {
			v.Differs, v.Evidence = true, append(v.Evidence, engine.Members(trace.Say("Only @", strings.ToLower(names[i])), texts(missing)))
		}
		v.Evidence = append(v.Evidence, engine.Members(trace.Say(names[i]), texts(side)))
	}
	return v
}

func (d *depth) theorem6() engine.Verdict {
	return agree(d.prover.Solver, [2]string{"By proofs", "By forcing"}, [2][]*solver.Formula{d.proved.All, d.forced})
}
