// Package gclp holds Γ-clp, from Di Pierro and Palamidessi, "A Logical
// Denotational Semantics for Constraint Logic Programming". Numbers of tables,
// definitions and theorems are theirs.
//
// A program is translated into one declaration for each predicate (translate.go).
// The transition system of Table 3 (transition.go) keeps a goal as a queue of
// the parts that are not terminal, beside a store of those that are, so a step
// costs the same however deep the goal has nested. search.go walks the tree of
// fair computations, recur.go ends those whose limit is exact, and observe.go
// collects the observables.
//
// The denotation of Table 4 (denotation.go) shares only the translation and the
// solver with all that, which is what lets compare.go test Theorem 10.
package gclp

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/trace"
)

// System is Γ-clp.
var System = engine.System{Views: views, Check: sorts.Check}

var views = []engine.View{
	{
		Name: "trace", Title: "Trace", Round: "branch", NeedsGoal: true, Run: engine.Events(runTrace),
		About:  "The transitions of the goal under a fair scheduler, and the results of its computations, infinite ones too.",
		Inputs: []trace.Input{{Name: "simplify", Label: "Simplify the links", Kind: trace.Switch}},
	},
	{
		Name: "denotation", Title: "Denotation", Round: "iteration", Iterates: true, BottomUp: true, Run: engine.Events(runDenotation),
		About: "The environments, shrinking from True to the meaning of each predicate.",
	},
	{
		Name: "compare", Title: "Compare", Round: "depth", Iterates: true, Depth: 12, Run: engine.Events(runCompare),
		About: "The observables against the denotation: Theorem 10 and Proposition 12 on this program.",
	},
}
