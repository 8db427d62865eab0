// Package plot draws the solutions of an answer in one or two variables.
//
// The solver cuts the line or the plane into cells on which the answer is
// constant, and says exactly which cells hold and which touch. An edge or a dot
// is drawn where a cell differs from a neighbour. Floats only say where on the
// page that is. Over small finite domains each pair of values is tried.
//
// [Figures] chooses the axes from the shape of the answer (axes.go). Grids and number
// lines are drawn a row at a time (rows.go). For a plane, a cylindrical algebraic
// decomposition gives the corners and edges (boundary.go), which fix the window
// (window.go). Each curve is then sampled by bisection (plane.go), clipped to the
// window, and simplified by the Douglas–Peucker algorithm (shapes.go).
package plot

import (
	"slices"
	"sync"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// The limits on one plot. No clock can interrupt its work, so that is kept to about half a second.
const (
	mostWork   = 5_000_000
	mostMemory = 64 << 20
	mostBits   = 20_000
	// mostPoints keeps the drawing to some 25 KiB.
	mostPoints = 2000
	mostDots   = 400
)

// Figures returns the plot of a simplified answer over some of its variables, or nil if it
// has none. If pick is not empty, a click sets the input of that name; point, if not nil, is marked.
//
// The call is cheap. The function that it returns does the work, once, with a solver and a meter of its own.
func Figures(s *solver.Solver, answer *solver.Formula, vars []*term.Var, pick string, point []term.Binding) func() []trace.Figure {
	axes := chooseAxes(s, answer, vars)
	if axes == nil {
		return nil
	}
	from := s.Snapshot()
	return sync.OnceValue(func() []trace.Figure {
		figure := trace.Figure{Title: solver.Answer(answer).Clip(110)}
		m := budget.New(mostMemory, mostBits, nil)
		m.Attempt(mostWork, func() {
			d := newDrawer(m, from, answer, axes, point)
			if decimals := d.Decimals(d.formula); decimals != nil {
				figure.Title = trace.Join(figure.Title, trace.Say(", that is, @", decimals))
			}
			plot := d.draw()
			plot.Pick = pick
			figure.Drawing = plot
		})
		if figure.Drawing == nil {
			figure.Title = trace.Join(figure.Title, trace.Say(" is too hard to draw."))
		}
		return []trace.Figure{figure}
	})
}

// IsPoint reports whether an answer gives every variable a value. A plot of it would add nothing.
func IsPoint(answer *solver.Formula, vars []*term.Var) bool {
	return len(solver.Fixed(answer)) == len(vars)
}

// A drawer makes one plot.
type drawer struct {
	*solver.Solver
	meter   *budget.Meter
	formula *solver.Formula
	axes    []axis
}

func newDrawer(m *budget.Meter, from solver.Snapshot, answer *solver.Formula, axes []axis, point []term.Binding) *drawer {
	d := &drawer{Solver: solver.New(m), meter: m, axes: slices.Clone(axes)}
	var vars []*term.Var
	for _, a := range axes {
		vars = append(vars, a.Var)
	}
	d.formula, vars = d.Import(from, answer, vars)
	for i, a := range axes {
		if j := slices.IndexFunc(point, func(b term.Binding) bool { return b.Var == a.Var }); j >= 0 {
			d.axes[i].marked = point[j].Value
		}
		d.axes[i].Var = vars[i]
	}
	return d
}

// giveUp ends a plot that would be unreadable, or that floats cannot place.
func giveUp() { budget.Stop(budget.Solver) }

func (d *drawer) draw() (plot *trace.Plot) {
	for i := range d.axes {
		d.axes[i].values = d.values(d.axes[i])
	}
	first, last := d.axes[0], d.axes[len(d.axes)-1]
	switch {
	case first.values != nil && last.values != nil:
		plot = d.grid()
	case len(d.axes) == 1 && first.numeric:
		plot = d.lines(first, nil)
	case first.numeric && last.numeric:
		plot = d.plane()
	case first.numeric && last.values != nil:
		plot = d.lines(first, &last)
	case last.numeric && first.values != nil:
		plot = d.lines(last, &first)
	default:
		giveUp()
	}
	points := pointsOf(plot)
	if points > mostPoints || len(plot.Dots) > mostDots {
		giveUp()
	}
	if points == 0 && plot.Kind != trace.Grid && len(plot.Dots) > mostValues {
		plot.Note = trace.Say("These are @ separate points.", len(plot.Dots))
	}
	if points == 0 && !slices.ContainsFunc(plot.Dots, func(dot trace.PlotDot) bool { return dot.Closed }) && !d.Satisfiable(d.formula) {
		plot.Note = trace.Say("There is no solution.")
	}
	return plot
}

// pointsOf counts the corners of a plot's areas and edges.
func pointsOf(plot *trace.Plot) (points int) {
	for _, area := range plot.Areas {
		points += len(area)
	}
	for _, e := range plot.Edges {
		points += len(e.Points)
	}
	return points
}

// resolution is the least distance, as a share of the window, at which two marks can be told apart.
const resolution = 0.005

var tooFine = trace.Say("Some parts are too close together to tell apart at this scale.")

// markAt marks the reader's point, or says that the window does not reach it.
func markAt(plot *trace.Plot, at trace.Point) {
	if inside(at) {
		plot.Mark = &at
	} else {
		plot.Note = trace.Say("The chosen point is outside the window.")
	}
}

func text(t term.Term) trace.Text { return notation.Term(term.Subst{}, t) }
