package viz

import (
	"strings"
	"testing"

	"fixlab/core/trace"
)

func TestAStandingAndItsReasonAreInWords(t *testing.T) {
	for _, c := range []struct {
		check       trace.Check
		says, lacks string
	}{
		{trace.Check{Standing: trace.Untested, Depth: 3, Reason: "there is no guide"}, "untested: there is no guide", "holds"},
		{trace.Check{Standing: trace.HoldsUpTo, Depth: 3, Reason: "12 were tried"}, "holds in part, up to depth 3: 12 were tried", "untested"},
		{trace.Check{Standing: trace.HoldsUpTo, Depth: 3}, "holds up to depth 3", "in part"},
	} {
		boxes := []*trace.Box{{Name: symbol("A")}, {Name: symbol("B"), Column: 1}}
		c.check.Claim = &trace.Claim{Name: "Theorem 1", Statement: symbol("A = B"), From: boxes[0], To: boxes[1]}
		says, steps := func() trace.Text { return trace.Say("A step.") }, &trace.Trace{}
		steps.Add(trace.Event{Says: says, Change: &trace.Diagram{Boxes: boxes, Claims: []*trace.Claim{c.check.Claim}}})
		steps.Add(trace.Event{Says: says, Change: &c.check})
		scene := Scene{Trace: steps, Step: 1}
		var page strings.Builder
		if err := scene.Picture().Render(t.Context(), &page); err != nil {
			t.Fatal(err)
		}
		for format, text := range map[string]string{
			"page":  strings.ReplaceAll(page.String(), "</b>", ""),
			"svg":   exported(t, scene, "svg", 0),
			"latex": exported(t, scene, "latex", 0),
			"dot":   strings.ReplaceAll(exported(t, scene, "dot", 0), `\n`, " "),
		} {
			if !strings.Contains(text, c.says) || strings.Contains(text, c.lacks) {
				t.Errorf("%s should say %q, and not %q:\n%s", format, c.says, c.lacks, text)
			}
		}
	}
}
