package session

import (
	"cmp"
	"context"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/stepper"
	"fixlab/web/internal/limits"
	"fixlab/web/internal/scheduler"
)

// TextStart is the place of a message about a whole text.
var TextStart = trace.Span{Line: 1, Column: 1, EndLine: 1, EndColumn: 1}

// Load loads a state. An edit can change a program's system, and leave the state with a view
// of the old one. That is no mistake of the user's, so the new system's default view is used.
//
// likely is the system that the text had last, or "". If it is right, the text is read only once.
func Load(ctx context.Context, st State, likely string, l core.Limits) *core.Program {
	viewIn := func(system string) string {
		if core.HasView("", st.View) && !core.HasView(system, st.View) {
			return ""
		}
		return st.View
	}
	request := core.Request{
		Program: st.Program, Query: st.Query, System: st.System, View: viewIn(cmp.Or(st.System, likely)),
		Depth: st.Depth, Inputs: st.Inputs, Limits: l,
	}
	program := core.LoadContext(ctx, request)
	if view := viewIn(program.System); view != request.View && program.System != "" && ctx.Err() == nil {
		request.View = view
		return core.LoadContext(ctx, request)
	}
	return program
}

// loadInTurns loads a state, and leaves the last turn for the caller to end. The program
// is nil if there is a refusal, if loading panicked, or if ctx was done before the first turn.
func (r *Runner) loadInTurns(ctx context.Context, task *scheduler.Task, st State, likely string, l core.Limits, queued func(place int)) (*core.Program, *limits.Refusal) {
	defer func() {
		if recover() != nil {
			r.Limits.Metrics.LogPanic()
		}
	}()
	// The scheduler keeps the time limit. Loading's own clock would count the waiting too.
	untimed := l
	untimed.Time = 0
	var program *core.Program
	refusal := r.Scheduler.RunAs(ctx, task, scheduler.Work{
		Do:        func(ctx context.Context) { program = Load(ctx, st, likely, untimed) },
		TextBytes: st.TextBytes(), Time: l.Time, Queued: queued,
	})
	if refusal != nil {
		return nil, refusal
	}
	return program, nil
}

// Check loads a text without running it, and adds a warning to the program if a limit stopped
// the loading. The program is nil if there is a refusal, if loading panicked, or if ctx was done.
func (r *Runner) Check(ctx context.Context, st State, likely string) (*core.Program, *limits.Refusal) {
	var task scheduler.Task
	program, refusal := r.loadInTurns(ctx, &task, st, likely, r.Limits.Request, nil)
	task.EndTurn()
	if program == nil {
		return nil, refusal
	}
	s := stepper.New(0)
	s.Start(program)
	defer s.Close()
	if s.Unread() {
		limit := limits.Name(s.Outcome().Limit, r.Limits.Request, 0)
		program.Diagnostics = append(program.Diagnostics, trace.Diagnostic{
			Severity: trace.Warning, Span: TextStart,
			Message: "This text was not checked to its end: reading it stopped at " + limit + ".",
		})
	}
	return program, nil
}
