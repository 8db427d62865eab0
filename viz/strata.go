package viz

import (
	"slices"

	"fixlab/core/trace"
)

const (
	shownHypotheses  = 3
	linkedHypotheses = 5
	// How many strata are shown of the program, and of each hypothesis.
	outerLayers, innerLayers = 4, 2
)

func init() { paints(layOutStrata, strataPicture) }

type strataLayout struct {
	Scene
	// contexts starts with the program's own.
	contexts        []*contextLayout
	otherHypotheses int
	// folded holds the nearest of those, to go to.
	folded []*trace.Hypothesis
}

type contextLayout struct {
	*trace.Hypothesis
	layers      []layerLayout
	otherLayers int
}

type layerLayout struct {
	*trace.Layer
	table *tableLayout
}

func layOutStrata(p *trace.Strata, s Scene) *strataLayout {
	l := &strataLayout{Scene: s}
	var latest *trace.Entry
	if entries := trace.Until(p.Entries, s.Step); len(entries) > 0 {
		latest = entries[len(entries)-1]
	}
	inner := p.Hypotheses[1:]
	at := len(trace.Until(inner, s.Step)) - 1
	if latest != nil && latest.Inner && latest.Step > inner[at].Step {
		at = latest.Row.Layer().Of.Index - 1
	}
	if loss, ok := s.Trace.Events[s.Step].Change.(*trace.Loss); ok {
		at = loss.Under.Index - 1
	}
	from, to := window(len(inner), max(0, at), shownHypotheses)
	there := len(trace.Until(inner, s.Step))
	l.otherHypotheses = there - (min(to, there) - min(from, there))
	l.folded = slices.Concat(inner[max(0, from-linkedHypotheses):from], inner[min(to, there):min(to+linkedHypotheses, there)])
	tables := 0
	for _, h := range slices.Concat(p.Hypotheses[:1], inner[from:to]) {
		c := chooseLayers(h, s.Step)
		l.contexts, tables = append(l.contexts, c), tables+len(c.layers)
	}
	for _, c := range l.contexts {
		for i := range c.layers {
			c.layers[i].layOut(s, tables)
		}
	}
	return l
}

// chooseLayers returns the window around the layer that changed last.
func chooseLayers(h *trace.Hypothesis, step int) *contextLayout {
	at, changed, there := 0, 0, 0
	for i, layer := range h.Layers {
		if layer.Step > step {
			continue
		}
		last := layer.Step
		if entries := trace.Until(layer.Table.Entries, step); len(entries) > 0 {
			last = entries[len(entries)-1].Step
		}
		there++
		if last > changed {
			at, changed = i, last
		}
	}
	from, to := window(len(h.Layers), at, map[bool]int{true: outerLayers, false: innerLayers}[h.Index == 0])
	c := &contextLayout{Hypothesis: h, otherLayers: there}
	for _, layer := range h.Layers[from:to] {
		c.layers = append(c.layers, layerLayout{Layer: layer})
		if layer.Step <= step {
			c.otherLayers--
		}
	}
	return c
}

// layOut lights a column only in the layer that the step changed.
func (l *layerLayout) layOut(s Scene, tables int) {
	now, lit := len(trace.Until(l.Table.Columns, s.Step))-1, false
	switch change := s.Trace.Events[s.Step].Change.(type) {
	case *trace.Entry:
		lit = change.Row.Layer() == l.Layer
		if lit {
			now = change.Column.N - 1
		}
	case *trace.Column:
		lit = now >= 0 && l.Table.Columns[now] == change
	}
	l.table = layOutShare(&l.Table, s, max(0, now), tables)
	for _, c := range l.table.columns {
		c.current = c.current && lit
	}
}

// lastChange returns the latest step, up to the given one, that added to a context.
func lastChange(h *trace.Hypothesis, step int) int {
	last := h.Step
	for _, layer := range h.Layers {
		if entries := trace.Until(layer.Table.Entries, step); len(entries) > 0 {
			last = max(last, entries[len(entries)-1].Step)
		}
	}
	return last
}
