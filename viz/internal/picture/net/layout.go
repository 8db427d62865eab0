// Package net draws a Petri net with its tokens, and animates the transition that fires.
//
// A small net is drawn whole. Of a large one, the transitions that fire around the step
// are drawn, with their places. The nodes are placed on a grid by simulated annealing.
// The grid has no more columns than the page has room for.
package net

import (
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
)

const (
	shownNodes  = 56 // places, transitions and ends together
	shownArcs   = 100
	shownDots   = 5 // more tokens than this are shown as a number
	pageFirings = 8 // that one window of a large net is chosen for
	nameClip    = 24
	nameSize    = 17.0
)

type layout struct {
	*trace.Marking
	net *trace.Net
	// animation is the CSS class that moves the step's tokens, or "".
	animation                     string
	nodes                         []*node
	arcs                          []*arc
	places                        map[int]*node
	transitions                   map[*trace.NetTransition]bool
	otherPlaces, otherTransitions int
	corner, size                  point
}

// A node is a place, a transition, or else the ⊤ that a transition ends in.
type node struct {
	point
	index int

	transition *trace.NetTransition
	enabled    bool

	place           bool
	name            svg.Label
	nameSide        side
	tokens, arrived int

	reached bool // of a ⊤
}

type arc struct {
	from, to *node
	weight   int
	fired    bool
	bent     bool // there is an arc back
}

// Draw draws the net with the marking of the scene's step.
func Draw(net *trace.Net, s scene.Scene) templ.Component {
	return picture(layOut(net, s.Step, s.Room()))
}

func layOut(net *trace.Net, step int, room float64) *layout {
	now := len(trace.Until(net.Markings, step)) - 1
	l := &layout{Marking: net.Markings[now], net: net}
	if l.Fired != nil && l.Step == step {
		// A browser restarts an animation only when its name changes, so two names alternate.
		l.animation = "moving even"
		if step%2 == 1 {
			l.animation = "moving odd"
		}
	}
	l.reset()
	if !l.addAll(net.Transitions...) {
		l.reset()
		l.addWindow(now)
	}
	if len(l.transitions) == len(net.Transitions) { // the places that no transition touches
		for i := 0; i < len(net.Places) && len(l.nodes) < shownNodes; i++ {
			l.placeNode(i)
		}
	}
	l.otherPlaces = len(net.Places) - len(l.places)
	l.otherTransitions = len(net.Transitions) - len(l.transitions)
	for place, n := range l.places {
		n.tokens = tokensOn(l.Tokens, place)
		if l.animation != "" {
			n.arrived = tokensOn(l.Fired.Gives, place)
		}
	}
	l.arrange(room)
	return l
}

func (l *layout) reset() {
	l.nodes, l.arcs = nil, nil
	l.places = map[int]*node{}
	l.transitions = map[*trace.NetTransition]bool{}
}

// addWindow adds the transitions that fire around the marking with the given index, and then the first others that fit.
func (l *layout) addWindow(now int) {
	var fired []*trace.NetTransition
	first := max(0, now-1)/pageFirings*pageFirings + 1
	for _, m := range scene.First(l.net.Markings[first:], pageFirings) {
		fired = append(fired, m.Fired)
	}
	if !l.addAll(fired...) && l.Fired != nil && !l.transitions[l.Fired] {
		l.reset()
		l.addAll(l.Fired)
	}
	for _, t := range scene.First(l.net.Transitions, shownNodes) {
		if len(l.nodes) < shownNodes/2 {
			l.addAll(t)
		}
	}
}

// addAll adds transitions with all their arcs until one does not fit, and reports whether all did.
func (l *layout) addAll(transitions ...*trace.NetTransition) bool {
	for _, t := range transitions {
		if l.transitions[t] {
			continue
		}
		if len(l.arcs)+len(t.Takes)+len(t.Gives) >= shownArcs {
			return false
		}
		nodes := len(l.nodes) + 2 // the transition, and perhaps its ⊤
		for _, tokens := range slices.Concat(t.Takes, t.Gives) {
			if l.places[tokens.Place] == nil {
				nodes++
			}
		}
		if nodes > shownNodes {
			return false
		}
		l.addTransition(t)
	}
	return true
}

func (l *layout) addTransition(t *trace.NetTransition) {
	l.transitions[t] = true
	box := l.add(&node{transition: t, enabled: true})
	fired := t == l.Fired
	for _, in := range t.Takes {
		box.enabled = box.enabled && tokensOn(l.Tokens, in.Place) >= in.Count
		l.arcs = append(l.arcs, &arc{from: l.placeNode(in.Place), to: box, weight: in.Count, fired: fired, bent: tokensOn(t.Gives, in.Place) > 0})
	}
	for _, out := range t.Gives {
		l.arcs = append(l.arcs, &arc{from: box, to: l.placeNode(out.Place), weight: out.Count, fired: fired, bent: tokensOn(t.Takes, out.Place) > 0})
	}
	if t.Ends {
		l.arcs = append(l.arcs, &arc{from: box, to: l.add(&node{reached: fired}), weight: 1, fired: fired})
	}
}

func tokensOn(all []trace.Tokens, place int) int {
	if i, found := slices.BinarySearchFunc(all, place, func(t trace.Tokens, place int) int { return t.Place - place }); found {
		return all[i].Count
	}
	return 0
}

func (l *layout) add(n *node) *node {
	n.index = len(l.nodes)
	l.nodes = append(l.nodes, n)
	return n
}

// placeNode returns the node of a place, which it adds if need be.
func (l *layout) placeNode(place int) *node {
	if l.places[place] == nil {
		l.places[place] = l.add(&node{place: true, name: svg.NewLabel(l.net.Places[place], nameClip, nameSize)})
	}
	return l.places[place]
}

// summary describes the marking to a screen reader.
func (l *layout) summary() string {
	var marked []string
	for _, n := range l.nodes {
		if n.tokens > 0 {
			var name strings.Builder
			for _, p := range n.name.Pieces {
				name.WriteString(p.Text)
			}
			marked = append(marked, strconv.Itoa(n.tokens)+" on "+name.String())
		}
	}
	if len(marked) == 0 {
		return "A Petri net with no tokens in sight"
	}
	return "A Petri net with tokens: " + strings.Join(marked, ", ")
}
