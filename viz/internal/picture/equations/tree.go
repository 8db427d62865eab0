package equations

import (
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/tidy"
	"fixlab/viz/internal/typeset"
)

const (
	labelSize, variableSize = 18.0, 16.0 // of the font
	labelClip               = 14
	levelHeight             = 42.0
	boxHeight, boxPadding   = 26.0, 6.0
	gap, margin             = 8.0, 3.0
)

// A tree is a term that has been laid out. The narrator bounds its size.
type tree struct {
	nodes         []*node // parents first
	width, height float64
}

type node struct {
	*trace.TermTree
	parent          *node
	label, replaces svg.Label
	place           tidy.Node
	top             float64
}

// flatten lists the nodes of a tree level by level, and measures them. A root that is only a part of its term gets ⋮ above it.
func flatten(root *trace.TermTree) []*node {
	if root.Inner {
		root = &trace.TermTree{Label: typeset.Symbol("⋮"), Arguments: []*trace.TermTree{root}}
	}
	nodes := []*node{{TermTree: root, top: margin}}
	for i := 0; i < len(nodes); i++ {
		n := nodes[i]
		n.label = svg.NewLabel(n.Label, labelClip, labelSize)
		n.replaces = svg.NewLabel(n.Replaces, labelClip, variableSize)
		n.place.Width = n.boxWidth()
		if n.Replaces != nil { // it stands to the left, and the box stays in the middle
			n.place.Width += 2 * (n.replaces.Width + margin)
		}
		for _, argument := range n.Arguments {
			child := &node{TermTree: argument, parent: n, top: n.top + levelHeight}
			n.place.Children = append(n.place.Children, &child.place)
			nodes = append(nodes, child)
		}
	}
	return nodes
}

func newTree(root *trace.TermTree) *tree {
	t := &tree{nodes: flatten(root)}
	t.width = t.nodes[0].place.LayOut(gap) + 2*margin
	t.height = t.nodes[len(t.nodes)-1].top + boxHeight + margin
	return t
}

func (n *node) x() float64 { return n.place.X + margin }

func (n *node) boxWidth() float64 { return max(boxHeight, n.label.Width+2*boxPadding) }

// edge is the path from the parent's box to the node's.
func (n *node) edge() string {
	return "M" + svg.Point(n.parent.x(), n.parent.top+boxHeight) + "L" + svg.Point(n.x(), n.top)
}

// spell writes a tree out for a screen reader.
func spell(t *trace.TermTree) string {
	label := typeset.String(t.Label, labelClip)
	if len(t.Arguments) == 0 {
		return label
	}
	arguments := make([]string, len(t.Arguments))
	for i, argument := range t.Arguments {
		arguments[i] = spell(argument)
	}
	return label + "(" + strings.Join(arguments, ", ") + ")"
}
