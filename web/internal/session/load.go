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
	return load(ctx, st, likely, l).program
}

// A loaded is a program with what loading has found out about its reading.
type loaded struct {
	program *core.Program
	// inferred is the system that the text has by itself, whatever the state's Read says.
	inferred string
}

// load obeys the state's Read, unless the text has been edited into one that only another system runs.
func load(ctx context.Context, st State, likely string, l core.Limits) loaded {
	if st.leavesSystemOpen() && st.Read != "" {
		return loadAsRead(ctx, st, l)
	}
	program := loadInView(ctx, st, likely, l)
	return loaded{program: program, inferred: program.System}
}

func loadAsRead(ctx context.Context, st State, l core.Limits) loaded {
	plain, named := st, st
	plain.View, named.System = "", st.Read
	inferred := loadInView(ctx, plain, "", l)
	if inferred.System != st.Read {
		program := loadInView(ctx, named, "", l)
		if !program.Failed() || inferred.Failed() {
			return loaded{program: program, inferred: inferred.System}
		}
	}
	program := loadInView(ctx, st, inferred.System, l)
	return loaded{program: program, inferred: program.System}
}

func loadInView(ctx context.Context, st State, likely string, l core.Limits) *core.Program {
	viewIn := func(system string) string {
		if core.HasView("", st.View) && !core.HasView(system, st.View) {
			return ""
		}
		return st.View
	}
	request := st.request(l)
	if !st.leavesSystemOpen() || !core.HasView(Prolog, st.View) { // a view of Prolog's may itself settle the system
		request.View = viewIn(cmp.Or(st.System, likely))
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
func (r *Runner) loadInTurns(ctx context.Context, task *scheduler.Task, st State, likely string, l core.Limits, queued func(place int)) (loaded, *limits.Refusal) {
	defer func() {
		if recover() != nil {
			r.Limits.Metrics.LogPanic()
		}
	}()
	// The scheduler keeps the time limit. Loading's own clock would count the waiting too.
	untimed := l
	untimed.Time = 0
	var result loaded
	refusal := r.Scheduler.RunAs(ctx, task, scheduler.Work{
		Do:        func(ctx context.Context) { result = load(ctx, st, likely, untimed) },
		TextBytes: st.TextBytes(), Time: l.Time, Queued: queued,
	})
	if refusal != nil {
		return loaded{}, refusal
	}
	return result, nil
}

// Check loads a text without running it, and adds a warning to the program if a limit stopped
// the loading. The program is nil if there is a refusal, if loading panicked, or if ctx was done.
func (r *Runner) Check(ctx context.Context, st State, likely string) (*core.Program, *limits.Refusal) {
	var task scheduler.Task
	result, refusal := r.loadInTurns(ctx, &task, st, likely, r.Limits.Request, nil)
	task.EndTurn()
	program := result.program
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
