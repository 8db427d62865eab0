// Package view shows a Prolog run step by step.
//
// The views sld and ports are two pictures of one run. [drive] makes that run, and
// each gives it a narrator, which turns the nodes of the derivation tree into events.
// An untraced run has no narrator and builds no tree. The view compare makes runs of its own.
package view

import (
	"strconv"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/trace"
)

// System is Prolog. A job's Checked is the [*prolog.Program], and its Program is nil.
var System = engine.System{Views: views}

var views = []engine.View{
	{
		Name: "sld", Title: "Tree", Round: "branch", NeedsGoal: true, Solves: true, Run: engine.Search(runSLD), Explain: whyNot,
		About:  "Prolog's search as an SLDNF tree: leftmost goal, depth first, with the branches that cuts prune.",
		Inputs: []trace.Input{engine.Manual, libraryInput, seedInput},
	},
	{
		Name: "ports", Title: "Ports", Round: "branch", NeedsGoal: true, Solves: true, Run: engine.Events(runPorts), Explain: whyNot,
		About:  "The same search as a tracer shows it: each call is a box, with the ports Call, Exit, Redo and Fail.",
		Inputs: []trace.Input{seedInput},
	},
	{
		Name: "compare", Title: "Compare", Round: "stage", NeedsGoal: true, Depth: 8, Run: engine.Events(runCompare),
		About:  "Where Prolog and the logic part on this query: each cut, negation and loop.",
		Inputs: []trace.Input{seedInput},
	},
}

var seedInput = trace.Input{Name: "seed", Label: "Seed of the random numbers", Kind: trace.Field, Hint: "0"}

func programOf(job *engine.Job) *prolog.Program { return job.Checked.(*prolog.Program) }

// seedOf returns the job's seed. Any text is a seed: one that is no number is hashed.
func seedOf(job *engine.Job) uint64 {
	text := job.Inputs[seedInput.Name]
	if seed, err := strconv.ParseUint(text, 10, 64); err == nil {
		return seed
	}
	var seed uint64
	for _, r := range text {
		seed = 31*seed + uint64(r)
	}
	return seed
}
