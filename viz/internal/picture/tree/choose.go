package tree

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
)

const (
	smallNodes = 150 // so many are drawn whole
	wholeNodes = 500 // and so many if the reader asks

	windowSteps   = 48 // at most, whose nodes are drawn in full
	pageSteps     = 16 // by which the window slides
	keptAncestors = 3  // above each of them
	// These bound the markup of those nodes and of their ancestors.
	windowBytes, ancestorBytes = 32_000, 10_000

	// The export of a large tree has its first nodes, and the end of the path to the latest.
	firstNodes = 200
	pathNodes  = 16
)

// A choice is the nodes to draw.
type choice struct {
	*layout
	drawn map[*trace.Node]*node
	// horizon is the last step for which room is kept.
	horizon int
	bytes   int
	// window is set if the children that are left out of a node are its first ones.
	window bool
}

func (l *layout) newChoice(horizon int) *choice {
	c := &choice{layout: l, drawn: map[*trace.Node]*node{}, horizon: horizon}
	c.add(l.tree.Root, fullGoal)
	return c
}

// add chooses a node, with room for so many characters of its goal, and the root of its subsidiary tree.
func (c *choice) add(n *trace.Node, room int) {
	for ; n != nil && n.Step <= c.horizon && c.drawn[n] == nil; n = n.Inner {
		c.Pace()
		c.drawn[n] = newNode(n, room)
		c.drawn[n].folded = c.folds.isFolded(n)
		c.bytes += c.drawn[n].bytes()
		if c.drawn[n].closedFrame() {
			return
		}
	}
}

// addAbove chooses some ancestors of a node, and the node whose frame it is in.
func (c *choice) addAbove(n *trace.Node, ancestors, room int) {
	if n.Within != nil {
		c.add(n.Within.Parent, room)
	}
	for ; n.Parent != nil && ancestors > 0; ancestors-- {
		n = n.Parent
		c.add(n, room)
	}
}

// unfolded lists the nodes up to a step that no fold hides, in preorder, and stops just past wholeNodes.
func (l *layout) unfolded(step int) (nodes []*trace.Node) {
	pending := [][]*trace.Node{{l.tree.Root}}
	for len(pending) > 0 && len(nodes) <= wholeNodes {
		top := len(pending) - 1
		if len(pending[top]) == 0 || pending[top][0].Step > step {
			pending = pending[:top]
			continue
		}
		n := pending[top][0]
		pending[top] = pending[top][1:]
		nodes = append(nodes, n)
		folded := l.folds.isFolded(n)
		if !folded {
			pending = append(pending, n.Children)
		}
		if n.Inner != nil && (!folded || n.Role != trace.Subsidiary) {
			pending = append(pending, []*trace.Node{n.Inner})
		}
	}
	return nodes
}

func (l *layout) chooseAll(nodes []*trace.Node, horizon int) *choice {
	c := l.newChoice(horizon)
	for _, n := range nodes {
		c.add(n, fullGoal)
	}
	return c
}

func (l *layout) chooseForPage() *choice {
	last := l.Trace.Last()
	nodes := l.unfolded(last)
	l.size = len(nodes)
	// To unfold a part of a small tree must not make the rest of it vanish.
	asked := l.folds.whole || len(l.folds.toggled) > len(l.folds.closed)
	if l.size <= smallNodes || asked && l.size <= wholeNodes {
		return l.chooseAll(nodes, last)
	}
	l.windowed = true
	return l.chooseWindow()
}

// chooseWindow chooses the nodes of the last steps up to the horizon, as many as a frame has room for,
// and some ancestors of each in brief.
func (l *layout) chooseWindow() *choice {
	horizon := scene.Horizon(l.Trace.Last(), l.Step, pageSteps, pageSteps)
	c := l.newChoice(horizon)
	c.window = true
	var window []*trace.Node
	for _, n := range slices.Backward(trace.Until(l.tree.Nodes, horizon)) {
		if n.Step < horizon-windowSteps || c.bytes > windowBytes && n.Step < l.Step {
			break
		}
		l.Pace()
		shown := l.folds.standIn(n)
		c.add(shown, fullGoal)
		window = append(window, shown)
	}
	for _, n := range window {
		ancestors := keptAncestors
		if c.bytes > windowBytes+ancestorBytes {
			ancestors = 0
		}
		c.addAbove(n, ancestors, briefGoal)
	}
	return c
}

// chooseForExport keeps no room for later steps.
func (l *layout) chooseForExport() *choice {
	nodes := l.unfolded(l.Step)
	if len(nodes) <= wholeNodes {
		return l.chooseAll(nodes, l.Step)
	}
	l.windowed = true
	c := l.newChoice(l.Step)
	for _, n := range trace.Until(l.tree.Nodes, l.Step) {
		if len(c.drawn) >= firstNodes {
			break
		}
		l.Pace()
		c.add(l.folds.standIn(n), fullGoal)
	}
	latest := l.folds.standIn(scene.Latest(l.tree.Nodes, l.Step))
	c.add(latest, fullGoal)
	c.addAbove(latest, pathNodes-1, fullGoal)
	return c
}

// nearest returns the drawn node that is n, or the lowest that is above it.
func (c *choice) nearest(n *trace.Node) *node {
	if found := c.drawn[n]; found != nil {
		return found
	}
	lowest := c.drawn[c.tree.Root]
	for of, candidate := range c.drawn {
		if of.Depth > lowest.Depth && n.Under(of) {
			lowest = candidate
		}
	}
	return lowest
}

// link hangs each node from the nearest that is drawn above it, and returns them all, parents first.
func (c *choice) link() []*node {
	all := make([]*node, 0, len(c.drawn))
	for _, n := range c.drawn {
		all = append(all, n)
	}
	slices.SortFunc(all, func(a, b *node) int { return a.Index - b.Index })
	for _, n := range all[1:] {
		n.above = c.nearest(n.Parent)
		if n.Role == trace.Subsidiary && n.above.Node == n.Parent {
			n.above.frame = &frame{root: n}
			n.framed = true
		} else {
			n.above.children = append(n.above.children, n)
		}
	}
	// A stub may come at the same step as its last sibling, and stands after it all the same.
	for _, n := range all {
		slices.SortStableFunc(n.children, func(a, b *node) int { return stubRank(a) - stubRank(b) })
	}
	return all
}

func stubRank(n *node) int {
	if n.Role == trace.Pruned {
		return 1
	}
	return 0
}
