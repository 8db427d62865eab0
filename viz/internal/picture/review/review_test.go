package review

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Review]{Draw: Draw, Export: Export}

func TestALongReviewShowsTheRemarksThatMatter(t *testing.T) {
	var changes []any
	for n := 1; n < picturetest.Huge; n++ {
		standing := trace.Holds
		if n == 300 {
			standing = trace.Differs
		}
		changes = append(changes, &trace.Remark{
			Subject: "The cut", Verdict: "red", Standing: standing, Minor: n == 2, Says: trace.Say("(@)", n),
			Quote: [3]trace.Text{trace.Say("p :- <q>, "), trace.Say("!"), trace.Say(".")},
			Items: []trace.Item{{Label: trace.Say("Lost"), Lines: []trace.Text{trace.Say("<answer>")}}},
		})
	}
	s := picturetest.Scene(&trace.Review{}, changes...)
	out := kind.At(t, s, 500)
	picturetest.Has(t, out.Page, "(1)", "(300)", "(500)", "484 remarks", "p :- &lt;q&gt;, <mark>!</mark>.", "✗", "&lt;answer&gt;", "holds current")
	picturetest.Lacks(t, out.Page, "(2)", "(499)", "(501)", "<answer>")
	picturetest.Has(t, out.SVG, "(1)", "red", "&lt;answer&gt;", "later rows")
	picturetest.Has(t, out.LaTeX, "The cut", "Lost")
	picturetest.Has(t, kind.At(t, s, 0).Page, "will get a remark")
}
