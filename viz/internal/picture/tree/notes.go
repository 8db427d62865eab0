package tree

import (
	"slices"
	"strconv"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

// A note is written below a node's box.
type note struct {
	text  []phrase
	class string
	// action holds the attributes that say what a click on it does.
	action templ.Attributes
	// blank is set if it only keeps the room for what a later step will say.
	blank bool
}

func newNote(text trace.Text, class string) note {
	return note{text: phrases(words(svg.NewLabel(text, noteLetters, noteSize))), class: class}
}

func linkTo(step int, text trace.Text) note {
	link := newNote(text, "link")
	link.action = templ.Attributes{"data-seek": strconv.Itoa(step)}
	return link
}

// annotate adds the notes that tie a node to others, and say what is hidden below it.
func (l *layout) annotate(n *node, c *choice) {
	if n.Repeats != nil {
		n.notes = append(n.notes, linkTo(n.Repeats.Step, trace.Say("↺ as at step @", n.Repeats.Step)))
	}
	if n.Cause != nil {
		link := linkTo(n.Cause.Step, trace.Say("after the error of step @", n.Cause.Step))
		if n.Role == trace.Pruned {
			link = linkTo(n.Step, trace.Say("pruned at step @", n.Step))
		}
		n.notes = append(n.notes, link)
		n.cause = c.drawn[n.Cause]
	}
	if n.folded && !n.closedFrame() && len(n.Children) > 0 {
		n.notes = append(n.notes, foldNote(n, l.Step))
	}
	if n.folded || !c.window {
		return
	}
	// If branches will be left out by the horizon, the note has its room already.
	if most, _ := c.earlierBranches(n, c.horizon); most > 0 {
		count, lastStep := c.earlierBranches(n, l.Step)
		earlier := linkTo(lastStep, trace.Say("+ @", typeset.Plural(count, "earlier branch", "earlier branches")))
		earlier.blank = count == 0
		n.notes = append(n.notes, earlier)
	}
}

func foldNote(n *node, step int) note {
	count := countBelow(n.Node, step)
	says := trace.Say("+ @ folded", typeset.Plural(count, "node", "nodes"))
	if count > countedNodes {
		says = trace.Say("+ over @ nodes folded", countedNodes)
	}
	folded := newNote(says, "link")
	folded.action = templ.Attributes{"data-fold": strconv.Itoa(n.Index)}
	folded.blank = count == 0
	return folded
}

// earlierBranches counts the children, up to a step, that are not drawn, and returns the step of the last of them.
// They are the first children, since a window holds the latest nodes.
func (c *choice) earlierBranches(n *node, step int) (count, lastStep int) {
	for i, child := range slices.Backward(trace.Until(n.Children, step)) {
		leadsOn := func(below *node) bool { return below.Under(child) }
		if c.drawn[child] == nil && child.Role != trace.Pruned && !slices.ContainsFunc(n.children, leadsOn) {
			return i + 1, child.Step
		}
	}
	return 0, 0
}

// skipNote says how many steps the node's edge leaves out, if it leaves out any.
func (n *node) skipNote() svg.Label {
	if n.skipped() == 0 {
		return svg.Label{}
	}
	return svg.NewLabel(trace.Say("⋮ @ folded", typeset.Plural(n.skipped(), "step", "steps")), noteLetters, noteSize)
}
