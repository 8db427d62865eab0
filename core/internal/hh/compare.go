package hh

import (
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/harrop"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

const (
	// depthWork bounds the search, and the forcing, at one depth.
	depthWork = 30_000_000
	// testedGuides bounds the guides that the lemmas are tried on at one depth.
	testedGuides = 12
)

// A depth is what both semantics give with no more than n nested clauses.
type depth struct {
	prover *harrop.Prover
	proofs []*harrop.State
	proved harrop.AnswerSet
	forced []*solver.Formula
	// open is set if a greater depth could give more.
	open bool
}

func atDepth(p *harrop.Program, n int) (d *depth, finished bool) {
	d = &depth{prover: harrop.NewProver(p), proved: harrop.AnswerSet{Program: p, Vars: p.Asked}}
	return d, p.Meter.Try(depthWork, func() {
		for v := range d.prover.Search(d.prover.Start(), n) {
			if d.open = d.open || v.Failure == harrop.TooHigh; v.State.Open() == nil && d.proved.Add(d.prover.Answer(v.State, p.Asked)) {
				d.proofs = append(d.proofs, v.State)
			}
		}
		q := newForcing(p).question()
		q.force(n)
		d.forced, d.open = q.known.All, d.open || !q.settled()
	})
}

func runCompare(job *engine.Job, emit engine.Emit) {
	p := compile(job)
	var (
		uc      = &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊢"), trace.Of(trace.Subscript, "UC")), About: "proofs", Column: 0, Row: 0}
		forces  = &trace.Box{Name: trace.Of(trace.Symbol, "⊩"), About: "forcing", Column: 1, Row: 0}
		c       = &trace.Box{Name: engine.Letter("c", ""), About: "a guide's constraint", Column: 0, Row: 1}
		atPoint = &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊩"), trace.Of(trace.Superscript, "C")), About: "forcing at a point", Column: 1, Row: 1}
	)
	checks := []engine.Verdicts[*depth]{
		{Claim: &trace.Claim{Name: "Theorem 6", From: uc, To: forces,
			Statement: trace.Say("A goal has a proof just if the fixpoint forces it")}, Check: (*depth).theorem6},
		{Claim: &trace.Claim{Name: "Lemma 13", From: c, To: atPoint,
			Statement: trace.Say("A guide forces the goal at just the solutions of its constraint")}, Check: (*depth).lemma13},
		{Claim: &trace.Claim{Name: "Lemma 14", From: uc, To: c,
			Statement: trace.Say("A guide is a proof under just the Γ that entail its constraint")}, Check: (*depth).lemma14},
		{Claim: &trace.Claim{Name: "Theorem 16", From: forces, To: atPoint,
			Statement: trace.Say("Γ forces a goal just if one guide forces it at all of Γ's solutions")}, Check: (*depth).theorem16},
	}
	second, reported := newSecond(job, p), harrop.AnswerSet{Program: p, Vars: p.Asked}
	engine.CompareAt(job, emit, []*trace.Box{uc, forces, c, atPoint}, checks, func(n int) (*depth, engine.Reach) {
		d, finished := atDepth(p, n)
		if !finished {
			return nil, engine.TooLarge
		}
		for _, f := range d.proved.All {
			if text := solver.Answer(f); reported.Add(f) {
				emit(trace.Event{Rule: "compare", Round: n, Answer: text, Says: engine.Saying("Depth @ gives the answer @.", n, text)})
			}
		}
		if open := second.compare(emit, d, n); open || d.open {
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
func uncovered(s *solver.Solver, answers, others []*solver.Formula) []*solver.Formula {
	return slices.DeleteFunc(slices.Clone(answers), func(f *solver.Formula) bool {
		return slices.ContainsFunc(others, func(g *solver.Formula) bool { return s.Entails(f, g) })
	})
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

// constraint returns c(Δ, τ, G) of a proof as Def. 19 builds it, with the variables that answers leave out bound.
func (d *depth) constraint(s *harrop.State) *solver.Formula {
	hidden := slices.DeleteFunc(slices.Clone(d.prover.QueryVars), func(v *term.Var) bool { return slices.Contains(d.prover.Asked, v) })
	return solver.Exists(hidden, harrop.TreeOf(s.Root, s.Last).Constraint(nil))
}

// theorem16 uses Lemma 13: a guide forces the goal at all of Γ's solutions just if Γ entails its constraint.
func (d *depth) theorem16() engine.Verdict {
	var guides []*solver.Formula
	for _, s := range d.proofs {
		guides = append(guides, d.prover.Project(d.constraint(s), d.prover.Asked))
	}
	return agree(d.prover.Solver, [2]string{"By forcing", "By guides"}, [2][]*solver.Formula{d.forced, guides})
}

// lemma13 walks each guide at a point inside its constraint, and at one outside.
func (d *depth) lemma13() engine.Verdict {
	var lines []trace.Text
	p, holds := d.prover, true
	for _, s := range d.proofs[:min(len(d.proofs), testedGuides)] {
		tree, c := harrop.TreeOf(s.Root, s.Last), d.constraint(s)
		for i, region := range []*solver.Formula{c, solver.Not(c)} {
			if point, ok := p.Sample(region, p.Asked); ok {
				_, forced := forcedAt(p.Program, tree, point)
				holds = holds && forced == (i == 0)
				lines = append(lines, trace.Say("@ its constraint, @: @", []string{"inside", "outside"}[i], tree.Guide().Clip(50),
					(&sheet{point: point, forced: forced}).verdict()))
			}
		}
	}
	return engine.Verdict{Differs: !holds, Evidence: []trace.Item{engine.Members(trace.Say("Tried"), lines)}}
}

// lemma14 has the checker try each guide under its own constraint, under true, and under those of the first others.
func (d *depth) lemma14() engine.Verdict {
	var lines []trace.Text
	p, holds, tested := d.prover, true, d.proofs[:min(len(d.proofs), testedGuides)]
	for _, s := range tested {
		certificate, tree := p.Certify(s), harrop.TreeOf(s.Root, s.Last)
		gammas := []*solver.Formula{certificate.Gamma, solver.True}
		for _, other := range tested[:min(len(tested), 3)] {
			if other != s {
				gammas = append(gammas, p.Answer(other, p.QueryVars))
			}
		}
		for _, gamma := range slices.Compact(gammas) {
			accepted := p.Check(certificate, gamma) == nil
			holds = holds && accepted == p.Entails(gamma, tree.Constraint(nil))
			lines = append(lines, trace.Say("@ under @: @", tree.Guide().Clip(50), solver.Answer(gamma),
				map[bool]string{true: "a proof", false: "no proof"}[accepted]))
		}
	}
	return engine.Verdict{Differs: !holds, Evidence: []trace.Item{engine.Members(trace.Say("Tried"), lines)}}
}
