// Package review draws a list of remarks on a program: for each, a verdict, the clause with its place marked, and the evidence.
package review

import (
	"slices"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

const (
	shownRemarks = 16
	fewRemarks   = 4 // so many are shown even if they are minor
	shownAnswers = 13
	// These are in characters.
	quoteWidth, sentenceWidth, answerWidth = 240, 900, 120
)

type layout struct {
	scene.Scene
	remarks []*trace.Remark
	hidden  int
}

// Draw draws the remarks so far or, if they are many, the step's own and those that matter most.
func Draw(r *trace.Review, s scene.Scene) templ.Component {
	there := trace.Until(r.Remarks, s.Step)
	shown := slices.DeleteFunc(slices.Clone(there), func(remark *trace.Remark) bool {
		return remark.Minor && remark.Step != s.Step && len(r.Remarks) > fewRemarks
	})
	rank := func(remark *trace.Remark) int {
		if remark.Step == s.Step {
			return 0
		}
		return 1 + slices.Index(byWeight, remark.Standing)
	}
	slices.SortStableFunc(shown, func(a, b *trace.Remark) int { return rank(a) - rank(b) })
	shown = scene.First(shown, shownRemarks)
	slices.SortFunc(shown, func(a, b *trace.Remark) int { return a.Step - b.Step })
	return picture(layout{Scene: s, remarks: shown, hidden: len(there) - len(shown)})
}

// byWeight lists the standings from the one that matters most. A remark with none is about the whole run.
var byWeight = []trace.Standing{"", trace.Differs, trace.Untested, trace.HoldsUpTo, trace.Holds}

// signs keeps colour from carrying a standing alone.
var signs = map[trace.Standing]string{trace.Holds: "✓ ", trace.HoldsUpTo: "(✓) ", trace.Differs: "✗ ", trace.Untested: "? "}

// quote sets a remark's clause with its place marked, and no space added around that.
func quote(r *trace.Remark) templ.Component {
	return templ.Join(
		typeset.HTML(r.Quote[0], quoteWidth),
		templ.Raw("<mark>"), typeset.HTML(r.Quote[1], quoteWidth), templ.Raw("</mark>"),
		typeset.HTML(r.Quote[2], quoteWidth),
	)
}
