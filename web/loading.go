package web

import (
	"cmp"
	"context"
	"runtime/debug"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/web/internal/room"
)

// load loads a state. An edit can change the system, and the view of the old one is then no
// mistake, but gives way to the default. likely is the system that the text had last, or "".
// The text is read a second time only if a change of system decides whether the view exists.
func load(ctx context.Context, st state, likely string, limits core.Limits) *core.Program {
	viewIn := func(system string) string {
		if core.HasView("", st.View) && !core.HasView(system, st.View) {
			return ""
		}
		return st.View
	}
	request := core.Request{
		Program: st.Program, Query: st.Query, System: st.System, View: viewIn(cmp.Or(st.System, likely)),
		Depth: st.Depth, Inputs: st.Inputs, Limits: limits,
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
func (s *server) loadInTurns(ctx context.Context, t *turns, st state, likely string, limits core.Limits, tell func(place int)) (program *core.Program, refused *refusal) {
	defer func() {
		if recover() != nil {
			s.logPanic(debug.Stack())
		}
	}()
	// The clock of the turns stands in for that of loading, which would count the waiting too.
	p := pacing{size: st.bytes(), limit: limits.Time, tell: tell}
	limits.Time = 0
	refused = s.inTurns(ctx, t, p, func(ctx context.Context) { program = load(ctx, st, likely, limits) })
	if refused != nil {
		return nil, refused
	}
	return program, nil
}

// loadAndStart loads the session's program without holding its lock, so that it can be drawn and stopped meanwhile.
func (s *session) loadAndStart(ctx context.Context, t *turns, attempt int) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		st     state
		limits core.Limits
	)
	s.locked(func() {
		st, limits, s.stopLoading = s.state, s.limits(), cancel
		if s.attempts != attempt || !s.working() {
			cancel()
		}
	})
	s.queued(0)
	defer t.end()
	program, refused := s.loadInTurns(ctx, t, st, s.likelySystem, limits, s.queued)
	inTurn := t.inside && s.mu.TryLock()
	if !inTurn {
		t.end()
		s.mu.Lock()
	}
	defer s.mu.Unlock()
	switch {
	case ctx.Err() != nil: // nobody is waiting for it any more, which is no limit
		return
	case refused != nil:
		s.refusal = refused
	case program == nil:
		s.crashed = true
	default:
		s.start(program)
		if inTurn && !s.crashed {
			s.advance(ctx)
		}
		t.end()
		s.turns = *t
	}
	room.Signal(s.changed)
}

func (s *session) start(program *core.Program) {
	defer s.contain()
	s.program, s.run = program, program.Start()
	s.unread = s.run.Outcome().Status == trace.Limited
	s.run.Continue(s.limits()) // it was loaded with no limit on time
	if core.HasView(program.System, program.View.Name) {
		s.state.View = program.View.Name
	}
	attempt := s.attempts
	s.account = s.memory.Open(func(why error) {
		s.locked(func() {
			if s.attempts == attempt && s.account != nil {
				s.evict(s.evicted(why))
			}
		})
	})
	s.account.Hold(heldBytes(s.run.Held(), s.state.bytes()))
}

// check loads a text, and says what is wrong with it.
func (c *connection) check(ctx context.Context, st state) error {
	c.edited = true
	var t turns
	program, refused := c.loadInTurns(ctx, &t, st, c.checkedSystem, c.Limits, nil)
	t.end()
	if refused != nil {
		return c.write(encode(refused.notice()))
	}
	if program == nil {
		return c.write(encode(notice{"notice", "This text could not be checked: fixlab has a bug here. Please report it."}))
	}
	c.checkedSystem = program.System
	run := program.Start()
	outcome := run.Outcome()
	run.Close()
	messages := program.Diagnostics
	if outcome.Status == trace.Limited {
		messages = append(messages, trace.Diagnostic{
			Severity: trace.Warning, Span: textStart,
			Message: "This text was not checked to its end: reading it stopped at " + limitName(outcome.Limit, c.Limits, 0) + ".",
		})
	}
	return c.write(encode(report(ctx, program, messages)))
}
