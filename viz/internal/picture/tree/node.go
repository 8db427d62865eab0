package tree

import (
	"fmt"
	"slices"
	"strconv"

	"fixlab/core/trace"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/tidy"
	"fixlab/viz/internal/typeset"
)

const (
	goalSize, noteSize = 17.0, 14.0 // of the font
	goalLine, noteLine = 23.0, 19.0 // the height of a line
	boxPadding         = 9.0
	edgeHeight         = 26.0
	skipWidth          = 150.0 // of the words that say how many steps an edge skips
)

// A node is drawn from top to bottom: the label of its edge, its box, and a note.
type node struct {
	*trace.Node
	above  *node // its parent or, if that is hidden, the root
	level  int
	place  tidy.Node
	x, top float64

	rule, unifier svg.Label
	atoms         []svg.Label
	from, to      int // the atoms that are underlined
	lines         []svg.Label
	underlines    []underline // one for each line
	boxWidth      float64
	note          svg.Label
	noteSeek      int  // the step that the note leads to, or -1
	onPath        bool // from the root to the step's node
	repeated      bool // by the step's node
}

// An underline is measured from the start of its line.
type underline struct{ start, width float64 }

// newNode sets a node's texts, with room for so many characters of its goal.
func newNode(of *trace.Node, room int) *node {
	look := of.Look()
	n := &node{Node: of, rule: svg.NewLabel(look.Rule, 24, 12), unifier: svg.NewLabel(look.Unifier, min(room, 44), noteSize), noteSeek: -1}
	switch n.End {
	case trace.Succeeded:
		n.atoms = []svg.Label{svg.NewLabel(typeset.Symbol("□"), 1, goalSize)}
		n.note = svg.NewLabel(look.Entry, 44, goalSize-1)
	case trace.Failed:
		n.atoms = []svg.Label{svg.NewLabel(typeset.Symbol("fail"), 4, goalSize)}
	default:
		n.setGoal(look, room)
	}
	return n
}

// setGoal gives the room to the selected atom first, then to those after it, and then to those before it.
func (n *node) setGoal(look trace.Look, room int) {
	set := func(i int) svg.Label {
		label := svg.NewLabel(look.Goal[i], min(40, max(room, briefGoal)), goalSize)
		room -= int(2*label.Width/goalSize) + 1 // a character is about half an em wide
		return label
	}
	start, end := look.From, look.From
	for ; end < len(look.Goal) && room > 0; end++ {
		n.atoms = append(n.atoms, set(end))
	}
	for ; start > 0 && room > 0; start-- {
		n.atoms = slices.Insert(n.atoms, 0, set(start-1))
	}
	n.from = look.From - start
	if earlier := look.Earlier + start; earlier > 0 {
		n.atoms = slices.Insert(n.atoms, 0, svg.NewLabel(trace.Say("@ more …", earlier), 20, goalSize))
		n.from++
	}
	n.to = min(n.from+look.Selected, len(n.atoms))
	if more := look.More + len(look.Goal) - end; more > 0 {
		n.atoms = append(n.atoms, svg.NewLabel(trace.Say("… @ more", more), 20, goalSize))
	}
}

// opening returns the inputs that open the node's edge into its unification.
func (n *node) opening() map[string]any {
	return map[string]any{"inputs": map[string]string{trace.EdgeInput: strconv.Itoa(n.Step)}, "step": 0}
}

// bytes estimates the markup that the node adds to a frame.
func (n *node) bytes() int {
	const perNode, perLabelPiece, perAtom, perAtomPiece = 800, 30, 30, 28
	bytes := perNode + perLabelPiece*(len(n.unifier.Pieces)+len(n.note.Pieces))
	for _, atom := range n.atoms {
		bytes += perAtom + perAtomPiece*len(atom.Pieces)
	}
	return bytes
}

// wrap breaks the goal into lines between its atoms.
func (n *node) wrap(width float64) {
	for i, next := range n.atoms {
		own := next.Width
		if i < len(n.atoms)-1 {
			next.Pieces = append(slices.Clip(next.Pieces), trace.Piece{Kind: trace.Symbol, Text: ", "})
			next.Width += (svg.Advance(',') + svg.Advance(' ')) * goalSize
		}
		if len(n.lines) == 0 || n.lines[len(n.lines)-1].Width+next.Width > width {
			n.lines = append(n.lines, svg.Label{Size: goalSize})
			n.underlines = append(n.underlines, underline{})
		}
		line := &n.lines[len(n.lines)-1]
		if n.from <= i && i < n.to {
			under := &n.underlines[len(n.lines)-1]
			if i == n.from {
				under.start = line.Width
			}
			under.width = line.Width + own - under.start
		}
		line.Pieces = append(line.Pieces, next.Pieces...)
		line.Width += next.Width
	}
}

// setNote says which goal the node repeats, or how many of its branches are folded.
// If branches will be folded by the horizon, the note has its room already, with no words in it.
func (n *node) setNote(drawn map[*trace.Node]*node, step, horizon int) {
	if n.Repeats != nil {
		n.note = svg.NewLabel(trace.Say("↺ as at step @", n.Repeats.Step), 40, noteSize)
		n.noteSeek = n.Repeats.Step
	}
	if most, _ := n.foldedChildren(drawn, horizon); most == 0 {
		return
	}
	count, lastStep := n.foldedChildren(drawn, step)
	n.note = svg.NewLabel(trace.Say("+ @", typeset.Plural(count, "earlier branch", "earlier branches")), 40, noteSize)
	n.noteSeek = lastStep
	if count == 0 {
		n.note.Pieces = nil
	}
}

// foldedChildren counts the children, up to a step, that are not drawn, and returns the step of the last of them.
// They are the first children, since the window holds the latest nodes.
func (n *node) foldedChildren(drawn map[*trace.Node]*node, step int) (count, lastStep int) {
	for i, child := range slices.Backward(trace.Until(n.Children, step)) {
		if drawn[child] == nil {
			return i + 1, child.Step
		}
	}
	return 0, 0
}

func (n *node) measure() {
	for _, line := range n.lines {
		n.boxWidth = max(n.boxWidth, line.Width+2*boxPadding)
	}
	n.place.Width = max(n.boxWidth, n.note.Width, n.edgeWidth())
	if n.skipped() > 0 {
		n.place.Width = max(n.place.Width, skipWidth)
	}
}

func (n *node) ruleWidth() float64 {
	if n.rule.Width == 0 {
		return 0
	}
	return max(n.rule.Width+10, 18)
}

// edgeWidth is the width of the edge's label: the rule, and then the unifier.
func (n *node) edgeWidth() float64 {
	if n.unifier.Width == 0 {
		return n.ruleWidth()
	}
	return n.ruleWidth() + 5 + n.unifier.Width
}

// skipped counts the hidden nodes between this one and the one drawn above it.
func (n *node) skipped() int {
	if n.above == nil {
		return 0
	}
	return int(n.Depth - n.above.Depth - 1)
}

// The heights from here on are measured from the node's top.

func (n *node) edgeTop() float64 {
	if n.skipped() > 0 {
		return noteLine + 4
	}
	return 0
}

func (n *node) boxTop() float64 {
	if n.above == nil {
		return 0
	}
	return n.edgeTop() + noteLine + 4
}

func (n *node) boxHeight() float64 { return float64(len(n.lines))*goalLine + 8 }

func (n *node) baseline(line int) float64 { return n.boxTop() + 4 + goalLine*float64(line) + 17 }

func (n *node) bottom() float64 {
	if n.note.Width > 0 {
		return n.boxTop() + n.boxHeight() + noteLine + 4
	}
	return n.boxTop() + n.boxHeight()
}

// path is the edge from the node above, down to this one's label or, with none, to its box.
func (n *node) path() string {
	from, to := n.above.top+n.above.bottom(), n.top
	bend := max(from, to-edgeHeight)
	d := fmt.Sprintf("M%s %sV%sC%[1]s %[4]s %s %[4]s %[5]s %s",
		svg.Px(n.above.x), svg.Px(from), svg.Px(bend), svg.Px((bend+to)/2), svg.Px(n.x), svg.Px(to))
	if n.edgeWidth() == 0 && n.skipped() == 0 {
		d += "V" + svg.Px(n.top+n.boxTop())
	}
	return d
}
