package table

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
	"fixlab/viz/internal/scene"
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

// chain returns a table with one fact in each of so many iterates.
func chain(fact string, iterates int) scene.Scene {
	r := &trace.Row{Label: trace.Say("ancestor/2")}
	var entries []any
	for n := range iterates {
		entries = append(entries, &trace.Entry{Row: r, Column: &trace.Column{Label: trace.Say("T@", n+1)}, Fact: trace.Say(fact)})
	}
	return picturetest.Scene(trace.NewTable(nil, &trace.Column{}), entries...)
}

func TestFactsWrapAndThenTheIteratesGoDownwards(t *testing.T) {
	const fact = "ancestor(margaret, christopher)"
	for _, c := range []struct {
		iterates, room int
		downwards      bool
		lines          int
	}{{2, 846, false, 1}, {4, 846, false, 2}, {5, 846, true, 0}, {2, 358, true, 0}} {
		s := chain(fact, c.iterates)
		l := layOut(s.Trace.Picture.(*trace.Table), s, Options{Tables: 1, Whole: true, MaxWidth: float64(c.room)})
		if l.downwards != c.downwards || l.width() > l.MaxWidth {
			t.Errorf("%+v: downwards is %t, and the width %g", c, l.downwards, l.width())
		}
		if lines := linesOf(l.rows[0].cells[1].facts[0], l.columns[1].width-factPadding); !c.downwards && lines != c.lines {
			t.Errorf("%+v: a fact takes %d lines", c, lines)
		}
	}
}

func TestAListDownwardsIsWholeAndSaysANameOnce(t *testing.T) {
	s := chain("ancestor(margaret, christopher)", 20)
	out := kind.At(t, s, 19)
	picturetest.Has(t, out.Page, "downwards", ">T1<", ">T19<", "fact current")
	picturetest.Lacks(t, out.Page, "T20", "earlier", "ancestor/2")
	picturetest.Has(t, out.SVG, ">T1<", ">T19<", "Beside each iterate")
	picturetest.Lacks(t, out.SVG, "T20", "Left out")
	picturetest.Has(t, kind.At(t, chain("X = margaret, Y = christopher", 20), 1).Page, "ancestor/2")
}
