// Package linear holds the fragment of first-order linear logic from Bozzano,
// "Fixpoint semantics for a fragment of first-order linear logic" (2001).
// Numbers of definitions and theorems are the paper's.
//
// A clause rewrites a multiset of atoms, and a multiset is provable if some run
// from it reaches ⊤. Top-down, rules.go applies Figure 1 and search.go tries its
// rules breadth first. Bottom-up, operator.go applies S_P to one fact, and
// iterates.go keeps the minimal facts, with the subsumption of cover.go behind
// the index of index.go. Each fact remembers its origin, from which readoff.go
// builds a proof with no search. Every proof goes to the checker before it
// counts. concrete.go is T_P, for compare.go alone.
//
// A new constant is a [term.Var] that nothing may bind. So it is never one of
// the program's symbols, and sequents that differ only in such names are variants.
package linear

import (
	"fixlab/core/internal/engine"
	"fixlab/core/trace"
)

// System is first-order linear logic.
var System = engine.System{Views: views, Check: checkClauses}

var views = []engine.View{
	{
		Name: "fixpoint", Title: "Fixpoint", Round: "iteration", Iterates: true, BottomUp: true, Run: engine.Events(runFixpoint),
		About:  "The smallest multisets that can reach ⊤, found backwards from it.",
		Inputs: []trace.Input{{Name: "rejected", Label: "Show rejected candidates", Kind: trace.Switch}},
	},
	{
		Name: "proof", Title: "Proof", Round: "level", NeedsGoal: true, Run: engine.Events(runProof),
		About: "A breadth-first search for a sequent proof.",
		Inputs: []trace.Input{
			engine.ByHand,
			{Name: "read", Label: "Read it off the fixpoint", Kind: trace.Switch},
		},
	},
	{
		Name: "net", Title: "Net", Round: "firing", Run: engine.Events(runNet),
		About: "The program as a Petri net, and a shortest run that reaches ⊤.",
	},
	{
		Name: "compare", Title: "Compare", Round: "depth", Iterates: true, Depth: 8, Run: engine.Events(runCompare),
		About: "Proofs, the symbolic operator and the concrete one, compared on sample multisets.",
	},
}
