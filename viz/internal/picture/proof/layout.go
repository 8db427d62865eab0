// Package proof draws a sequent proof, finished or not.
//
// A proof that fits the page has bars, and grows upward from its root. One that does not first
// has its routine rules folded, and then is indented: its root is the first line, and premises
// stand below their conclusion. layout.go makes the tree of what is in sight, shape.go chooses
// between these forms, and the browser sets the text.
package proof

import (
	"slices"
	"strconv"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
)

const (
	shownBars   = 100  // the latest applications that get a bar
	searched    = 1000 // and how many are looked at to find those
	olderBars   = 6    // that may be added below them
	openedBars  = 64   // routine ones that the reader may add
	shownLeaves = 100  // the sequents without a bar that are drawn
	shownUndone = 6
	// readFolds bounds the words that are read, since they come from a link.
	readFolds = 200
)

// A layout is the part of an attempt that is in sight: a window of its latest applications.
type layout struct {
	scene.Scene
	attempt *trace.Attempt
	// folding is set if routine rules are folded, but for the runs that unfolded names.
	folding  bool
	unfolded []string
	// by holds the applications in the window, by their conclusions.
	by map[*trace.Sequent]*trace.Application
	// cut is set if the window does not hold them all.
	cut  bool
	root *node
	// The counts of sequents without a bar, of routine rules that were opened, and of all the applications in the tree.
	leaves, opened, applications int
}

type node struct {
	*trace.Sequent
	by       *trace.Application // nil if it is open, or its proof is outside the window
	premises []*node
	minor    int  // minor applications inside its bar
	routine  int  // and routine ones
	unfolded bool // the reader has opened the run of routine rules above it
	omitted  int  // premises without a bar that there is no room for
	latest   bool // its bar holds the attempt's last application
	proved   bool // its proof is older than the window
	gap      bool // steps are left out between it and its premise

	text *sequentText // nil until it is asked for
}

func newLayout(a *trace.Attempt, s scene.Scene, folding bool) *layout {
	l := &layout{Scene: s, attempt: a, folding: folding, by: map[*trace.Sequent]*trace.Application{}}
	l.unfolded = strings.SplitN(s.Folds, ".", readFolds)
	bars := l.chooseLatest()
	foot := a.Root
	if l.cut {
		foot = l.extendDown(bars)
	}
	l.root = l.layOut(foot, a.End == trace.Succeeded, false)
	if foot != a.Root {
		l.root = &node{Sequent: a.Root, premises: []*node{l.root}, gap: true}
	}
	return l
}

// chooseLatest fills the window with the latest applications, and returns how many bars they make.
func (l *layout) chooseLatest() (bars int) {
	for a := l.attempt.Last; a != nil; a = a.Before {
		if bars >= shownBars || len(l.by) >= searched {
			l.cut = true
			break
		}
		l.by[a.Conclusion] = a
		if !a.Minor && (!a.Routine || !l.folding) {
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

// undone names the rules of the attempt before that this one has taken back, the latest first.
func (l *layout) undone(before *trace.Attempt) (rules []trace.Text) {
	a := before.Last
	for n := 0; a != nil && l.by[a.Conclusion] != a && n < searched && len(rules) < shownUndone; n++ {
		if !a.Minor {
			rules = append(rules, a.Rule)
		}
		a = a.Before
	}
	return rules
}

// layOut lays out the proof of a sequent, which is known to be finished if done is set. opened says that
// its rule is part of a run that the reader has opened. It recurses only through the window.
func (l *layout) layOut(s *trace.Sequent, done, opened bool) *node {
	n := &node{Sequent: s, by: l.by[s]}
	if n.by == nil {
		l.leaves++
		n.proved = l.cut && done
		return n
	}
	l.applications++
	n.latest = n.by == l.attempt.Last
	l.addPremises(n, n.by.Premises, done, opened || slices.Contains(l.unfolded, n.foldWord()))
	n.unfolded = n.unfolded && !opened
	return n
}

// addPremises puts sequents over a node's bar. In place of one whose rule is folded, it puts that rule's premises.
func (l *layout) addPremises(n *node, premises []*trace.Sequent, done, opened bool) {
	// Premises are proved from left to right, so those before the last one that is begun are finished.
	begun := len(premises) - 1
	for begun >= 0 && l.by[premises[begun]] == nil {
		begun--
	}
	for i, p := range premises {
		a, finished := l.by[p], done || i < begun
		routine := a != nil && a.Routine && l.folding
		switch {
		case routine && opened && l.opened < openedBars:
			l.opened++
			n.unfolded = true
			n.premises = append(n.premises, l.layOut(p, finished, true))
		case routine || a != nil && a.Minor:
			l.fold(n, a)
			l.addPremises(n, a.Premises, finished, opened)
		case a == nil && l.leaves >= shownLeaves && p != l.attempt.Focus:
			n.omitted++
		default:
			n.premises = append(n.premises, l.layOut(p, finished, false))
		}
	}
}

// fold counts an application as part of a node's bar.
func (l *layout) fold(n *node, a *trace.Application) {
	l.applications++
	n.latest = n.latest || a == l.attempt.Last
	if a.Minor {
		n.minor++
	} else {
		n.routine++
	}
}

// foldWord is the word, among the scene's folds, that opens the routine rules above the node.
func (n *node) foldWord() string { return strconv.Itoa(n.by.Count) }

// double reports whether the node's bar stands for several rules.
func (n *node) double() bool { return n.minor+n.routine > 0 }

// pending reports whether the node's sequent has no proof so far.
func (n *node) pending() bool { return n.by == nil && !n.gap && !n.proved }

// failed reports whether the attempt has failed at the node.
func (l *layout) failed(n *node) bool {
	return n.Sequent == l.attempt.Focus && l.attempt.End == trace.Failed
}
