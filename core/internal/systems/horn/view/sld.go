package view

import (
	"math"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// An sldNarrator is the [horn.DepthFirstRecorder] of the view sld.
type sldNarrator struct {
	*treeNarrator
	// spelt holds the answers so far, once they come without states.
	// An answer has one spelling up to renaming, so the texts tell them apart.
	spelt map[string]bool
}

// speltBytes is an entry of that map, with its spare room.
const speltBytes = 2 * budget.SliceBytes

func runSLD(job *engine.Job, emit engine.Emit) {
	order, known := selections[job.Inputs[selectionInput.Name]]
	if !known {
		job.Refuse("The input `%s` must be one of %s.", selectionInput.Name, strings.Join(selectionInput.Options(), ", "))
		return
	}
	s := &sldNarrator{treeNarrator: newTreeNarrator(job, emit, order)}
	if engine.IsManual(job) {
		s.runManual()
	}
	var verdict string
	switch order {
	case readers:
		verdict = horn.DepthFirstBy(s.resolver, s.query, readersRule{s.treeNarrator, engine.NewReplay(job)})
	case rightmost:
		verdict = horn.DepthFirst(s.program, horn.Rightmost, job.Traced, s)
	default:
		verdict = horn.DepthFirst(s.program, horn.Leftmost, job.Traced, s)
	}
	s.round = max(s.round-1, 0) // the verdict belongs to the last branch
	s.finish(verdict)
}

// Reached implements [horn.SearchRecorder].
func (s *sldNarrator) Reached(st, _ *horn.State) {
	s.visit(st, nil)
	s.endBranchAt(st)
}

// endBranchAt counts the rounds of a depth-first search. A round is a branch: the
// next starts after a leaf, or after an alternative of the query.
func (s *treeNarrator) endBranchAt(st *horn.State) {
	if st.End() != horn.Open || st.Depth == 0 && !st.Fork {
		s.round++
	}
}

// WantsStates implements [horn.DepthFirstRecorder].
func (s *sldNarrator) WantsStates() bool { return s.job.Traced || s.streams.recording() }

// Stepped implements [horn.DepthFirstRecorder].
func (s *sldNarrator) Stepped() {
	if !s.job.Skip() {
		s.emit(trace.Event{})
	}
}

// Solved implements [horn.DepthFirstRecorder].
func (s *sldNarrator) Solved(values func() []term.Term) {
	if s.spelt == nil {
		s.spelt = map[string]bool{}
		for _, subst := range s.answers.All() {
			s.remember(s.spellWhole(answerIn(s.query, subst)))
		}
	}
	held := s.job.Meter.Held()
	text := s.spellWhole(notation.Answer(term.Subst{}, s.query.Named, values()))
	s.job.Meter.ReleaseTo(held)
	if s.spelt[text] {
		s.Stepped()
		return
	}
	s.remember(text)
	s.emit(trace.Event{Answer: notation.Symbol(text)})
	s.verdict = horn.Success
}

func (s *sldNarrator) spellWhole(answer trace.Text) string {
	text, _ := spell(s.job.Meter, s.query, answer, math.MaxInt)
	return text
}

func (s *sldNarrator) remember(answer string) {
	s.job.Meter.Hold(speltBytes + len(answer))
	s.spelt[answer] = true
}
