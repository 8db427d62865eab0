// Package viz draws a trace at a step. It holds no logic.
//
// A picture shows a window of the trace around the step, so its size and its
// cost do not grow with the run, and it says what lies outside that window.
// Room is kept for the parts that the window's later steps will add. So nothing
// moves from step to step, except when the window itself slides on.
//
// Elements speak to the page through attributes: data-seek holds a step to go to,
// data-open a step whose detail to show, data-ask an atom to explain, and
// data-inputs the inputs, and the step, to run again with.
package viz

import (
	"reflect"
	"strconv"

	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/internal/digits"
)

// A Scene is a trace at one of its steps.
type Scene struct {
	Trace *trace.Trace
	Step  int
	// Focus is the step whose detail is open, if that is not Step; otherwise 0.
	Focus int
	// Pacer, if not nil, is called often while the scene is drawn or exported.
	Pacer Pacer
}

// A Pacer shares out the time for drawing. Pace may block, to make a drawing wait its turn, or panic, to abandon it.
type Pacer interface{ Pace() }

// pace is called for each part whose cost depends on the run, such as a term that an engine has to look up.
func (s Scene) pace() {
	if s.Pacer != nil {
		s.Pacer.Pace()
	}
}

// painters holds, for each type of picture or figure, how to draw it.
var painters = map[reflect.Type]func(any, Scene) templ.Component{}

// paints registers how to draw a *T: lay it out, and then set the layout.
func paints[T, Layout any](layOut func(*T, Scene) Layout, set func(Layout) templ.Component) {
	painters[reflect.TypeFor[*T]()] = func(drawing any, s Scene) templ.Component { return set(layOut(drawing.(*T), s)) }
}

func (s Scene) draw(drawing any) templ.Component {
	s.pace()
	return painters[reflect.TypeOf(drawing)](drawing, s)
}

// Picture draws the scene.
func (s Scene) Picture() templ.Component { return s.draw(s.Trace.Picture) }

// Sentence tells the step.
func (s Scene) Sentence() templ.Component { return html(s.Trace.Events[s.Step].Says(), 600) }

// Subject returns the step that the detail, the rule and the lit clause are about.
func (s Scene) Subject() int {
	if s.Focus > 0 && s.Focus <= s.Step {
		return s.Focus
	}
	return s.Step
}

// horizon returns the last step that the layout keeps room for. It is at least
// first, and moves on by page steps at a time.
func (s Scene) horizon(first, page int) int {
	return min(s.Trace.Last(), max(first, (s.Step+page-1)/page*page))
}

// marks returns the classes of the part that came at a step.
func (s Scene) marks(step int) string {
	classes := ""
	if step == s.Step {
		classes += " current"
	}
	if step == s.Focus && step > 0 {
		classes += " focus"
	}
	return classes
}

func itoa(n int) string { return strconv.Itoa(n) }

func px(x float64) string { return strconv.Itoa(int(x + 0.5)) }

// window returns the range of at most size items out of count that holds the
// item at. It slides by half its size at a time.
func window(count, at, size int) (from, to int) {
	half := max(1, size/2)
	to = min(count, max(size, (at/half+1)*half))
	return max(0, to-size), to
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return digits.Grouped(n) + " " + many
}
