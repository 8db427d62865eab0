package session

import (
	"context"

	"fixlab/core"
	"fixlab/web/internal/limits"
	"fixlab/web/internal/scheduler"
)

// Companions returns the views that can show a state's text beside a view of a system.
// There are none if there is a refusal, or if loading panicked.
func (r *Runner) Companions(ctx context.Context, st State, system, view string) (all []core.Companion, refusal *limits.Refusal) {
	defer func() {
		if recover() != nil {
			r.Limits.Metrics.LogPanic()
		}
	}()
	l := r.Limits.Request
	refusal = r.Scheduler.Run(ctx, l.Time, scheduler.Work{
		Do: func(ctx context.Context) {
			all = core.Companions(ctx, core.Request{Program: st.Program, Query: st.Query, System: system, View: view, Limits: l})
		},
		TextBytes: st.TextBytes(),
	})
	return all, refusal
}
