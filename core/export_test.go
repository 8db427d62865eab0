package core

import (
	"context"

	"fixlab/core/internal/engine"
)

// EvaluateTraced is Evaluate on the path that a stepper takes.
func (p *Program) EvaluateTraced(ctx context.Context) Result {
	return p.evaluate(ctx, &engine.Job{Traced: true, Reported: true}, Observer{})
}
