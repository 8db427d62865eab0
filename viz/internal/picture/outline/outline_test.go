package outline

import (
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
)

var kind = picturetest.Kind[*trace.Outline]{Draw: Draw, Export: Export}

func show(t *testing.T, sheet trace.Sheet) picturetest.Output {
	t.Helper()
	sheet.Heads = []trace.Text{trace.Say("p")}
	return kind.At(t, picturetest.Scene(&trace.Outline{Pages: []*trace.Page{{Look: func() trace.Sheet { return sheet }}}}), 0)
}

func TestIndentationIsRelativeAndBounded(t *testing.T) {
	out := show(t, trace.Sheet{Earlier: 3, Rows: []trace.OutlineRow{{Indent: 50}, {Indent: 52}, {Indent: 500, End: trace.Failed}}})
	if dots := strings.Count(out.Page, "·"); dots != 2+deepestIndent {
		t.Errorf("the rows are indented by %d levels in all", dots)
	}
	picturetest.Has(t, out.Page, "3 earlier rows are", "failure")
	picturetest.Has(t, out.SVG, "Left out: 3 earlier rows", "✗")
}

func TestLongListsAreCut(t *testing.T) {
	items := make([]trace.Item, picturetest.Huge)
	for range picturetest.Huge {
		items[0].Lines = append(items[0].Lines, trace.Say("p"))
	}
	out := show(t, trace.Sheet{Items: items})
	picturetest.Has(t, out.Page, "and 19,900 more")
	picturetest.Has(t, out.SVG, "later rows")
}
