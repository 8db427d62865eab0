package tree

import (
	"math"
	"slices"

	"fixlab/viz/internal/tidy"
)

const (
	siblingGap = 18.0
	// An edge bends sideways in a height that grows with how far it has to go.
	leastBend, mostBend = 16.0, 44.0
	// railIndent is the room beside a branch for the edges that pass it, on their way to the branches below.
	railIndent = 18.0
	// leastWidth is the narrowest that a region gets. Past that the picture grows wider.
	leastWidth = 280.0
	// neighbourWidth is what a subsidiary tree leaves for the other nodes of its level.
	neighbourWidth = 190.0
)

// A region is the columns that some trees may take.
type region struct{ left, width float64 }

// arrange places trees side by side, and returns their bottom. The edges to their roots have come along lead.
//
// If some level does not fit, the levels are placed as far as the last before it in which only one node has
// children, and those are stacked. So several trees must be known to fit together, while one always does.
func arrange(roots []*node, r region, lead []point) (bottom float64) {
	levels, all := fittingLevels(roots, r.width)
	if all {
		return placeLevels(levels, r, lead)
	}
	for {
		parents := slices.DeleteFunc(slices.Clone(levels[len(levels)-1]), func(n *node) bool { return len(n.children) == 0 })
		if len(parents) == 1 {
			return stack(parents[0], r, placeLevels(levels, r, lead))
		}
		levels = levels[:len(levels)-1]
	}
}

// stack places a node's children in rows, one below another, and returns their bottom.
// The edges to the later rows run down a rail on the left.
func stack(parent *node, r region, top float64) (bottom float64) {
	indented := region{r.left + railIndent, max(r.width-railIndent, leastWidth)}
	rail := r.left + railIndent/4
	lead := []point{{parent.x, top}}
	toRail := []point{{parent.x, top}, {rail, top + bendHeight(parent.x-rail)}}
	for rest := parent.children; ; {
		if len(rest) == 1 || fits(rest, r.width) {
			return arrange(rest, r, lead)
		}
		count := 1
		for count < len(rest)-1 && fits(rest[:count+1], indented.width) {
			count++
		}
		if len(lead) == 1 {
			// The first row starts below the way to the rail.
			lead = append(lead, point{parent.x, top + leastBend})
		}
		bottom = arrange(rest[:count], indented, lead)
		lead = append(slices.Clip(toRail), point{rail, bottom})
		rest = rest[count:]
	}
}

func fits(roots []*node, width float64) bool {
	_, all := fittingLevels(roots, width)
	return all
}

// fittingLevels returns the levels of some trees as far as they fit a width, and reports whether that is all of them.
func fittingLevels(roots []*node, width float64) (levels [][]*node, all bool) {
	for level := roots; len(level) > 0; {
		if wrapLevel(level, width, len(wrapWidths)-1) > width && len(level) > 1 {
			return levels, false
		}
		levels = append(levels, level)
		var next []*node
		for _, n := range level {
			next = append(next, n.children...)
		}
		level = next
	}
	return levels, true
}

// wrapLevel wraps the nodes of a level at one of wrapWidths, and returns the width that they need together.
func wrapLevel(level []*node, width float64, i int) (needed float64) {
	if len(level) > 1 {
		width -= neighbourWidth
	}
	for _, n := range level {
		n.wrapAt(i)
		if n.frame != nil {
			n.frame.fit(width - 2*framePadding)
		}
		needed += n.width()
	}
	return needed + siblingGap*float64(len(level)-1)
}

// placeLevels places levels that fit, and returns their bottom. The boxes of a level are in line.
func placeLevels(levels [][]*node, r region, lead []point) (bottom float64) {
	for _, level := range levels {
		for i := range wrapWidths {
			if wrapLevel(level, r.width, i) <= r.width {
				break
			}
		}
	}
	start := lead[len(lead)-1]
	spread(levels, r, start.x)
	bottom = start.y
	for depth, level := range levels {
		var head, bend float64
		for _, n := range level {
			n.route = nil
			if n.above == nil || n.framed {
				continue
			}
			n.route = slices.Clone(lead)
			if depth > 0 {
				n.route = []point{{n.above.x, bottom}}
			}
			head, bend = max(head, n.headHeight()), max(bend, bendHeight(n.x-n.route[len(n.route)-1].x))
		}
		top := bottom + bend
		for _, n := range level {
			if n.route != nil {
				n.route = append(n.route, point{n.x, top})
			}
			n.y = top + head
			bottom = max(bottom, n.y+n.bottom())
		}
	}
	return bottom
}

func bendHeight(across float64) float64 { return min(mostBend, leastBend+math.Abs(across)/10) }

// spread places the levels from left to right, as a tidy tree that hangs from x. If that is too
// wide, each node stands as near to its tidy place below its parent as the rest of its level allows.
func spread(levels [][]*node, r region, x float64) {
	top := &tidy.Node{}
	places := map[*node]*tidy.Node{}
	for depth, level := range levels {
		for _, n := range level {
			places[n] = &tidy.Node{Width: n.width()}
			parent := top
			if depth > 0 {
				parent = places[n.above]
			}
			parent.Children = append(parent.Children, places[n])
		}
	}
	width := top.LayOut(siblingGap)
	if width <= r.width {
		left := min(max(x-top.X, r.left), r.left+r.width-width)
		for n, place := range places {
			n.x = left + place.X
		}
		return
	}
	scale := r.width / width
	for depth, level := range levels {
		wanted := make([]*tidy.Node, len(level))
		for i, n := range level {
			wanted[i] = &tidy.Node{Width: n.width(), X: r.left + scale*places[n].X}
			if depth > 0 {
				wanted[i].X = n.above.x + scale*(places[n].X-places[n.above].X)
			}
		}
		tidy.Squeeze(wanted, r.left, r.width, siblingGap)
		for i, n := range level {
			n.x = wanted[i].X
		}
	}
}
