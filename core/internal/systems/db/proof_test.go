package db

import (
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/core/internal/systems/harrop"
)

// A verifier collects the answers of finished proofs. It panics if the proof checker rejects one.
type verifier struct {
	*harrop.Prover
	answers harrop.AnswerSet
}

func (v *verifier) Applied(s *harrop.State) {
	if s.Open() == nil {
		v.answers.Add(v.Answer(s, v.Asked))
		v.Verify(s)
	}
}

func TestProofsReadOffTheFixpointAreCheckedAndGiveItsAnswers(t *testing.T) {
	dbtest.ForRandomPrograms(t, func(t *rapid.T, job *engine.Job) bool {
		g := compile(job)
		if g.Cycle != nil {
			return false
		}
		c := NewComparison(g, job.Depth)
		db, d := c.db, &Depth{comparison: c}
		db.complete(c.query)
		d.force()
		v := &verifier{db.Prover(), db.answerSet()}
		db.ReadOff(v.Prover, v.Start(), v)
		if len(db.uncovered(db.Asked, d.forced, v.answers.All))+len(db.uncovered(db.Asked, v.answers.All, d.forced)) > 0 {
			t.Fatalf("forced %q, proved %q", spell(d.forced), spell(v.answers.All))
		}
		return true
	})
}
