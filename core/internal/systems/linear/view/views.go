// Package view turns the steps of package linear into events, pictures and sentences.
//
// Each view has a file. In fixpoint.go a narrator records [linear.Iterates] as a table,
// and whynot.go answers a reader's questions about it. In proof.go a narrator records a
// [linear.Search] as a sequent proof, and manual.go lets the reader choose the rules
// instead. net.go draws a program as a Petri net. safety.go records the pruned
// search of [linear.Safety]. ground.go sets T_P beside S_P. The net and the tables
// show a proof as a run that rewrites multisets (run.go).
package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/linear"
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
		Name: "proof", Title: "Proof", Round: "level", NeedsGoal: true, Solves: true, Run: engine.Events(runProof),
		About: "A breadth-first search for a sequent proof.",
		Inputs: []trace.Input{
			engine.Manual,
			{Name: "read", Label: "Read it off the fixpoint", Kind: trace.Switch},
		},
	},
	{
		Name: "net", Title: "Net", Round: "firing", Run: engine.Events(runNet),
		About: "The program as a Petri net, and a shortest run that reaches ⊤.",
	},
	{
		Name: "safety", Title: "Safety", Round: "fact", NeedsGoal: true, Decides: true, Run: engine.Events(runSafety),
		About: "Whether a Petri net can reach ⊤ from the query: a run if it can, and invariants if it cannot.",
	},
	{
		Name: "ground", Title: "Ground", Round: "iteration", Iterates: true, Depth: 1, Run: engine.Events(runGround),
		About:  "The concrete operator on small ground multisets, beside the facts that stand for them.",
		Inputs: []trace.Input{sizeInput},
	},
	{
		Name: "compare", Title: "Compare", Round: "depth", Iterates: true, Depth: 8, Run: engine.Events(runCompare),
		About: "Proofs, the symbolic operator and the concrete one, compared on sample multisets.",
	},
	modelView,
}

// checkClauses refuses the one thing that the common checks let by: a fact under a quantifier.
func checkClauses(p *check.Program, report *syntax.Report) any {
	for _, n := range p.Clauses {
		n = linear.Unquantified(p, n)
		if p.Form(n) != check.LinearRule {
			report.Errorf(n.Span, "A linear clause needs a body. To say that this is provable, end it with `o- top`.")
		}
	}
	return sorts.CheckValues(p, report)
}
