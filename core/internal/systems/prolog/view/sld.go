package view

import "fixlab/core/internal/engine"

// runSLD has no narrator yet, so it runs only untraced.
func runSLD(job *engine.Job, emit engine.Emit) { drive(job, emit, nil) }
