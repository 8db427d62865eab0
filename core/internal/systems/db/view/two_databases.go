package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/db"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/trace"
)

// twoDatabases is the part of the compare view that asks a second database the same query.
type twoDatabases struct {
	*harropview.TwoPrograms
	databases *db.TwoDatabases
}

// newTwoDatabases returns nil if there is no second program. If that has an error or no stratification, it sets the job's fault.
func newTwoDatabases(job *engine.Job, g *db.Graph) *twoDatabases {
	programs := harropview.NewTwoPrograms(job, g.Solver)
	if programs == nil {
		return nil
	}
	two := &twoDatabases{programs, db.NewTwoDatabases(programs.TwoPrograms)}
	if cycle := two.databases.Graphs[1].Cycle; cycle != nil {
		harropview.ReportOnOther(job, trace.Diagnostic{Severity: trace.Error, Span: cycle[0].Source(), Message: cycleMessage(cycle)})
	}
	return two
}

// compare iterates both databases, twice as far for each depth, and returns the event that says how their answers stand.
func (two *twoDatabases) compare(depth int) trace.Event {
	const mostDoublings = 24
	for n := 1; ; n++ {
		c, goesOn := two.databases.Contrast(2 << n)
		if !goesOn || n >= min(depth, mostDoublings) {
			return two.Tell(c, 1, trace.Say("This is undecided, for a fixpoint is out of reach. As far as they were compared,"))
		}
	}
}
