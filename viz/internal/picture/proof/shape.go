package proof

import (
	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
	"fixlab/viz/internal/typeset"
)

// These lengths, in pixels, follow proof.css.
const (
	ruleSize    = 16
	aroundText  = 30 // a sequent's padding, and the sign of a failure
	premiseGap  = 16
	buttonWidth = 38 // of the button that opens routine rules
	widthSlack  = 1.03
)

const (
	// The shape is chosen for so many attempts at a time.
	shapeHorizon = 1000
	// tallestPlain is the most bars that a proof has before its routine rules are folded, however narrow it is.
	tallestPlain = 16
)

// A shape is a way to set a proof. Each needs less room than the one before.
type shape int

const (
	plainBars  shape = iota
	foldedBars       // with routine rules folded
	indented
)

// A drawing is a layout in the shape that fits the page.
type drawing struct {
	*layout
	shape shape
	// wraps is set if some sequent takes more than one line.
	wraps bool
}

// newDrawing lays out the attempt that the search has reached. So that the shape does not
// change from step to step, it is one that also holds the largest of the attempts nearby.
func newDrawing(p *trace.Proof, s scene.Scene) *drawing {
	there := trace.Until(p.Attempts, s.Step)
	nearby := scene.Last(scene.First(p.Attempts, scene.Horizon(len(p.Attempts), len(there), shapeHorizon, shapeHorizon)), 2*shapeHorizon)
	largest := nearby[0]
	for _, a := range nearby {
		if size(a) >= size(largest) {
			largest = a
		}
	}
	ahead := fit(largest, s, plainBars)
	if largest == there[len(there)-1] {
		return ahead
	}
	d := fit(there[len(there)-1], s, ahead.shape)
	d.wraps = d.wraps || ahead.wraps
	return d
}

func size(a *trace.Attempt) int {
	if a.Last == nil {
		return 0
	}
	return a.Last.Count
}

// fit lays an attempt out in the first shape, from a given one on, that there is room for.
func fit(a *trace.Attempt, s scene.Scene, from shape) *drawing {
	if from == plainBars {
		d := &drawing{layout: newLayout(a, s, false), shape: plainBars}
		if d.root.height() <= tallestPlain && d.barsFit() {
			return d
		}
	}
	d := &drawing{layout: newLayout(a, s, true), shape: foldedBars}
	if from == indented || !d.barsFit() {
		d.shape = indented
		d.wraps = true
	}
	return d
}

func (n *node) height() (bars int) {
	for _, p := range n.premises {
		bars = max(bars, 1+p.height())
	}
	return bars
}

// barsWidth returns the width of a proof with bars, of which no sequent wraps.
func (l *layout) barsWidth() float64 {
	return max(l.sequentWidth(l.root), l.premisesWidth(l.root, l.Room())) + l.root.overhang()
}

// barsFit reports whether the proof has room for its bars, and finds out whether it wraps.
// A sequent with no neighbour may wrap. Those that stand side by side may not.
func (d *drawing) barsFit() bool {
	room := d.Room() - d.root.overhang()
	for n := d.root; ; n = n.premises[0] {
		d.wraps = d.wraps || d.sequentWidth(n) > room
		if len(n.premises) != 1 {
			return d.premisesWidth(n, room) <= room
		}
	}
}

// premisesWidth returns the width of what stands over a node's bar. It stops measuring once that is more than room.
func (l *layout) premisesWidth(n *node, room float64) (width float64) {
	for i, p := range n.premises {
		if i > 0 {
			width += n.premises[i-1].overhang() + premiseGap
		}
		if width > room {
			break
		}
		width += max(l.sequentWidth(p), l.premisesWidth(p, room-width))
	}
	return width
}

// sequentWidth estimates the width of a node's sequent, with the definitions under it.
func (l *layout) sequentWidth(n *node) float64 {
	t := l.text(n)
	if t.width > 0 {
		return t.width
	}
	widest := svg.NewLabel(t.whole(), goalClip+2*nameClip, typeset.FactSize).Width
	for _, c := range t.made {
		widest = max(widest, svg.NewLabel(trace.Join(where, definition(c)), 2*addedClip, typeset.FactSize).Width)
	}
	t.width = widest*widthSlack + aroundText
	return t.width
}

// overhang returns how far the names of rules may reach to the right of a node's proof.
func (n *node) overhang() (width float64) {
	if n.by != nil {
		width = svg.NewLabel(n.by.Rule, nameClip, ruleSize).Width + 8
	}
	if n.routine > 0 || n.unfolded {
		width += buttonWidth
	}
	if len(n.premises) > 0 {
		width = max(width, n.premises[len(n.premises)-1].overhang())
	}
	return width
}

// The indents of an indented proof, in pixels, and the shares of the room after which each gives way to the next.
const (
	wideIndent, wideShare     = 22, 0.25
	narrowIndent, narrowShare = 8, 0.2
)

// indent returns how far the lines at a depth stand to the right of their conclusion.
// Deep lines get less and at last nothing, so that they always keep half of the room.
func (l *layout) indent(depth int) int {
	wide := int(l.Room() * wideShare / wideIndent)
	switch {
	case depth <= wide:
		return wideIndent
	case depth <= wide+int(l.Room()*narrowShare/narrowIndent):
		return narrowIndent
	}
	return 0
}
