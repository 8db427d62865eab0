package tree

import (
	"math"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/svg"
)

// longestTie is the height beyond which a tie would cross too much. The node's note then stands for it alone.
const longestTie = 420.0

// A curve is a start, and then three points for each piece of a cubic Bézier curve.
type curve []point

// through returns the curve that passes each of some points straight downwards.
func through(points ...point) curve {
	c := curve{points[0]}
	for _, to := range points[1:] {
		from := c[len(c)-1]
		middle := (from.y + to.y) / 2
		if to != from {
			c = append(c, point{from.x, middle}, point{to.x, middle}, to)
		}
	}
	return c
}

// edge leads from the node above to this one's label or, with none, to its box. That of a subsidiary tree ends at its frame.
func (n *node) edge() curve {
	above := n.above
	if n.framed {
		return through(point{above.x, above.y + above.textBottom()}, point{above.x, above.y + above.frameTop()})
	}
	points := append([]point{{above.x, above.y + above.bottom()}}, n.route...)
	return through(append(points, point{n.x, n.y - n.headHeight()})...)
}

// tie leads from the side of the node's cause to its own side. It is nil if it is not drawn.
func (n *node) tie() curve {
	cause := n.cause
	if cause == nil || cause.closedFrame() || math.Abs(cause.y-n.y) > longestTie {
		return nil
	}
	from, to := point{cause.x, cause.y + cause.boxHeight()/2}, point{n.x, n.y + n.boxHeight()/2}
	side := math.Copysign(1, to.x-from.x)
	from.x += side * cause.boxWidth / 2
	if math.Abs(n.x-cause.x) > (cause.boxWidth+n.boxWidth)/2 && n.y <= cause.y+cause.boxHeight() {
		// The stub is beside the cut or above it, so the tie comes up to it from the gap between their columns.
		to.x -= side * n.boxWidth / 2
		middle := (from.x + to.x) / 2
		return curve{from, {middle, from.y}, {middle, to.y}, to}
	}
	// Otherwise it goes round the texts of both.
	to.x += side * n.boxWidth / 2
	outside := side * (max(side*cause.x+cause.textWidth/2, side*n.x+n.boxWidth/2) + margin/2)
	turn := (to.y - from.y) / 6
	first, second := point{outside, from.y + turn}, point{outside, to.y - turn}
	return curve{from, {outside, from.y}, {outside, from.y}, first, first, second, second, {outside, to.y}, {outside, to.y}, to}
}

func (c curve) path() string {
	var d strings.Builder
	d.WriteString("M" + svg.Point(c[0].x, c[0].y))
	for i := 1; i < len(c); i += 3 {
		if svg.Px(c[i-1].x) == svg.Px(c[i+2].x) && c[i].x == c[i-1].x {
			d.WriteString("V" + svg.Px(c[i+2].y))
		} else {
			d.WriteString("C" + svg.Point(c[i].x, c[i].y) + " " + svg.Point(c[i+1].x, c[i+1].y) + " " + svg.Point(c[i+2].x, c[i+2].y))
		}
	}
	return d.String()
}

// dashed reports whether the node's edge is not one step that was taken.
func (n *node) dashed() bool { return n.skipped() > 0 || n.Role == trace.Pruned }
