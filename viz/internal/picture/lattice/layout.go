// Package lattice draws the figure of a Hasse diagram. Each level is a centred row, with the least at the bottom.
// A level that is too wide for a figure is stacked: its edges go down on the left, and up on the right.
package lattice

import (
	"slices"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

const (
	labelClip = 22
	labelSize = 16.0
	boxHeight = 26.0
	boxGap    = 8.0
	levelGap  = 24.0
	trackGap  = 4.0 // between the edges beside a stack
)

type layout struct {
	note          trace.Text
	boxes         []*box
	boxOf         map[*trace.Element]*box
	width, height float64
	summary       string // for a screen reader
}

// A box is an element with its centre.
type box struct {
	*trace.Element
	label       svg.Label
	x, y, width float64
	// The edges of a stacked box leave by its ends, and run beside the stack, on tracks, to its top or bottom.
	stacked               bool
	leftTrack, rightTrack float64
	top, bottom           float64
}

// Draw draws the whole lattice.
func Draw(lattice *trace.Lattice, _ scene.Scene) templ.Component {
	l := &layout{note: lattice.Note, boxOf: map[*trace.Element]*box{}, summary: "A lattice. Shaded:"}
	l.height = 2
	for _, level := range slices.Backward(lattice.Levels) {
		l.addLevel(level)
	}
	l.height += 2 - levelGap
	for _, level := range lattice.Levels {
		for _, e := range level {
			if e.Shaded {
				l.summary += " " + typeset.String(e.Label, labelClip) + ";"
			}
		}
	}
	return picture(l)
}

// addLevel puts elements below the others, centred on x = 0.
func (l *layout) addLevel(level []*trace.Element) {
	width := 0.0
	for _, e := range level {
		b := &box{Element: e, label: svg.NewLabel(e.Label, labelClip, labelSize), y: l.height + boxHeight/2}
		b.width = b.label.Width + 12
		b.x = width + (b.width+boxGap)/2
		width += b.width + boxGap
		l.boxes = append(l.boxes, b)
		l.boxOf[e] = b
	}
	boxes := scene.Last(l.boxes, len(level))
	if width > scene.FigureWidth && len(level) > 1 {
		l.stack(boxes)
		return
	}
	for _, b := range boxes {
		b.x -= width / 2
	}
	l.width = max(l.width, width)
	l.height += boxHeight + levelGap
}

// stack puts the boxes of a level one below another. The longer an edge, the further out it runs, so none cross.
func (l *layout) stack(boxes []*box) {
	count, half := float64(len(boxes)), 0.0
	for _, b := range boxes {
		half = max(half, b.width/2)
	}
	top := l.height
	bottom := top + count*(boxHeight+boxGap) - boxGap
	for i, b := range boxes {
		above := float64(i)
		b.stacked, b.top, b.bottom = true, top, bottom
		b.x, b.y = 0, top+above*(boxHeight+boxGap)+boxHeight/2
		b.leftTrack, b.rightTrack = -half-trackGap*(count-above+1), half+trackGap*(above+2)
	}
	l.width = max(l.width, 2*(half+trackGap*(count+2)))
	l.height = bottom + levelGap
}

// edge is the path from a box down to one that it covers.
func (b *box) edge(below *box) string {
	path := "M" + svg.Point(b.x, b.y+boxHeight/2)
	if b.stacked {
		path = "M" + svg.Point(-b.width/2, b.y) + "H" + svg.Px(b.leftTrack) + "V" + svg.Px(b.bottom)
	}
	if below.stacked {
		return path + "L" + svg.Point(below.rightTrack, below.top) + "V" + svg.Px(below.y) + "H" + svg.Px(below.width/2)
	}
	return path + "L" + svg.Point(below.x, below.y-boxHeight/2)
}

func (l *layout) viewBox() string {
	return svg.Point(-l.width/2, 0) + " " + svg.Point(l.width, l.height)
}
