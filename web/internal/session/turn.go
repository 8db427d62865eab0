package session

import (
	"context"
	"errors"

	"fixlab/core"
	"fixlab/web/internal/limits"
	"fixlab/web/internal/scheduler"
)

// Drive works on the session in a goroutine of its own, so that no turn is spent
// waiting for a socket. The function that it returns closes the session.
func (s *Session) Drive(ctx context.Context) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer s.Locked(s.Close)
		for {
			select {
			case <-ctx.Done():
				return
			case <-s.wake:
				s.Work(ctx)
			}
		}
	}()
	return func() {
		cancel()
		<-done
	}
}

// Work takes turns until the run stops or ctx is done.
func (s *Session) Work(ctx context.Context) {
	for ctx.Err() == nil {
		if !s.Turn(ctx) {
			return
		}
	}
}

// Turn loads the program of one side, or waits for one turn and runs it. It reports whether there was work to do.
func (s *Session) Turn(ctx context.Context) bool {
	s.mu.Lock()
	next := s.nextToWork()
	if next == nil {
		s.mu.Unlock()
		return false
	}
	s.workedLast = next
	task, attempt, started := next.task, next.attempts, next.Started()
	s.mu.Unlock()
	if started {
		next.runTurn(ctx, &task, attempt)
	} else {
		next.loadAndStart(ctx, &task, attempt)
	}
	return true
}

// runTurn waits without the lock, on a copy of the task, since the reader may start another attempt meanwhile.
func (s *Session) runTurn(ctx context.Context, task *scheduler.Task, attempt int) {
	place := 0
	err := s.runner.Scheduler.BeginTurn(ctx, task, func(at int) {
		place = at
		s.setPlace(at)
	})
	s.setPlace(place)
	defer task.EndTurn()
	if !s.mu.TryLock() {
		// A frame is being drawn. Other runs must not wait for that, so give the turn up and wait outside it.
		task.EndTurn()
		s.Locked(func() {})
		return
	}
	defer s.mu.Unlock()
	if s.attempts != attempt || !s.Working() {
		return
	}
	if errors.Is(err, scheduler.ErrFull) {
		s.Refusal = s.runner.Limits.Refuse(limits.Queue)
	} else if err == nil {
		s.advance(ctx)
		task.EndTurn()
		s.task = *task
	}
	if !s.Working() {
		s.Changed.Send()
	}
}

func (s *Session) setPlace(place int) { s.place.Store(int64(place)) }

// loadAndStart loads the program without holding the lock, so that the session can be drawn and stopped meanwhile.
// If loading leaves some of its last turn, the run begins in that.
func (s *Session) loadAndStart(ctx context.Context, task *scheduler.Task, attempt int) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.mu.Lock()
	st, runLimits := s.State(), s.runLimits()
	s.stopLoading = cancel
	if s.attempts != attempt || !s.Working() {
		cancel()
	}
	s.mu.Unlock()

	s.setPlace(0)
	defer task.EndTurn()
	result, refusal := s.runner.loadInTurns(ctx, task, st, s.LikelySystem, runLimits, s.setPlace)
	inTurn := task.InTurn() && s.mu.TryLock()
	if !inTurn {
		task.EndTurn()
		s.mu.Lock()
	}
	defer s.mu.Unlock()
	switch {
	case ctx.Err() != nil: // nobody is waiting for it any more, which is no limit
		return
	case refusal != nil:
		s.Refusal = refusal
	case result.program == nil:
		s.Crashed = true
	default:
		s.start(result)
		if inTurn && !s.Crashed {
			s.advance(ctx)
		}
		task.EndTurn()
		s.task = *task
	}
	// A picture that is likely to give way at once is not worth a frame, nor is one whose other side is about to come.
	if (!s.Working() || !s.Choosing() || !s.doubtful) && !s.otherIsLoading() {
		s.Changed.Send()
	}
}

func (s *Session) otherIsLoading() bool {
	other := s.Other()
	return other != nil && other.Working() && !other.Started()
}

// start begins the run, and opens its account with the pool.
func (s *Session) start(l loaded) {
	defer s.Contain()
	s.Start(l.program)
	s.Stepper.Continue(s.runLimits()) // it was loaded with no limit on time
	s.beginChoice(l)
	attempt := s.attempts
	s.account = s.runner.Scheduler.Memory.Open(func(why error) {
		s.Locked(func() {
			if s.attempts == attempt && s.account != nil {
				s.evict(s.runner.Scheduler.Evicted(why))
			}
		})
	})
	s.hold()
	s.review()
}

// evict drops the run and its trace. The state stays, so Continue can start it again.
func (s *Session) evict(why *limits.Refusal) {
	p := s.Program
	s.reset(s.Target)
	s.Program = &core.Program{System: p.System, View: p.View, Depth: p.Depth, Query: p.Query}
	s.Refusal = why
	s.Changed.Send()
}
