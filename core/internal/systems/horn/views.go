// Package horn holds the models of Horn clause logic from de Boer, Kok,
// Palamidessi and Rutten, "From failure to success" (1992). Numbers of
// definitions and theorems are theirs.
//
// The operational models search a tree of goals: sld.go depth first (on the
// heap of machine.go when nobody watches), and
// breadth.go level by level over the transitions of fair.go or parallel.go.
// The denotational models (dmp.go, dfi.go, intermediate.go, dcs.go) are built
// from their own equations and share no transition with those, nor with the
// immediate consequence operator of consequence.go. That is what lets
// compare.go test the theorems that tie them together.
package horn

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/trace"
)

// System is Horn clause logic.
var System = engine.System{Views: views, Check: sorts.CheckValues}

var views = []engine.View{
	{
		Name: "fair", Title: "Fair", Round: "level", NeedsGoal: true, Run: engine.Events(runFair),
		About:  "Resolution in which every atom and every branch gets its turn.",
		Inputs: []trace.Input{engine.ByHand},
	},
	{
		Name: "sld", Title: "Prolog", Round: "branch", NeedsGoal: true, Advised: true, Run: engine.Events(runSLD),
		About:  "SLD resolution in Prolog's order: leftmost atom, depth first.",
		Inputs: []trace.Input{engine.ByHand},
	},
	{
		Name: "parallel", Title: "Parallel", Round: "level", NeedsGoal: true, Run: engine.Events(runParallel),
		About: "Maximal parallelism: all atoms of the goal step at once.",
	},
	{
		Name: "denotation", Title: "Denotation", Round: "depth", Iterates: true, NeedsGoal: true, Run: engine.Events(runDenotation),
		About: "The meaning of the goal, composed from the meanings of its atoms.",
	},
	{
		Name: "fixpoint", Title: "Fixpoint", Round: "iteration", Iterates: true, BottomUp: true, Run: engine.Events(runFixpoint),
		About: "The iterates of the immediate consequence operator, on atoms with variables.",
	},
	{
		Name: "ground", Title: "Ground", Round: "iteration", Iterates: true, Depth: 2, Run: engine.Events(runGround),
		About: "The least Herbrand model: the iterates on ground atoms.",
	},
	{
		Name: "compare", Title: "Compare", Round: "depth", Iterates: true, Depth: 8, Run: engine.Events(runCompare),
		About: "The theorems that tie the models together, checked on this program.",
	},
}
