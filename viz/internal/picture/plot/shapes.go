package plot

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/typeset"
)

// pickableDots is the most dots that can be buttons within the size of a frame.
const pickableDots = 150

func tenths(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64) }

// path spells the curves in SVG.
func (l *layout) path(curves [][]trace.Point) string {
	var b strings.Builder
	for _, curve := range curves {
		command := "M"
		for _, p := range curve {
			b.WriteString(command + tenths(l.x(p.X)) + " " + tenths(l.y(p.Y)))
			command = " "
		}
	}
	return b.String()
}

// edges returns the boundaries that are solutions, and those that are not.
func (l *layout) edges() (closed, open [][]trace.Point) {
	for _, e := range l.Edges {
		if e.Closed {
			closed = append(closed, e.Points)
		} else {
			open = append(open, e.Points)
		}
	}
	return closed, open
}

// rulings returns the lines through the ticks.
func (l *layout) rulings() (axes, others [][]trace.Point) {
	add := func(isAxis bool, line ...trace.Point) {
		if isAxis {
			axes = append(axes, line)
		} else {
			others = append(others, line)
		}
	}
	for _, t := range l.X.Ticks {
		add(t.Origin, trace.Point{X: t.At}, trace.Point{X: t.At, Y: 1})
	}
	rows := l.Y.Ticks
	if rows == nil {
		rows = []trace.Tick{{At: 0.5}}
	}
	for _, t := range rows {
		add(t.Origin || l.Kind == trace.Lines, trace.Point{Y: t.At}, trace.Point{X: 1, Y: t.At})
	}
	return axes, others
}

// arrows returns a triangle for each exit, just outside the frame.
func (l *layout) arrows() (triangles [][]trace.Point) {
	for _, e := range l.Exits {
		corner := func(ahead, sideways float64) trace.Point {
			d := e.Direction
			return trace.Point{X: e.At.X + (ahead*d.X-sideways*d.Y)/l.across, Y: e.At.Y + (ahead*d.Y+sideways*d.X)/l.up}
		}
		triangles = append(triangles, []trace.Point{corner(-3, 5), corner(5.5, 0), corner(-3, -5)})
	}
	return triangles
}

func (l *layout) radius(d trace.PlotDot) float64 {
	switch {
	case l.Kind == trace.Grid && d.Closed:
		return min(8, l.cell*0.33)
	case l.Kind == trace.Grid:
		return 1.5
	}
	// Many dots shrink, as far as they can still be seen.
	return max(1.6, min(4, 55*float64(max(1, len(l.Y.Ticks)))/float64(len(l.Dots))))
}

func dotClass(d trace.PlotDot) string {
	if d.Closed {
		return "in"
	}
	return "out"
}

// picker returns the JSON from which static/src/picking.ts works out the point that is clicked.
func (l *layout) picker() string {
	axes := []map[string]any{{"name": l.X.Name, "low": l.X.Low, "high": l.X.High}}
	if l.Kind == trace.Plane {
		axes = append(axes, map[string]any{"name": l.Y.Name, "low": l.Y.Low, "high": l.Y.High})
	}
	data, _ := json.Marshal(map[string]any{"input": l.Pick, "axes": axes})
	return string(data)
}

// pickable reports whether each dot is a button.
func (l *layout) pickable() bool {
	return l.Kind == trace.Grid && l.Pick != "" && len(l.Dots) <= pickableDots
}

// summary describes the plot to a screen reader.
func (l *layout) summary() string {
	names := strings.TrimSuffix(l.X.Name+" and "+l.Y.Name, " and ")
	if l.Kind != trace.Grid {
		return "A plot of the solutions for " + names + ". Solid edges and full dots are solutions; dashed edges and hollow dots are not."
	}
	solutions := slices.DeleteFunc(slices.Clone(l.Dots), func(d trace.PlotDot) bool { return !d.Closed })
	return "A grid of the values of " + names + ", with " + typeset.Plural(len(solutions), "solution", "solutions") + "."
}
