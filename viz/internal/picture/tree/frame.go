package tree

import "math"

const (
	frameGap     = 8.0  // between a node's texts and its frame
	framePadding = 9.0  // between a frame and the tree in it
	titleHeight  = 27.0 // of the top of a frame
	titleIndent  = 26.0 // which leaves room for the sign that folds it
)

// A point is measured from the upper left.
type point struct{ x, y float64 }

// A frame is a tree that is laid out by itself: the whole picture, or a subsidiary tree.
// Until it is settled, its nodes are placed from an origin of its own.
type frame struct {
	root *node
	// limit is the width that it was last asked to fit, and left is where its leftmost node starts.
	limit, left   float64
	width, height float64
}

// fit lays the tree out within a width, unless it fits that already. A frame only ever gets
// narrower, and by a fair amount, so those that are nested deep are not laid out again and again.
func (f *frame) fit(limit float64) {
	limit = max(limit, leastWidth)
	if f.root.closedFrame() || f.limit > 0 && min(f.width, f.limit) <= limit {
		return
	}
	f.limit = limit
	f.height = arrange([]*node{f.root}, region{0, limit}, []point{{limit / 2, 0}})
	left, right := math.Inf(1), math.Inf(-1)
	f.root.walk(func(n *node) {
		left, right = min(left, n.x-n.width()/2), max(right, n.x+n.width()/2)
		for _, p := range n.route {
			left = min(left, p.x)
		}
	})
	f.left, f.width = left, right-left
}

// settle moves the tree, with those in it, to have its upper left corner at a point.
func (f *frame) settle(corner point) {
	dx := corner.x - f.left
	f.root.walk(func(n *node) {
		n.x += dx
		n.y += corner.y
		for i, p := range n.route {
			n.route[i] = point{p.x + dx, p.y + corner.y}
		}
		if n.frame != nil && !n.frame.root.closedFrame() {
			n.frame.settle(point{n.x - n.frame.width/2, n.y + n.frameTop() + titleHeight})
		}
	})
}

// walk visits a node and those below it in its own frame.
func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, child := range n.children {
		child.walk(visit)
	}
}

func (f *frame) outerWidth() float64 {
	return max(f.width+2*framePadding, titleIndent+f.root.rule.Width+framePadding)
}

func (f *frame) outerHeight() float64 {
	if f.root.closedFrame() {
		return titleHeight
	}
	return titleHeight + f.height + framePadding
}
