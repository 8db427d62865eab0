package hh

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// Theorem6 compares the answers of the search, first, with those of forcing.
func (d *Depth) Theorem6() Sides { return compareSides(d.Prover.Solver, d.Proved.All, d.Forced) }

// A Trial is the check of a result that speaks of all guides, points or Γ: the cases that were tried.
type Trial struct {
	Cases []Case
	// Untested says why there are no cases, and Partial why they are not all there could be.
	Untested, Partial Gap
	// Tried and All are the counts that go with SomeGuides and SomeAnswers.
	Tried, All int
}

// Differs reports whether the two sides disagree in any case.
func (t Trial) Differs() bool {
	return slices.ContainsFunc(t.Cases, func(c Case) bool { return c.Left != c.Right })
}

// A Case is one instance of "Left just if Right". Each check says what those two stand for.
type Case struct {
	Guide       *harrop.Tree
	Gamma       *solver.Formula
	Point       []term.Binding
	Left, Right bool
}

// caseBytes is a case in a slice with room to grow.
const caseBytes = 2 * int(unsafe.Sizeof(Case{}))

// A Gap is a way in which a trial falls short of what it checks.
type Gap uint8

// The gaps.
const (
	NoGap         Gap = iota
	NoGuide           // the search found no guide
	NoPoint           // no term names a point to try
	SomeGuides        // there were too many guides to try them all
	SomeAnswers       // there were too many answers of forcing to try them all
	SampledPoints     // there were too many points to try them all
	SampledValues     // sample values stood for all those of a quantifier
	SampledGammas     // there are other Γ than those tried
	SearchedOnly      // a guide that the search did not find might force more
)

// A tester gathers the cases of one trial.
type tester struct {
	*Depth
	trial Trial
}

func (t *tester) record(c Case) {
	t.Prover.Meter.Hold(caseBytes)
	t.trial.Cases = append(t.trial.Cases, c)
}

// fallsShort notes a gap, unless there is one already.
func (t *tester) fallsShort(gap Gap) {
	if t.trial.Partial == NoGap {
		t.trial.Partial = gap
	}
}

// triedOnly is fallsShort for a gap with counts. There is no gap if all were tried.
func (t *tester) triedOnly(gap Gap, tried, all int) {
	if tried < all && t.trial.Partial == NoGap {
		t.trial.Partial = gap
		t.trial.Tried, t.trial.All = tried, all
	}
}

func (t *tester) result() Trial {
	switch {
	case len(t.trial.Cases) > 0:
	case t.found == 0:
		t.trial.Untested = NoGuide
	default:
		t.trial.Untested = NoPoint
	}
	return t.trial
}

// firstGuides returns the guides to try.
func (t *tester) firstGuides() []*Guide {
	guides := slices.Concat(t.Guides[:min(len(t.Guides), mostTried)], t.covered)
	guides = guides[:min(len(guides), mostTried)]
	t.triedOnly(SomeGuides, len(guides), t.found)
	for _, g := range guides {
		t.built(g)
	}
	return guides
}

// points returns every assignment to the query's variables if there are few, and otherwise one from each
// region that has one. All lie within the starting Γ.
func (t *tester) points(regions ...*solver.Formula) [][]term.Binding {
	points := everyPoint(t.Prover.Program, t.Prover.Asked)
	if points != nil {
		start := t.Prover.InGamma(solver.True)
		return slices.DeleteFunc(points, func(point []term.Binding) bool { return !t.Prover.Holds(start, point...) })
	}
	t.fallsShort(SampledPoints)
	for _, region := range regions {
		if point, ok := t.Prover.Sample(t.Prover.InGamma(region), t.Prover.Asked); ok {
			points = append(points, point)
		}
	}
	return points
}

// forces runs T^C with a guide at a point.
func (t *tester) forces(g *Guide, point []term.Binding) bool {
	forced, exact := decideAt(t.Prover.Program, t.built(g).tree, point)
	if !exact {
		t.fallsShort(SampledValues)
	}
	return forced
}

// Lemma13 checks that a Point solves the constraint of a Guide (Left) just if T^C with that guide
// forces the goal there (Right). It tries every point, or else one inside the constraint, one
// outside, and any at which the constraint and the search's answer disagree.
func (d *Depth) Lemma13() Trial {
	t := &tester{Depth: d}
	p := d.Prover
	for _, g := range t.firstGuides() {
		c := solver.Exists(without(p.QueryVars, p.Asked), g.constraint)
		for _, point := range t.points(c, solver.Not(c), solver.And(g.Answer, solver.Not(c)), solver.And(c, solver.Not(g.Answer))) {
			t.record(Case{Guide: g.tree, Point: point, Left: p.Holds(c, point...), Right: t.forces(g, point)})
		}
	}
	return t.result()
}

// otherGammas is how many other guides lend their constraints to a check of Lemma 14.
const otherGammas = 3

// Lemma14 checks that the proof checker accepts a Guide under Gamma (Left) just if Gamma entails the
// guide's constraint (Right). It tries the Γ that the search found for the guide, true, the
// unsimplified constraint, and the constraints of the first other guides.
func (d *Depth) Lemma14() Trial {
	t := &tester{Depth: d}
	p := d.Prover
	guides := t.firstGuides()
	for _, g := range guides {
		certificate := p.Certify(g.Proof)
		gammas := []*solver.Formula{certificate.Gamma, solver.True}
		// A proof under true is one under every Γ.
		if certificate.Gamma != solver.True {
			t.fallsShort(SampledGammas)
			gammas = append(gammas, p.Project(g.constraint, p.QueryVars))
		}
		for _, other := range guides[:min(len(guides), otherGammas)] {
			if other != g {
				gammas = append(gammas, p.Answer(other.Proof, p.QueryVars))
			}
		}
		for _, gamma := range gammas {
			gamma = p.InGamma(gamma) // the witnesses were found under the starting Γ
			t.record(Case{Guide: g.tree, Gamma: gamma, Left: p.Check(certificate, gamma) == nil, Right: p.Entails(gamma, g.constraint)})
		}
	}
	return t.result()
}

// Theorem16 checks that Gamma forces the goal (Left) just if one Guide forces it at all of Gamma's
// solutions (Right). It looks for a guide for each answer of forcing, and those cases come first;
// then for an answer for each guide. Where it finds none, that field of the case is nil.
// fromAnswers counts the cases of the first kind.
func (d *Depth) Theorem16() (trial Trial, fromAnswers int) {
	t := &tester{Depth: d}
	guides, all := t.candidates()
	answers := d.Forced[:min(len(d.Forced), mostTried)]
	t.triedOnly(SomeAnswers, len(answers), len(d.Forced))
	among := d.Guides
	if all {
		among = guides
	}
	for _, gamma := range answers {
		t.guideFor(gamma, among)
	}
	fromAnswers = len(t.trial.Cases)
	everywhere := false
	for _, g := range guides {
		everywhere = t.answerFor(g) || everywhere
	}
	// Only a guide that forces the goal everywhere leaves nothing for an unknown one to add.
	if !everywhere && !all {
		t.fallsShort(SearchedOnly)
	}
	return t.result(), fromAnswers
}

// guideFor looks for one guide that forces the goal at each point of Γ that it is tried at.
func (t *tester) guideFor(gamma *solver.Formula, among []*Guide) {
	p := t.Prover
	inside := func(regions ...*solver.Formula) [][]term.Binding {
		return slices.DeleteFunc(t.points(regions...), func(point []term.Binding) bool { return !p.Holds(gamma, point...) })
	}
	if len(inside(gamma)) == 0 && len(among) > 0 {
		t.fallsShort(SampledPoints)
		return
	}
	// The guide whose answer covers Γ comes first. Each other one is tried where it is likeliest to fail.
	likely := slices.IndexFunc(among, func(g *Guide) bool { return p.Entails(gamma, g.Answer) })
	for _, g := range startingAt(among, likely) {
		fails := func(point []term.Binding) bool { return !t.forces(g, point) }
		if !slices.ContainsFunc(inside(solver.And(gamma, solver.Not(g.Answer)), gamma), fails) {
			t.record(Case{Guide: g.tree, Gamma: gamma, Left: true, Right: true})
			return
		}
	}
	t.record(Case{Gamma: gamma, Left: true})
}

// answerFor looks for one answer of forcing that holds at each point at which the guide
// is seen to force the goal. It reports whether that was every point tried.
func (t *tester) answerFor(g *Guide) (everywhere bool) {
	p := t.Prover
	regions := []*solver.Formula{g.Answer, solver.Not(g.Answer)}
	likely := slices.IndexFunc(t.Forced, func(gamma *solver.Formula) bool { return p.Entails(g.Answer, gamma) })
	if likely < 0 {
		for _, gamma := range t.Forced {
			regions = append(regions, solver.And(g.Answer, solver.Not(gamma)))
		}
	}
	points := t.points(regions...)
	tried := len(points)
	points = slices.DeleteFunc(points, func(point []term.Binding) bool { return !t.forces(g, point) })
	if len(points) == 0 {
		if tried > 0 && g.Answer == solver.False {
			t.record(Case{Guide: g.tree})
		}
		return false
	}
	for _, gamma := range startingAt(t.Forced, likely) {
		if !slices.ContainsFunc(points, func(point []term.Binding) bool { return !p.Holds(gamma, point...) }) {
			t.record(Case{Guide: g.tree, Gamma: gamma, Left: true, Right: true})
			return len(points) == tried
		}
	}
	t.record(Case{Guide: g.tree, Right: true})
	return false
}

// startingAt returns a copy of the list, rotated so that item i is first. For -1 it keeps the order.
func startingAt[T any](list []T, i int) []T {
	i = max(i, 0)
	return slices.Concat(list[i:], list[:i])
}
