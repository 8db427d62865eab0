// Package models draws several models of one goal, each in a panel, in chains that maps lead down.
// Above them stand the approximants so far, with the distance between each two.
package models

import (
	"slices"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
)

const (
	shownLines  = 10 // of a panel
	shownCells  = 8  // of a line
	shownDepths = 8
)

type layout struct {
	depths []*trace.Depth
	chains [][]panel
}

type panel struct {
	*trace.Panel
	lines   []line
	earlier int // fillings that are left out
	note    trace.Text
	depth   *trace.Depth // that it has reached, or nil if it is still empty
	behind  bool         // that is not the latest depth
	current bool
}

type line struct {
	trace.Line
	current bool
}

// Draw draws the models as they are at the scene's step.
func Draw(m *trace.Models, s scene.Scene) templ.Component {
	l := &layout{depths: scene.Last(trace.Until(m.Depths, s.Step), shownDepths)}
	for i, p := range m.Panels {
		if i == 0 || p.Map == nil {
			l.chains = append(l.chains, nil)
		}
		shown := layOutPanel(p, s.Step)
		shown.behind = shown.depth != l.depths[len(l.depths)-1]
		l.chains[len(l.chains)-1] = append(l.chains[len(l.chains)-1], shown)
	}
	return picture(l)
}

// contents returns what a panel holds at a step: the fillings that last from earlier depths,
// and those of its latest depth. If there are none of the latter, the panel is still empty.
func contents(p *trace.Panel, step int) (lasting, latest []*trace.Filling) {
	all := trace.Until(p.Fillings, step)
	if len(all) == 0 {
		return nil, nil
	}
	before := all[len(all)-1].Depth.Step - 1
	return trace.Until(p.Lasting, before), all[len(trace.Until(all, before)):]
}

// layOutPanel shows the last lines of a panel's contents.
func layOutPanel(p *trace.Panel, step int) panel {
	lasting, latest := contents(p, step)
	if len(latest) == 0 {
		return panel{Panel: p}
	}
	last := latest[len(latest)-1]
	shown := panel{Panel: p, depth: last.Depth, note: last.Note, current: last.Step == step}
	for _, fillings := range [][]*trace.Filling{latest, lasting} {
		for i, f := range slices.Backward(fillings) {
			if len(shown.lines) >= shownLines {
				shown.earlier += i + 1
				break
			}
			for _, l := range slices.Backward(f.Lines) {
				shown.lines = append(shown.lines, line{l, f.Step == step && len(f.Lines) == 1})
			}
		}
	}
	slices.Reverse(shown.lines)
	return shown
}
