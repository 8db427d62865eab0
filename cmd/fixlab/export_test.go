package main

import (
	"context"
	"testing"

	"fixlab/core/trace"
	"fixlab/viz"
)

func TestADrawingThatDoesNotEndIsGivenUp(t *testing.T) {
	ctx, timeUp := context.WithCancel(t.Context())
	steps := &trace.Trace{}
	steps.Add(trace.Event{
		Says: func() trace.Text { return trace.Say("A step.") },
		Change: trace.NewTree(&trace.Node{Look: func() trace.Look {
			timeUp()
			<-t.Context().Done()
			return trace.Look{}
		}}),
	})
	if file := draw(ctx, viz.Scene{Trace: steps}, "svg", 0); file.limit != "time" || file.text != nil {
		t.Errorf("%+v", file)
	}
}
