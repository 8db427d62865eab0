package viz

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"fixlab/core/trace"
)

const (
	treeWindow          = 48      // nodes that are drawn in full
	treePage            = 16      // by which the window slides
	treeAncestors       = 2       // kept above each of them, as context
	treeBytes           = 52_000  // beyond which the window is only one page
	goalRoom, briefRoom = 130, 24 // characters of a goal, in full and in brief

	goalSize, noteSize          = 17.0, 14.0
	goalLine, noteLine          = 23.0, 19.0
	goalWidth, crowdedGoalWidth = 290.0, 150.0 // at which a goal wraps
	crowdedLevel                = 5            // so many nodes side by side make a tree crowded
	boxPadding                  = 9.0
	edgeHeight                  = 26.0
	treeMargin                  = 20.0
)

func init() { paints(layOutTree, treePicture) }

type treeLayout struct {
	Scene
	nodes         []*treeNode // those that are there at the step
	width, height float64
	hidden        int
}

// A treeNode is drawn from top to bottom: the label of its edge, its box, and a note.
type treeNode struct {
	tidy
	*trace.Node
	above *treeNode
	level int
	top   float64

	rule, edge       label
	lines            []label
	selected         []float64 // for each line, how much of it is underlined
	wrapAt, boxWidth float64
	note             label
	noteSeek         int // the step that the note leads to, or -1
	onPath           bool
	repeated         bool
	atoms            []label
	underlined       int // how many of them
}

// chooseNodes returns the last nodes up to the horizon, with some ancestors of each in brief.
// It also says whether all that would make too heavy a frame.
func (s Scene) chooseNodes(tree *trace.Tree, horizon, size, ancestors int) (drawn map[*trace.Node]*treeNode, heavy bool) {
	known, bytes := trace.Until(tree.Nodes, horizon), 0
	drawn = map[*trace.Node]*treeNode{}
	add := func(n *trace.Node, room int) {
		if drawn[n] == nil {
			s.pace()
			drawn[n] = newTreeNode(n, room)
			bytes += drawn[n].bytes()
		}
	}
	add(tree.Root, goalRoom)
	window := known[max(0, len(known)-size-1):]
	for _, n := range window {
		add(n, goalRoom)
		if bytes > treeBytes && size > treePage {
			return nil, true
		}
	}
	for _, n := range window {
		for up := 0; n.Parent != nil && up < ancestors; up++ {
			n = n.Parent
			add(n, briefRoom)
		}
	}
	return drawn, bytes > treeBytes
}

func layOutTree(tree *trace.Tree, s Scene) *treeLayout {
	horizon := s.horizon(treeWindow, treePage)
	drawn, heavy := s.chooseNodes(tree, horizon, treeWindow, treeAncestors)
	if heavy {
		horizon = s.horizon(treePage, treePage)
		drawn, _ = s.chooseNodes(tree, horizon, treePage, 1)
	}
	all := slices.SortedFunc(maps.Values(drawn), func(a, b *treeNode) int { return cmp.Compare(a.Step, b.Step) })
	l := &treeLayout{Scene: s}
	var heights []float64
	wrapAt, abreast := goalWidth, map[int]int{}
	for _, n := range all[1:] {
		n.above = cmp.Or(drawn[n.Parent], drawn[tree.Root])
		n.level, n.above.children = n.above.level+1, append(n.above.children, &n.tidy)
		abreast[n.level]++
		if abreast[n.level] == crowdedLevel {
			wrapAt = crowdedGoalWidth
		}
	}
	for _, n := range all {
		n.wrapAt = wrapAt
		n.measure(drawn, s.Step, horizon)
		if n.level == len(heights) {
			heights = append(heights, 0)
		}
		heights[n.level] = max(heights[n.level], n.bottom())
		if n.Step <= s.Step {
			l.nodes = append(l.nodes, n)
		}
	}
	l.width, l.height = all[0].place(22)+2*treeMargin, treeMargin
	for level, height := range heights {
		heights[level], l.height = l.height, l.height+height+edgeHeight
	}
	for _, n := range all {
		n.x, n.top = n.x+treeMargin, heights[n.level]
	}
	l.hidden = len(trace.Until(tree.Nodes, s.Step)) - len(l.nodes)
	if last := l.nodes[len(l.nodes)-1]; last.Step == s.Step {
		if target := drawn[last.Repeats]; target != nil {
			target.repeated = true
		}
		for ; last != nil; last = last.above {
			last.onPath = true
		}
	}
	return l
}

// newTreeNode sets a node's texts, with room for so many characters of its goal.
func newTreeNode(node *trace.Node, room int) *treeNode {
	look := node.Look()
	n := &treeNode{Node: node, rule: newLabel(look.Rule, 24, 12), edge: newLabel(look.Unifier, min(room, 44), noteSize), noteSeek: -1}
	switch n.End {
	case trace.Succeeded:
		n.atoms, n.note = []label{newLabel(symbol("□"), 1, goalSize)}, newLabel(look.Entry, 44, goalSize-1)
	case trace.Failed:
		n.atoms = []label{newLabel(symbol("fail"), 4, goalSize)}
	default:
		for _, atom := range look.Goal {
			if room > 0 {
				n.atoms = append(n.atoms, newLabel(atom, min(40, max(room, briefRoom)), goalSize))
				room -= int(2*n.atoms[len(n.atoms)-1].width/goalSize) + 1
			}
		}
		n.underlined = min(look.Selected, len(n.atoms))
		if more := look.More + len(look.Goal) - len(n.atoms); more > 0 {
			n.atoms = append(n.atoms, newLabel(trace.Say("… @ more", more), 20, goalSize))
		}
	}
	return n
}

// bytes estimates what the node adds to a frame.
func (n *treeNode) bytes() int {
	bytes := 620 + 30*(len(n.edge.pieces)+len(n.note.pieces))
	for _, atom := range n.atoms {
		bytes += 30 + 28*len(atom.pieces)
	}
	return bytes
}

// measure sets the node's lines and width. What is folded by the horizon decides
// the room that it takes, and what is folded by the step what it says.
func (n *treeNode) measure(drawn map[*trace.Node]*treeNode, step, horizon int) {
	n.wrap()
	if n.Repeats != nil {
		n.note, n.noteSeek = newLabel(trace.Say("↺ as at step @", n.Repeats.Step), 40, noteSize), n.Repeats.Step
	}
	folded := func(until int) (count, lastStep int) {
		children := trace.Until(n.Children, until)
		count = len(children)
		// The children that are drawn are among the last, as the window is.
		for i := len(children) - 1; i >= 0 && lastStep == 0; i-- {
			lastStep = children[i].Step
			if drawn[children[i]] != nil {
				count, lastStep = count-1, 0
			}
		}
		return count, lastStep
	}
	if most, _ := folded(horizon); most > 0 {
		count, lastStep := folded(step)
		n.note, n.noteSeek = newLabel(trace.Say("+ @", plural(count, "earlier branch", "earlier branches")), 40, noteSize), lastStep
		if count == 0 {
			n.note.pieces = nil
		}
	}
	for _, line := range n.lines {
		n.boxWidth = max(n.boxWidth, line.width+2*boxPadding)
	}
	n.width = max(n.boxWidth, n.note.width, n.edgeWidth(), map[bool]float64{true: 150}[n.skipped() > 0])
}

// wrap breaks a goal into lines between its atoms.
func (n *treeNode) wrap() {
	for i, next := range n.atoms {
		underlined := next.width
		if i < len(n.atoms)-1 {
			next.pieces = append(slices.Clip(next.pieces), trace.Piece{Kind: trace.Symbol, Text: ", "})
			next.width += (advance(',') + advance(' ')) * goalSize
		}
		if len(n.lines) == 0 || n.lines[len(n.lines)-1].width+next.width > n.wrapAt {
			n.lines, n.selected = append(n.lines, label{size: goalSize}), append(n.selected, 0)
		}
		line := &n.lines[len(n.lines)-1]
		if i < n.underlined {
			n.selected[len(n.lines)-1] = line.width + underlined
		}
		line.pieces, line.width = append(line.pieces, next.pieces...), line.width+next.width
	}
}

func (n *treeNode) ruleWidth() float64 {
	if n.rule.width == 0 {
		return 0
	}
	return max(n.rule.width+10, 18)
}

func (n *treeNode) edgeWidth() float64 {
	if n.edge.width == 0 {
		return n.ruleWidth()
	}
	return n.ruleWidth() + 5 + n.edge.width
}

// skipped counts the hidden nodes between this one and the one drawn above it.
func (n *treeNode) skipped() int {
	if n.above == nil {
		return 0
	}
	return int(n.Depth - n.above.Depth - 1)
}

// These are measured from the node's top.

func (n *treeNode) edgeTop() float64 { return map[bool]float64{true: noteLine + 4}[n.skipped() > 0] }

func (n *treeNode) boxTop() float64 {
	if n.above == nil {
		return 0
	}
	return n.edgeTop() + noteLine + 4
}

func (n *treeNode) boxHeight() float64 { return float64(len(n.lines))*goalLine + 8 }

func (n *treeNode) baseline(line int) float64 { return n.boxTop() + 4 + goalLine*float64(line) + 17 }

func (n *treeNode) bottom() float64 {
	if n.note.width > 0 {
		return n.boxTop() + n.boxHeight() + noteLine + 4
	}
	return n.boxTop() + n.boxHeight()
}

// path is the edge from the node above, down to this one's label or, with none, to its box.
func (n *treeNode) path() string {
	from, to := n.above.top+n.above.bottom(), n.top
	middle := px((max(from, to-edgeHeight) + to) / 2)
	d := fmt.Sprintf("M%s %sV%sC%[1]s %[4]s %s %[4]s %[5]s %s", px(n.above.x), px(from), px(max(from, to-edgeHeight)), middle, px(n.x), px(to))
	if n.edgeWidth() == 0 && n.skipped() == 0 {
		d += "V" + px(n.top+n.boxTop())
	}
	return d
}

var endClasses = map[trace.End]string{trace.Open: "open", trace.Succeeded: "success", trace.Failed: "failure"}
