package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
)

func runParallel(job *engine.Job, emit engine.Emit) {
	s := newTreeNarrator(job, emit, parallel)
	s.finish(horn.BreadthFirst(job.Meter, s.query, horn.MaximalParallelism(s.resolver), s))
}
