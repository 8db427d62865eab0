package table

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Table]{Draw: Draw, Export: Export}

func TestEntriesComeAtTheirStepsAndAreStruckOutLater(t *testing.T) {
	r, c := &trace.Row{Label: trace.Say("p")}, &trace.Column{Label: trace.Say("T1")}
	old := &trace.Entry{Row: r, Column: c, Fact: trace.Say("p(a)")}
	newer := &trace.Entry{Row: r, Column: c, Fact: trace.Say("p(X)"), From: []*trace.Entry{old}, Removes: []*trace.Entry{old}}
	s := picturetest.Scene(trace.NewTable(nil, &trace.Column{}), old, newer, &trace.Entry{Row: r, Column: c, Fact: trace.Say("p(b)"), Rejected: true})
	first := kind.At(t, s, 1)
	picturetest.Has(t, first.Page, "p(a)", "fact current")
	picturetest.Lacks(t, first.Page+first.SVG, "p(X)", "struck", "line-through")
	picturetest.Has(t, kind.At(t, s, 2).Page, "fact premise struck")
	last := kind.At(t, s, 3)
	picturetest.Has(t, last.Page, "fact rejected current")
	picturetest.Has(t, last.SVG, "line-through", "✗ marks a candidate")
}

func TestALargeTableSaysWhatItLeavesOut(t *testing.T) {
	var entries []any
	for range 20 {
		r, c := &trace.Row{}, &trace.Column{}
		for range 120 {
			entries = append(entries, &trace.Entry{Row: r, Column: c, Fact: trace.Say("p")})
		}
	}
	out := kind.At(t, picturetest.Scene(trace.NewTable(nil, &trace.Column{}), entries...), len(entries))
	picturetest.Has(t, out.Page, "‹ 13 earlier", "+ 106 earlier")
	picturetest.Has(t, out.SVG, "+ 20 earlier", "Left out: 5 earlier columns")
}
