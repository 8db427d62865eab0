package viz

import (
	"io"
	"runtime/debug"
	"strings"
	"testing"

	"fixlab/core/trace"
)

// huge is far beyond any window.
const huge = 20_000

func sceneOf(picture any, changes int, change func() any) Scene {
	says, steps := func() trace.Text { return trace.Say("A step.") }, &trace.Trace{}
	steps.Add(trace.Event{Says: says, Change: picture})
	for range changes {
		steps.Add(trace.Event{Says: says, Change: change()})
	}
	return Scene{Trace: steps, Step: steps.Last()}
}

func deepTree() Scene {
	look := func() trace.Look { return trace.Look{Goal: []trace.Text{symbol("p")}} }
	last := &trace.Node{Look: look}
	return sceneOf(trace.NewTree(last), huge, func() any {
		last = &trace.Node{Parent: last, Look: look}
		return last
	})
}

func deepComputation() Scene {
	grow := func(parent *trace.Configuration) *trace.Configuration {
		return &trace.Configuration{
			Parent: parent, Choice: symbol("1"),
			Look: func() trace.Transition { return trace.Transition{} }, Con: func() trace.Text { return symbol("true") },
		}
	}
	last := grow(nil)
	return sceneOf(trace.NewTransitions(last), huge, func() any {
		last = grow(last)
		return last
	})
}

// proofOf returns a proof of so many levels, each with so many premises.
func proofOf(levels, premises int, minor bool) Scene {
	attempt := &trace.Attempt{Root: &trace.Sequent{}, Show: func(*trace.Sequent) trace.Judgment { return trace.Judgment{Goal: symbol("p")} }}
	open := attempt.Root
	for range levels {
		attempt.Last = trace.Apply(attempt.Last, open, symbol("R"), make([]any, premises)...)
		attempt.Last.Minor, open = minor, attempt.Last.Premises[0]
	}
	return sceneOf(&trace.Proof{Attempts: []*trace.Attempt{attempt}}, 0, nil)
}

func longOutline() Scene {
	sheet := trace.Sheet{Heads: []trace.Text{symbol("p")}, Items: make([]trace.Item, huge)}
	for range huge {
		sheet.Items[0].Lines = append(sheet.Items[0].Lines, symbol("p"))
	}
	return sceneOf(&trace.Outline{Pages: []*trace.Page{{Look: func() trace.Sheet { return sheet }}}}, 0, nil)
}

// A drawing that recursed as deep as its data would overflow this stack, and end the test.
func TestADrawingIsSmallHoweverDeepOrWideItsData(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	for name, scene := range map[string]Scene{
		"deep tree": deepTree(), "deep computation": deepComputation(), "long outline": longOutline(),
		"deep proof": proofOf(huge, 1, false), "deep routine proof": proofOf(huge, 1, true), "wide proof": proofOf(1, huge, false),
	} {
		var page strings.Builder
		if err := scene.Picture().Render(t.Context(), &page); err != nil || page.Len() > 64<<10 {
			t.Errorf("%s: %d bytes, %v", name, page.Len(), err)
		}
		for _, format := range []string{"svg", "latex"} {
			if err := scene.Export(io.Discard, format, 0); err != nil {
				t.Errorf("%s as %s: %v", name, format, err)
			}
		}
	}
}
