// Package tidy lays a tree out from left to right by the contours of its subtrees (Reingold
// and Tilford): siblings stand as close as their levels allow, and a parent is centred over its children.
package tidy

// A Node is the root of a subtree.
type Node struct {
	Width    float64
	Children []*Node
	// X is its centre. While the tree is laid out, it is measured from the parent's.
	X float64
}

// extent is the left and right edge of one level of a subtree.
type extent struct{ left, right float64 }

// LayOut sets X in the whole tree, with its left edge at 0 and at least gap between neighbours,
// and returns its width.
func (n *Node) LayOut(gap float64) float64 {
	var whole extent
	for _, e := range n.contour(gap) {
		whole = extent{min(whole.left, e.left), max(whole.right, e.right)}
	}
	n.X = 0
	n.shift(-whole.left)
	return whole.right - whole.left
}

// contour places the children, and returns the extent of each level, measured from the node's centre.
func (n *Node) contour(gap float64) []extent {
	var below []extent
	for i, child := range n.Children {
		levels := child.contour(gap)
		child.X = 0
		if i > 0 {
			for level := range min(len(levels), len(below)) {
				child.X = max(child.X, below[level].right+gap-levels[level].left)
			}
		}
		for level, e := range levels {
			if level < len(below) {
				below[level].right = e.right + child.X
			} else {
				below = append(below, extent{e.left + child.X, e.right + child.X})
			}
		}
	}
	levels := []extent{{-n.Width / 2, n.Width / 2}}
	if len(n.Children) == 0 {
		return levels
	}
	middle := n.Children[len(n.Children)-1].X / 2
	for _, child := range n.Children {
		child.X -= middle
	}
	for _, e := range below {
		levels = append(levels, extent{e.left - middle, e.right - middle})
	}
	return levels
}

func (n *Node) shift(by float64) {
	n.X += by
	for _, child := range n.Children {
		child.shift(n.X)
	}
}
