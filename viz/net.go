package viz

import (
	"slices"
	"strings"

	"fixlab/core/trace"
)

const (
	netNodes  = 56 // places, transitions and ends together
	netArcs   = 100
	netPage   = 8 // the firings that one window of a large net is chosen for
	netStepX  = 112.0
	netStepY  = 98.0
	placeRim  = 23.0
	barRim    = 15.0 // half the side of a transition
	placeClip = 18
	placeSize = 19.0
	shownDots = 5
)

func init() { paints(layOutNet, netPicture) }

type netLayout struct {
	*trace.Marking
	// moving names the animation of the step. It alternates, since a browser restarts one only when its name changes.
	moving                        string
	nodes                         []*netNode
	arcs                          []*netArc
	places                        map[int]*netNode
	transitions                   map[*trace.NetTransition]bool
	otherPlaces, otherTransitions int
	corner, size                  netPoint
}

// A netNode is a place, a transition, or else the ⊤ that a transition ends in.
type netNode struct {
	netPoint
	index      int
	transition *trace.NetTransition
	enabled    bool
	reached    bool

	name            label
	nameAt          netPoint
	anchor          string
	place           bool
	tokens, arrived int
}

type netArc struct {
	from, to *netNode
	weight   int
	fired    bool
	bent     bool // there is an arc back
}

func layOutNet(net *trace.Net, s Scene) *netLayout {
	now := len(trace.Until(net.Markings, s.Step)) - 1
	l := &netLayout{Marking: net.Markings[now], places: map[int]*netNode{}, transitions: map[*trace.NetTransition]bool{}}
	if l.Fired != nil && l.Step == s.Step {
		l.moving = [...]string{"moving even", "moving odd"}[s.Step%2]
	}
	if !l.addAll(net, net.Transitions) {
		l.nodes, l.arcs, l.places, l.transitions = nil, nil, map[int]*netNode{}, map[*trace.NetTransition]bool{}
		l.addWindow(net, now)
	}
	for i := 0; i < len(net.Places) && len(l.nodes) < netNodes && len(l.transitions) == len(net.Transitions); i++ {
		l.placeNode(net, i)
	}
	l.otherPlaces, l.otherTransitions = len(net.Places)-len(l.places), len(net.Transitions)-len(l.transitions)
	l.mark()
	l.arrange()
	return l
}

// addWindow draws the transitions of a stretch of the run, and then the first others that fit.
func (l *netLayout) addWindow(net *trace.Net, now int) {
	var fired []*trace.NetTransition
	first := max(0, now-1)/netPage*netPage + 1
	for _, m := range net.Markings[first:min(len(net.Markings), first+netPage)] {
		fired = append(fired, m.Fired)
	}
	if !l.addAll(net, fired) && l.Fired != nil && !l.transitions[l.Fired] {
		l.nodes, l.arcs, l.places, l.transitions = nil, nil, map[int]*netNode{}, map[*trace.NetTransition]bool{}
		l.addAll(net, []*trace.NetTransition{l.Fired})
	}
	for _, t := range net.Transitions[:min(len(net.Transitions), netNodes)] {
		if len(l.nodes) < netNodes/2 {
			l.addAll(net, []*trace.NetTransition{t})
		}
	}
}

// addAll adds transitions with all their arcs, until one does not fit.
func (l *netLayout) addAll(net *trace.Net, transitions []*trace.NetTransition) bool {
	for _, t := range transitions {
		if l.transitions[t] {
			continue
		}
		if len(l.arcs)+len(t.Takes)+len(t.Gives) >= netArcs {
			return false
		}
		nodes := len(l.nodes) + 2
		for _, tokens := range slices.Concat(t.Takes, t.Gives) {
			if l.places[tokens.Place] == nil {
				nodes++
			}
		}
		if nodes > netNodes {
			return false
		}
		l.addTransition(net, t)
	}
	return true
}

func (l *netLayout) addTransition(net *trace.Net, t *trace.NetTransition) {
	bar, fired := l.add(&netNode{transition: t, enabled: true}), t == l.Fired
	l.transitions[t] = true
	for _, in := range t.Takes {
		bar.enabled = bar.enabled && tokensOn(l.Tokens, in.Place) >= in.Count
		l.arcs = append(l.arcs, &netArc{l.placeNode(net, in.Place), bar, in.Count, fired, tokensOn(t.Gives, in.Place) > 0})
	}
	for _, out := range t.Gives {
		l.arcs = append(l.arcs, &netArc{bar, l.placeNode(net, out.Place), out.Count, fired, tokensOn(t.Takes, out.Place) > 0})
	}
	if t.Ends {
		l.arcs = append(l.arcs, &netArc{bar, l.add(&netNode{reached: fired}), 1, fired, false})
	}
}

func tokensOn(all []trace.Tokens, place int) int {
	if i, found := slices.BinarySearchFunc(all, place, func(t trace.Tokens, place int) int { return t.Place - place }); found {
		return all[i].Count
	}
	return 0
}

func (l *netLayout) add(n *netNode) *netNode {
	n.index, l.nodes = len(l.nodes), append(l.nodes, n)
	return n
}

func (l *netLayout) placeNode(net *trace.Net, place int) *netNode {
	if l.places[place] == nil {
		l.places[place] = l.add(&netNode{place: true, name: newLabel(net.Places[place], placeClip, placeSize)})
	}
	return l.places[place]
}

func (l *netLayout) mark() {
	for place, n := range l.places {
		n.tokens = tokensOn(l.Tokens, place)
		if l.moving != "" {
			n.arrived = tokensOn(l.Fired.Gives, place)
		}
	}
}

// spoken tells the marking to a screen reader.
func (l *netLayout) spoken() string {
	var marked []string
	for _, n := range l.nodes {
		if n.tokens > 0 {
			var name strings.Builder
			for _, p := range n.name.pieces {
				name.WriteString(p.Text)
			}
			marked = append(marked, itoa(n.tokens)+" on "+name.String())
		}
	}
	if len(marked) == 0 {
		return "A Petri net with no tokens in sight"
	}
	return "A Petri net with tokens: " + strings.Join(marked, ", ")
}
