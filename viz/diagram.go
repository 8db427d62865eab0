package viz

import (
	"math"

	"fixlab/core/trace"
)

const (
	boxWidth, boxHeight = 132.0, 58.0
	columnStep, rowStep = 236.0, 142.0
	diagramMargin       = 14.0
)

func init() { paints(layOutDiagram, diagramPicture) }

type diagramLayout struct {
	Scene
	*trace.Diagram
	edges         []diagramEdge
	width, height float64
}

type diagramEdge struct {
	*trace.Claim
	check          *trace.Check // the latest, or nil
	x1, y1, x2, y2 float64
}

func layOutDiagram(d *trace.Diagram, s Scene) *diagramLayout {
	l := &diagramLayout{Scene: s, Diagram: d}
	for _, b := range d.Boxes {
		x, y := centre(b)
		l.width, l.height = max(l.width, x+boxWidth/2+diagramMargin), max(l.height, y+boxHeight/2+diagramMargin)
	}
	for _, claim := range d.Claims {
		e := diagramEdge{Claim: claim}
		if checks := trace.Until(claim.Checks, s.Step); len(checks) > 0 {
			e.check = checks[len(checks)-1]
		}
		e.x1, e.y1 = rim(claim.From, claim.To)
		e.x2, e.y2 = rim(claim.To, claim.From)
		l.edges = append(l.edges, e)
	}
	return l
}

// roomyClaims is how few claims leave room to show what was compared.
const roomyClaims = 4

// sides returns the detail of the latest check, if there is room for it.
func (l *diagramLayout) sides() func() trace.Detail {
	latest := 0
	for _, e := range l.edges {
		if e.check != nil {
			latest = max(latest, e.check.Step)
		}
	}
	if latest == 0 || len(l.edges) > roomyClaims {
		return nil
	}
	return l.Trace.Events[latest].Detail
}

func centre(b *trace.Box) (x, y float64) {
	return diagramMargin + boxWidth/2 + float64(b.Column)*columnStep, diagramMargin + boxHeight/2 + float64(b.Row)*rowStep
}

// rim returns the point just outside a box on the way to another.
func rim(b, towards *trace.Box) (x, y float64) {
	x, y = centre(b)
	x2, y2 := centre(towards)
	share := min((boxWidth/2+4)/math.Abs(x2-x), (boxHeight/2+4)/math.Abs(y2-y))
	return x + share*(x2-x), y + share*(y2-y)
}

func (e diagramEdge) middle() string {
	return "translate(" + px((e.x1+e.x2)/2) + " " + px((e.y1+e.y2)/2) + ")"
}

func (e diagramEdge) level() bool { return e.y1 == e.y2 }

// head is the path of the arrowhead.
func (e diagramEdge) head() string {
	angle := math.Atan2(e.y2-e.y1, e.x2-e.x1)
	barb := func(turn float64) string {
		return px(e.x2-10*math.Cos(angle+turn)) + " " + px(e.y2-10*math.Sin(angle+turn))
	}
	return "M" + barb(0.45) + "L" + px(e.x2) + " " + px(e.y2) + "L" + barb(-0.45)
}

func (e diagramEdge) label() label {
	if e.Map == nil {
		return newLabel(symbol("="), 1, 18)
	}
	return newLabel(e.Map, 20, 18)
}

// standing returns the edge's class, a sign for it, and words for it.
func (e diagramEdge) standing() (class, sign, words string) {
	switch {
	case e.check == nil:
		return "unchecked", "?", "not checked yet"
	case e.check.Standing == trace.Holds:
		return "holds", "✓", "holds"
	case e.check.Standing == trace.Differs:
		return "differs", "≠", "differs: a bug in fixlab"
	case e.check.Standing == trace.Untested || e.check.Depth == 0:
		return "untested", "–", "untested"
	case e.check.Reason != "":
		return "in-part", "½", "holds in part, up to depth " + itoa(e.check.Depth)
	}
	return "so-far", "≤" + itoa(e.check.Depth), "holds up to depth " + itoa(e.check.Depth)
}

// reason returns what follows the words of the edge's standing, which is often nothing.
func (e diagramEdge) reason() string {
	if e.check == nil || e.check.Reason == "" {
		return ""
	}
	return ": " + e.check.Reason
}

func (l *diagramLayout) classes(e diagramEdge) string {
	class, _, _ := e.standing()
	if e.check != nil {
		class += l.marks(e.check.Step)
	}
	return "claim " + class
}
