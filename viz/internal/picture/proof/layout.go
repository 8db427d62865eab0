// Package proof draws a sequent proof, finished or not, growing upward from its root.
//
// The window holds the latest applications of rules. Minor ones are folded into the bar below
// them. The browser sets the bars and sequents side by side, so the layout is only a tree.
package proof

import (
	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

const (
	shownBars   = 28  // the latest applications that get a bar
	searched    = 400 // and how many are looked at to find those
	olderBars   = 6   // that may be added below them
	shownLeaves = 200 // the sequents without a bar that are drawn
	shownUndone = 6
	goalClip    = 110
	addedClip   = 48
)

type layout struct {
	scene.Scene
	attempt *trace.Attempt
	// by holds the applications in the window, by their conclusions.
	by map[*trace.Sequent]*trace.Application
	// cut is set if the window does not hold them all.
	cut  bool
	root *node
	// undone names the rules that the attempt before had and this one has taken back, the latest first.
	undone []trace.Text
	// popups holds what the names in the picture open into.
	popups  []trace.Item
	popupOf map[string]int
	leaves  int
}

type node struct {
	*trace.Sequent
	judgment  trace.Judgment
	popups    []int              // for each of its contexts
	by        *trace.Application // nil if it is open, or its proof is folded away
	rulePopup int                // or -1
	premises  []*node
	folded    int  // minor applications inside its bar
	omitted   int  // premises without a bar that there is no room for
	latest    bool // its bar holds the attempt's last application
	proved    bool // its proof is older than the window
	gap       bool // steps are left out between it and its premise
}

// Draw draws the attempt that the search has reached at the scene's step.
func Draw(p *trace.Proof, s scene.Scene) templ.Component {
	attempts := trace.Until(p.Attempts, s.Step)
	a := attempts[len(attempts)-1]
	l := &layout{Scene: s, attempt: a, by: map[*trace.Sequent]*trace.Application{}, popupOf: map[string]int{}}
	bars := l.chooseLatest()
	if len(attempts) > 1 && a.Step == s.Step && a.End != trace.Succeeded {
		l.findUndone(attempts[len(attempts)-2].Last)
	}
	foot := a.Root
	if l.cut {
		foot = l.extendDown(bars)
	}
	l.root = l.layOut(foot, a.End == trace.Succeeded)
	if foot != a.Root {
		above := l.root
		l.root = l.newNode(a.Root)
		l.root.premises = []*node{above}
		l.root.gap = true
	}
	return picture(l)
}

// chooseLatest fills the window with the latest applications, and returns how many bars they make.
func (l *layout) chooseLatest() (bars int) {
	for a := l.attempt.Last; a != nil; a = a.Before {
		if bars >= shownBars || len(l.by) >= searched {
			l.cut = true
			break
		}
		l.by[a.Conclusion] = a
		if !a.Minor {
			bars++
		}
	}
	return bars
}

// extendDown adds the older applications that the latest one stands on, as far down
// as there is room. It returns the lowest sequent that it reaches.
func (l *layout) extendDown(bars int) *trace.Sequent {
	foot := l.attempt.Last.Conclusion
	for n := 0; foot.Below != nil && n < searched; n++ {
		below := foot.Below
		if l.by[below.Conclusion] == nil {
			if bars >= shownBars+olderBars {
				break
			}
			bars++
		}
		l.by[below.Conclusion] = below
		foot = below.Conclusion
	}
	return foot
}

// findUndone goes back from the last application of the attempt before, until it meets one that this attempt shares.
func (l *layout) findUndone(a *trace.Application) {
	for n := 0; a != nil && l.by[a.Conclusion] != a && n < searched && len(l.undone) < shownUndone; n++ {
		if !a.Minor {
			l.undone = append(l.undone, a.Rule)
		}
		a = a.Before
	}
}

func (l *layout) newNode(s *trace.Sequent) *node {
	l.Pace()
	n := &node{Sequent: s, judgment: l.attempt.Show(s), rulePopup: -1}
	for _, c := range n.judgment.Contexts {
		n.popups = append(n.popups, l.popup(typeset.String(c.Name, 40), c.Members))
	}
	return n
}

// layOut lays out the proof of a sequent, which is known to be finished if done is set.
// It recurses only through the window, which holds at most twice searched applications.
func (l *layout) layOut(s *trace.Sequent, done bool) *node {
	n := l.newNode(s)
	n.by = l.by[s]
	if n.by == nil {
		l.leaves++
		n.proved = l.cut && done
		return n
	}
	n.latest = n.by == l.attempt.Last
	if n.by.Opens != nil {
		n.rulePopup = l.popup("", n.by.Opens)
	}
	l.addPremises(n, n.by.Premises, done)
	return n
}

// addPremises puts sequents over a node's bar. In place of one that a minor rule proves, it puts that rule's premises.
func (l *layout) addPremises(n *node, premises []*trace.Sequent, done bool) {
	// Premises are proved from left to right, so those before the last one that is begun are finished.
	begun := len(premises) - 1
	for begun >= 0 && l.by[premises[begun]] == nil {
		begun--
	}
	for i, p := range premises {
		finished := done || i < begun
		switch a := l.by[p]; {
		case a != nil && a.Minor:
			n.folded++
			n.latest = n.latest || a == l.attempt.Last
			l.addPremises(n, a.Premises, finished)
		case a == nil && l.leaves >= shownLeaves && p != l.attempt.Focus:
			n.omitted++
		default:
			n.premises = append(n.premises, l.layOut(p, finished))
		}
	}
}

// popup returns the number of the popup that a name opens. Equal names share one, unless they are empty.
func (l *layout) popup(name string, item func() trace.Item) int {
	if i, known := l.popupOf[name]; known && name != "" {
		return i
	}
	l.popupOf[name] = len(l.popups)
	l.popups = append(l.popups, item())
	return len(l.popups) - 1
}

// current reports whether the scene's step added to the node's bar.
func (l *layout) current(n *node) bool {
	return n.latest && l.attempt.Step == l.Step && l.attempt.End == trace.Open
}

func (l *layout) classes(n *node) string {
	switch {
	case n.by != nil || n.gap || n.proved:
		return "sequent"
	case n.Sequent == l.attempt.Focus && l.attempt.End == trace.Failed:
		return "sequent failed current"
	case n.Sequent == l.attempt.Focus:
		return "sequent pending now"
	}
	return "sequent pending"
}

// width estimates the width of the node's sequent, so that the bar below it can reach as far.
func (n *node) width() float64 {
	const around = 44 // the turnstile and the padding
	measure := func(t trace.Text, clip int) float64 { return svg.NewLabel(t, clip, typeset.FactSize).Width }
	width := around + measure(n.judgment.Goal, goalClip) + measure(n.judgment.Turnstile, 40)
	for _, c := range n.judgment.Contexts {
		width += measure(c.Name, 20) + measure(c.Added, addedClip) + 8
	}
	return width
}
