package view

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/core/trace"
)

// transcript returns a line for each step of a run: its round, its rule, the columns at which its sources start, and its sentence.
func transcript(run func(*engine.Job, engine.Emit), job *engine.Job) string {
	var b strings.Builder
	run(job, func(e trace.Event) {
		fmt.Fprint(&b, e.Round, " ", e.Rule)
		for _, source := range e.Sources {
			fmt.Fprint(&b, " @", source.Column)
		}
		if d, ok := e.Change.(*trace.Dependency); ok && d.InQuery {
			b.WriteString(" dashed")
		}
		if column, ok := e.Change.(*trace.Column); ok {
			fmt.Fprint(&b, " under ", column.Label.Spell(trace.Paper))
		}
		fmt.Fprintln(&b, ":", e.Says().Spell(trace.Paper))
	})
	return b.String()
}

// Each case of testdata/steps.txt has a view, a program and a query on a line each, and then the transcript.
func TestTheStepsOfSmallRunsAreToldInFull(t *testing.T) {
	views := map[string]func(*engine.Job, engine.Emit){
		"fixpoint": stratified(runFixpoint),
		"graph":    runGraph,
	}
	text, err := os.ReadFile("testdata/steps.txt")
	if err != nil {
		t.Fatal(err)
	}
	for c := range strings.SplitSeq(strings.TrimSpace(string(text)), "\n\n") {
		lines := strings.SplitN(c+"\n", "\n", 4)
		view, program, query, want := lines[0], lines[1], strings.TrimPrefix(lines[2], "?-"), lines[3]
		if got := transcript(views[view], dbtest.Load(program, query)); got != want {
			t.Errorf("%s\n%s\n?-%s\n%s", view, program, query, got)
		}
	}
}

func TestALongCycleIsListedInFullButNamedInPart(t *testing.T) {
	const ring = 2 * namedEdges
	job := dbtest.Load(dbtest.Numbered(ring-1, "p%d :- not p%d. ")+fmt.Sprintf("p%d :- not p0.", ring-1), "")
	runGraph(job, discard)
	if job.Fault == nil || !strings.Contains(job.Fault.Message, "…") || len(job.Findings().Cycle) != ring {
		t.Errorf("the fault is %v", job.Fault)
	}
}
