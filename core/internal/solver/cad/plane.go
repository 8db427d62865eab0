package cad

import (
	"unsafe"

	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/rat"
)

// A Plane is a whole decomposition for a condition in two variables, with the
// adjacencies of its cells. Its structure is exact, and only places are rounded.
type Plane struct {
	// Columns go from left to right. Open strips are at even places, and the vertical lines between them at odd ones.
	Columns []Column

	d *decomposition
}

// A Column is the cells above one piece of the first axis. Those at odd places
// are curves in a strip, and points on a line.
type Column struct {
	// Low and High are as in a [Piece].
	Low, High rat.Rat
	Cells     []Cell
}

// A Cell is a connected set on which the condition has one value.
type Cell struct {
	Holds bool
	// Y is its height above the column's Low.
	Y rat.Rat
	// Curve tells apart the polynomials that the curves are roots of. Straight is set if that one is linear.
	Curve    int
	Straight bool
	// Adjacent holds, for a stretch of a vertical line, the places of the cells to its left and right.
	Adjacent [2]int
}

// Decompose returns the plane of a condition. Each root is enclosed to within the given fraction of its size.
func Decompose(r poly.Ring, c Condition, width rat.Rat) *Plane {
	d := decompose(newField(r), c)
	p := &Plane{d: d}
	base := d.stack(nil)
	for i, below := range base {
		at := point{below.sample}
		stack := d.stack(at)
		known, _, _ := d.evaluate(at, nil)
		cells := make([]Cell, len(stack))
		d.memory.Hold(len(cells) * int(unsafe.Sizeof(Cell{})))
		for j, c := range stack {
			_, cells[j].Holds, _ = d.evaluate(at.with(c.sample), known)
			if j%2 == 1 {
				cells[j].Curve = c.roots[0]
				cells[j].Straight = d.levels[1][c.roots[0]].TotalDegree() == 1
			}
			d.refine(c.sample, at, width)
			cells[j].Y = c.sample.low
		}
		for side := 0; side < 2 && i%2 == 1; side++ {
			d.findAdjacent(below.sample, base[i+2*side-1].sample.low, side, cells)
		}
		d.refine(below.sample, nil, width)
		p.Columns = append(p.Columns, Column{below.sample.low, below.sample.high, cells})
	}
	return p
}

// refine narrows x to the given fraction of its size.
func (f *field) refine(x *number, at point, width rat.Rat) {
	if x.low.Sign() < 0 && x.high.Sign() > 0 {
		f.splitAt(x, at, rat.Rat{})
	}
	for x.high.Sub(x.low).Cmp(width.Mul(x.low.Abs())) > 0 {
		f.bisect(x, at)
	}
}

// findAdjacent finds the neighbours on one side of the line at x, by Arnon, Collins and McCallum's method.
// It moves near towards x until, between the two, no curve crosses the height of any stretch's sample.
// The neighbour of a stretch is then the cell at that height above near.
func (d *decomposition) findAdjacent(x *number, near rat.Rat, side int, cells []Cell) {
	for j := 0; j < len(cells); j += 2 {
		for _, p := range d.levels[1] {
			for _, crossing := range d.roots(d.Substitute(p, 1, poly.Const(cells[j].Y)), nil) {
				switch order := d.compare(crossing, x, nil); {
				case side == 0 && order < 0 && crossing.high.Cmp(near) >= 0:
					near = d.between(crossing.high, x.low)
				case side == 1 && order > 0 && crossing.low.Cmp(near) <= 0:
					near = d.between(x.high, crossing.low)
				}
			}
		}
	}
	at := point{exactly(near)}
	strip := d.stack(at)
	place := 0
	for j := 0; j < len(cells); j += 2 {
		for place+1 < len(strip) && d.compare(strip[place+1].sample, exactly(cells[j].Y), at) < 0 {
			place += 2
		}
		cells[j].Adjacent[side] = place
	}
}

// Heights returns, to within a tolerance and in ascending order, where the curves of a strip are above x, which lies in it.
func (p *Plane) Heights(x, tolerance rat.Rat) (heights []rat.Rat) {
	at := point{exactly(x)}
	for j, c := range p.d.stack(at) {
		if j%2 == 1 {
			// A curve near its asymptote is far out of sight, and needs few digits.
			for y := c.sample; y.high.Sub(y.low).Cmp(tolerance) > 0 && y.high.Sub(y.low).Mul(rat.Int(1<<50)).Cmp(y.low.Abs()) > 0; {
				p.d.bisect(y, at)
			}
			heights = append(heights, middle(c.sample.low, c.sample.high))
		}
	}
	return heights
}
