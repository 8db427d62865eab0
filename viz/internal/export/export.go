// Package export builds documents, and writes them as LaTeX, SVG and DOT.
//
// A picture adds itself to a document through a [Builder], which sets its texts and bounds its size.
//
// A [Document] is a stack of blocks of four kinds: tables, proofs, graphs and
// free drawings. Each kind can put itself on a [Canvas], which is all that SVG
// needs. LaTeX has its own way to set tables and proofs, and takes the others as
// canvases. DOT takes a graph or a proof, and leaves the layout to its reader.
package export

import (
	"slices"

	"fixlab/core/trace"
)

// A Document is what is exported.
type Document struct {
	// Title is for the file's metadata.
	Title  string
	Blocks []Block
	// Notes stand at the foot.
	Notes []Line
}

// A Block is a *Table, a *Proof, a *Graph or a *Canvas.
type Block interface{ canvas() *Canvas }

// The sizes of ordinary text and of remarks. All lengths are in pixels.
const (
	TextSize  = 15.0
	SmallSize = 12.0
)

// leading is the distance between baselines, in ems.
const leading = 1.35

// A Line is one line of text, whose width is known.
type Line struct {
	Pieces      []trace.Piece
	Size, Width float64
	Colour      Colour
	Struck      bool
	// Indent is the room to its left, in a table.
	Indent float64
}

// plain returns the line with no markup.
func (l Line) plain() string {
	var texts []trace.Text
	for _, p := range l.Pieces {
		texts = append(texts, trace.Of(p.Kind, p.Text))
	}
	return trace.Join(texts...).Spell(trace.Paper)
}

// Extent returns the room that lines take, one below another.
func Extent(lines []Line) (size Point) {
	for _, l := range lines {
		size = Point{max(size.X, l.Indent+l.Width), size.Y + l.Size*leading}
	}
	return size
}

// A Colour reads well on white. For a line of text, None means Ink.
type Colour uint8

// The colours. A wash is a pale background.
const (
	None Colour = iota
	Ink
	Muted
	Faint
	White
	Accent
	Good
	Bad
	Now
	AccentWash
	GoodWash
	BadWash
	NowWash
)

var palette = [...]struct{ name, hex string }{
	Ink: {"ink", "1E2229"}, Muted: {"muted", "5C626D"}, Faint: {"faint", "D5D2C8"}, White: {"paper", "FFFFFF"},
	Accent: {"accent", "2B4F9E"}, Good: {"good", "1D6B3F"}, Bad: {"bad", "AB2F2A"}, Now: {"now", "A86400"},
	AccentWash: {"accentwash", "D5DCEC"}, GoodWash: {"goodwash", "E3F4E8"}, BadWash: {"badwash", "FBE9E6"}, NowWash: {"nowwash", "FFEFC2"},
}

func (c Colour) css() string {
	if c == None {
		return "none"
	}
	return "#" + palette[c].hex
}

// A Point is measured from the upper left.
type Point struct{ X, Y float64 }

func (p Point) plus(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// A Pen says how a shape is painted. A Width of 0 means 1.
type Pen struct {
	Stroke, Fill Colour
	Width        float64
	Dashed       bool
}

// A Canvas is a free drawing. Its labels lie over its shapes.
type Canvas struct {
	Shapes []Shape
	Labels []Label
}

// A Shape is some curves or, if it has none, a box with round corners.
type Shape struct {
	Pen
	Curves [][]Point
	// Cubic says that each curve has a start and then three points for each Bézier piece.
	Cubic        bool
	Centre, Size Point
	Radius       float64
}

// A Label is a line with a place on its baseline.
type Label struct {
	Line
	At Point
	// Before is the share of it that lies before that place: 0 or 0.5.
	Before float64
	// Turned makes it read upwards.
	Turned bool
}

func (c *Canvas) canvas() *Canvas { return c }

// Draw adds polygonal curves.
func (c *Canvas) Draw(pen Pen, curves ...[]Point) {
	if len(curves) > 0 {
		c.Shapes = append(c.Shapes, Shape{Pen: pen, Curves: curves})
	}
}

// Circle adds a circle.
func (c *Canvas) Circle(pen Pen, centre Point, radius float64) {
	c.Shapes = append(c.Shapes, Shape{Pen: pen, Centre: centre, Size: Point{2 * radius, 2 * radius}, Radius: radius})
}

// write adds lines from a top downwards.
func (c *Canvas) write(top Point, before float64, lines ...Line) {
	for _, l := range lines {
		c.Labels = append(c.Labels, Label{Line: l, At: Point{top.X + l.Indent, top.Y + l.Size}, Before: before})
		top.Y += l.Size * leading
	}
}

// bounds returns the upper left corner and the size of all that is drawn.
func (c *Canvas) bounds() (corner, size Point) {
	var all []Point
	for _, s := range c.Shapes {
		all = append(all, slices.Concat(s.Curves...)...)
		if s.Curves == nil {
			all = append(all, s.Centre.plus(Point{-s.Size.X / 2, -s.Size.Y / 2}), s.Centre.plus(Point{s.Size.X / 2, s.Size.Y / 2}))
		}
	}
	for _, l := range c.Labels {
		from, to := Point{-l.Before * l.Width, -l.Size}, Point{(1 - l.Before) * l.Width, l.Size * (leading - 1)}
		if l.Turned {
			from, to = Point{from.Y, -from.X}, Point{to.Y, -to.X}
		}
		all = append(all, l.At.plus(from), l.At.plus(to))
	}
	if all == nil {
		return corner, size
	}
	corner, end := all[0], all[0]
	for _, p := range all {
		corner, end = Point{min(corner.X, p.X), min(corner.Y, p.Y)}, Point{max(end.X, p.X), max(end.Y, p.Y)}
	}
	return corner, Point{end.X - corner.X, end.Y - corner.Y}
}
