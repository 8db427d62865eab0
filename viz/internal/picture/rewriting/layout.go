// Package rewriting draws the figure of a run's states, one below another, in a window around the one that is reached.
package rewriting

import (
	"github.com/a-h/templ"

	"fixlab/core/trace"
	"fixlab/viz/internal/scene"
)

const shownStates = 10

type layout struct {
	*trace.Rewriting
	from, to int
}

// Draw draws the states, each under the rule that led to it.
func Draw(r *trace.Rewriting, _ scene.Scene) templ.Component {
	from, to := scene.Window(len(r.States), r.At, shownStates)
	return picture(layout{r, from, to})
}
