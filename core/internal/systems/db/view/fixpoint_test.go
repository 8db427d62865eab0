package view

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/core/trace"
)

// A log has a line for each step of a run: its round, its answer, and the facts that it adds and removes.
type log struct {
	engine.Results
	lines []string
}

func (l *log) step(e trace.Event) {
	line := fmt.Sprint(e.Round)
	if e.Answer != nil {
		line += " answers " + e.Answer.Spell(trace.Plain)
	}
	l.lines = append(l.lines, line)
}

func (l *log) note(verb string, of engine.Iterate, fact trace.Text) {
	l.lines[len(l.lines)-1] += fmt.Sprintf(" %s %s of T%d^%d", verb, fact.Spell(trace.Plain), of.Stratum, of.N)
}

func (l *log) Iterates()                                       {}
func (l *log) Added(in engine.Iterate, fact trace.Text)        { l.note("adds", in, fact) }
func (l *log) Removed(_, came engine.Iterate, fact trace.Text) { l.note("removes", came, fact) }

func (*log) Broken(trace.Text) {}

// drawn returns the log that the picture of a traced run shows.
func drawn(steps *trace.Trace) []string {
	var l log
	iterateOf := func(e *trace.Entry) engine.Iterate { return engine.Iterate{Stratum: e.Column.Stratum, N: e.Column.N} }
	for _, e := range steps.Events {
		l.step(e)
		if entry, ok := e.Change.(*trace.Entry); ok && !entry.Inner && !entry.Rejected {
			l.note("adds", iterateOf(entry), entry.Fact)
			for _, old := range entry.Removes {
				l.note("removes", iterateOf(old), old.Fact)
			}
		}
	}
	return l.lines
}

func TestEveryStepOfARandomFixpointCanBeToldAndIsThatOfTheUntracedRun(t *testing.T) {
	removals := 0
	dbtest.ForRandomPrograms(t, func(t *rapid.T, job *engine.Job) bool {
		g := compile(job)
		if g.Cycle != nil {
			return false
		}
		var (
			steps            trace.Trace
			traced, untraced log
		)
		job.Results = &traced
		runFixpoint(job, func(e trace.Event) {
			steps.Add(e)
			traced.step(e)
		}, g)
		for _, e := range steps.Events {
			if said := e.Says().Spell(trace.Paper); !strings.HasSuffix(said, ".") || strings.Contains(said, "@") {
				t.Fatal(said)
			}
		}
		job.Traced = false
		job.Results = &untraced
		runFixpoint(job, untraced.step, compile(job))
		if !slices.Equal(traced.lines, untraced.lines) || !slices.Equal(traced.lines, drawn(&steps)) {
			t.Fatalf("traced   %q\nuntraced %q\ndrawn    %q", traced.lines, untraced.lines, drawn(&steps))
		}
		removals += strings.Count(strings.Join(traced.lines, ""), " removes ")
		return true
	})
	if !t.Failed() && removals == 0 {
		t.Error("no pair gave way to another")
	}
}
