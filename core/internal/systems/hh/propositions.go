package hh

import (
	"slices"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// gammas returns satisfiable Γ to try a guide under: the starting one, and the answers of
// the guide and of the first others, each alone and joined to the guide's own.
func (t *tester) gammas(g *Guide, guides []*Guide) []*solver.Formula {
	gammas := []*solver.Formula{t.Prover.InGamma(solver.True)}
	if len(t.Prover.Asked) == 0 {
		return gammas
	}
	t.fallsShort(SampledGammas)
	seen := map[string]bool{solver.Key(gammas[0]): true, solver.Key(solver.False): true}
	add := func(gamma *solver.Formula) {
		if key := solver.Key(gamma); !seen[key] {
			seen[key] = true
			gammas = append(gammas, gamma)
		}
	}
	add(g.Answer)
	for _, other := range guides[:min(len(guides), otherGammas)] {
		if other != g && other.Answer != solver.False {
			add(other.Answer)
			add(solver.Or(g.Answer, other.Answer))
		}
	}
	return gammas
}

// bothForcings tries whether a Guide forces the goal under Gamma (Left), and whether T^C forces it at
// Gamma's solutions (Right). Point is one at which T^C does not.
func (d *Depth) bothForcings() Trial {
	if d.forcings != nil {
		return *d.forcings
	}
	t := &tester{Depth: d}
	guides, all := t.candidates()
	t.triedOnly(SomeGuides, min(len(guides), mostTried), len(guides))
	guides = guides[:min(len(guides), mostTried)]
	for _, g := range guides {
		for _, gamma := range t.gammas(g, guides) {
			t.tryBoth(g, gamma)
		}
	}
	if !all {
		t.fallsShort(SearchedOnly)
	}
	d.forcings = new(t.result())
	return *d.forcings
}

func (t *tester) tryBoth(g *Guide, gamma *solver.Formula) {
	p := t.Prover
	outside := solver.And(gamma, solver.Not(g.Answer))
	points := slices.DeleteFunc(t.points(outside, gamma), func(point []term.Binding) bool { return !p.Holds(gamma, point...) })
	c := Case{Guide: g.tree, Gamma: gamma, Left: ForcesUnder(p.Program, g.tree, gamma), Right: true}
	if i := slices.IndexFunc(points, func(point []term.Binding) bool { return !t.forces(g, point) }); i >= 0 {
		c.Point = points[i]
		c.Right = false
	}
	// Where only an irrational point would fail, the points that were tried show nothing.
	named := func(point []term.Binding) bool { return p.Holds(outside, point...) }
	if len(points) == 0 || c.Right && p.Satisfiable(outside) && !slices.ContainsFunc(points, named) {
		t.fallsShort(SampledPoints)
		return
	}
	t.record(c)
}

// Proposition12 checks that if a Guide forces the goal under Gamma (Left), T^C forces it at all of Gamma's solutions (Right).
func (d *Depth) Proposition12() Trial {
	return d.bothForcings().less(func(c Case) bool { return c.Right && !c.Left })
}

// Proposition15 checks the converse of [Depth.Proposition12].
func (d *Depth) Proposition15() Trial {
	return d.bothForcings().less(func(c Case) bool { return c.Left && !c.Right })
}

// less returns the trial without some cases.
func (t Trial) less(drop func(Case) bool) Trial {
	t.Cases = slices.DeleteFunc(slices.Clone(t.Cases), drop)
	return t
}

// Corollary11 checks that Gamma forces the goal (Left) just if some Guide forces it under Gamma (Right).
// It tries the starting Γ, the answers of forcing and those of the guides.
func (d *Depth) Corollary11() Trial {
	t := &tester{Depth: d}
	p := d.Prover
	gammas := []*solver.Formula{p.InGamma(solver.True)}
	if len(p.Asked) > 0 {
		t.fallsShort(SampledGammas)
		gammas = slices.Concat(gammas, d.Forced[:min(len(d.Forced), mostTried)], d.Proved.All[:min(len(d.Proved.All), mostTried)])
	}
	seen := map[string]bool{}
	for _, gamma := range gammas {
		if key := solver.Key(gamma); !seen[key] {
			seen[key] = true
			t.record(t.someGuide(gamma))
		}
	}
	return t.result()
}

// someGuide looks among the search's guides for one that forces the goal under Γ, the likeliest first.
func (t *tester) someGuide(gamma *solver.Formula) Case {
	p := t.Prover
	c := Case{Gamma: gamma, Left: slices.ContainsFunc(t.Forced, func(f *solver.Formula) bool { return p.Entails(gamma, f) })}
	likely := slices.IndexFunc(t.Guides, func(g *Guide) bool { return p.Entails(gamma, g.Answer) })
	guides := startingAt(t.Guides, likely)
	t.triedOnly(SomeGuides, min(len(guides), mostTried), len(guides))
	for _, g := range guides[:min(len(guides), mostTried)] {
		if ForcesUnder(p.Program, t.built(g).tree, gamma) {
			c.Guide = g.tree
			c.Right = true
			break
		}
	}
	return c
}
