package plot

import (
	"math/big"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

func TestEachRegionLiesUnderItsOwnName(t *testing.T) {
	s := solver.New(budget.New(0, 0, nil))
	x, y := s.Var("X", solver.Real), s.Var("Y", solver.Real)
	between := func(v *term.Var, low, high int64) *solver.Formula {
		return solver.And(solver.Compare(v, solver.OpAtLeast, term.NewNum(big.NewRat(low, 1))), solver.Compare(v, solver.OpAtMost, term.NewNum(big.NewRat(high, 1))))
	}
	draw := func(first, second *solver.Formula, vars ...*term.Var) *trace.Plot {
		return Together(s, trace.Say("both"), []Region{{trace.Say("a"), first}, {trace.Say("b"), second}}, vars)()[0].Drawing.(*trace.Plot)
	}
	value := func(a trace.Axis, share float64) float64 { return a.Low + share*(a.High-a.Low) }

	plane := draw(solver.And(between(x, 0, 2), between(y, 0, 2)), solver.And(between(x, 10, 12), between(y, 4, 6)), x, y)
	for i, low := range []trace.Point{{X: 0, Y: 0}, {X: 10, Y: 4}} {
		at := plane.Regions[i].At
		if across, up := value(plane.X, at.X)-low.X, value(plane.Y, at.Y)-low.Y; across < 0 || across > 2 || up < 0 || up > 2 {
			t.Errorf("the name of region %d is %v and %v from its corner", i, across, up)
		}
	}

	lines := draw(between(x, 0, 2), between(x, 10, 12), x)
	if len(lines.Edges) != 2 {
		t.Fatalf("there are %d intervals", len(lines.Edges))
	}
	for i, e := range lines.Edges {
		tick, start := lines.Y.Ticks[i], value(lines.X, e.Points[0].X)
		if name := tick.Label.Spell(trace.Plain); tick.At != e.Points[0].Y || (name == "a") != (start < 5) {
			t.Errorf("the row of %s starts at %v", name, start)
		}
	}
}
