// Package db holds the views of HH¬(C), from Nieva, Sánchez-Hernández and
// Sáenz-Pérez, whose report UCM-SIC-4-08 (2008) adds stratified negation to
// hereditary Harrop formulas with constraints. Numbers of definitions are theirs.
//
// An interpretation gives pairs (A, C) to every context Δ. It is held as tables,
// one for each predicate in each context that is reached (a world), and every
// pair is marked with the first iterate that has it. To raise a table to T^n,
// the tables that it reads are raised to T^(n−1) if they are of its stratum, and
// to their fixpoint if they are lower. So a world that is opened late catches up.
//
// A body is run as an indexed join on numbered values (join.go) until it meets a
// pair with a constraint or a compound goal. Then forcing (force.go) goes on in a solver's store.
package db

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/sorts"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/trace"
)

// System is HH¬(C).
var System = engine.System{Check: sorts.Check, Views: []engine.View{
	{
		Name: "fixpoint", Title: "Fixpoint", Round: "iteration", Iterates: true, BottomUp: true, WhyNot: true, Run: engine.Events(stratified(runFixpoint)),
		About: "Pairs of an atom and a constraint, stratum by stratum. An assumption opens a table of its own.",
	},
	{
		Name: "graph", Title: "Graph", Round: "stage", Run: engine.Events(runGraph),
		About: "Which predicates depend on which, and the least stratification.",
	},
	{
		Name: "proof", Title: "Proof", Round: "attempt", NeedsGoal: true, Run: engine.Events(stratified(runProof)),
		About:  "Uniform proofs with negation. Where a search would not end, they are read off the fixpoint.",
		Inputs: []trace.Input{harropview.Unfold, engine.ByHand},
	},
	{
		Name: "compare", Title: "Compare", Round: "depth", Iterates: true, NeedsGoal: true, Depth: 8, Run: engine.Events(stratified(runCompare)),
		About: "The fixpoint's answers, checked against those of a top-down search.",
	},
}}

func compile(job *engine.Job) *graph { return newGraph(harropview.Compile(job)) }

// stratified runs a view if the program has a stratification, and otherwise shows why it has none.
func stratified(run func(*engine.Job, engine.Emit, *graph)) func(*engine.Job, engine.Emit) {
	return func(job *engine.Job, emit engine.Emit) {
		g := compile(job)
		job.Findings = g.findings
		if g.cycle == nil {
			run(job, emit, g)
			return
		}
		picture := g.picture()
		emit(trace.Event{Rule: "db-graph", Change: picture, Says: engine.Saying("First, the predicates must be put into strata.")})
		g.refuse(job, emit, picture)
	}
}
