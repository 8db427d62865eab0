package export

import (
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/tidy"
)

// A large tree keeps its first nodes, and the end of the path to the latest.
const (
	firstNodes = 200
	pathNodes  = 16
)

// NodeWrap is the number of characters in one line of a tree's node.
const NodeWrap = 36

var endPens = [...]Pen{
	trace.Open:      PlainBox,
	trace.Succeeded: {Stroke: Good, Fill: GoodWash},
	trace.Failed:    {Stroke: Bad, Fill: BadWash},
}

// EndPen returns the pen for the box of a branch that ends so.
func EndPen(end trace.End) Pen { return endPens[end] }

type treeNode struct {
	Node
	place  tidy.Node
	parent *treeNode
	label  []Line // of the edge from the parent
	skips  bool   // nodes are left out along that edge
	level  int
}

// AddTree adds the tree of some nodes, which are in order of their steps.
// The function show returns the box of a node, and the label of the edge that leads to it.
func AddTree[N comparable](b *Builder, nodes []N, parent func(N) N, show func(N) (Node, []Line)) {
	kept := slices.Clone(scene.First(nodes, firstNodes))
	first := len(kept)
	isFirst := map[N]bool{}
	for _, n := range kept {
		isFirst[n] = true
	}
	// The path to the latest node leaves the first nodes at fork.
	fork := nodes[len(nodes)-1]
	for !isFirst[fork] {
		if len(kept) < first+pathNodes {
			kept = append(kept, fork)
		}
		fork = parent(fork)
	}
	slices.Reverse(kept[first:])

	var all []*treeNode
	drawn := map[N]*treeNode{}
	for i, n := range kept {
		t := &treeNode{parent: drawn[parent(n)]}
		if t.parent == nil && i > 0 {
			t.parent = drawn[fork]
			t.skips = true
			t.label = b.Small(trace.Say("⋮ steps left out"))
		}
		box, label := show(n)
		t.Node = box
		t.label = append(t.label, label...)
		drawn[n] = t
		all = append(all, t)
	}
	b.Add(layOutTree(all))
	b.LeftOut(len(nodes)-len(kept), "node", "nodes")
}

// bendHeight is the room between two levels in which an edge curves sideways.
const bendHeight = 26

// layOutTree takes parents before their children. Each level has the labels of its edges, then its boxes, then their captions.
func layOutTree(all []*treeNode) *Graph {
	labelHeights := make([]float64, len(all))
	boxHeights := make([]float64, len(all))
	for _, t := range all {
		if t.parent != nil {
			t.level = t.parent.level + 1
			t.parent.place.Children = append(t.parent.place.Children, &t.place)
		}
		t.place.Width = max(t.Size().X, Extent(t.label).X, Extent(t.Caption).X)
		labelHeights[t.level] = max(labelHeights[t.level], Extent(t.label).Y+5)
		boxHeights[t.level] = max(boxHeights[t.level], t.Size().Y+Extent(t.Caption).Y)
	}
	all[0].place.LayOut(18)
	tops := []float64{0}
	for level := 1; level < len(all); level++ {
		tops = append(tops, tops[level-1]+boxHeights[level-1]+bendHeight+labelHeights[level])
	}
	g := &Graph{}
	for _, t := range all {
		top := tops[t.level]
		t.Centre = Point{t.place.X, top + t.Size().Y/2}
		t.CaptionAt = Point{t.place.X, top + t.Size().Y + 2}
		g.Add(&t.Node)
		if t.parent != nil {
			g.Edges = append(g.Edges, t.edge(top-labelHeights[t.level], top))
		}
	}
	return g
}

// edge curves from the parent to the top of the level's labels, and goes straight on to the top of the box.
func (t *treeNode) edge(labelTop, boxTop float64) *Edge {
	x, parentX := t.place.X, t.parent.place.X
	start := t.parent.CaptionAt.Y - 2 + Extent(t.parent.Caption).Y
	return &Edge{
		From: &t.parent.Node, To: &t.Node, Pen: Pen{Stroke: Muted, Dashed: t.skips},
		Label: t.label, LabelAt: Point{x, boxTop - 4 - Extent(t.label).Y/2},
		Route: []Point{
			{parentX, start},
			{parentX, labelTop - bendHeight/4}, {x, labelTop - bendHeight*3/4}, {x, labelTop},
			{x, labelTop}, {x, boxTop}, {x, boxTop},
		},
	}
}
