package db

import (
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
)

// A Recorder is told what happens to the tables of a [Database], except those of skeletons and the query's own.
type Recorder interface {
	// Entered reports a new world, which the implication by has opened.
	Entered(w *World, by *harrop.Goal)
	// Derived reports a new row, and the rows that it covers and so replaces.
	Derived(t *Table, row int32, replaced []int32)
	// Covered reports a pair that is not added, since it says strictly less than a row.
	Covered(t *Table, pair *solver.Formula, why *Reason, by int32)
	// Saturated reports that a table is at its fixpoint.
	Saturated(t *Table)
	// Iterating reports that the iteration [Database.Round] begins, towards a fixpoint that is needed on demand.
	Iterating()
}

// A FixpointRecorder is also told how a [Fixpoint] goes through the strata.
type FixpointRecorder interface {
	Recorder
	// Began reports that a stratum is next, with those of its predicates that have clauses.
	Began(stratum int, members []*Predicate)
	// Finished reports that T_i^last is fix_i.
	Finished(stratum, last int)
	// Answered reports a row of the query's table as an answer.
	Answered(query *Table, row int32)
}

// A ProofRecorder is told the steps of the proofs that are read off the fixpoint.
type ProofRecorder interface {
	// Applied reports the proof so far, after one more rule.
	Applied(s *harrop.State)
}

// silent stands in for a recorder that is nil.
type silent struct{}

func (silent) Entered(*World, *harrop.Goal)                    {}
func (silent) Derived(*Table, int32, []int32)                  {}
func (silent) Covered(*Table, *solver.Formula, *Reason, int32) {}
func (silent) Saturated(*Table)                                {}
func (silent) Iterating()                                      {}
func (silent) Began(int, []*Predicate)                         {}
func (silent) Finished(int, int)                               {}
func (silent) Answered(*Table, int32)                          {}
func (silent) Applied(*harrop.State)                           {}
