package strata

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Strata]{Draw: Draw, Export: Export}

func fact(h *trace.Hypothesis, stratum int, text string) *trace.Entry {
	c := &trace.Column{N: 1}
	l := &trace.Layer{Of: h, Stratum: stratum, Iterate: func(int) *trace.Column { return c }}
	return &trace.Entry{Row: l.NewRow(nil), Column: c, Fact: trace.Say(text)}
}

func TestAHypothesisHasItsOwnTablesAndLosses(t *testing.T) {
	program, assumed := &trace.Hypothesis{}, &trace.Hypothesis{Label: trace.Say("with e(b)")}
	inner := fact(assumed, 1, "e(b)")
	inner.Inner = true
	loss := &trace.Loss{Under: assumed, Facts: []trace.Text{trace.Say("r(b)")}}
	s := picturetest.Scene(trace.NewStrata(program), fact(program, 1, "n(b)"), fact(program, 2, "r(b)"), assumed, inner, loss)
	before, after := kind.At(t, s, 2), kind.At(t, s, 5)
	picturetest.Has(t, before.Page, "Stratum 1", "Stratum 2")
	picturetest.Lacks(t, before.Page+before.SVG, "e(b)", "No longer holds")
	picturetest.Has(t, after.Page, "with e(b)", "fact struck current")
	picturetest.Has(t, after.SVG, "with e(b)", ">+ <", "No longer holds")
}

func TestManyHypothesesAreFolded(t *testing.T) {
	var hypotheses []any
	for i := range 200 {
		hypotheses = append(hypotheses, &trace.Hypothesis{Label: trace.Say("(@)", i)})
	}
	out := kind.At(t, picturetest.Scene(trace.NewStrata(&trace.Hypothesis{}), hypotheses...), 200)
	picturetest.Has(t, out.Page, "(199)", "197 other contexts are")
	picturetest.Has(t, out.SVG, "Left out: 75 later contexts")
}
