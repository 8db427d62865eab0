package viz

import (
	"cmp"
	"maps"
	"slices"

	"fixlab/core/trace"
)

const (
	transitionRows = 6  // goals of the computation that are listed
	branchWindow   = 12 // branches that are drawn, besides their parents
	branchPage     = 4  // by which that window slides
	contextClip    = 130
	markClip       = 150
)

func init() { paints(layOutTransitions, transitionsPicture) }

type transitionsLayout struct {
	Scene
	*trace.Transitions
	rows []transitionRow
	// earlier is the last goal that is left out, if any is.
	earlier *trace.Configuration
	ending  *trace.Ending

	tree           *branchNode
	hiddenBranches int
}

type transitionRow struct {
	*trace.Configuration
	trace.Transition
	// goal has the redex of the next row's move marked or, in the last row, what its own move brought.
	goal trace.Marked
}

type branchNode struct {
	*trace.Branch
	children []*branchNode
	// last is its latest goal at the step, or nil if it is still to come.
	last            *trace.Configuration
	length          int
	ending          *trace.Ending
	skips, selected bool
}

// transitionSubject returns the goal that the scene is about, and its ending if the step has told that.
func transitionSubject(t *trace.Transitions, s Scene) (*trace.Configuration, *trace.Ending) {
	if e, ok := s.Trace.Events[s.Subject()].Change.(*trace.Ending); ok {
		return e.Of, e
	}
	known := trace.Until(t.Configurations, s.Subject())
	c := known[len(known)-1]
	if e := c.Branch.Ending; e != nil && e.Of == c && e.Step <= s.Step {
		return c, e
	}
	return c, nil
}

func layOutTransitions(t *trace.Transitions, s Scene) *transitionsLayout {
	l := &transitionsLayout{Scene: s, Transitions: t}
	last, ending := transitionSubject(t, s)
	from, _ := window(last.Depth+transitionRows, last.Depth, transitionRows)
	for l.earlier, l.ending = last, ending; l.earlier != nil && l.earlier.Depth >= from; l.earlier = l.earlier.Parent {
		s.pace()
		row := transitionRow{Configuration: l.earlier, Transition: l.earlier.Look()}
		row.goal = row.To
		if len(l.rows) > 0 {
			row.goal = l.rows[len(l.rows)-1].From
		}
		l.rows = append(l.rows, row)
	}
	slices.Reverse(l.rows)
	l.layOutBranches(last.Branch)
	return l
}

// layOutBranches keeps room for the branches that the window's later steps add.
func (l *transitionsLayout) layOutBranches(selected *trace.Branch) {
	there := len(trace.Until(l.Branches, l.Step))
	to := min(len(l.Branches), max(branchWindow, (there+branchPage-1)/branchPage*branchPage))
	drawn := map[*trace.Branch]*branchNode{}
	for _, b := range slices.Concat(l.Branches[:1], l.Branches[max(0, to-branchWindow):to], []*trace.Branch{selected}) {
		drawn[b] = (&branchNode{Branch: b})
		if b.Parent != nil {
			drawn[b.Parent] = &branchNode{Branch: b.Parent}
		}
	}
	l.tree, l.hiddenBranches = drawn[l.Branches[0]], there
	for _, n := range slices.SortedFunc(maps.Values(drawn), func(a, b *branchNode) int { return cmp.Compare(a.Step, b.Step) }) {
		if goals := trace.Until(n.Configurations, l.Step); len(goals) > 0 {
			n.last, n.length, n.selected = goals[len(goals)-1], len(goals), n.Branch == selected
			l.hiddenBranches--
		}
		if n.Ending != nil && n.Ending.Step <= l.Step {
			n.ending = n.Ending
		}
		if n.Parent != nil {
			above := cmp.Or(drawn[n.Parent], l.tree)
			above.children, n.skips = append(above.children, n), drawn[n.Parent] == nil
		}
	}
}

// standing returns the class, the sign and the words for how a branch stands at a step.
func (n *branchNode) standing(step int) (class, sign string, words trace.Text) {
	if n.ending != nil {
		return endingWords(n.ending, 40)
	}
	switch grown := len(trace.Until(n.Children, step)); {
	case grown == 0:
		return "cut", "⋯", trace.Join(trace.Say("so far "), n.last.Con().Clip(40))
	case grown < n.last.Options:
		return "forks", "", trace.Say("@ ways, @ to come", n.last.Options, n.last.Options-grown)
	default:
		return "forks", "", trace.Say("@", plural(grown, "way", "ways"))
	}
}

func endingWords(e *trace.Ending, width int) (class, sign string, words trace.Text) {
	switch {
	case e.Result == nil:
		return "failure", "✗", trace.Say("failure")
	case e.Repeats != nil:
		return "limit", "↺", trace.Join(trace.Say("limit "), e.Result.Clip(width))
	}
	return "success", "✓", trace.Join(trace.Say("success "), e.Result.Clip(width))
}

// lastOf returns the end of a text, since what stands before a mark matters most next to it.
func lastOf(t trace.Text, width int) trace.Text {
	all := pieces(t, 40*width)
	from, room := len(all), width
	for ; from > 0 && room > 0; from-- {
		room -= len([]rune(all[from-1].Text))
	}
	var texts []trace.Text
	if from > 0 {
		texts = append(texts, symbol("… "))
	}
	for _, p := range all[from:] {
		texts = append(texts, trace.Of(p.Kind, p.Text))
	}
	return trace.Join(texts...)
}
