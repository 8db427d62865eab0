// Package review draws a list of remarks on a program: for each, a verdict, the clause with its place marked, and the evidence.
package review

import (
	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/typeset"
)

const (
	shownRemarks = 16
	shownAnswers = 13
	// These are in characters.
	quoteWidth, sentenceWidth, answerWidth = 240, 900, 120
)

type layout struct {
	scene.Scene
	remarks []*trace.Remark
	hidden  int
}

// Draw draws the latest remarks.
func Draw(r *trace.Review, s scene.Scene) templ.Component {
	remarks := trace.Until(r.Remarks, s.Step)
	from, _ := scene.Window(len(r.Remarks), max(0, len(remarks)-1), shownRemarks)
	return picture(layout{Scene: s, remarks: remarks[from:], hidden: from})
}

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
