package core_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/a-h/templ"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/viz"
)

func dbTrace(t *testing.T, program, query, view string) *trace.Trace {
	t.Helper()
	run := core.Load(core.Request{Program: program, Query: query, System: "db", View: view}).Start()
	defer run.Close()
	steps := &trace.Trace{}
	for e := range run.Events(t.Context()) {
		steps.Add(e)
	}
	return steps
}

func dbRendered(t *testing.T, parts ...templ.Component) string {
	t.Helper()
	var b strings.Builder
	if err := templ.Join(parts...).Render(t.Context(), &b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestEachSetOfAssumedFactsIsOneContext(t *testing.T) {
	t.Parallel()
	steps := dbTrace(t, `item(a). item(b). item(c). item(d).
		select(X) :- item(X), not seen(X).
		even :- not select(_).
		even :- select(X), (seen(X) => odd).
		odd :- (seen(X) => even), select(X).`, "seen(a) => odd", "fixpoint")
	if contexts := len(steps.Picture.(*trace.Strata).Hypotheses); contexts != 1<<4 || len(steps.Answers) != 1 {
		t.Errorf("%d contexts and %d answers", contexts, len(steps.Answers))
	}
}

func TestLargeDatabasesAreDrawnInPart(t *testing.T) {
	t.Parallel()
	program := "path(X, Y) :- edge(X, Y).  path(X, Y) :- edge(X, Z), path(Z, Y).  p0(X) :- path(0, X).\n"
	for i := range 60 {
		program += fmt.Sprintf("edge(%d, %d).  p%[2]d(X) :- p%[1]d(X), X < 9, not p%[3]d(-X).\n", i, i+1, i/12*12)
	}
	for view, query := range map[string]string{"fixpoint": "edge(0, 99) => p60(X)", "graph": "", "proof": "p9(1) => p0(1)"} {
		steps := dbTrace(t, program, query, view)
		for step := steps.Last(); step > 0; step -= 1 + steps.Last()/12 {
			s := viz.Scene{Trace: steps, Step: step}
			if frame := dbRendered(t, s.Picture(), s.Figures()); len(frame) > 56<<10 || strings.Contains(frame, "could not lay") {
				t.Errorf("%s at step %d: %d bytes: %.200s", view, step, len(frame), frame)
			}
		}
		if view == "fixpoint" {
			list := dbRendered(t, viz.Scene{Trace: steps, Step: steps.Last()}.List("path(0, 99)", 0))
			if !strings.Contains(list, "1 shown") {
				t.Errorf("the filtered list is %s", list)
			}
		}
	}
}
