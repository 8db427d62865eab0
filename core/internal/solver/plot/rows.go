package plot

import (
	"cmp"
	"slices"
	"strings"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A row is one value of the upright axis. Without such an axis there is one row, which binds nothing.
type row struct {
	y      float64
	values []term.Binding
}

func rowsOf(up *axis) (trace.Axis, []row) {
	if up == nil {
		return trace.Axis{}, []row{{y: 0.5}}
	}
	var rows []row
	y := up.finite()
	for i, value := range up.values {
		// Numbers go up, and symbols are read from the top.
		if !up.numeric {
			y.Ticks[i].At = 1 - y.Ticks[i].At
		}
		rows = append(rows, row{y.Ticks[i].At, []term.Binding{{Var: up.Var, Value: value}}})
	}
	return y, rows
}

// marked reports whether the reader's point has the given values.
func (d *drawer) marked(values []term.Binding) bool {
	return !slices.ContainsFunc(values, func(b term.Binding) bool {
		marked := d.axes[slices.IndexFunc(d.axes, func(a axis) bool { return a.Var == b.Var })].marked
		return marked == nil || !term.Variant(d.meter, marked, b.Value)
	})
}

// grid tries every pair of values.
func (d *drawer) grid() *trace.Plot {
	across := d.axes[0]
	up := (*axis)(nil)
	if len(d.axes) == 2 {
		up = &d.axes[1]
	}
	y, rows := rowsOf(up)
	plot := &trace.Plot{Kind: trace.Grid, X: across.finite(), Y: y}
	for _, r := range rows {
		for i, value := range across.values {
			values := append([]term.Binding{{Var: across.Var, Value: value}}, r.values...)
			var equations []string
			for _, b := range values {
				equations = append(equations, solver.Text(solver.Equal(b.Var, b.Value)).Clip(60).Spell(trace.Plain))
			}
			at := trace.Point{X: plot.X.Ticks[i].At, Y: r.y}
			plot.Dots = append(plot.Dots, trace.PlotDot{Point: at, Closed: d.Holds(d.formula, values...), Values: strings.Join(equations, ", ")})
			if d.marked(values) {
				markAt(plot, at)
			}
		}
	}
	return plot
}

// lines draws a number line for each row.
func (d *drawer) lines(across axis, up *axis) *trace.Plot {
	y, rows := rowsOf(up)
	var critical []float64
	cuts := make([][]solver.Interval, len(rows))
	for i, r := range rows {
		cuts[i] = d.Cut(solver.At(d.formula, r.values...), across.Var)
		for _, interval := range cuts[i] {
			for _, e := range []*solver.End{interval.Low, interval.High} {
				if e != nil {
					critical = append(critical, float(e.Value))
				}
			}
		}
	}
	window := hull(critical)
	if len(critical) > 0 && slices.Min(critical) == slices.Max(critical) {
		window = window.with(1.6 * critical[0])
	}
	window = window.widened(1.5 * cmp.Or(window.width(), 3)).including(across.marked)
	plot := &trace.Plot{Kind: trace.Lines, X: window.axis(across.Name), Y: y}
	for i, r := range rows {
		var latest *solver.End
		end := func(e *solver.End, side float64) trace.Point {
			at := trace.Point{X: side, Y: r.y}
			if e == nil {
				plot.Exits = append(plot.Exits, trace.Exit{At: at, Direction: trace.Point{X: 2*side - 1}})
				return at
			}
			at.X = window.share(float(e.Value))
			if latest != nil && latest.Value.Cmp(e.Value) == 0 {
				return at
			}
			if latest != nil && at.X-plot.Dots[len(plot.Dots)-1].X < resolution {
				plot.Note = tooFine
			}
			latest = e
			plot.Dots = append(plot.Dots, trace.PlotDot{Point: at, Closed: e.Closed})
			return at
		}
		for _, interval := range cuts[i] {
			if from, to := end(interval.Low, 0), end(interval.High, 1); from != to {
				plot.Edges = append(plot.Edges, trace.PlotEdge{Points: []trace.Point{from, to}, Closed: true})
			}
		}
		if x, ok := number(across.marked); ok && d.marked(r.values) {
			markAt(plot, trace.Point{X: window.share(x), Y: r.y})
		}
	}
	return plot
}
