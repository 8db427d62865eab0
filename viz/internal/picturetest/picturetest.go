// Package picturetest draws and exports a trace that a test has built by hand, with no engine.
package picturetest

import (
	"runtime/debug"
	"strings"
	"testing"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/export"
	"fixlab/viz/internal/scene"
)

// Huge is a number of parts that is far beyond any window.
const Huge = 20_000

const (
	frameBytes = 64 << 10
	stackBytes = 1 << 20
)

// A Kind is the two functions of a kind of picture.
type Kind[T any] struct {
	Draw   func(T, scene.Scene) templ.Component
	Export func(T, *export.Builder)
}

// An Output is a picture on the page and in each format. DOT is "" if it has no such form.
type Output struct{ Page, SVG, LaTeX, DOT string }

// Scene returns the last step of a trace that starts with a picture, and then has one step for each change.
func Scene(picture trace.Picture, changes ...any) scene.Scene {
	steps := &trace.Trace{}
	steps.Add(trace.Event{Change: picture})
	for _, c := range changes {
		steps.Add(trace.Event{Change: c})
	}
	return scene.Scene{Trace: steps, Step: steps.Last()}
}

// At shows the scene's picture at another step.
func (k Kind[T]) At(t *testing.T, s scene.Scene, step int) Output {
	t.Helper()
	s.Step = step
	return k.show(t, s.Trace.Picture.(T), s)
}

// Figure shows a drawing that belongs to no step.
func (k Kind[T]) Figure(t *testing.T, drawing T) Output {
	t.Helper()
	return k.show(t, drawing, Scene(nil))
}

// show fails if the page is too large for a frame. Its stack is so small that
// a drawing which recursed as deep as Huge data would overflow it, and end the test.
func (k Kind[T]) show(t *testing.T, drawing T, s scene.Scene) Output {
	t.Helper()
	defer debug.SetMaxStack(debug.SetMaxStack(stackBytes))
	var page strings.Builder
	if err := k.Draw(drawing, s).Render(t.Context(), &page); err != nil || page.Len() > frameBytes {
		t.Fatalf("step %d: %d bytes, %v", s.Step, page.Len(), err)
	}
	b := export.NewBuilder(s)
	k.Export(drawing, b)
	d := b.Document()
	return Output{Page: page.String(), SVG: d.SVG(), LaTeX: d.LaTeX(), DOT: d.DOT()}
}

// Has checks that a text contains each of the parts.
func Has(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%.3000s", part, text)
		}
	}
}

// Lacks checks that a text contains none of the parts.
func Lacks(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q should not be in:\n%.3000s", part, text)
		}
	}
}
