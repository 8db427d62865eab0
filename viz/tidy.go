package viz

// A tidy is a node of a tree to be laid out by the contours of its subtrees
// (Reingold and Tilford): siblings stand as close as their levels allow, and a
// parent is centred over its children.
type tidy struct {
	width    float64
	children []*tidy
	x        float64 // the centre: first relative to the parent's, and in the end absolute
}

// extent is the left and right edge of one level of a subtree.
type extent struct{ left, right float64 }

// place lays the tree out with its left edge at 0, and returns its width.
func (t *tidy) place(gap float64) float64 {
	var whole extent
	for _, e := range t.contour(gap) {
		whole = extent{min(whole.left, e.left), max(whole.right, e.right)}
	}
	t.x = 0
	t.shift(-whole.left)
	return whole.right - whole.left
}

func (t *tidy) contour(gap float64) []extent {
	var below []extent
	for i, child := range t.children {
		levels := child.contour(gap)
		child.x = 0
		if i > 0 {
			for level := range min(len(levels), len(below)) {
				child.x = max(child.x, below[level].right+gap-levels[level].left)
			}
		}
		for level, e := range levels {
			if level < len(below) {
				below[level].right = e.right + child.x
			} else {
				below = append(below, extent{e.left + child.x, e.right + child.x})
			}
		}
	}
	levels := []extent{{-t.width / 2, t.width / 2}}
	if len(t.children) == 0 {
		return levels
	}
	middle := t.children[len(t.children)-1].x / 2
	for _, child := range t.children {
		child.x -= middle
	}
	for _, e := range below {
		levels = append(levels, extent{e.left - middle, e.right - middle})
	}
	return levels
}

func (t *tidy) shift(by float64) {
	t.x += by
	for _, child := range t.children {
		child.shift(t.x)
	}
}
