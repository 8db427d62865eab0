// Package logic finds where Prolog and the logic part on one query.
//
//	cut.go       a cut is green or red: the query is run again with the cut erased
//	watch.go     one recorded run shows which cuts are reached, and which negations are called too early
//	loop.go      the same run shows a call that returns to a variant of itself
//	reading.go   the clauses that the query can reach, as a program of the system db
//	answers.go   the answers of that program which Prolog lacks, and those of Prolog which it lacks
//
// Each of these is an experiment with a counted budget. One that runs out of it has shown nothing,
// and its result says so. The memory of an experiment is given back when it ends.
package logic

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/prolog"
)

// A Study is the experiments on one program and its query.
type Study struct {
	Meter   *budget.Meter
	Program *prolog.Program
	Seed    uint64
	// Depth scales every budget.
	Depth int
}

// The budgets, for each unit of depth. A recorded step costs some ten times as much as another.
const (
	ownSteps     = 250_000
	trialSteps   = 50_000
	watchedSteps = 10_000
	solutions    = 125
	logicWork    = 250_000
	// stepWork is the work that a step may take on average. It stops a search whose few steps are huge.
	stepWork = 40
	// mostDepth keeps those products within an int.
	mostDepth = 1000
)

func (s *Study) scaled(unit int) int { return unit * min(max(s.Depth, 1), mostDepth) }

// Experiment runs f within so much work, gives back all the memory that f counted, and reports whether f finished.
// A limit on the size of something ends only the experiment.
func (s *Study) Experiment(work int64, f func()) (finished bool) {
	m := s.Meter
	held, total := m.Held(), m.Total()
	limit := budget.Catch(func() { finished = m.Try(work, f) })
	m.ReleaseTo(held)
	m.Unpin(int(m.Total() - total))
	if limit == budget.Cancelled {
		budget.Stop(limit)
	}
	return finished
}
