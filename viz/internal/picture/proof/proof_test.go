package proof

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Proof]{Draw: Draw, Export: Export}

// attempt returns a partial proof of so many levels, each with so many premises.
func attempt(levels, premises int, minor bool) *trace.Attempt {
	a := &trace.Attempt{Root: &trace.Sequent{}, Show: func(*trace.Sequent) trace.Judgment { return trace.Judgment{Goal: trace.Say("p")} }}
	a.Focus = a.Root
	for range levels {
		a.Last = trace.Apply(a.Last, a.Focus, trace.Say("R"), make([]any, premises)...)
		a.Last.Minor = minor
		a.Focus = a.Last.Premises[0]
	}
	return a
}

func TestAFailureAndWhatIsTakenBackAreShown(t *testing.T) {
	failed := attempt(2, 1, false)
	failed.End = trace.Failed
	back := &trace.Attempt{Root: failed.Root, Last: failed.Last.Before, Focus: failed.Last.Conclusion, Show: failed.Show}
	s := picturetest.Scene(&trace.Proof{Attempts: []*trace.Attempt{failed}}, back)
	before, after := kind.At(t, s, 0), kind.At(t, s, 1)
	picturetest.Has(t, before.Page, "sequent failed")
	picturetest.Has(t, before.DOT, `label="✗"`, "Not a proof")
	picturetest.Has(t, after.Page, "Taken back: <s>R</s></p>", "sequent pending now")
	picturetest.Has(t, after.DOT, `label="?"`)
}

func TestAProofIsSmallHoweverDeepOrWide(t *testing.T) {
	for name, c := range map[string]struct {
		attempt        *trace.Attempt
		page, exported string
	}{
		"deep":         {attempt(picturetest.Huge, 1, false), "earlier steps are folded away", "19,880 applications of rules"},
		"deep routine": {attempt(picturetest.Huge, 1, true), "Routine steps", "A double bar"},
		"wide":         {attempt(1, picturetest.Huge, false), "and 19,800 more", "1 application of a rule"},
	} {
		t.Run(name, func(t *testing.T) {
			out := kind.At(t, picturetest.Scene(&trace.Proof{Attempts: []*trace.Attempt{c.attempt}}), 0)
			picturetest.Has(t, out.Page, c.page)
			picturetest.Has(t, out.SVG, c.exported)
		})
	}
}
