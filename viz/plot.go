package viz

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"fixlab/core/trace"
)

// A plot is laid out for a panel of middling width, and scales with it.
const (
	plotWidth  = 260.0
	plotText   = 13.0
	plotMargin = 12.0
	plotRow    = 28.0
	tickLength = 14 // in characters
)

func init() { paints(layOutPlot, plotPicture) }

type plotLayout struct {
	*trace.Plot
	// The window has its upper left corner at (left, top).
	left, top, across, up float64
	width, height         float64
	// cell is the side of a grid's squares.
	cell   float64
	labels []plotLabel
}

// A plotLabel has the middle of its baseline at x and y. A turned one reads upwards.
type plotLabel struct {
	label
	x, y   float64
	turned bool
}

func tickLabels(a trace.Axis) (labels []label, widest float64) {
	for _, t := range a.Ticks {
		labels = append(labels, newLabel(t.Label, tickLength, plotText))
		widest = max(widest, labels[len(labels)-1].width)
	}
	return labels, widest
}

func layOutPlot(p *trace.Plot, _ Scene) *plotLayout {
	l := &plotLayout{Plot: p, top: 4}
	xs, widest := tickLabels(p.X)
	ys, side := tickLabels(p.Y)
	name := func(a trace.Axis) label { return newLabel(trace.Of(trace.Variable, a.Name), 20, plotText+2) }
	l.left = side + plotMargin
	if p.Y.Name != "" {
		l.top = 26
		l.labels = append(l.labels, plotLabel{label: name(p.Y), x: max(l.left-plotMargin, name(p.Y).width/2+2), y: 15})
	}
	l.across = max(plotWidth-l.left-plotMargin, plotWidth/2)
	rows := float64(max(1, len(ys)))
	l.up = l.across
	switch p.Kind {
	case trace.Lines:
		l.up = plotRow * rows
	case trace.Grid:
		l.cell = min(l.across/float64(len(xs)), 44)
		l.across, l.up = l.cell*float64(len(xs)), l.cell*rows
	default:
	}
	l.width, l.height = l.left+l.across+plotMargin, l.top+l.up+plotText+5
	// Crowded numbers are thinned out. Names cannot be guessed, so they are turned or shrunk instead.
	gap, crowded := l.across, 1
	if len(xs) > 1 {
		gap = l.across * (p.X.Ticks[1].At - p.X.Ticks[0].At)
	}
	turned := false
	for i := 1; i < len(xs) && p.Kind == trace.Grid; i++ {
		turned = turned || (xs[i-1].width+xs[i].width)/2 > gap-1
	}
	if turned {
		l.height += widest - plotText + 3
	} else if p.Kind != trace.Grid {
		crowded = int(math.Ceil((widest + 6) / gap))
	}
	origin := max(0, slices.IndexFunc(p.X.Ticks, func(t trace.Tick) bool { return t.Origin }))
	for i, t := range p.X.Ticks {
		at := plotLabel{xs[i], l.x(t.At), l.top + l.up + plotText + 3, turned}
		if turned {
			at.x, at.y = at.x+4, l.top+l.up+5+at.width/2
		}
		if (i-origin)%crowded == 0 && (p.Kind == trace.Grid || at.x > at.width/2 && at.x+at.width/2 < l.width) {
			l.labels = append(l.labels, at)
		}
	}
	for i, t := range p.Y.Ticks {
		l.labels = append(l.labels, plotLabel{label: ys[i], x: l.left - 8 - ys[i].width/2, y: l.y(t.At) + 4})
	}
	last := name(p.X)
	l.labels = append(l.labels, plotLabel{label: last, x: max(l.width-6, last.width) - last.width/2, y: l.height + plotText + 1})
	l.width, l.height = max(l.width, plotWidth), l.height+plotText+5
	return l
}

func (l *plotLayout) x(share float64) float64 { return l.left + share*l.across }
func (l *plotLayout) y(share float64) float64 { return l.top + (1-share)*l.up }

func tenths(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64) }

// path spells the curves in SVG.
func (l *plotLayout) path(curves ...[]trace.Point) string {
	var b strings.Builder
	for _, curve := range curves {
		for i, p := range curve {
			b.WriteString([]string{"M", " "}[min(i, 1)] + tenths(l.x(p.X)) + " " + tenths(l.y(p.Y)))
		}
	}
	return b.String()
}

func (l *plotLayout) edges(closed bool) (curves [][]trace.Point) {
	for _, e := range l.Edges {
		if e.Closed == closed {
			curves = append(curves, e.Points)
		}
	}
	return curves
}

// rules returns the lines through the ticks: the axes, or else the others.
func (l *plotLayout) rules(axes bool) (curves [][]trace.Point) {
	rows := l.Y.Ticks
	if rows == nil {
		rows = []trace.Tick{{At: 0.5}}
	}
	for _, t := range l.X.Ticks {
		if t.Origin == axes {
			curves = append(curves, []trace.Point{{X: t.At}, {X: t.At, Y: 1}})
		}
	}
	for _, t := range rows {
		if (t.Origin || l.Kind == trace.Lines) == axes {
			curves = append(curves, []trace.Point{{Y: t.At}, {X: 1, Y: t.At}})
		}
	}
	return curves
}

// arrows returns a triangle for each exit, just outside the frame.
func (l *plotLayout) arrows() (triangles [][]trace.Point) {
	for _, e := range l.Exits {
		corner := func(ahead, aside float64) trace.Point {
			d := e.Direction
			return trace.Point{X: e.At.X + (ahead*d.X-aside*d.Y)/l.across, Y: e.At.Y + (ahead*d.Y+aside*d.X)/l.up}
		}
		triangles = append(triangles, []trace.Point{corner(-3, 5), corner(5.5, 0), corner(-3, -5)})
	}
	return triangles
}

// radius returns that of a dot.
func (l *plotLayout) radius(d trace.PlotDot) float64 {
	switch {
	case l.Kind == trace.Grid && d.Closed:
		return min(8, l.cell*0.33)
	case l.Kind == trace.Grid:
		return 1.5
	}
	// Many dots shrink, as far as they can still be seen.
	return max(1.6, min(4, 55*float64(max(1, len(l.Y.Ticks)))/float64(len(l.Dots))))
}

// picker returns what static/src/picking.ts reads.
func (l *plotLayout) picker() string {
	axes := []map[string]any{{"name": l.X.Name, "low": l.X.Low, "high": l.X.High}}
	if l.Kind == trace.Plane {
		axes = append(axes, map[string]any{"name": l.Y.Name, "low": l.Y.Low, "high": l.Y.High})
	}
	data, _ := json.Marshal(map[string]any{"input": l.Pick, "axes": axes})
	return string(data)
}

// pickable reports whether the dots can be buttons within the size of a frame.
func (l *plotLayout) pickable() bool {
	return l.Kind == trace.Grid && l.Pick != "" && len(l.Dots) <= 150
}

func (l *plotLayout) summary() string {
	names := strings.TrimSuffix(l.X.Name+" and "+l.Y.Name, " and ")
	if l.Kind != trace.Grid {
		return "A plot of the solutions for " + names + ". Solid edges and full dots are solutions; dashed edges and hollow dots are not."
	}
	solutions := slices.DeleteFunc(slices.Clone(l.Dots), func(d trace.PlotDot) bool { return !d.Closed })
	return "A grid of the values of " + names + ", with " + plural(len(solutions), "solution", "solutions") + "."
}
