// Package view holds the views of HH(C): what package hh and package harrop compute, as steps to look at.
//
// Each view has a file of its name, but for proof, which is all in harrop's package view.
// Their sentences are in the files named narrate.
package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/trace"
)

var (
	pointInput = trace.Input{Name: "at", Label: "Assignment ν", Kind: trace.Field, Hint: "X = 1, Y = 2; a click on a plot fills this in"}
	gammaInput = trace.Input{Name: "gamma", Label: "Starting Γ", Kind: trace.Field, Hint: "such as Y > 1"}
	guideInput = trace.Input{Name: "guide", Label: "Your guide τ", Kind: trace.Field, Hint: "cl(2, exists(cst))"}
)

// System is HH(C).
var System = engine.System{Check: sorts.Check, Views: []engine.View{
	{
		Name: "proof", Title: "Proof", Round: "attempt", NeedsGoal: true, Solves: true, Run: engine.Events(runProof),
		About:  "A search for uniform proofs. Each proof gives the weakest constraint that it needs.",
		Inputs: []trace.Input{harropview.Unfold, engine.Manual, gammaInput},
	},
	{
		Name: "fixpoint", Title: "Fixpoint", Round: "iteration", Iterates: true, BottomUp: true, WhyNot: true, Run: engine.Events(runFixpoint),
		About:  "What each iterate forces, in each context that the goal reaches.",
		Inputs: []trace.Input{gammaInput},
	},
	{
		Name: "guided", Title: "Guided", Round: "attempt", NeedsGoal: true, Solves: true, Run: engine.Events(runGuided),
		About:  "A guide fixes every choice. It gives one constraint, and forces the goal at just its solutions.",
		Inputs: []trace.Input{pointInput, guideInput, gammaInput},
	},
	{
		Name: "compare", Title: "Compare", Round: "depth", Iterates: true, NeedsGoal: true, Depth: 8, Run: engine.Events(runCompare),
		About:  "Proofs, forcing and guides, checked against one another on this program.",
		Inputs: []trace.Input{harropview.Other, gammaInput},
	},
}}

func runProof(job *engine.Job, emit engine.Emit) {
	p := compile(job)
	if p == nil {
		return
	}
	n := harropview.NewNarrator(job, emit, harrop.NewProver(p))
	if engine.IsManual(job) {
		n.Manual()
	}
	n.Run()
}
