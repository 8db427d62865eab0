package viz

import "fixlab/core/trace"

const (
	elementSize   = 15.0
	elementHeight = 24.0
	latticeLevel  = 46.0
	elementGap    = 8.0
)

func init() { paints(layOutLattice, latticePicture) }

type latticeLayout struct {
	note          trace.Text
	points        []*latticePoint
	at            map[*trace.Element]*latticePoint
	width, height float64
	summary       string
}

// A latticePoint is an element with its centre.
type latticePoint struct {
	*trace.Element
	label       label
	x, y, width float64
}

func layOutLattice(lattice *trace.Lattice, _ Scene) *latticeLayout {
	l := &latticeLayout{note: lattice.Note, at: map[*trace.Element]*latticePoint{}, summary: "A lattice. Shaded:"}
	l.height = latticeLevel*float64(len(lattice.Levels)-1) + elementHeight + elementGap
	for i, level := range lattice.Levels {
		first, x := len(l.points), 0.0
		for _, e := range level {
			p := &latticePoint{Element: e, label: newLabel(e.Label, 20, elementSize), y: l.height - (elementHeight+elementGap)/2 - latticeLevel*float64(i)}
			p.width = p.label.width + 14
			p.x, x = x+(p.width+elementGap)/2, x+p.width+elementGap
			l.points, l.at[e] = append(l.points, p), p
			if e.Shaded {
				l.summary += " " + spoken(e.Label, 20) + ";"
			}
		}
		for _, p := range l.points[first:] {
			p.x -= x / 2
		}
		l.width = max(l.width, x)
	}
	for _, p := range l.points {
		p.x += l.width / 2
	}
	return l
}

func (p *latticePoint) edge(below *latticePoint) string {
	return "M" + px(p.x) + " " + px(p.y+elementHeight/2) + "L" + px(below.x) + " " + px(below.y-elementHeight/2)
}
