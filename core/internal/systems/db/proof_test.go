package db

import (
	"fmt"
	"strings"
	"testing"

	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/trace"
)

func TestAnUntracedProofGoesThroughTheChecker(t *testing.T) {
	for name, prove := range map[string]func(*database, *harropview.Narrator){
		"by search": func(_ *database, show *harropview.Narrator) { show.Run() },
		"read off":  (*database).readOff,
	} {
		t.Run(name, func(t *testing.T) {
			job := load("p(1).  p(2).", "p(X)")
			job.Traced = false
			db := newDatabase(compile(job), true)
			// The checker reads the program's text, in which the first clause is still p(1).
			db.Clauses[0].Head = db.Clauses[1].Head
			defer func() {
				if r := recover(); !strings.Contains(fmt.Sprint(r), "the checker rejects") {
					t.Errorf("the run ended with %v", r)
				}
			}()
			prove(db, harropview.NewNarrator(job, func(trace.Event) {}, db.prover()))
		})
	}
}

func TestAProofReadOffTakesTheSideThatWasForced(t *testing.T) {
	job := load("a(1).  b(2).  c(3).", "x => (a(X) ; b(X) ; c(X))")
	db := newDatabase(compile(job), true)
	show := harropview.NewNarrator(job, func(trace.Event) {}, db.prover())
	db.readOff(show)
	if got := len(show.Answers.All); got != 3 {
		t.Errorf("%d answers, want 3", got)
	}
}
