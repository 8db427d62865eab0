package core

import (
	"slices"
	"testing"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/trace"
)

// TestASystemIsOneRowOfTheTable is the example of docs/architecture.md. It changes the table, so it is not parallel.
func TestASystemIsOneRowOfTheTable(t *testing.T) {
	count := func(job *engine.Job, emit engine.Emit) {
		emit(trace.Event{Change: trace.NewTable(nil, &trace.Column{})})
		emit(trace.Event{Final: true, Answer: trace.Say("Clauses = @", len(job.Program.Clauses))})
	}
	census := engine.System{Views: []engine.View{{Name: "count", BottomUp: true, Run: engine.Events(count)}}}
	released := systems
	systems = append(slices.Clip(systems), system{"census", check.Horn, census})
	defer func() { systems = released }()

	for _, r := range []Request{{Program: "a. b.", System: "census"}, {Program: ":- system(census). a. b."}} {
		got := Load(r).Evaluate(t.Context())
		if got.System != "census" || got.View != "count" || !slices.Equal(got.Answers, []string{"Clauses = 2"}) {
			t.Errorf("%+v gives %+v", r, got)
		}
	}
	if got := Load(Request{Program: "a. b."}).System; got != "horn" {
		t.Errorf("a text that names no system is read as %s", got)
	}
}

// A table's Why not? asks queries of its own, which must not choose the system anew.
func TestAFurtherQueryKeepsTheSystem(t *testing.T) {
	run := Load(Request{Program: "p(1 + 1).", Query: "not p(3)"}).Start()
	defer run.Close()
	var steps trace.Trace
	for e := range run.Events(t.Context()) {
		steps.Add(e)
	}
	first := trace.TableOf(steps.Picture).WhyNot("p(2)", steps.Last()).Items[0]
	if got := first.Label.Spell(trace.Plain); got != "It does follow" {
		t.Errorf("got %q", got)
	}
}
