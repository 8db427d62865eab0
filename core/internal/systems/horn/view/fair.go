package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
)

func runFair(job *engine.Job, emit engine.Emit) {
	s := newTreeNarrator(job, emit, fair)
	if engine.IsManual(job) {
		s.runManual()
	}
	s.finish(horn.BreadthFirst(job.Meter, s.query, horn.FairInterleaving(s.resolver), s))
}
