package plot

import (
	"slices"
	"strconv"
	"sync"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A Region is a simplified answer under a name.
type Region struct {
	Name   trace.Text
	Answer *solver.Formula
}

// Together returns one plot of a few answers, or nil if they have none. With one variable each
// answer has a row, and with two numbers they share a plane. The call is as cheap as [Figures].
func Together(s *solver.Solver, title trace.Text, regions []Region, vars []*term.Var) func() []trace.Figure {
	answers := make([]*solver.Formula, len(regions))
	for i, r := range regions {
		answers[i] = r.Answer
	}
	axes := chooseAxes(s, solver.Or(answers...), vars)
	if len(axes) == 0 || len(axes) == 2 && (!continuous(s, axes[0]) || !continuous(s, axes[1])) {
		return nil
	}
	from := s.Snapshot()
	return sync.OnceValue(func() (figures []trace.Figure) {
		m := budget.New(mostMemory, mostBits, nil)
		m.Attempt(mostWork, func() {
			draw := planeOfRegions
			if len(axes) == 1 {
				draw = rowsOfRegions
			}
			figures = []trace.Figure{{Title: title, Drawing: draw(m, from, regions, axes)}}
		})
		return figures
	})
}

func continuous(s *solver.Solver, a axis) bool {
	return a.numeric && !a.ranged && s.Sort(a.Var).Domain() == nil
}

// rowsOfRegions plots the answers against a second variable, whose value says which of them holds.
func rowsOfRegions(m *budget.Meter, from solver.Snapshot, regions []Region, axes []axis) *trace.Plot {
	d := &drawer{Solver: solver.New(m), meter: m}
	across, which := axes[0], axis{Var: d.Var("", solver.Term)}
	across.Var = nil
	var cases []*solver.Formula
	for i, r := range regions {
		answer, vars := d.Import(from, r.Answer, []*term.Var{axes[0].Var})
		if across.Var == nil {
			across.Var = d.Var(vars[0].Name, d.Sort(vars[0]))
		}
		row := term.NewFn("row" + strconv.Itoa(i))
		which.listed = append(which.listed, row)
		cases = append(cases, solver.And(solver.Equal(which.Var, row), solver.Equal(across.Var, vars[0]), answer))
	}
	d.formula = d.Project(solver.Or(cases...), []*term.Var{across.Var, which.Var})
	d.axes = []axis{across, which}
	plot := d.draw()
	for i, value := range d.axes[1].values {
		row := slices.IndexFunc(which.listed, func(t term.Term) bool { return term.Variant(m, t, value) })
		plot.Y.Ticks[i].Label = regions[row].Name
	}
	return plot
}

// planeOfRegions draws each answer in a window that holds them all.
func planeOfRegions(m *budget.Meter, from solver.Snapshot, regions []Region, axes []axis) *trace.Plot {
	tracers := make([]*tracer, len(regions))
	for i, r := range regions {
		tracers[i] = newDrawer(m, from, r.Answer, axes, nil).tracer()
	}
	x, y := tracers[0].x, tracers[0].y
	for _, t := range tracers {
		x, y = x.with(t.x.low).with(t.x.high), y.with(t.y.low).with(t.y.high)
	}
	if larger := max(x.width(), y.width()); larger <= 4*min(x.width(), y.width()) {
		x, y = x.widened(larger), y.widened(larger)
	}
	all := &trace.Plot{Kind: trace.Plane, X: x.axis(axes[0].Name), Y: y.axis(axes[1].Name)}
	points := 0
	for i, t := range tracers {
		t.x, t.y = x, y
		one := t.trace(axes[0].Name, axes[1].Name)
		points += pointsOf(one)
		all.Edges = append(all.Edges, one.Edges...)
		all.Dots = append(all.Dots, one.Dots...)
		all.Exits = append(all.Exits, one.Exits...)
		all.Regions = append(all.Regions, trace.Region{Name: regions[i].Name, At: labelPlace(one), Areas: one.Areas})
	}
	if points > mostPoints || len(all.Dots) > mostDots {
		giveUp()
	}
	return all
}

// labelPlace returns a place for a plot's name: in its tallest area, or else beside a curve or a dot.
func labelPlace(p *trace.Plot) trace.Point {
	const aside = 0.06
	at, tallest := trace.Point{X: 0.5, Y: 0.5}, 0.0
	if len(p.Dots) > 0 {
		at = trace.Point{X: p.Dots[0].X, Y: p.Dots[0].Y + aside}
	}
	if len(p.Edges) > 0 {
		curve := p.Edges[0].Points
		a, b := curve[(len(curve)-1)/2], curve[len(curve)/2]
		at = trace.Point{X: (a.X + b.X) / 2, Y: (a.Y+b.Y)/2 + aside}
	}
	for _, area := range p.Areas {
		left, right := 1.0, 0.0
		for _, corner := range area {
			left, right = min(left, corner.X), max(right, corner.X)
		}
		middle := (left + right) / 2
		low, high := heightsAt(area, middle)
		if size := min(high-low, right-left); size > tallest {
			at, tallest = trace.Point{X: middle, Y: (low + high) / 2}, size
		}
	}
	return trace.Point{X: min(max(at.X, aside), 1-aside), Y: min(max(at.Y, aside), 1-aside)}
}

// heightsAt returns where an upright line enters and leaves an area, which it crosses only once.
func heightsAt(area []trace.Point, x float64) (low, high float64) {
	low = 1
	for i, a := range area {
		if b := area[(i+1)%len(area)]; (a.X <= x) != (b.X <= x) {
			y := a.Y + (b.Y-a.Y)*(x-a.X)/(b.X-a.X)
			low, high = min(low, y), max(high, y)
		}
	}
	return low, high
}
