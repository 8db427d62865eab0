package hh

import (
	"slices"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
)

// DepthWork bounds the search and the forcing at one depth. It suits each check of them too.
const DepthWork = 30_000_000

// mostTried bounds the guides, and the answers of forcing, that a check takes up at one depth.
const mostTried = 12

// A Depth is what both semantics give with no more than n nested clauses.
type Depth struct {
	Prover *harrop.Prover
	// Proved holds the answers of the search, and Guides a guide for each of them.
	Proved harrop.AnswerSet
	Guides []*Guide
	// Forced holds the answers that T^n forces.
	Forced []*solver.Formula
	// Open is set if a greater depth could give more.
	Open bool

	// covered holds the first guides whose answers an earlier one covers, and found counts all guides.
	covered []*Guide
	found   int
	n       int
	// These are nil until a check needs them.
	every    *guideList
	forcings *Trial
}

// A Guide is τ, with the steps that it was found by.
type Guide struct {
	Proof *harrop.State
	// Answer is what the search made of its constraint. Checks use it only to choose points.
	Answer *solver.Formula

	// These are nil until they are needed.
	tree       *harrop.Tree
	constraint *solver.Formula // c(Δ, τ, G) as Def. 19 builds it
}

// AtDepth runs the search and the forcing to depth n, and reports whether both finished within [DepthWork].
func AtDepth(p *harrop.Program, n int) (d *Depth, finished bool) {
	d = &Depth{Prover: harrop.NewProver(p), Proved: harrop.AnswerSet{Program: p, Vars: p.Asked}, n: n}
	return d, p.Meter.Try(DepthWork, func() {
		for v := range d.Prover.Search(d.Prover.Start(), n) {
			d.Open = d.Open || v.Failure == harrop.TooHigh
			if v.State.Open() == nil {
				d.addGuide(v.State)
			}
		}
		f := NewForcing(p, nil)
		f.Iterate(n)
		d.Forced = f.Answers()
		d.Open = d.Open || !f.Settled()
	})
}

func (d *Depth) addGuide(proof *harrop.State) {
	g := &Guide{Proof: proof, Answer: d.Prover.Answer(proof, d.Prover.Asked)}
	d.found++
	if d.Proved.Add(g.Answer) {
		d.Guides = append(d.Guides, g)
	} else if len(d.covered) < mostTried {
		d.covered = append(d.covered, g)
	}
}

// built returns the guide with its tree and its constraint.
func (d *Depth) built(g *Guide) *Guide {
	if g.tree == nil {
		g.tree = d.Prover.Tree(g.Proof.Root, g.Proof.Last)
		g.constraint = g.tree.Constraint()
	}
	return g
}

// Sides holds two sets of answers that are compared.
type Sides struct {
	Answers [2][]*solver.Formula
	// Only holds the answers of each side that entail no single answer of the other.
	Only [2][]*solver.Formula
}

// Differs reports whether either side has an answer that the other does not cover.
func (s Sides) Differs() bool { return len(s.Only[0])+len(s.Only[1]) > 0 }

func compareSides(s *solver.Solver, first, second []*solver.Formula) Sides {
	return Sides{
		Answers: [2][]*solver.Formula{first, second},
		Only:    [2][]*solver.Formula{uncovered(s, first, second), uncovered(s, second, first)},
	}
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
