package tree

import (
	"sort"
	"strings"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
	"fixlab/viz/internal/svg"
)

const (
	overviewColumns = 64
	columnWidth     = 5.0
	overviewHeight  = 36.0
	answerHeight    = 5.0
	// columnSamples bounds the nodes that are looked at for one column.
	columnSamples = 24
)

// An overview is the outline of the whole tree: the steps run from left to right, and the depth downwards.
type overview struct {
	columns []column
	deepest int32
	// here is where the step is.
	here float64
}

// A column stands for some steps in a row.
type column struct {
	depth int32
	// step is where a click leads: to its first answer, if it has one.
	step     int
	answered bool
}

func newOverview(t *trace.Tree, s scene.Scene) overview {
	steps := s.Trace.Last() + 1
	count := min(overviewColumns, steps)
	o := overview{deepest: 1, here: float64(count) * columnWidth * (float64(s.Step) + 0.5) / float64(steps)}
	for i := range count {
		from, to := i*steps/count, (i+1)*steps/count
		c := column{step: from}
		nodes := trace.Until(t.Nodes, to-1)[len(trace.Until(t.Nodes, from-1)):]
		for j := 0; j < len(nodes); j += len(nodes)/columnSamples + 1 {
			c.depth = max(c.depth, nodes[j].Depth)
		}
		answers := s.Trace.Answers
		if next := sort.SearchInts(answers, from); next < len(answers) && answers[next] < to {
			c.step, c.answered = answers[next], true
		}
		o.deepest = max(o.deepest, c.depth)
		o.columns = append(o.columns, c)
	}
	return o
}

func (o overview) width() float64 { return float64(len(o.columns)) * columnWidth }

func (o overview) height(c column) float64 {
	return 2 + (overviewHeight-2-answerHeight)*float64(c.depth)/float64(o.deepest)
}

// outline returns the path around all the columns.
func (o overview) outline() string {
	var d strings.Builder
	d.WriteString("M0 0")
	for _, c := range o.columns {
		d.WriteString("V" + svg.Px(o.height(c)) + "h" + svg.Px(columnWidth))
	}
	return d.String() + "V0"
}

// answers returns the path of a mark below each column that has an answer.
func (o overview) answers() string {
	var d strings.Builder
	for i, c := range o.columns {
		if c.answered {
			d.WriteString("M" + svg.Point(float64(i)*columnWidth+1, o.height(c)+1) + "h3v4h-3")
		}
	}
	return d.String()
}
