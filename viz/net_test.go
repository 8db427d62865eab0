package viz

import (
	"strings"
	"testing"

	"fixlab/core/trace"
)

func TestARingIsDrawnWithoutCrossings(t *testing.T) {
	var edges [][2]int
	for i := range 12 {
		edges = append(edges, [2]int{i * 5 % 12, (i + 1) * 5 % 12})
	}
	g := newGrid(12, edges)
	g.at = onGrid(12, edges)
	for _, e := range edges {
		if cost := g.edgeCost(g.at[e[0]], g.at[e[1]]); cost >= crossingCost {
			t.Errorf("the edge %v costs %d in %v", e, cost, g.at)
		}
	}
}

func TestALargeNetShowsWhatFires(t *testing.T) {
	const size = 2000
	on := func(place int) []trace.Tokens { return []trace.Tokens{{Place: place % size, Count: 1}} }
	net, steps := &trace.Net{Markings: []*trace.Marking{{Tokens: on(0)}}}, &trace.Trace{}
	steps.Add(trace.Event{Change: net})
	for i := range size {
		net.Places = append(net.Places, symbol("<p"+itoa(i)+">"))
		net.Transitions = append(net.Transitions, &trace.NetTransition{Index: i, Takes: on(i), Gives: on(i + 1)})
		steps.Add(trace.Event{Change: &trace.Marking{Fired: net.Transitions[i], Tokens: on(i + 1)}})
	}
	for _, step := range []int{1, 8, 9, 1500} {
		var page strings.Builder
		if err := (Scene{Trace: steps, Step: step}).Picture().Render(t.Context(), &page); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{"transition current", "1 on &lt;p" + itoa(step) + "&gt;", "are left out"} {
			if !strings.Contains(page.String(), want) {
				t.Errorf("step %d lacks %q", step, want)
			}
		}
		if page.Len() > 64<<10 || strings.Contains(page.String(), "<p1") {
			t.Errorf("step %d takes %d bytes, or a name became a tag", step, page.Len())
		}
	}
}
