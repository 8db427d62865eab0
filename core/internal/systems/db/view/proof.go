package view

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/db"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/trace"
)

// A proofNarrator shows proofs as hh does. It is a [db.ProofRecorder], and a [db.Recorder] that shows no table.
type proofNarrator struct {
	*harropview.Narrator
	db     *db.Database
	latest trace.Event // the last step that was read off
}

// waitingBytes is the sentence of a step that waits for a fixpoint.
const waitingBytes = 3 * budget.ClosureBytes

func runProof(job *engine.Job, emit engine.Emit, g *db.Graph) {
	manual := engine.IsManual(job)
	searching := manual || g.PrefersSearch()
	n := newProofNarrator(job, emit, g)
	switch {
	case manual:
		n.Manual()
	case searching:
		n.Run()
	default:
		n.readOff()
	}
}

func newProofNarrator(job *engine.Job, emit engine.Emit, g *db.Graph) *proofNarrator {
	n := &proofNarrator{}
	n.db = db.New(g, true, n)
	n.Narrator = harropview.NewNarrator(job, emit, n.db.Prover())
	return n
}

// readOff shows a proof for each answer in the fixpoint.
func (n *proofNarrator) readOff() {
	start := n.Start()
	e := n.Event(harrop.Visit{State: start})
	e.Rule = "db-reading"
	e.Says = engine.Saying("A search would be long or endless here, so each choice is read off the fixpoint.")
	n.Emit(e)
	n.db.ReadOff(n.Prover, start, n)
	last := trace.Event{Rule: "db-reading", Round: n.Round, Final: true, Figures: n.latest.Figures,
		Says: engine.Saying("The fixpoint forces nothing more, so by Theorem 1 that is all: the goal has @.", engine.Count(len(n.Answers.All), "answer"))}
	if len(n.Answers.All) == 0 {
		last.Says = engine.Saying("The fixpoint does not force the goal, so by Theorem 1 it has no proof.")
	}
	n.Emit(last)
}

func (n *proofNarrator) Applied(s *harrop.State) {
	n.latest = n.Event(harrop.Visit{State: s})
	n.Emit(n.latest)
}

// Iterating makes a step of each late iteration, so that a fixpoint that never comes meets the limit on steps.
func (n *proofNarrator) Iterating() {
	if n.db.Round > db.LateIteration {
		n.db.Keep(waitingBytes)
		n.Emit(trace.Event{Rule: "db-reading", Round: n.Round,
			Says: engine.Saying("The proof waits for a fixpoint, which iteration @ has not reached.", n.db.Round-1)})
	}
}

func (*proofNarrator) Entered(*db.World, *harrop.Goal)                       {}
func (*proofNarrator) Derived(*db.Table, int32, []int32)                     {}
func (*proofNarrator) Covered(*db.Table, *solver.Formula, *db.Reason, int32) {}
func (*proofNarrator) Saturated(*db.Table)                                   {}
