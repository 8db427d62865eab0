// Package termgraph draws regular trees as a graph.
//
// The nodes stand in one column, so the figure is narrow however long its cycles are. An edge to
// the next node goes straight down, and any other bends round to the right, the longer the further.
package termgraph

import (
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

const (
	boxHeight   = 30.0
	rowHeight   = 52.0
	margin      = 4.0
	arrowLength = 9.0
	labelClip   = 20
	namesClip   = 10
	// shownEdges bounds those of one node.
	shownEdges = 4
	// An edge bends out by leastBend, and by bendStep more for each row that it passes, up to mostBend.
	leastBend, bendStep, mostBend = 36.0, 40.0, 86.0
	numberRoom                    = 16.0
)

type point struct{ x, y float64 }

type layout struct {
	width, height float64
	// left and right are the sides of all the boxes.
	left, right float64
	nodes       []node
	edges       []edge
	// How many nodes and edges are left out.
	otherNodes, otherEdges int
}

type node struct {
	*trace.TermNode
	label, names svg.Label
	y            float64 // of its middle
}

type edge struct {
	from, to int
	// number is that of the dot that it leaves from, or "" if the node has only one.
	number string
	// route is a cubic curve that stops an arrowhead short.
	route    [4]point
	straight bool
}

// Draw draws the graph.
func Draw(g *trace.TermGraph, _ scene.Scene) templ.Component { return picture(layOut(g)) }

func layOut(g *trace.TermGraph) *layout {
	l := &layout{otherNodes: g.More, left: margin}
	boxWidth := 0.0
	for i := range g.Nodes {
		n := node{TermNode: &g.Nodes[i], y: margin + boxHeight/2 + float64(i)*rowHeight}
		n.label = svg.NewLabel(n.Label, labelClip, typeset.FactSize)
		if n.Names != nil {
			n.names = svg.NewLabel(trace.Join(n.Names.Clip(namesClip), typeset.Symbol(" =")), 2*namesClip, typeset.FactSize)
			l.left = max(l.left, n.names.Width+3*margin)
		}
		boxWidth = max(boxWidth, n.label.Width+24)
		l.nodes = append(l.nodes, n)
		l.height = n.y + boxHeight/2 + margin
	}
	l.right = l.left + boxWidth
	l.width = l.right + margin
	for from, n := range l.nodes {
		l.addEdges(from, n.Next)
	}
	return l
}

func (l *layout) addEdges(from int, next []int) {
	wentDown := false
	for k, to := range next {
		if k >= shownEdges || to >= len(l.nodes) {
			l.otherEdges++
			continue
		}
		e := edge{from: from, to: to, straight: to == from+1 && !wentDown}
		if len(next) > 1 {
			e.number = strconv.Itoa(k + 1)
		}
		start, end := l.nodes[from].y, l.nodes[to].y
		if e.straight {
			wentDown = true
			top, bottom := point{l.middle(), start + boxHeight/2}, point{l.middle(), end - boxHeight/2 - arrowLength}
			e.route = [4]point{top, top, bottom, bottom}
		} else {
			// Edges leave below the middle of a box and arrive above it, so that a loop is open.
			start += boxHeight / 4
			end -= boxHeight / 4
			bend := min(mostBend, leastBend+bendStep*float64(max(from-to, to-from)))
			out := l.right + bend*l.flattening() + 2*numberRoom*float64(k)
			e.route = [4]point{{l.right, start}, {out, start}, {out, end}, {l.right + arrowLength, end}}
			l.width = max(l.width, e.numberAt().x+numberRoom)
		}
		l.edges = append(l.edges, e)
	}
}

// flattening returns the share of their bend that the edges have room for, beside wide boxes.
func (l *layout) flattening() float64 {
	const reach, least = 0.75, 0.5 // a curve goes three quarters of the way to its control points
	room := scene.FigureWidth - l.right - numberRoom
	return max(least, min(1, room/(reach*mostBend)))
}

func (l *layout) middle() float64 { return (l.left + l.right) / 2 }

// describe puts the graph into words.
func (l *layout) describe() string {
	var b strings.Builder
	for i, n := range l.nodes {
		b.WriteString("Node " + strconv.Itoa(i+1))
		if n.Names != nil {
			b.WriteString(", the value of " + typeset.String(n.Names, namesClip) + ",")
		}
		b.WriteString(" is " + typeset.String(n.Label, labelClip))
		for _, to := range scene.First(n.Next, shownEdges) {
			b.WriteString(", to node " + strconv.Itoa(to+1))
		}
		b.WriteString(". ")
	}
	return strings.TrimSpace(b.String())
}

func (e edge) curve() string {
	spell := func(i int) string { return svg.Point(e.route[i].x, e.route[i].y) }
	return "M" + spell(0) + "C" + spell(1) + " " + spell(2) + " " + spell(3)
}

func (e edge) head() string {
	start := "M" + svg.Point(e.route[3].x, e.route[3].y)
	if e.straight {
		return start + "h4.5l-4.5 9l-4.5 -9z"
	}
	return start + "v4.5l-9 -4.5l9 -4.5z"
}

// numberAt returns a point just to the right of the middle of the edge.
func (e edge) numberAt() point {
	r := e.route
	return point{(r[0].x+3*r[1].x+3*r[2].x+r[3].x)/8 + numberRoom*0.7, (r[0].y + r[3].y) / 2}
}
