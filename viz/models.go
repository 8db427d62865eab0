package viz

import (
	"slices"

	"fixlab/core/trace"
)

const (
	panelLines  = 10
	lineCells   = 8
	shownDepths = 8
)

func init() { paints(layOutModels, modelsPicture) }

type modelsLayout struct {
	Scene
	depths []*trace.Depth
	chains [][]panelLayout
}

type panelLayout struct {
	*trace.Panel
	lines   []panelLine
	before  int // lines left out
	note    trace.Text
	depth   *trace.Depth // at which it stands, or nil if it is still empty
	behind  bool         // it has not reached the present depth
	current bool
}

type panelLine struct {
	trace.Line
	current bool
}

func layOutModels(m *trace.Models, s Scene) *modelsLayout {
	depths := trace.Until(m.Depths, s.Step)
	l := &modelsLayout{Scene: s, depths: depths[max(0, len(depths)-shownDepths):]}
	for i, p := range m.Panels {
		if i == 0 || p.Map == nil {
			l.chains = append(l.chains, nil)
		}
		panel := layOutPanel(p, s.Step)
		panel.behind = panel.depth != depths[len(depths)-1]
		l.chains[len(l.chains)-1] = append(l.chains[len(l.chains)-1], panel)
	}
	return l
}

// layOutPanel shows the last lines of the panel's latest depth, after those that last from earlier depths.
func layOutPanel(p *trace.Panel, step int) panelLayout {
	l := panelLayout{Panel: p}
	all := trace.Until(p.Fillings, step)
	if len(all) == 0 {
		return l
	}
	last := all[len(all)-1]
	l.depth, l.note, l.current = last.Depth, last.Note, last.Step == step
	earlier := last.Depth.Step - 1
	lasting, now := trace.Until(p.Lasting, earlier), all[len(trace.Until(all, earlier)):]
	for _, fillings := range [][]*trace.Filling{now, lasting} {
		for i, f := range slices.Backward(fillings) {
			if len(l.lines) >= panelLines {
				l.before += i + 1
				break
			}
			for _, line := range slices.Backward(f.Lines) {
				l.lines = append(l.lines, panelLine{line, f.Step == step && len(f.Lines) == 1})
			}
		}
	}
	slices.Reverse(l.lines)
	return l
}
