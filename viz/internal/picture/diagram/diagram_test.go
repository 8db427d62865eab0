package diagram

import (
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Diagram]{Draw: Draw, Export: Export}

func TestAStandingAndItsReasonAreInWords(t *testing.T) {
	for _, c := range []struct {
		check       trace.Check
		says, lacks string
	}{
		{trace.Check{Standing: trace.Untested, Depth: 3, Reason: "there is no guide"}, "untested: there is no guide", "holds"},
		{trace.Check{Standing: trace.HoldsUpTo, Depth: 3, Reason: "12 were tried"}, "holds in part, up to depth 3: 12 were tried", "untested"},
		{trace.Check{Standing: trace.HoldsUpTo, Depth: 3}, "holds up to depth 3", "in part"},
	} {
		boxes := []*trace.Box{{Name: trace.Say("A")}, {Name: trace.Say("B"), Column: 1}}
		c.check.Claim = &trace.Claim{Name: "Theorem 1", Statement: trace.Say("A = B"), From: boxes[0], To: boxes[1]}
		s := picturetest.Scene(&trace.Diagram{Boxes: boxes, Claims: []*trace.Claim{c.check.Claim}}, &c.check)
		picturetest.Has(t, kind.At(t, s, 0).Page, "not checked yet")
		out := kind.At(t, s, 1)
		for _, text := range []string{strings.ReplaceAll(out.Page, "</b>", ""), out.SVG, out.LaTeX, strings.ReplaceAll(out.DOT, `\n`, " ")} {
			picturetest.Has(t, text, c.says)
			picturetest.Lacks(t, text, c.lacks)
		}
	}
}
