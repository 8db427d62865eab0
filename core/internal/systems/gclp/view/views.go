// Package view turns the steps of package gclp into events, pictures and sentences.
//
// Each view has a file. In trace.go a narrator records a [gclp.Search], and emits an event
// for each goal and each ending. Those events hold little: what a picture shows of a
// step (con(G), the rules, why a move was refused) is worked out by inspector.go
// when a reader looks at it, and rewrite.go words the move itself. manual.go lets the reader take over from the scheduler.
// In denotation.go a narrator records a [gclp.Environment] as a table, and
// compare.go words the outcome of each [gclp.Comparison].
package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/systems/gclp"
	"fixlab/core/trace"
)

// System is Γ-clp.
var System = engine.System{Views: views, Check: sorts.Check}

var views = []engine.View{
	{
		Name: "trace", Title: "Trace", Round: "branch", NeedsGoal: true, Solves: true, WhyNot: true, Run: engine.Events(runTrace),
		About:  "The transitions of the goal under a fair scheduler, and the results of its computations, infinite ones too.",
		Inputs: []trace.Input{{Name: "simplify", Label: "Simplify the links", Kind: trace.Switch}},
	},
	{
		Name: "denotation", Title: "Denotation", Round: "iteration", Iterates: true, BottomUp: true, WhyNot: true, Run: engine.Events(runDenotation),
		About: "The environments, shrinking from True to the meaning of each predicate.",
	},
	{
		Name: "compare", Title: "Compare", Round: "depth", Iterates: true, Depth: 12, Run: engine.Events(runCompare),
		About: "The observables against the denotation: Theorem 10 and Proposition 12 on this program.",
	},
}

func translate(job *engine.Job) *gclp.Program {
	return gclp.Translate(job.Program, job.Checked.(*sorts.Table), job.Meter)
}
