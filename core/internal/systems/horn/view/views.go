// Package view shows the models of Horn clause logic step by step.
//
// Each view compiles the program, runs one of package horn's definitions, and gives
// it a narrator as its recorder. The narrator turns what it is told into events,
// each with a sentence and a change to the picture. The views fair, sld and parallel
// share the narrator of tree.go, and fixpoint and ground share that of fixpoint.go.
package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/trace"
)

// System is Horn clause logic.
var System = engine.System{Views: views, Check: sorts.CheckValues}

var views = []engine.View{
	{
		Name: "fair", Title: "Fair", Round: "level", NeedsGoal: true, Solves: true, Run: engine.Search(runFair),
		About:  "Resolution in which every atom and every branch gets its turn.",
		Inputs: []trace.Input{engine.Manual},
	},
	{
		Name: "sld", Title: "Prolog", Round: "branch", NeedsGoal: true, Advised: true, Solves: true, Run: engine.Search(runSLD),
		About:  "SLD resolution in Prolog's order: depth first, and the leftmost atom unless you select another.",
		Inputs: []trace.Input{engine.Manual, selectionInput},
	},
	{
		Name: "parallel", Title: "Parallel", Round: "level", NeedsGoal: true, Solves: true, Run: engine.Search(runParallel),
		About: "Maximal parallelism: all atoms of the goal step at once.",
	},
	{
		Name: "denotation", Title: "Denotation", Round: "depth", Iterates: true, NeedsGoal: true, Solves: true, Run: engine.Events(runDenotation),
		About:  "The meaning of the goal, composed from the meanings of its atoms.",
		Inputs: []trace.Input{thetaInput},
	},
	{
		Name: "fixpoint", Title: "Fixpoint", Round: "iteration", Iterates: true, BottomUp: true, WhyNot: true, Run: engine.Events(runFixpoint),
		About: "The iterates of the immediate consequence operator, on atoms with variables.",
	},
	{
		Name: "ground", Title: "Ground", Round: "iteration", Iterates: true, WhyNot: true, Depth: 2, Run: engine.Events(runGround),
		About: "The least Herbrand model: the iterates on ground atoms.",
	},
	{
		Name: "sets", Title: "Three sets", Round: "iteration", Iterates: true, WhyNot: true, Depth: 2, Run: engine.Events(runSets),
		About: "The ground atoms that succeed, fail finitely and fail infinitely, as T↑n grows and T↓n shrinks.",
	},
	{
		Name: "compare", Title: "Compare", Round: "depth", Iterates: true, Depth: 8, Run: engine.Events(runCompare),
		About: "The theorems that tie the models together, checked on this program.",
	},
	{
		Name: "unify", Title: "Unify", Round: "problem", NeedsGoal: true, Run: engine.Events(runUnify),
		About: "Martelli and Montanari's rules, one at a time, on the equations of the query.",
	},
	modelView,
}
