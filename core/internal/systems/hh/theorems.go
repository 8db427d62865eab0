package hh

import (
	"cmp"
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
	"fixlab/internal/digits"
)

// Why a check of guides falls short.
const (
	noGuide       = "the search found no guide"
	noPoint       = "no term names a point to try"
	sampledPoints = "only sample points were tried"
	sampledValues = "sample values stood for all those of a quantifier"
	sampledGammas = "only a sample of Γ was tried"
	searchedOnly  = "only the guides that the search found were tried"
)

// A guide is τ, with the proof that the search found it by.
type guide struct {
	proof *harrop.State
	// answer is what the search made of its constraint. Checks use it only to choose points.
	answer *solver.Formula

	// These are nil until they are needed.
	tree       *harrop.Tree
	constraint *solver.Formula // c(Δ, τ, G) as Def. 19 builds it
}

// built returns the guide with its tree and its constraint.
func (d *depth) built(g *guide) *guide {
	if g.tree == nil {
		g.tree = d.prover.Tree(g.proof.Root, g.proof.Last)
		g.constraint = g.tree.Constraint()
	}
	return g
}

func (g *guide) name() trace.Text { return harropview.Guide(g.tree).Clip(50) }

// A trial gathers the cases of one check.
type trial struct {
	*depth
	verdict engine.Verdict
	// lines tells the cases, those that failed first.
	lines []trace.Text
}

func (t *trial) record(agrees bool, line trace.Text) {
	t.prover.Meter.Hold(4 * textBytes)
	if agrees {
		t.lines = append(t.lines, line)
		return
	}
	t.verdict.Differs = true
	t.lines = slices.Insert(t.lines, 0, line)
}

// fallsShort notes a reason why the check is only in part. The first one is told.
func (t *trial) fallsShort(reason string) { t.verdict.Partial = cmp.Or(t.verdict.Partial, reason) }

// triedOnly notes it if fewer than all of some things were tried.
func (t *trial) triedOnly(tried, all int, things string) {
	if tried < all {
		t.fallsShort("only " + digits.Grouped(tried) + " of " + digits.Grouped(all) + " " + things + " were tried")
	}
}

func (t *trial) result() engine.Verdict {
	switch {
	case len(t.lines) > 0:
		t.verdict.Evidence = []trace.Item{engine.Members(trace.Say("Tried"), t.lines)}
	case t.found == 0:
		t.verdict.Untested = noGuide
	default:
		t.verdict.Untested = noPoint
	}
	return t.verdict
}

// firstGuides returns the guides to try.
func (t *trial) firstGuides() []*guide {
	guides := slices.Concat(t.guides[:min(len(t.guides), tested)], t.covered)
	guides = guides[:min(len(guides), tested)]
	t.triedOnly(len(guides), t.found, "guides")
	for _, g := range guides {
		t.built(g)
	}
	return guides
}

// points returns every assignment to the query's variables if there are few, and otherwise one from each region that has one.
func (t *trial) points(regions ...*solver.Formula) [][]term.Binding {
	points := everyPoint(t.prover.Program, t.prover.Asked)
	if points != nil {
		return points
	}
	t.fallsShort(sampledPoints)
	for _, region := range regions {
		if point, ok := t.prover.Sample(region, t.prover.Asked); ok {
			points = append(points, point)
		}
	}
	return points
}

// forces runs T^C with a guide at a point.
func (t *trial) forces(g *guide, point []term.Binding) bool {
	forced, exact := decideAt(t.prover.Program, t.built(g).tree, point)
	if !exact {
		t.fallsShort(sampledValues)
	}
	return forced
}

// lemma13 compares T^C with each guide's constraint, at every point or at one inside the
// constraint and one outside. It also tries where the constraint and the search's answer part, if they do.
func (d *depth) lemma13() engine.Verdict {
	t, p := &trial{depth: d}, d.prover
	for _, g := range t.firstGuides() {
		c := solver.Exists(without(p.QueryVars, p.Asked), g.constraint)
		for _, point := range t.points(c, solver.Not(c), solver.And(g.answer, solver.Not(c)), solver.And(c, solver.Not(g.answer))) {
			solves, forced := p.Holds(c, point...), t.forces(g, point)
			side := "outside"
			if solves {
				side = "inside"
			}
			t.record(forced == solves, trace.Say("@ its constraint, @: @", side, g.name(), (&sheet{point: point, forced: forced}).verdict()))
		}
	}
	return t.result()
}

// otherGammas is how many other guides lend their constraints to a check of Lemma 14.
const otherGammas = 3

// lemma14 has the checker try each guide under the Γ that the search found for it, under its
// unsimplified constraint, under true, and under the constraints of the first others.
func (d *depth) lemma14() engine.Verdict {
	t, p := &trial{depth: d}, d.prover
	guides := t.firstGuides()
	for _, g := range guides {
		certificate := p.Certify(g.proof)
		gammas := []*solver.Formula{certificate.Gamma, solver.True}
		// A proof under true is one under every Γ.
		if certificate.Gamma != solver.True {
			t.fallsShort(sampledGammas)
			gammas = append(gammas, p.Project(g.constraint, p.QueryVars))
		}
		for _, other := range guides[:min(len(guides), otherGammas)] {
			if other != g {
				gammas = append(gammas, p.Answer(other.proof, p.QueryVars))
			}
		}
		told := map[string]bool{}
		for _, gamma := range gammas {
			accepted, outcome := p.Check(certificate, gamma) == nil, "no proof"
			if accepted {
				outcome = "a proof"
			}
			agrees, text := accepted == p.Entails(gamma, g.constraint), solver.Answer(gamma)
			if shown := text.Clip(100).Spell(trace.Plain); !agrees || !told[shown] {
				told[shown] = true
				t.record(agrees, trace.Say("@ under @: @", g.name(), text, outcome))
			}
		}
	}
	return t.result()
}

// theorem16 compares forcing with T^C. One guide must force the goal at all the points of
// an answer of forcing, and one such answer must hold all the points at which a guide does.
func (d *depth) theorem16() engine.Verdict {
	t := &trial{depth: d}
	guides := t.firstGuides()
	answers := d.forced[:min(len(d.forced), tested)]
	t.triedOnly(len(answers), len(d.forced), "answers")
	for _, gamma := range answers {
		t.guideFor(gamma)
	}
	everywhere := false
	for _, g := range guides {
		everywhere = t.answerFor(g) || everywhere
	}
	// Only a guide that forces the goal everywhere leaves nothing for an unknown one to add.
	if !everywhere {
		t.fallsShort(searchedOnly)
	}
	return t.result()
}

// guideFor looks for one guide that forces the goal at each point of Γ that it is tried at.
func (t *trial) guideFor(gamma *solver.Formula) {
	p := t.prover
	inside := func(regions ...*solver.Formula) [][]term.Binding {
		return slices.DeleteFunc(t.points(regions...), func(point []term.Binding) bool { return !p.Holds(gamma, point...) })
	}
	points := inside(gamma)
	if len(points) == 0 && len(t.guides) > 0 {
		t.fallsShort(sampledPoints)
		return
	}
	// The guides that promise to serve come first. Each other one is tried where it is likeliest to fail.
	likely := slices.IndexFunc(t.guides, func(g *guide) bool { return p.Entails(gamma, g.answer) })
	for _, g := range slices.Concat(t.guides[max(likely, 0):], t.guides[:max(likely, 0)]) {
		fails := func(point []term.Binding) bool { return !t.forces(g, point) }
		if !slices.ContainsFunc(inside(solver.And(gamma, solver.Not(g.answer)), gamma), fails) {
			t.record(true, trace.Say("@ forces the goal, and so does @ at its points", solver.Answer(gamma), g.name()))
			return
		}
	}
	t.record(false, trace.Say("@ forces the goal, but no one guide does at its points", solver.Answer(gamma)))
}

// answerFor looks for one answer of forcing that holds each point at which the guide is
// seen to force the goal. It reports whether that was every point tried.
func (t *trial) answerFor(g *guide) (everywhere bool) {
	p := t.prover
	regions := []*solver.Formula{g.answer, solver.Not(g.answer)}
	likely := slices.IndexFunc(t.forced, func(gamma *solver.Formula) bool { return p.Entails(g.answer, gamma) })
	if likely < 0 {
		for _, gamma := range t.forced {
			regions = append(regions, solver.And(g.answer, solver.Not(gamma)))
		}
	}
	points := t.points(regions...)
	tried := len(points)
	points = slices.DeleteFunc(points, func(point []term.Binding) bool { return !t.forces(g, point) })
	if len(points) == 0 {
		return false
	}
	for _, gamma := range slices.Concat(t.forced[max(likely, 0):], t.forced[:max(likely, 0)]) {
		if !slices.ContainsFunc(points, func(point []term.Binding) bool { return !p.Holds(gamma, point...) }) {
			t.record(true, trace.Say("@ forces the goal within @", g.name(), solver.Answer(gamma)))
			return len(points) == tried
		}
	}
	t.record(false, trace.Say("@ forces the goal at points that no one answer of forcing holds", g.name()))
	return false
}
