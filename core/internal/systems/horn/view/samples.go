package view

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// The other models can be far larger than D_MP, as they compose nothing or ignore
// the goal's bindings. So the denotation view shows only samples of them.
const (
	sampleDepth   = 24      // the greatest depth at which they are shown
	sampleLines   = 8       // the lines of one sample
	sampleVectors = 64      // the vectors that those lines are chosen from
	sampleWork    = 300_000 // the most work for one sample
)

// samples fills the panels of D_FI, I and D_CS in the denotation view.
type samples struct {
	*denotationNarrator
	store   *term.Store
	dcs     *horn.DCS
	clauses map[*horn.Clause]int

	unconnected, words, computed, connected, outputs *trace.Panel
	// fromTheta and thetaOutputs are the last two again for the reader's input, if theta is not nil.
	theta                   *term.Subst
	fromTheta, thetaOutputs *trace.Panel
}

func newSamples(d *denotationNarrator, p *horn.Program, theta *term.Subst) *samples {
	s := &samples{
		denotationNarrator: d, store: term.NewStore(p.Meter), dcs: horn.NewDCS(p), clauses: map[*horn.Clause]int{},
		unconnected: &trace.Panel{Name: nameDFI, About: trace.Say("the vectors that @ selects: every input is ε", nameAlpha)},
		words:       &trace.Panel{Name: nameI, Map: nameAlpha, About: trace.Say("each atom's own unifier, not yet composed")},
		computed:    &trace.Panel{Name: nameDCS, Map: nameAlphaCS, About: trace.Say("the computed answers")},
		connected: &trace.Panel{Name: nameDFI, About: trace.Say(
			"the vectors that @ selects: each input is the output before it", nameBeta)},
		outputs: &trace.Panel{Name: nameOFI, Map: nameBeta, About: trace.Say("streams, under fair interleaving")},
	}
	if theta != nil {
		s.theta = theta
		s.fromTheta = &trace.Panel{Name: nameDFI, About: trace.Say("the connected vectors whose first input is θ = @", restricted(s.query, *theta))}
		s.thetaOutputs = &trace.Panel{Name: trace.Join(nameBeta, trace.Say("(θ)")), Map: nameBeta, About: trace.Say("streams, once θ has been computed elsewhere")}
	}
	for i, c := range p.Clauses {
		s.clauses[c] = i + 1
	}
	return s
}

func (s *samples) panels() []*trace.Panel {
	panels := []*trace.Panel{s.unconnected, s.words, s.panel, s.computed, s.connected, s.outputs}
	if s.theta != nil {
		return slices.Insert(panels, 0, s.fromTheta, s.thetaOutputs)
	}
	return panels
}

// showVectors emits the models that stand before D_MP in the picture.
func (s *samples) showVectors() {
	unifiers := func(inputs bool) func(horn.Vector) trace.Line {
		return func(v horn.Vector) trace.Line { return line(wordCells(v.Unifiers(s.job.Meter), inputs), v.End()) }
	}
	if s.theta != nil {
		model := horn.ConnectedDFIFrom(*s.theta)
		s.show(s.fromTheta, "dfi", "At depth @, these vectors of @ start from your input θ.", s.sampled(model, s.pairsLine))
		s.show(s.thetaOutputs, "dfi", "At depth @, @ keeps the outputs of those vectors.", s.sampled(model, s.outputsLine))
	}
	s.show(s.unconnected, "dfi", "At depth @, @ pairs each input with the unifier that it leads to. These vectors assume no input but ε.",
		s.sampled(horn.UnconnectedDFI, unifiers(true)))
	s.show(s.words, "intermediate", "At depth @, @ has one word for each round of steps, with a unifier for each atom.",
		s.sampled(horn.Intermediate, unifiers(false)))
}

// showRest emits those that stand after it.
func (s *samples) showRest() {
	s.show(s.computed, "dcs", "At depth @, @ keeps only the last entries of the streams that succeed.", func() (lines []trace.Line) {
		for _, instance := range s.dcs.Query(s.query, s.n) {
			lines = append(lines, line([]trace.Text{answerOf(s.query, instance)}, horn.Succeeded))
		}
		return lines
	})
	s.show(s.connected, "dfi", "At depth @, these vectors of @ are connected: no binding comes from outside the goal.",
		s.sampled(horn.ConnectedDFI, s.pairsLine))
	s.show(s.outputs, "dfi", "At depth @, the outputs of the connected vectors are the streams of @.",
		s.sampled(horn.ConnectedDFI, s.outputsLine))
}

// pairsLine draws a connected vector.
func (s *samples) pairsLine(v horn.Vector) trace.Line {
	return line(connectedCells(s.query, v), horn.Beta(s.store, s.query, v).End)
}

// outputsLine draws the stream that β makes of one.
func (s *samples) outputsLine(v horn.Vector) trace.Line {
	out := horn.Beta(s.store, s.query, v)
	return line(streamCells(s.query, out), out.End)
}

func line(cells []trace.Text, end horn.End) trace.Line {
	return trace.Line{End: ends[end], Cells: func(most int) ([]trace.Text, int) {
		before := max(0, len(cells)-most)
		return cells[before:], before
	}}
}

// sampled draws a model's first vectors. They are put in the order of their
// clauses, so that the lines of neighbouring panels correspond.
func (s *samples) sampled(model horn.VectorModel, draw func(horn.Vector) trace.Line) func() []trace.Line {
	return func() (lines []trace.Line) {
		type ranked struct {
			horn.Vector
			clauses []int
		}
		var all []ranked
		model(s.store, s.query, s.n, func(v horn.Vector) bool {
			r := ranked{Vector: v}
			for _, word := range v.Words {
				for _, p := range word {
					r.clauses = append(r.clauses, s.clauses[p.Clause])
				}
			}
			s.job.Meter.Hold(int(unsafe.Sizeof(horn.Pair{})) * len(r.clauses))
			all = append(all, r)
			return len(all) < sampleVectors
		})
		slices.SortStableFunc(all, func(a, b ranked) int { return slices.Compare(a.clauses, b.clauses) })
		for _, r := range all[:min(len(all), sampleLines+1)] {
			lines = append(lines, draw(r.Vector))
		}
		return lines
	}
}

// show emits one sample. An untraced run counts the step, and computes nothing.
func (s *samples) show(panel *trace.Panel, rule, sentence string, lines func() []trace.Line) {
	if s.n > sampleDepth {
		return
	}
	e := trace.Event{Rule: rule, Round: s.n}
	if s.job.Traced {
		f := &trace.Filling{Panel: panel, Depth: s.depth}
		e.Change = f
		e.Says = engine.Saying(sentence, s.n, panel.Name)
		finished := s.job.Meter.Try(sampleWork, func() { f.Lines = lines() })
		switch {
		case !finished:
			s.store.Record(nil)
			f.Note = trace.Say("too large to show at this depth")
		case len(f.Lines) > sampleLines:
			f.Lines = f.Lines[:sampleLines]
			f.Note = trace.Say("and more")
		case len(f.Lines) == 0:
			f.Note = trace.Say("none yet")
		}
	}
	s.emit(e)
}
