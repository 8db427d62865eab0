package models

import (
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Models]{Draw: Draw, Export: Export}

func stream(text string) []trace.Line {
	return []trace.Line{{Cells: func(int) ([]trace.Text, int) { return []trace.Text{trace.Say(text)}, 0 }}}
}

func TestAPanelKeepsOnlyTheLinesThatLast(t *testing.T) {
	a, b := &trace.Panel{}, &trace.Panel{Map: trace.Say("abstract")}
	one, two := &trace.Depth{Name: trace.Say("one")}, &trace.Depth{Name: trace.Say("two"), Distance: trace.Say("1/2")}
	s := picturetest.Scene(&trace.Models{Panels: []*trace.Panel{a, b}, Depths: []*trace.Depth{{Name: trace.Say("zero")}}},
		&trace.Filling{Panel: a, Depth: one, Lines: stream("lasting"), Lasts: true},
		&trace.Filling{Panel: a, Depth: one, Lines: stream("passing")},
		&trace.Filling{Panel: b, Depth: one, Lines: stream("other")},
		&trace.Filling{Panel: a, Depth: two, Lines: stream("deeper")},
	)
	early, late := kind.At(t, s, 3), kind.At(t, s, 4)
	for _, text := range []string{early.Page, early.SVG} {
		picturetest.Has(t, text, "lasting", "passing", "other", "abstract")
		picturetest.Lacks(t, text, "deeper", "1/2")
	}
	for _, text := range []string{late.Page, late.SVG} {
		picturetest.Has(t, text, "lasting", "deeper", "other", "1/2")
		picturetest.Lacks(t, text, "passing")
	}
	picturetest.Has(t, late.Page, "still at one")
}
