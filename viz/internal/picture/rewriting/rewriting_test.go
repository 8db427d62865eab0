package rewriting

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Rewriting]{Draw: Draw, Export: Export}

func TestTheWindowIsAroundTheStateThatIsReached(t *testing.T) {
	r := &trace.Rewriting{At: 500}
	for i := range 1000 {
		r.States = append(r.States, trace.RunState{Rule: trace.Say("rule"), Text: trace.Say("(@)", i)})
	}
	out := kind.Figure(t, r)
	picturetest.Has(t, out.Page, "(500)", `class="reached"`, "495 earlier states", "495 later states")
	picturetest.Has(t, out.SVG, "(500)", "▷", "450 earlier states", "450 later states")
}
