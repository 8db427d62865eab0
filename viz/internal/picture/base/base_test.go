package base

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Base]{Draw: Draw, Export: Export}

func groupOf(size int) *trace.BaseGroup {
	g := &trace.BaseGroup{Name: trace.Say("<p>/1")}
	for n := range size {
		g.Atoms = append(g.Atoms, &trace.GroundAtom{Text: trace.Say("<p>(@)", n)})
	}
	return g
}

func TestAnAtomHasItsSignFromTheStepThatSortsIt(t *testing.T) {
	g := groupOf(3)
	s := picturetest.Scene(&trace.Base{Groups: []*trace.BaseGroup{g}},
		&trace.Sorting{Round: 1, Fate: trace.InSuccessSet, Atoms: g.Atoms[:1]},
		&trace.Sorting{Round: 1, Fate: trace.InFiniteFailureSet, Atoms: g.Atoms[1:2]},
		&trace.Sorting{Round: 2, Fate: trace.InInfiniteFailureSet, Atoms: g.Atoms[2:]})
	early := kind.At(t, s, 1)
	picturetest.Has(t, early.Page, "↑1 has 1 atom", "↓1 has 3 atoms", "atom succeeds current", "no verdict yet: 2", "&lt;p&gt;(2)")
	picturetest.Lacks(t, early.Page, "atom fails", "atom endless", "<p>(")
	picturetest.Lacks(t, early.SVG, "finite failure")
	last := kind.At(t, s, 3)
	picturetest.Has(t, last.Page, "↓2 has 2 atoms", `aria-label="infinite failure">∞`, `aria-label="finite failure">✗`)
	picturetest.Has(t, last.SVG, "infinite failure", "&lt;p&gt;(2)")
	picturetest.Has(t, last.LaTeX, "infinite failure")
}

func TestALargeGroupShowsTheAtomsOfTheStep(t *testing.T) {
	g := groupOf(900)
	s := picturetest.Scene(&trace.Base{Groups: []*trace.BaseGroup{g}},
		&trace.Sorting{Round: 1, Fate: trace.InFiniteFailureSet, Atoms: g.Atoms[:700]},
		&trace.Sorting{Round: 2, Fate: trace.InFiniteFailureSet, Atoms: g.Atoms[700:701]})
	out := kind.At(t, s, 2)
	picturetest.Has(t, out.Page, "(700)", "more: finite failure", "191 more: no verdict yet")
	picturetest.Lacks(t, out.Page, "(300)")
	picturetest.Has(t, out.SVG, "641")
}
