package plot

import (
	"fixlab/core/trace"
	"fixlab/viz/internal/export"
)

// Export adds the plot as it is laid out on the page.
func Export(p *trace.Plot, b *export.Builder) {
	l := layOut(p)
	c := &export.Canvas{}
	at := func(p trace.Point) export.Point { return export.Point{X: l.x(p.X), Y: l.y(p.Y)} }
	draw := func(pen export.Pen, curves [][]trace.Point) {
		placed := make([][]export.Point, len(curves))
		for i, curve := range curves {
			for _, p := range curve {
				placed[i] = append(placed[i], at(p))
			}
		}
		c.Draw(pen, placed...)
	}
	axes, rulings := l.rulings()
	closed, open := l.edges()
	solid := export.Pen{Stroke: export.Accent, Width: 2}
	if p.Kind == trace.Lines {
		solid.Width = 4
	}
	// A hairline of the same colour closes the seams that some viewers leave between areas.
	wash := export.Pen{Fill: export.AccentWash, Stroke: export.AccentWash, Width: 0.4}
	draw(wash, p.Areas)
	for _, r := range p.Regions {
		draw(wash, r.Areas)
	}
	draw(export.Pen{Stroke: export.Faint, Width: 0.6}, rulings)
	draw(export.Pen{Stroke: export.Muted, Width: 0.6}, axes)
	draw(export.Pen{Stroke: export.White, Width: 3.5}, open)
	draw(export.Pen{Stroke: export.Accent, Width: 1.5, Dashed: true}, open)
	draw(solid, closed)
	draw(export.Pen{Fill: export.Accent}, l.arrows())
	for _, d := range p.Dots {
		c.Circle(l.dotPen(d), at(d.Point), l.radius(d))
	}
	if p.Mark != nil {
		c.Circle(export.Pen{Stroke: export.Now, Width: 2}, at(*p.Mark), 8)
	}
	for _, t := range l.labels {
		c.Labels = append(c.Labels, export.Label{Line: export.LineOf(t.Label), At: export.Point{X: t.x, Y: t.y}, Before: 0.5, Turned: t.turned})
	}
	b.Add(c)
	b.Note(p.Note)
}

func (l *layout) dotPen(d trace.PlotDot) export.Pen {
	switch {
	case d.Closed:
		return export.Pen{Fill: export.Accent}
	case l.Kind == trace.Grid:
		return export.Pen{Fill: export.Muted}
	}
	return export.Pen{Stroke: export.Accent, Fill: export.White, Width: 1.6}
}
