package net

import (
	"strconv"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
	"fixlab/viz/internal/typeset"
)

var kind = picturetest.Kind[*trace.Net]{Draw: Draw, Export: Export}

func TestARingIsDrawnWithoutCrossings(t *testing.T) {
	var edges [][2]int
	for i := range 12 {
		edges = append(edges, [2]int{i * 5 % 12, (i + 1) * 5 % 12})
	}
	g := newGrid(12, 8, edges)
	g.at = onGrid(12, 8, edges)
	for _, e := range edges {
		if cost := g.edgeCost(g.at[e[0]], g.at[e[1]]); cost >= crossingCost {
			t.Errorf("the edge %v costs %d in %v", e, cost, g.at)
		}
	}
}

func TestALargeNetShowsWhatFires(t *testing.T) {
	const size = 2000
	on := func(place int) []trace.Tokens { return []trace.Tokens{{Place: place % size, Count: 1}} }
	net := &trace.Net{Markings: []*trace.Marking{{Tokens: on(0)}}}
	var markings []any
	for i := range size {
		net.Places = append(net.Places, typeset.Symbol("<p"+strconv.Itoa(i)+">"))
		net.Transitions = append(net.Transitions, &trace.NetTransition{Index: i, Takes: on(i), Gives: on(i + 1)})
		markings = append(markings, &trace.Marking{Fired: net.Transitions[i], Tokens: on(i + 1)})
	}
	s := picturetest.Scene(net, markings...)
	for _, step := range []int{1, 8, 9, 1500} {
		out := kind.At(t, s, step)
		picturetest.Has(t, out.Page, "transition current", "1 on &lt;p"+strconv.Itoa(step)+"&gt;", "are left out")
		picturetest.Lacks(t, out.Page, "<p1") // a name must not become a tag
		picturetest.Has(t, out.DOT, `label="●", xlabel="<p`+strconv.Itoa(step)+`>"`)
	}
}

func TestANetIsLaidOutForItsRoom(t *testing.T) {
	const size = 10
	net := &trace.Net{Markings: []*trace.Marking{{}}}
	for i := range size {
		net.Places = append(net.Places, typeset.Symbol("waiting_to_write_"+strconv.Itoa(i)))
		net.Transitions = append(net.Transitions, &trace.NetTransition{
			Index: i, Takes: []trace.Tokens{{Place: i, Count: 1}}, Gives: []trace.Tokens{{Place: (i + 1) % size, Count: 1}},
		})
	}
	for _, room := range []float64{846, 590, 358} {
		if width := layOut(net, 0, room).size.x; width > room {
			t.Errorf("the net takes %g of %g", width, room)
		}
	}
}
