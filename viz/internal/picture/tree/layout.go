// Package tree draws a search tree.
//
// The latest nodes are drawn in full, each with a few of its ancestors in brief, under the root.
// Whatever else there is folds into notes that lead back to its steps. The nodes are placed by package tidy.
package tree

import (
	"cmp"
	"maps"
	"slices"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
)

const (
	windowNodes   = 48     // that are drawn in full
	pageNodes     = 16     // by which the window slides
	keptAncestors = 2      // above each of them
	frameBytes    = 52_000 // beyond which the window is only one page

	fullGoal, briefGoal         = 130, 24      // characters
	goalWidth, crowdedGoalWidth = 290.0, 150.0 // at which a goal wraps
	crowdedLevel                = 5            // so many nodes side by side make a tree crowded
	siblingGap                  = 22.0
	margin                      = 20.0
)

type layout struct {
	scene.Scene
	nodes         []*node // those that are there at the step
	width, height float64
	hidden        int
}

// Draw draws the tree as it is at the scene's step.
func Draw(t *trace.Tree, s scene.Scene) templ.Component { return picture(layOut(t, s)) }

func layOut(t *trace.Tree, s scene.Scene) *layout {
	l := &layout{Scene: s}
	horizon := scene.Horizon(s.Trace.Last(), s.Step, windowNodes, pageNodes)
	drawn, tooLarge := l.choose(t, horizon, windowNodes, keptAncestors)
	if tooLarge {
		horizon = scene.Horizon(s.Trace.Last(), s.Step, pageNodes, pageNodes)
		drawn, _ = l.choose(t, horizon, pageNodes, 1)
	}
	all := slices.SortedFunc(maps.Values(drawn), func(a, b *node) int { return cmp.Compare(a.Step, b.Step) })
	wrapAt := goalWidth
	perLevel := map[int]int{}
	for _, n := range all[1:] {
		n.above = cmp.Or(drawn[n.Parent], drawn[t.Root])
		n.above.place.Children = append(n.above.place.Children, &n.place)
		n.level = n.above.level + 1
		perLevel[n.level]++
		if perLevel[n.level] == crowdedLevel {
			wrapAt = crowdedGoalWidth
		}
	}
	for _, n := range all {
		n.wrap(wrapAt)
		n.setNote(drawn, s.Step, horizon)
		n.measure()
		if n.Step <= s.Step {
			l.nodes = append(l.nodes, n)
		}
	}
	l.position(all)
	l.hidden = len(trace.Until(t.Nodes, s.Step)) - len(l.nodes)
	if last := l.nodes[len(l.nodes)-1]; last.Step == s.Step {
		if target := drawn[last.Repeats]; target != nil {
			target.repeated = true
		}
		for n := last; n != nil; n = n.above {
			n.onPath = true
		}
	}
	return l
}

// choose returns the last nodes up to the horizon, with some ancestors of each in brief.
// It also reports whether they would make too large a frame.
func (l *layout) choose(t *trace.Tree, horizon, size, ancestors int) (drawn map[*trace.Node]*node, tooLarge bool) {
	drawn = map[*trace.Node]*node{}
	bytes := 0
	add := func(n *trace.Node, room int) {
		if drawn[n] == nil {
			l.Pace()
			drawn[n] = newNode(n, room)
			bytes += drawn[n].bytes()
		}
	}
	add(t.Root, fullGoal)
	window := scene.Last(trace.Until(t.Nodes, horizon), size+1)
	for _, n := range window {
		add(n, fullGoal)
		if bytes > frameBytes && size > pageNodes {
			return nil, true
		}
	}
	for _, n := range window {
		for up := 0; n.Parent != nil && up < ancestors; up++ {
			n = n.Parent
			add(n, briefGoal)
		}
	}
	return drawn, bytes > frameBytes
}

// position places the nodes, which come parents first. A level is as high as its highest node.
func (l *layout) position(all []*node) {
	var heights []float64
	for _, n := range all {
		if n.level == len(heights) {
			heights = append(heights, 0)
		}
		heights[n.level] = max(heights[n.level], n.bottom())
	}
	l.width = all[0].place.LayOut(siblingGap) + 2*margin
	l.height = margin
	tops := make([]float64, len(heights))
	for level, height := range heights {
		tops[level] = l.height
		l.height = l.height + height + edgeHeight
	}
	for _, n := range all {
		n.x, n.top = n.place.X+margin, tops[n.level]
	}
}
