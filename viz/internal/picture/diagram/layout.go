// Package diagram draws models as boxes on a grid, and the theorems that relate them as arrows.
// A list below says how each theorem has fared on the program.
package diagram

import (
	"math"
	"strconv"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

const (
	boxWidth, boxHeight = 132.0, 58.0
	columnStep, rowStep = 236.0, 142.0
	margin              = 14.0
	// fewClaims is the most claims that leave room to show what was compared.
	fewClaims = 4
)

type layout struct {
	scene.Scene
	*trace.Diagram
	edges         []edge
	width, height float64
}

type edge struct {
	*trace.Claim
	check          *trace.Check // the latest, or nil
	x1, y1, x2, y2 float64
}

// Draw draws the diagram with the checks that have been made by the scene's step.
func Draw(d *trace.Diagram, s scene.Scene) templ.Component { return picture(layOut(d, s)) }

func layOut(d *trace.Diagram, s scene.Scene) *layout {
	l := &layout{Scene: s, Diagram: d}
	for _, b := range d.Boxes {
		x, y := centre(b)
		l.width = max(l.width, x+boxWidth/2+margin)
		l.height = max(l.height, y+boxHeight/2+margin)
	}
	for _, claim := range d.Claims {
		e := edge{Claim: claim, check: scene.Latest(claim.Checks, s.Step)}
		e.x1, e.y1 = rim(claim.From, claim.To)
		e.x2, e.y2 = rim(claim.To, claim.From)
		l.edges = append(l.edges, e)
	}
	return l
}

// sides returns the detail of the latest check, which shows the theorem's two sides, if there is room for it.
func (l *layout) sides() func() trace.Detail {
	latest := 0
	for _, e := range l.edges {
		if e.check != nil {
			latest = max(latest, e.check.Step)
		}
	}
	if latest == 0 || len(l.edges) > fewClaims {
		return nil
	}
	return l.Trace.Events[latest].Detail
}

func (l *layout) classes(e edge) string {
	class := "claim " + e.status().class
	if e.check != nil {
		class += l.Highlight(e.check.Step)
	}
	return class
}

func centre(b *trace.Box) (x, y float64) {
	return margin + boxWidth/2 + float64(b.Column)*columnStep, margin + boxHeight/2 + float64(b.Row)*rowStep
}

// rim returns the point just outside a box on the way to another.
func rim(b, towards *trace.Box) (x, y float64) {
	x, y = centre(b)
	x2, y2 := centre(towards)
	share := min((boxWidth/2+4)/math.Abs(x2-x), (boxHeight/2+4)/math.Abs(y2-y))
	return x + share*(x2-x), y + share*(y2-y)
}

func (e edge) middle() (x, y float64) { return (e.x1 + e.x2) / 2, (e.y1 + e.y2) / 2 }

func (e edge) horizontal() bool { return e.y1 == e.y2 }

// head is the path of the arrowhead.
func (e edge) head() string {
	angle := math.Atan2(e.y2-e.y1, e.x2-e.x1)
	barb := func(turn float64) string {
		return svg.Point(e.x2-10*math.Cos(angle+turn), e.y2-10*math.Sin(angle+turn))
	}
	return "M" + barb(0.45) + "L" + svg.Point(e.x2, e.y2) + "L" + barb(-0.45)
}

func (e edge) label() svg.Label {
	if e.Map == nil {
		return svg.NewLabel(typeset.Symbol("="), 1, 18)
	}
	return svg.NewLabel(e.Map, 20, 18)
}

// A status shows how a claim has fared: by its CSS class on the page, and by its colour in an export.
type status struct {
	class, sign, words string
	colour             export.Colour
}

func (e edge) status() status {
	switch {
	case e.check == nil:
		return status{"unchecked", "?", "not checked yet", export.Muted}
	case e.check.Standing == trace.Holds:
		return status{"holds", "✓", "holds", export.Good}
	case e.check.Standing == trace.Differs:
		return status{"differs", "≠", "differs: a bug in fixlab", export.Bad}
	case e.check.Standing == trace.Untested || e.check.Depth == 0:
		return status{"untested", "–", "untested", export.Muted}
	}
	depth := strconv.Itoa(e.check.Depth)
	if e.check.Reason != "" {
		return status{"in-part", "½", "holds in part, up to depth " + depth, export.Accent}
	}
	return status{"so-far", "≤" + depth, "holds up to depth " + depth, export.Accent}
}

// reason returns what follows the words of the edge's status, which is often nothing.
func (e edge) reason() string {
	if e.check == nil || e.check.Reason == "" {
		return ""
	}
	return ": " + e.check.Reason
}
