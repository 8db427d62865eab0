package view

import (
	"fmt"
	"strings"
	"testing"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/db"
	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/core/trace"
)

func discard(trace.Event) {}

// wantRejection makes an untraced run on clauses that differ from the program's text, which the checker reads.
func wantRejection(t *testing.T, run func(*engine.Job, *db.Graph)) {
	job := dbtest.Load("p(1).  p(2).", "p(X)")
	job.Traced = false
	g := compile(job)
	g.Clauses[0].Head = g.Clauses[1].Head
	defer func() {
		if r := recover(); !strings.Contains(fmt.Sprint(r), "the checker rejects") {
			t.Errorf("the run ended with %v", r)
		}
	}()
	run(job, g)
}

func TestAnUntracedProofGoesThroughTheChecker(t *testing.T) {
	t.Run("by search", func(t *testing.T) {
		wantRejection(t, func(job *engine.Job, g *db.Graph) { newProofNarrator(job, discard, g).Run() })
	})
	t.Run("read off", func(t *testing.T) {
		wantRejection(t, func(job *engine.Job, g *db.Graph) { newProofNarrator(job, discard, g).readOff() })
	})
}

func TestAProofReadOffTakesTheSideThatWasForced(t *testing.T) {
	job := dbtest.Load("a(1).  b(2).  c(3).", "x => (a(X) ; b(X) ; c(X))")
	n := newProofNarrator(job, discard, compile(job))
	n.readOff()
	if got := len(n.Answers.All); got != 3 {
		t.Errorf("%d answers, want 3", got)
	}
}
