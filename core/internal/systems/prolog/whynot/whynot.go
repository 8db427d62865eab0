// Package whynot finds where Prolog's search for a goal stops, clause by clause.
//
//	follow.go   a recorded run of the goal, up to its first solution, shows how far each clause's body gets
//	heads.go    a head that does not unify is compared with the goal, argument by argument
//	trials.go   other runs show whether a clause that was never tried would do, and whether a cut is to blame
//
// Every run has a counted budget. One that uses it up has shown nothing, and is never taken for a failure.
package whynot

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/systems/prolog/logic"
	"fixlab/core/trace"
)

// The budgets, in steps. A recorded step costs some ten times as much as another.
const (
	followedSteps = 30_000
	verdictSteps  = 2_000_000
	trialSteps    = 100_000
	// runWork bounds each run, since a few steps may be huge.
	runWork = 30_000_000
)

// An Outcome is how a search for one solution ended.
type Outcome uint8

// The outcomes.
const (
	Unknown  Outcome = iota // a budget ran out, or the search was not made
	Succeeds                // it has a solution
	Fails                   // it is complete, and has none
	Faults                  // an error, a refusal or halt ended it
	Loops                   // it is known never to end
)

// A Result is the outcome of a search, with its solution or its fault.
type Result struct {
	Outcome Outcome
	Answer  trace.Text
	Fault   *prolog.Fault
}

// An Explanation tells what became of a goal.
type Explanation struct {
	Result
	// Loop, if not nil, is where a search that did not end was caught.
	Loop *logic.Loop
	// Attempts has one for each clause of the goal's predicate, in order. For
	// any goal but one call of the program's own predicates, it has one with no clause.
	Attempts []*Attempt
	// Followed is set if the attempts cover the whole search.
	Followed bool
	// Tabled is set if the predicate is. The attempts are then those of its clauses against the complete tables.
	Tabled bool
	// Cuts holds some cuts, each of which alone keeps the goal from succeeding.
	Cuts []logic.Place
	// Changed is set if the search changed the database.
	Changed bool
}

// An Attempt is what became of one clause.
type Attempt struct {
	Clause *sld.Clause
	// Clash is set if the head does not unify.
	Clash *Clash
	// Entered is set if the search was seen to start on the body.
	Entered bool
	// Stops holds the goals of the body that were called and never had a solution, in the order of their first calls.
	Stops []*Stop
	// Active, if not nil, is the call that was running when the search ended in a fault, or was followed no further.
	Active *prolog.Node
	// Solution, if not nil, is the end of the branch that succeeds, and Proved holds the body's calls on that branch.
	Solution *prolog.Node
	Proved   []*prolog.Node
	// PrunedBy is the clause whose cut kept this one from being tried, or nil.
	PrunedBy *sld.Clause
	// Alone is the outcome of the goal with only this clause to start from. It is sought if the clause was not entered.
	Alone Outcome
}

// An explainer makes the runs for one goal.
type explainer struct{ logic.Study }

// Explain explains the query of a program. It holds none of the memory of its runs.
func Explain(m *budget.Meter, p *prolog.Program, seed uint64) *Explanation {
	x := &explainer{logic.Study{Meter: m, Program: p, Seed: seed, Depth: 1}}
	f := x.follow(p)
	e := &Explanation{Result: f.result, Tabled: f.tabled}
	if e.Outcome == Unknown {
		x.decide(e)
	}
	if e.Tabled {
		f = x.follow(withCopies(p, x.writtenClauses()))
	}
	e.Attempts, e.Changed, e.Followed = f.attempts, f.changed, f.result.Outcome != Unknown
	if e.Outcome == Succeeds {
		return e
	}
	x.Experiment(runWork, func() { x.compareHeads(e.Attempts) })
	x.tryAlone(e.Attempts)
	wouldDo := slices.ContainsFunc(e.Attempts, func(a *Attempt) bool { return a.PrunedBy != nil && a.Alone == Succeeds })
	if e.Outcome == Fails && !e.Tabled && !wouldDo {
		e.Cuts = x.blame(f.cuts)
	}
	return e
}

// decide looks for the outcome of a search that is too long to be followed to its end.
func (x *explainer) decide(e *Explanation) {
	watch := x.Watch()
	loop := watch.Loop
	if loop != nil && loop.Endless && watch.Solutions == 0 {
		e.Outcome, e.Loop = Loops, loop
		return
	}
	e.Result = x.search(x.Program, verdictSteps)
	if e.Outcome == Unknown {
		e.Loop = loop
	}
}

// search runs a program with no recorder.
func (x *explainer) search(p *prolog.Program, steps int) (result Result) {
	x.Experiment(runWork, func() {
		run := prolog.NewRun(p, x.Meter, prolog.Options{Seed: x.Seed})
		if load(run) {
			result = firstSolution(run, steps)
		}
	})
	return result
}

// load consults the program, and reports whether that ended within the budget.
func load(run *prolog.Run) bool {
	for left := verdictSteps; left > 0 && run.Loading(); {
		taken, _ := run.Next(left)
		left -= taken
	}
	return !run.Loading()
}

// firstSolution searches for at most so many steps.
func firstSolution(run *prolog.Run, steps int) Result {
	for steps > 0 {
		taken, outcome := run.Next(steps)
		steps -= taken
		switch {
		case outcome == sld.Succeeded:
			return Result{Outcome: Succeeds, Answer: run.AnswerText()}
		case outcome == sld.Exhausted:
			return Result{Outcome: Fails}
		case outcome.IsFinal():
			return Result{Outcome: Faults, Fault: run.Fault()}
		}
	}
	return Result{}
}
