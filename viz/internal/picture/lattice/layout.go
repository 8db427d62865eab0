// Package lattice draws the figure of a Hasse diagram. Each level is a centred row, with the least at the bottom.
package lattice

import (
	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

const (
	labelClip   = 20
	labelSize   = 15.0
	boxHeight   = 24.0
	boxGap      = 8.0
	levelHeight = 46.0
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
}

// Draw draws the whole lattice.
func Draw(lattice *trace.Lattice, _ scene.Scene) templ.Component {
	l := &layout{note: lattice.Note, boxOf: map[*trace.Element]*box{}, summary: "A lattice. Shaded:"}
	l.height = levelHeight*float64(len(lattice.Levels)-1) + boxHeight + boxGap
	for i, level := range lattice.Levels {
		l.addLevel(level, l.height-(boxHeight+boxGap)/2-levelHeight*float64(i))
	}
	for _, b := range l.boxes {
		b.x += l.width / 2
	}
	return picture(l)
}

// addLevel puts elements side by side, centred on x = 0.
func (l *layout) addLevel(level []*trace.Element, y float64) {
	width := 0.0
	for _, e := range level {
		b := &box{Element: e, label: svg.NewLabel(e.Label, labelClip, labelSize), y: y}
		b.width = b.label.Width + 14
		b.x = width + (b.width+boxGap)/2
		width = width + b.width + boxGap
		l.boxes = append(l.boxes, b)
		l.boxOf[e] = b
		if e.Shaded {
			l.summary += " " + typeset.String(e.Label, labelClip) + ";"
		}
	}
	for _, b := range scene.Last(l.boxes, len(level)) {
		b.x -= width / 2
	}
	l.width = max(l.width, width)
}

func (b *box) edge(below *box) string {
	return "M" + svg.Point(b.x, b.y+boxHeight/2) + "L" + svg.Point(below.x, below.y-boxHeight/2)
}
