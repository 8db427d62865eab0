package ports

import (
	"strings"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
	"fixlab/viz/internal/typeset"
)

var kind = picturetest.Kind[*trace.Ports]{Draw: Draw, Export: Export}

func TestLinesAndStacksFollowTheStep(t *testing.T) {
	outer := &trace.Invocation{Depth: 1, Predicate: "p/0"}
	inner := &trace.Invocation{Parent: outer, Depth: 2, Predicate: "</2"}
	goal := typeset.Symbol("<b> < 1")
	stacks := func(int) (boxes, choices trace.Stack) {
		boxes.Rows = []trace.StackRow{{Box: inner, Goal: goal}, {Box: outer, Goal: typeset.Symbol("p"), Remark: trace.Say("in clause 1")}}
		return boxes, trace.Stack{Rows: []trace.StackRow{{Goal: typeset.Symbol("q"), Remark: trace.Say("clause 7")}}, Below: 3}
	}
	s := picturetest.Scene(&trace.Ports{},
		&trace.Passage{Port: trace.CallPort, Box: outer, Text: typeset.Symbol("p")},
		&trace.Passage{Port: trace.CallPort, Box: inner, Text: goal},
		&trace.Passage{Port: trace.ExitPort, Box: inner, Text: goal, Stacks: stacks},
		&trace.Passage{Text: typeset.Symbol("X = 1")})

	picturetest.Has(t, kind.At(t, s, 0).Page, "No goal has been called yet")
	out := kind.At(t, s, 3)
	picturetest.Has(t, out.Page, `class="call related"`, `class="exit current"`, "&lt;b&gt; &lt; 1", "in clause 1", "and 3 older")
	picturetest.Lacks(t, out.Page, "Solution")
	picturetest.Has(t, out.SVG, "Exit", "(2)", "&lt;b&gt;", "clause 7", "Left out: 3 older choices")
	picturetest.Has(t, out.LaTeX, "Open choices")
	picturetest.Has(t, kind.At(t, s, 4).Page, `class="solution current"`, "X = 1")
}

func TestADeepRecursionShowsAWindow(t *testing.T) {
	var (
		changes []any
		box     *trace.Invocation
	)
	for i := range picturetest.Huge {
		box = &trace.Invocation{Parent: box, Depth: i + 1, Predicate: "p/1"}
		changes = append(changes, &trace.Passage{Port: trace.CallPort, Box: box, Text: typeset.Symbol(strings.Repeat("s", 1000))})
	}
	out := kind.At(t, picturetest.Scene(&trace.Ports{}, changes...), picturetest.Huge)
	picturetest.Has(t, out.Page, "19,880 earlier lines", "(20000)", `data-indent=""`, strings.Repeat("\u2002", deepestIndent))
	picturetest.Lacks(t, out.Page, strings.Repeat("\u2002", deepestIndent+1))
	picturetest.Has(t, out.SVG, "Left out: 19,900 earlier lines", "(20000)")
}
