// Package plot draws the figure of a constraint's solutions: a plane, number lines or a grid of dots.
//
// The solver has worked out the shapes, in a window from (0, 0) to (1, 1). Here the window gets
// its size in pixels, and the ticks and axes their labels.
package plot

import (
	"math"
	"slices"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
)

// A plot is laid out for the narrowest pane of figures, and grows with the pane.
const (
	panelWidth  = scene.FigureWidth
	textSize    = 16.0
	margin      = 12.0
	lineHeight  = 28.0 // of one number line
	largestCell = 44.0
	leastCell   = 15.0 // that keeps the labels of a grid apart
	tickClip    = 14   // characters
)

type layout struct {
	*trace.Plot
	// The window has its upper left corner at (left, top), and measures across by up.
	left, top, across, up float64
	width, height         float64
	// cell is the side of a grid's squares.
	cell   float64
	labels []label
}

// A label has the middle of its baseline at x and y. A turned one reads upwards.
type label struct {
	svg.Label
	x, y   float64
	turned bool
}

// Draw draws the whole plot.
func Draw(p *trace.Plot, _ scene.Scene) templ.Component { return picture(layOut(p)) }

func layOut(p *trace.Plot) *layout {
	yLabels, yWidth := tickLabels(p.Y)
	l := &layout{Plot: p, top: 4, left: yWidth + margin}
	if p.Y.Name != "" {
		name := axisName(p.Y)
		l.top = 28
		l.labels = append(l.labels, label{Label: name, x: max(l.left-margin, name.Width/2+2), y: 15})
	}
	l.sizeWindow()
	l.labelXTicks()
	for i, t := range p.Y.Ticks {
		l.labels = append(l.labels, label{Label: yLabels[i], x: l.left - 8 - yLabels[i].Width/2, y: l.y(t.At) + 5})
	}
	for _, r := range p.Regions {
		l.labels = append(l.labels, label{Label: svg.NewLabel(r.Name, tickClip, textSize), x: l.x(r.At.X), y: l.y(r.At.Y) + 5})
	}
	name := axisName(p.X)
	l.labels = append(l.labels, label{Label: name, x: max(l.width-6, name.Width) - name.Width/2, y: l.height + textSize + 1})
	l.width = max(l.width, panelWidth)
	l.height += textSize + 6
	return l
}

// growth is how much larger than its layout the page may draw the plot. One that is too wide for the pane scrolls there.
func (l *layout) growth() float64 {
	if l.tooWide() {
		return 1
	}
	return 1.5
}

func (l *layout) tooWide() bool { return math.Round(l.width) > panelWidth }

func axisName(a trace.Axis) svg.Label {
	return svg.NewLabel(trace.Of(trace.Variable, a.Name), 20, textSize)
}

func tickLabels(a trace.Axis) (labels []svg.Label, widest float64) {
	for _, t := range a.Ticks {
		labels = append(labels, svg.NewLabel(t.Label, tickClip, textSize))
		widest = max(widest, labels[len(labels)-1].Width)
	}
	return labels, widest
}

func (l *layout) sizeWindow() {
	columns, rows := float64(len(l.X.Ticks)), float64(max(1, len(l.Y.Ticks)))
	l.across = max(panelWidth-l.left-margin, panelWidth/3)
	switch l.Kind {
	case trace.Lines:
		l.up = lineHeight * rows
	case trace.Grid:
		l.cell = max(leastCell, min(l.across/columns, largestCell))
		l.across, l.up = l.cell*columns, l.cell*rows
	default:
		l.up = l.across
	}
	l.width, l.height = l.left+l.across+margin, l.top+l.up+textSize+5
}

// labelXTicks thins crowded numbers out. The values of a grid cannot be guessed from their neighbours, so they are turned instead.
func (l *layout) labelXTicks() {
	labels, widest := tickLabels(l.X)
	gap := l.across
	if len(labels) > 1 {
		gap = l.across * (l.X.Ticks[1].At - l.X.Ticks[0].At)
	}
	every, turned := 1, false
	if l.Kind == trace.Grid {
		for i := 1; i < len(labels); i++ {
			turned = turned || (labels[i-1].Width+labels[i].Width)/2 > gap-1
		}
	} else {
		every = int(math.Ceil((widest + 6) / gap))
	}
	if turned {
		l.height += widest - textSize + 3
	}
	origin := max(0, slices.IndexFunc(l.X.Ticks, func(t trace.Tick) bool { return t.Origin }))
	for i, t := range l.X.Ticks {
		at := label{labels[i], l.x(t.At), l.top + l.up + textSize + 3, turned}
		if turned {
			at.x, at.y = at.x+5, l.top+l.up+5+at.Width/2
		}
		fits := at.x > at.Width/2 && at.x+at.Width/2 < l.width
		if (i-origin)%every == 0 && (l.Kind == trace.Grid || fits) {
			l.labels = append(l.labels, at)
		}
	}
}

// x and y turn a place in the window into pixels.
func (l *layout) x(share float64) float64 { return l.left + share*l.across }
func (l *layout) y(share float64) float64 { return l.top + (1-share)*l.up }
