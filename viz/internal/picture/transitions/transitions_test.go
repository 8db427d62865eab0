package transitions

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Transitions]{Draw: Draw, Export: Export}

func goal(parent *trace.Configuration, choice string) *trace.Configuration {
	return &trace.Configuration{
		Parent: parent, Choice: trace.Say(choice), Options: 2,
		Look: func() trace.Transition { return trace.Transition{} },
		Con:  func() trace.Text { return trace.Say("true") },
	}
}

func TestABranchSaysHowItStandsAtEachStep(t *testing.T) {
	root := goal(nil, "root")
	left, right := goal(root, "left"), goal(root, "right")
	s := picturetest.Scene(trace.NewTransitions(root), left, &trace.Ending{Of: left, Result: trace.Say("X = a")}, right, &trace.Ending{Of: right})
	for step, says := range []string{"so far true", "2 ways, 1 to come", "success X = a", "right", "failure"} {
		out := kind.At(t, s, step)
		picturetest.Has(t, out.Page, says)
		picturetest.Has(t, out.DOT, says)
		if step > 0 {
			before := kind.At(t, s, step-1)
			picturetest.Lacks(t, before.Page+before.DOT, says)
		}
	}
}

func TestADeepComputationIsFolded(t *testing.T) {
	last := goal(nil, "1")
	all := trace.NewTransitions(last)
	var goals []any
	for range picturetest.Huge {
		last = goal(last, "1")
		goals = append(goals, last)
	}
	out := kind.At(t, picturetest.Scene(all, goals...), picturetest.Huge)
	picturetest.Has(t, out.Page, "earlier goals", "folded away")
	picturetest.Has(t, out.SVG, "19,951 earlier goals of the computation")
}

func TestAllButTheMoveIsFoldedUntilItIsOpened(t *testing.T) {
	root := goal(nil, "root")
	next := goal(root, "next")
	next.Look = func() trace.Transition {
		return trace.Transition{
			Rewrite: &trace.Rewrite{Redex: trace.Say("the redex"), Sides: []trace.Text{trace.Say("one side"), trace.Say("another")}, More: 7},
			To:      trace.Marked{After: trace.Say("all of the goal")},
			Rules:   trace.Say("rules"), Tower: []trace.Bar{{Conclusion: trace.Say("the axiom")}},
		}
	}
	s := picturetest.Scene(trace.NewTransitions(root), next)
	out := kind.At(t, s, 1)
	picturetest.Lacks(t, out.Page+out.SVG, "all of the goal", "the axiom")
	s.Folds = foldGoals + "." + foldDerivation
	opened := kind.At(t, s, 1)
	for _, pair := range [][2]string{{out.Page, opened.Page}, {out.SVG, opened.SVG}} {
		picturetest.Has(t, pair[0], "the redex", "one side", "another", "7 more sides")
		picturetest.Has(t, pair[1], "all of the goal", "the axiom")
	}
}

func TestTheWholeTreeCanBeOpened(t *testing.T) {
	root := goal(nil, "root")
	branches := []any{goal(root, "the first branch")}
	for range 99 {
		branches = append(branches, goal(root, "another"))
	}
	s := picturetest.Scene(trace.NewTransitions(root), branches...)
	picturetest.Lacks(t, kind.At(t, s, 100).Page, "the first branch")
	s.Folds = foldBranches
	page := kind.At(t, s, 100).Page
	picturetest.Has(t, page, "the first branch")
	picturetest.Lacks(t, page, "folded away")
}
