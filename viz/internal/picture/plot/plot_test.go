package plot

import (
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Plot]{Draw: Draw, Export: Export}

func axis(name, label string, ticks int) trace.Axis {
	a := trace.Axis{Name: name, High: 1}
	for i := range ticks {
		a.Ticks = append(a.Ticks, trace.Tick{At: (float64(i) + 0.5) / float64(ticks), Label: trace.Say(label)})
	}
	return a
}

func TestOnlyAnOpenEdgeIsDashed(t *testing.T) {
	p := &trace.Plot{Kind: trace.Plane, X: axis("X", "1", 3), Y: axis("Y", "1", 3), Pick: "point"}
	p.Edges = []trace.PlotEdge{{Points: []trace.Point{{}, {X: 1, Y: 1}}}}
	open := kind.Figure(t, p)
	picturetest.Has(t, open.Page, `class="boundary dashed" d="M`, `class="boundary solid" d=""`, "data-pick=")
	picturetest.Has(t, open.SVG, "stroke-dasharray")
	p.Edges[0].Closed = true
	closed := kind.Figure(t, p)
	picturetest.Has(t, closed.Page, `class="boundary dashed" d=""`, `class="boundary solid" d="M`)
	picturetest.Lacks(t, closed.SVG, "stroke-dasharray")
}

func TestCrowdedNumbersAreThinnedAndCrowdedValuesTurned(t *testing.T) {
	p := &trace.Plot{Kind: trace.Lines, X: axis("X", "crowded", 12)}
	if labels := strings.Count(kind.Figure(t, p).Page, "crowded"); labels == 0 || labels > 6 {
		t.Errorf("%d of 12 ticks have a label", labels)
	}
	p.Kind = trace.Grid
	p.Dots = []trace.PlotDot{{Closed: true}, {}}
	page := kind.Figure(t, p).Page
	picturetest.Has(t, page, "with 1 solution.", `class="in"`, `class="out"`)
	if turned := strings.Count(page, "rotate(-90"); turned != 12 {
		t.Errorf("%d of 12 values are turned", turned)
	}
}
