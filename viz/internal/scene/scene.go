// Package scene is what every picture is drawn from: a trace, the step to show it at,
// and the windows that choose which of its parts are in sight.
package scene

import (
	"sort"

	"fixlab/core/trace"
)

// A Scene is a trace at one of its steps. It has the fields of viz.Scene, which the pictures cannot import.
type Scene struct {
	Trace *trace.Trace
	Step  int
	Focus int
	Pacer interface{ Pace() }
	Folds string
	Width int
}

// Pace lets the caller of viz pause or abandon the drawing. Call it for each part whose
// cost depends on the run, such as a term that an engine has to look up.
func (s Scene) Pace() {
	if s.Pacer != nil {
		s.Pacer.Pace()
	}
}

// The room across, in pixels, in a window of 1280: for a picture alone, for one with figures beside it, and for a figure.
const (
	PageWidth   = 846.0
	BesideWidth = 590.0
	FigureWidth = 224.0
)

// Room returns the width to lay a picture out in. On a wider page it gets larger letters instead.
func (s Scene) Room() float64 {
	switch effects := s.Trace.Effects; {
	case s.Width > 0:
		return min(float64(s.Width), PageWidth)
	case len(s.Trace.Figures)+len(effects.Output)+len(effects.Database) > 0:
		return BesideWidth
	}
	return PageWidth
}

// Subject returns the step whose detail is open.
func (s Scene) Subject() int {
	if s.Focus > 0 && s.Focus <= s.Step {
		return s.Focus
	}
	return s.Step
}

// Figures returns the figures of the latest step, up to the subject, that offers any.
// It reports whether there is such a step.
func (s Scene) Figures() (figures []trace.Figure, found bool) {
	i := sort.SearchInts(s.Trace.Figures, s.Subject()+1)
	if i == 0 {
		return nil, false
	}
	return s.Trace.Events[s.Trace.Figures[i-1]].Figures(), true
}

// Highlight returns the CSS classes, each after a space, of the part that came at a step.
func (s Scene) Highlight(step int) string {
	classes := ""
	if step == s.Step {
		classes += " current"
	}
	if step == s.Focus && step > 0 {
		classes += " focus"
	}
	return classes
}

var endClasses = [...]string{trace.Open: "open", trace.Succeeded: "success", trace.Failed: "failure"}

// EndClass returns the CSS class of a branch or a stream that ends so.
func EndClass(end trace.End) string { return endClasses[end] }

// Window returns a range of at most size items, out of count, that holds the item at.
// It slides by half its size at a time, so that most steps move nothing.
func Window(count, at, size int) (from, to int) {
	half := max(1, size/2)
	to = min(count, max(size, (at/half+1)*half))
	return max(0, to-size), to
}

// Horizon returns how many items, out of count, a layout keeps room for when so many are
// there already. It is at least first, and grows by a page at a time.
func Horizon(count, there, first, page int) int {
	return min(count, max(first, (there+page-1)/page*page))
}

// Latest returns the last of the parts that is there at a step, or nil.
func Latest[T interface{ At() int }](parts []T, step int) (latest T) {
	if there := trace.Until(parts, step); len(there) > 0 {
		return there[len(there)-1]
	}
	return latest
}

// First returns the first n items, or all if there are fewer.
func First[T any](items []T, n int) []T { return items[:min(len(items), n)] }

// Last returns the last n items, or all if there are fewer.
func Last[T any](items []T, n int) []T { return items[max(0, len(items)-n):] }
