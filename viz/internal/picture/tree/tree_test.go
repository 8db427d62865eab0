package tree

import (
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
	"fixlab/viz/internal/typeset"
)

var kind = picturetest.Kind[*trace.Tree]{Draw: Draw, Export: Export}

func goal(parent *trace.Node, atom string, end trace.End) *trace.Node {
	look := trace.Look{Goal: []trace.Text{typeset.Symbol(atom)}, Entry: trace.Say("X = a")}
	return &trace.Node{Parent: parent, End: end, Look: func() trace.Look { return look }}
}

func TestNodesComeAtTheirStepsAndDoNotMove(t *testing.T) {
	root := goal(nil, "first", trace.Open)
	next := goal(root, "next", trace.Open)
	s := picturetest.Scene(trace.NewTree(root), next, goal(next, "", trace.Succeeded), goal(root, "", trace.Failed))
	early, late := kind.At(t, s, 1), kind.At(t, s, 3)
	picturetest.Has(t, early.Page, "first", "next")
	picturetest.Lacks(t, early.Page+early.DOT, "□", "fail")
	picturetest.Has(t, late.Page, "□", "X = a", "node failure current")
	picturetest.Has(t, late.DOT, "□", "X = a", "n0 -> n3")
	for _, place := range strings.Split(early.Page, "translate")[1:] {
		point, _, _ := strings.Cut(place, ")")
		picturetest.Has(t, late.Page, "translate"+point+")")
	}
}

func TestADeepTreeIsFolded(t *testing.T) {
	last := goal(nil, "p", trace.Open)
	tree := trace.NewTree(last)
	var nodes []any
	for range picturetest.Huge {
		last = goal(last, "p", trace.Open)
		nodes = append(nodes, last)
	}
	out := kind.At(t, picturetest.Scene(tree, nodes...), picturetest.Huge)
	picturetest.Has(t, out.Page, "earlier nodes are folded away", "steps folded")
	picturetest.Has(t, out.SVG, "⋮ steps left out", "Left out: 19,785 nodes")
}

func TestAWideTreeCountsItsEarlierBranches(t *testing.T) {
	root := goal(nil, "p", trace.Open)
	var nodes []any
	for range 96 {
		nodes = append(nodes, goal(root, "", trace.Failed))
	}
	picturetest.Has(t, kind.At(t, picturetest.Scene(trace.NewTree(root), nodes...), 96).Page, "+ 47 earlier branches", `data-seek="47"`)
}
