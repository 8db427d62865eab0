package viz

import (
	"cmp"
	"slices"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
)

// A large tree keeps its first nodes, and the end of the path to the latest.
const (
	exportNodes = 200
	exportPath  = 16
	nodeWrap    = 36
)

func init() {
	exports((*exporter).tree)
	exports((*exporter).transitions)
}

// A twig is a node of a tree to export, with the edge that leads to it.
type twig struct {
	tidy
	export.Node
	above *twig
	label []export.Line
	skips bool
	level int
}

// grow adds the tree that the first nodes and the last one's ancestors make. The nodes are in order of their steps.
func grow[N comparable](e *exporter, nodes []N, parent func(N) N, show func(N, *twig)) {
	kept, twigs := slices.Clone(nodes[:min(len(nodes), exportNodes)]), map[N]*twig{}
	first, n := len(kept), nodes[len(nodes)-1]
	for _, n := range kept {
		twigs[n] = &twig{}
	}
	for ; twigs[n] == nil; n = parent(n) {
		if len(kept) < first+exportPath {
			kept = append(kept, n)
		}
	}
	slices.Reverse(kept[first:])
	var all []*twig
	for _, node := range kept {
		t := &twig{Node: export.Node{Pen: export.Pen{Stroke: export.Muted, Fill: export.White}}, above: twigs[parent(node)]}
		if t.above == nil && all != nil {
			t.above, t.skips, t.label = twigs[n], true, e.small(trace.Say("⋮ steps left out"))
		}
		show(node, t)
		twigs[node], all = t, append(all, t)
	}
	e.Blocks = append(e.Blocks, treeGraph(all))
	e.leftOut(len(nodes)-len(kept), "node", "nodes")
}

// treeGraph lays a tree out. On each level the labels of the edges stand above the boxes, and notes below them.
func treeGraph(all []*twig) *export.Graph {
	const bend = 26
	labels, boxes := make([]float64, len(all)), make([]float64, len(all))
	for _, t := range all {
		if t.above != nil {
			t.level, t.above.children = t.above.level+1, append(t.above.children, &t.tidy)
		}
		t.width = max(t.Size().X, export.Extent(t.label).X, export.Extent(t.Beside).X)
		labels[t.level] = max(labels[t.level], export.Extent(t.label).Y+5)
		boxes[t.level] = max(boxes[t.level], t.Size().Y+export.Extent(t.Beside).Y)
	}
	all[0].place(18)
	tops := []float64{0}
	for level := 1; level < len(all); level++ {
		tops = append(tops, tops[level-1]+boxes[level-1]+bend+labels[level])
	}
	g := &export.Graph{}
	for _, t := range all {
		top := tops[t.level]
		t.Centre, t.BesideAt = export.Point{X: t.x, Y: top + t.Size().Y/2}, export.Point{X: t.x, Y: top + t.Size().Y + 2}
		g.Add(&t.Node)
		if t.above == nil {
			continue
		}
		from, turn := t.above.BesideAt.Y-2+export.Extent(t.above.Beside).Y, top-labels[t.level]
		at := func(x, y float64) export.Point { return export.Point{X: x, Y: y} }
		g.Edges = append(g.Edges, &export.Edge{
			From: &t.above.Node, To: &t.Node, Pen: export.Pen{Stroke: export.Muted, Dashed: t.skips},
			Label: t.label, LabelAt: at(t.x, top-4-export.Extent(t.label).Y/2),
			Route: []export.Point{
				at(t.above.x, from), at(t.above.x, turn-bend/4), at(t.x, turn-bend*3/4), at(t.x, turn), at(t.x, turn), at(t.x, top), at(t.x, top),
			},
		})
	}
	return g
}

func (t *twig) ends(end trace.End) { t.Stroke, t.Fill = endColours[end], endWashes[end] }

func (e *exporter) tree(tree *trace.Tree) {
	grow(e, trace.Until(tree.Nodes, e.Step), func(n *trace.Node) *trace.Node { return n.Parent }, func(n *trace.Node, t *twig) {
		look := n.Look()
		goal := joined(", ", look.Goal...)
		t.ends(n.End)
		switch {
		case n.End == trace.Succeeded:
			goal, t.Beside = symbol("□"), tinted(export.Good, e.wrapped(look.Entry, nodeWrap, export.TextSize)...)
		case n.End == trace.Failed:
			goal = symbol("fail")
		case look.More > 0:
			goal = trace.Join(goal, trace.Say(", … @ more", look.More))
		}
		if n.Repeats != nil {
			t.Beside = e.small(trace.Say("↺ as @ above", plural(int(n.Depth-n.Repeats.Depth), "level", "levels")))
		}
		if n.Step == e.Step && n.End == trace.Open {
			t.Stroke, t.Fill = export.Now, export.NowWash
		}
		t.Lines, t.label = e.wrapped(goal, nodeWrap, export.TextSize), append(t.label, e.small(joined(": ", look.Rule, look.Unifier))...)
	})
}

// transitions adds the computation that the step is about, and then the tree of them all.
func (e *exporter) transitions(t *trace.Transitions) {
	last, ending := transitionSubject(t, e.Scene)
	var path []*trace.Configuration
	for c := last; c != nil && len(path) < exportRows/2; c = c.Parent {
		path = append(path, c)
	}
	slices.Reverse(path)
	out := &export.Table{Heads: cells{e.lines(trace.Say("Rules")), e.lines(trace.Say("Goal")), e.lines(trace.Say("con"))}}
	for _, d := range t.Program {
		out.Caption = append(out.Caption, e.lines(d)...)
	}
	e.room -= len(out.Caption)
	e.addRows(out, len(path), func(i int) cells {
		look := path[i].Look()
		goal := e.lines(joined("", look.To.Before, look.To.Mark, look.To.After))
		for _, reason := range look.Refused {
			goal = append(goal, tinted(export.Bad, e.small(trace.Join(symbol("✗ "), reason))...)...)
		}
		return cells{e.small(look.Rules), goal, e.lines(path[i].Con())}
	})
	if ending != nil {
		_, sign, words := endingWords(ending, exportClip)
		out.Rows = append(out.Rows, cells{nil, e.lines(joined(" ", symbol(sign), words))})
	}
	e.leftOut(t.More, "declaration", "declarations")
	e.leftOut(path[0].Depth, "earlier goal of the computation", "earlier goals of the computation")
	grow(e, trace.Until(t.Branches, e.Step), func(b *trace.Branch) *trace.Branch { return b.Parent }, func(b *trace.Branch, t *twig) {
		goals := trace.Until(b.Configurations, e.Step)
		n := &branchNode{Branch: b, last: goals[len(goals)-1]}
		if b.Ending != nil && b.Ending.Step <= e.Step {
			n.ending = b.Ending
		}
		class, sign, words := n.standing(e.Step)
		if n.ending != nil {
			_, _, words = endingWords(n.ending, exportClip)
		}
		t.ends(map[string]trace.End{"success": trace.Succeeded, "limit": trace.Succeeded, "failure": trace.Failed}[class])
		t.Lines, t.label = e.wrapped(joined(" ", symbol(cmp.Or(sign, "•")), words), nodeWrap, export.TextSize), append(t.label, e.small(goals[0].Choice)...)
		if len(goals) > 1 {
			t.Lines = append(e.small(trace.Say("after @", plural(len(goals)-1, "move", "moves"))), t.Lines...)
		}
		if b == last.Branch {
			t.Width = 2
		}
	})
}
