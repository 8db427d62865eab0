// Package ports draws a run as a tracer prints it, one port to a line, beside the
// boxes that control is in and the choices that backtracking may return to.
//
// The lines are a window that ends at the step. Each is indented by its depth, counted from
// the shallowest line of the whole window, so that no line moves until the window slides on.
package ports

import (
	"strings"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
)

const (
	shownLines = 120
	stackRows  = 5
	// deepestIndent keeps a deep recursion from running off to the right.
	deepestIndent = 8
	goalWidth     = 160
	stackWidth    = 70
)

// A sheet is the picture at one step.
type sheet struct {
	lines   []*trace.Passage
	earlier int // counts the lines before these
	// outermost is the least depth in the window.
	outermost int
	// now is the passage of the step, if it has one.
	now            trace.Passage
	boxes, choices trace.Stack
}

// Draw draws the trace up to the scene's step.
func Draw(p *trace.Ports, s scene.Scene) templ.Component {
	from, to := scene.Window(len(p.Passages), len(trace.Until(p.Passages, s.Step))-1, shownLines)
	return picture(layOut(p, s, from, to), s)
}

// layOut returns the sheet for a window of the passages.
func layOut(p *trace.Ports, s scene.Scene, from, to int) sheet {
	window := p.Passages[from:to]
	sh := sheet{lines: trace.Until(window, s.Step), earlier: from, now: p.At(s.Step)}
	for _, line := range window {
		if line.Box != nil && (sh.outermost == 0 || line.Box.Depth < sh.outermost) {
			sh.outermost = line.Box.Depth
		}
	}
	if sh.now.Stacks != nil {
		s.Pace()
		sh.boxes, sh.choices = sh.now.Stacks(stackRows)
	}
	return sh
}

func (sh sheet) indent(line *trace.Passage) int {
	return min(line.Box.Depth-sh.outermost, deepestIndent)
}

// class returns the CSS classes of a line. The other ports of the step's box are marked as related.
func (sh sheet) class(line *trace.Passage, s scene.Scene) string {
	if line.Box == nil {
		return "solution" + s.Highlight(line.Step)
	}
	class := strings.ToLower(string(line.Port)) + s.Highlight(line.Step)
	if line.Box == sh.now.Box && line.Step != s.Step {
		class += " related"
	}
	return class
}
