package equations

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Equations]{Draw: Draw, Export: Export}

func numbered(n int) *trace.EquationSet {
	return &trace.EquationSet{
		Rule: trace.Say("swap"),
		Look: func() ([]trace.Equation, int, int) {
			return []trace.Equation{{Text: trace.Say("<@>", n), Selected: true}}, 3, 4
		},
		Trees: func() [2]*trace.TermTree {
			leaf := &trace.TermTree{Label: trace.Say("leaf@", n), Replaces: trace.Say("Was"), Marked: true}
			return [2]*trace.TermTree{{Label: trace.Say("<f>"), Arguments: []*trace.TermTree{leaf}}, {Label: trace.Say("other")}}
		},
	}
}

func TestALongUnificationShowsItsLatestSetsAndTrees(t *testing.T) {
	var changes []any
	for n := 1; n < picturetest.Huge; n++ {
		changes = append(changes, numbered(n))
	}
	out := kind.At(t, picturetest.Scene(&trace.Equations{Sets: []*trace.EquationSet{numbered(0)}}, changes...), 500)
	picturetest.Has(t, out.Page, "&lt;500&gt;", "488 earlier sets", "3 more …", "… 4 more", `aria-label="&lt;f&gt;(leaf500)"`, "Was", "marked")
	picturetest.Lacks(t, out.Page, "&lt;501&gt;", "leaf499", "<f>")
	picturetest.Has(t, out.SVG, "&lt;500&gt;", "401 earlier sets", "leaf500")
	picturetest.Has(t, out.LaTeX, "leaf500", "swap")
	picturetest.Has(t, out.DOT, "leaf500", "other")
}

func TestTheUnifierKeepsTheTreesOfItsSet(t *testing.T) {
	unifier := &trace.EquationSet{Rule: trace.Say("mgu"), End: trace.Succeeded, Unifier: trace.Say("{X/a}")}
	out := kind.At(t, picturetest.Scene(&trace.Equations{Sets: []*trace.EquationSet{numbered(7)}}, unifier), 1)
	picturetest.Has(t, out.Page, "{X/a}", "leaf7")
	picturetest.Has(t, out.SVG, "{X/a}", "leaf7")
}
