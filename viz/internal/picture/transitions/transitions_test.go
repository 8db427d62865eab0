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
