package view

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	dbview "fixlab/core/internal/systems/db/view"
	"fixlab/core/internal/systems/prolog/logic"
	"fixlab/core/trace"
)

// dbNesting bounds the terms of a program that is given to db, whose checks recurse on them.
const dbNesting = 1000

// dbSolver returns one of db's views as a way to answer queries.
func dbSolver(m *budget.Meter, name string) logic.Solver {
	view := dbview.System.Views[slices.IndexFunc(dbview.System.Views, func(v engine.View) bool { return v.Name == name })]
	return func(program, query string, yield func(trace.Text) bool) bool {
		job := dbJob(m, program, query)
		if job == nil {
			return false
		}
		for e := range view.Run(job) {
			m.Tick()
			if e.Answer != nil && !yield(e.Answer) {
				return false
			}
		}
		return job.Fault == nil
	}
}

// dbJob returns an untraced job, or nil if db refuses the text.
func dbJob(m *budget.Meter, program, query string) *engine.Job {
	report, limits := &syntax.Report{}, syntax.Limits{Nesting: dbNesting, Meter: m}
	file, goal := syntax.Parse(program, limits, report), syntax.ParseQuery(query, limits, report)
	checked := check.Prepare(m, file, nil, check.DB, report).Check(m, goal, check.DB, report)
	if report.Failed() {
		return nil
	}
	sorts := dbview.System.Check(checked, report)
	if report.Failed() {
		return nil
	}
	return &engine.Job{Program: checked, Checked: sorts, Meter: m, Skip: func() bool { return false }}
}
