package pane

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"fixlab/core/trace"
	"fixlab/viz/internal/picturetest"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

// withEffects returns a trace that has a step for each effect, after step 0.
func withEffects(effects ...*trace.Effect) *trace.Trace {
	t := &trace.Trace{}
	t.Add(trace.Event{})
	for _, e := range effects {
		t.Add(trace.Event{Effect: e})
	}
	return t
}

func effectsAt(t *testing.T, steps *trace.Trace, step int) string {
	t.Helper()
	var page strings.Builder
	if err := Figures(scene.Scene{Trace: steps, Step: step}, nil).Render(t.Context(), &page); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestARunWithNoEffectsHasNoPane(t *testing.T) {
	if page := effectsAt(t, withEffects(nil), 1); page != "" {
		t.Error(page)
	}
}

func TestOutputIsTextAndFollowsTheStep(t *testing.T) {
	steps := withEffects(&trace.Effect{Wrote: "\n a  <b>"}, nil, &trace.Effect{Wrote: "\t&c\n"})
	picturetest.Has(t, effectsAt(t, steps, 0), "Nothing yet")
	picturetest.Has(t, effectsAt(t, steps, 1), "</span><ins>\n a  &lt;b&gt;</ins></pre>")
	picturetest.Has(t, effectsAt(t, steps, 2), ">\n a  &lt;b&gt;</span></pre>")
	picturetest.Has(t, effectsAt(t, steps, 3), "&lt;b&gt;</span><ins>\t&amp;c\n</ins></pre>")
	picturetest.Lacks(t, effectsAt(t, steps, 3), "Dynamic")
}

func TestTheWindowOnOutputIsItsEnd(t *testing.T) {
	for _, piece := range []string{"x\n", "é", strings.Repeat("→", 99) + "\n", strings.Repeat("ab\n", 9000), strings.Repeat("é", 9000) + "."} {
		effects := make([]*trace.Effect, 1+3*outputBytes/len(piece))
		for i := range effects {
			effects[i] = &trace.Effect{Wrote: piece}
		}
		steps := withEffects(effects...)
		for _, step := range []int{1, len(effects) / 2, len(effects)} {
			o := outputAt(steps.Effects.Output, step)
			shown := o.before + o.now
			left, isEnd := strings.CutSuffix(strings.Repeat(piece, step), shown)
			cut := left != "" && !strings.HasSuffix(left, "\n")
			if !isEnd || !strings.HasSuffix(piece, o.now) || o.now == "" || !utf8.ValidString(shown) || len(shown) > outputBytes ||
				o.earlierLines != strings.Count(left, "\n") || o.cut != cut || cut && strings.Contains(shown, "\n") {
				t.Errorf("%.9q × %d: %d bytes after %d lines, cut %v", piece, step, len(shown), o.earlierLines, o.cut)
			}
		}
	}
}

func clause(n int) *trace.DynamicClause {
	return &trace.DynamicClause{Predicate: "n/1", Text: typeset.Symbol("n(" + strconv.Itoa(n) + ")")}
}

var listed = regexp.MustCompile(`<ins>|<del>|n\(\d+\)|has none|(after|and) [\d,]+ more`)

func TestDynamicClausesAreInPrologsOrderAtEachStep(t *testing.T) {
	c := []*trace.DynamicClause{clause(0), clause(1), clause(2), clause(3)}
	c[0].Consulted = true
	c[2].First, c[3].First = true, true
	steps := withEffects(&trace.Effect{Added: c[:1]}, &trace.Effect{Added: c[1:2]}, &trace.Effect{Added: c[2:]},
		&trace.Effect{Erased: c[:1]}, &trace.Effect{Erased: c[1:]}, nil)
	for step, want := range []string{
		"[]", "[n(0)]", "[n(0) <ins> n(1)]", "[<ins> n(3) <ins> n(2) n(0) n(1)]",
		"[n(3) n(2) <del> n(0) n(1)]", "[<del> n(3) <del> n(2) <del> n(1)]", "[has none]",
	} {
		if got := fmt.Sprint(listed.FindAllString(effectsAt(t, steps, step), -1)); got != want {
			t.Errorf("step %d shows %s, want %s", step, got, want)
		}
	}
}

func TestTheWindowOnADatabaseIsAtTheLatestChange(t *testing.T) {
	var all []*trace.DynamicClause
	for i := range 100 {
		all = append(all, &trace.DynamicClause{Predicate: "p/" + strconv.Itoa(i), Text: typeset.Symbol("p"), Consulted: true})
	}
	for i := range picturetest.Huge {
		all = append(all, clause(i))
		all[len(all)-1].Consulted = true
	}
	steps := withEffects(&trace.Effect{Added: all}, &trace.Effect{Erased: all[5100:5101]}, nil)
	picturetest.Lacks(t, effectsAt(t, steps, 1), "n(")
	picturetest.Has(t, effectsAt(t, steps, 2), "<del>", "n(5000)", "after 4,992 more", "and 14,996 more", "89 other predicates")
	picturetest.Has(t, effectsAt(t, steps, 3), "n(4999)", "n(5001)")
	picturetest.Lacks(t, effectsAt(t, steps, 3), "n(5000)")
}
