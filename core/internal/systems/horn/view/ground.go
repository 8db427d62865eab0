package view

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// runGround shows the iterates of T_P, on the ground atoms of the Herbrand base.
func runGround(job *engine.Job, emit engine.Emit) {
	p := horn.Compile(job.Program, job.Meter, horn.AsClauses)
	u := horn.NewUniverse(p, job.Depth)
	job.InUniverse = u.HasSymbol
	t := newTableNarrator(job, emit, p, engine.Letter("T", "P"), "ground")
	t.start(describeUniverse(u))
	horn.LeastHerbrandModel(p, u, t)
	if !u.Cut {
		t.finish(trace.Say("so this is the least Herbrand model, with @", engine.Count(t.atoms, "atom")))
		return
	}
	t.finish(trace.Say("but only because terms deeper than @ were left out. The model has more", u.Depth))
	budget.Stop(budget.Depth)
}

func describeUniverse(u *horn.Universe) trace.Text {
	switch {
	case u.Bounded:
		return trace.Say("Iteration starts from the empty set. The Herbrand universe is infinite, so terms are kept to depth @.", u.Depth)
	case u.IsInfinite():
		return trace.Say("Iteration starts from the empty set. The Herbrand universe is infinite, but every iterate is finite.")
	}
	return trace.Say("Iteration starts from the empty set. The Herbrand universe is {@}.", notation.Terms(term.Subst{}, u.Constants()))
}
