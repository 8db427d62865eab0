// Package outline draws a nested structure as a table of indented rows, with labelled lists below it.
// The view has chosen the rows already, so all that is left to lay out is their indentation.
package outline

import (
	"slices"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
)

// deepestIndent keeps a long chain from running off to the right.
const deepestIndent = 12

// Draw draws the page of the outline that belongs to the scene's step.
func Draw(o *trace.Outline, s scene.Scene) templ.Component {
	return picture(scene.Latest(o.Pages, s.Step).Look())
}

// indent returns how many levels a row lies below the outermost one on its sheet.
func indent(sheet trace.Sheet, row trace.OutlineRow) int {
	outermost := slices.MinFunc(sheet.Rows, func(a, b trace.OutlineRow) int { return a.Indent - b.Indent })
	return min(row.Indent-outermost.Indent, deepestIndent)
}
