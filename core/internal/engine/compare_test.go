package engine

import (
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

func TestCompareTellsTheStandingsApart(t *testing.T) {
	model := func(open bool, names ...string) Model {
		return func(n int, side *Side) {
			side.Open = open
			for _, name := range names[:min(n, len(names))] {
				side.Add(term.NewFn(name), func() trace.Text { return trace.Say(name) })
			}
		}
	}
	growing := func(n int, s *Side) {
		s.meter.Work(n * CheckWork / 2)
		model(true, "a")(n, s)
	}
	partial := func(n int, s *Side) {
		s.Partial = "it is a sample"
		model(false, "a")(n, s)
	}
	untested := func(_ int, s *Side) { s.Untested = "there is no case" }
	tooLarge := func(_ int, s *Side) { s.meter.Work(2 * CheckWork) }
	for _, c := range []struct {
		left, right Model
		standing    trace.Standing
		depth       int
		limit       budget.Limit
	}{
		{model(false, "a"), model(false, "a"), trace.Holds, 1, ""},
		{model(false, "a"), model(true, "a"), trace.HoldsUpTo, 3, budget.Depth},
		{model(true, "a", "b"), model(true, "a"), trace.Differs, 2, ""},
		{model(true, "a"), model(true, "a", "b"), trace.Differs, 2, ""},
		{model(true, "a"), growing, trace.HoldsUpTo, 1, budget.Depth},
		{model(false, "a"), partial, trace.HoldsUpTo, 1, ""},
		{model(false), untested, trace.Untested, 1, ""},
		{tooLarge, tooLarge, trace.Untested, 0, budget.Depth},
	} {
		var last *trace.Check
		theorem := Theorem{Claim: &trace.Claim{}, Names: [2]trace.Text{trace.Say("L"), trace.Say("R")}, Sides: [2]Model{c.left, c.right}}
		limit := budget.Catch(func() {
			Compare(&Job{Meter: budget.New(0, 0, nil), Depth: 3}, func(e trace.Event) {
				if check, ok := e.Change.(*trace.Check); ok {
					last = check
				}
			}, nil, []Theorem{theorem}, nil)
		})
		if last.Standing != c.standing || last.Depth != c.depth || limit != c.limit {
			t.Errorf("got %s at %d, limit %q; want %s at %d, limit %q", last.Standing, last.Depth, limit, c.standing, c.depth, c.limit)
		}
	}
}
