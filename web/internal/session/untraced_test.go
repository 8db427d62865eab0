package session

import (
	"strings"
	"testing"
	"time"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/stepper"
	"fixlab/web/internal/limits"
)

// opened returns a session whose trace holds 200 steps, and whose untraced run may take 20,000.
func opened(t *testing.T, st State, change func(*core.Limits)) *Session {
	l := core.DefaultLimits().WithSteps(200, 20_000)
	if change != nil {
		change(&l)
	}
	st.Step = stepper.End
	s := NewRunner(&limits.Server{Request: l}).Open(st)
	t.Cleanup(s.Close)
	return s
}

func worked(t *testing.T, st State) *Session {
	s := opened(t, st, nil)
	s.Work(t.Context())
	return s
}

func TestASmallRunHasNoUntracedOne(t *testing.T) {
	s := opened(t, State{Program: "p(a) :- !.", Query: "p(X)"}, nil)
	s.spent = -time.Hour // so that a busy machine cannot use up the head start
	for s.Turn(t.Context()) {
		if s.untraced != nil {
			t.Fatal("it has one")
		}
	}
	if p := s.Position(); len(s.Trace.Answers) != 1 || p.View != "sld" || !p.Automatic {
		t.Errorf("%d answers at %+v", len(s.Trace.Answers), p)
	}
}

func TestTheUntracedRunGoesBeyondTheTrace(t *testing.T) {
	for _, c := range []struct {
		query   string
		want    trace.Outcome
		answers int
	}{
		{"between(1, 500, X)", trace.Outcome{Status: trace.Complete}, 500},
		{"between(1, 500, X), fail", trace.Outcome{Status: trace.Complete}, 0},
		{"between(1, 500, X) ; throw(ball)", trace.Outcome{Status: trace.Faulty}, 500},
		{"X = 1 ; repeat, fail", trace.Outcome{Status: trace.Limited, Limit: "steps", Resumable: true}, 1},
	} {
		s := worked(t, State{System: Prolog, Query: c.query})
		u := s.Untraced()
		if u == nil {
			t.Fatal(c.query, s.Outcome())
		}
		if u.Outcome != c.want || len(u.Answers) != c.answers || s.Outcome().Limit != "steps" || !s.CanContinue() {
			t.Errorf("%s: %v with %d answers, beside %v", c.query, u.Outcome, len(u.Answers), s.Outcome())
		}
	}
}

func TestThePortsHaveAnUntracedRunToo(t *testing.T) {
	s := worked(t, State{Query: "between(1, 500, X)", Position: Position{View: "ports"}})
	if u := s.Untraced(); u == nil || len(u.Answers) != 500 {
		t.Error(u, s.Outcome())
	}
}

func TestTheTraceTakesOverOnceItIsComplete(t *testing.T) {
	s := worked(t, State{System: Prolog, Query: "between(1, 300, X)"})
	if s.Untraced() == nil {
		t.Fatal(s.Outcome())
	}
	s.Continue()
	s.Work(t.Context())
	if s.untraced != nil || s.Outcome().Status != trace.Complete {
		t.Error(s.Outcome())
	}
}

const cycle = "e(a, b). e(b, a). p(X, Y) :- p(X, Z), e(Z, Y). p(X, Y) :- e(X, Y)."

func TestTheViewThatFinishesIsChosen(t *testing.T) {
	fewSteps := func(l *core.Limits) { *l = l.WithSteps(200, 400) }
	s := opened(t, State{Program: cycle, Query: "p(a, X)"}, fewSteps)
	s.Work(t.Context())
	if s.Position().View != "fixpoint" || s.Outcome().Status != trace.Complete || !strings.Contains(s.Reading.Why, "fixpoint") {
		t.Fatal(s.Position(), s.Outcome(), s.Reading)
	}
	again := opened(t, s.State(), fewSteps)
	again.Work(t.Context())
	if again.Position() != s.Position() || again.Reading != s.Reading || again.Attempt() != 1 {
		t.Error("reopened:", again.Position(), again.Reading)
	}
	for _, st := range []State{{Released: true}, {System: "horn"}, {Position: Position{View: "fair"}}} {
		st.Program, st.Query = cycle, "p(a, X)"
		kept := opened(t, st, fewSteps)
		kept.Work(t.Context())
		if kept.Position().View != "fair" || kept.Outcome().Limit != "steps" {
			t.Errorf("%+v: %v", kept.State(), kept.Outcome())
		}
	}
}

var endless = State{System: Prolog, Query: "repeat, fail"}

func TestBothRunsStopAndGoOnTogether(t *testing.T) {
	s := opened(t, endless, func(l *core.Limits) { *l = l.WithSteps(200, 0) })
	for s.Untraced() == nil {
		s.Turn(t.Context())
	}
	s.Stop()
	if s.Turn(t.Context()) || !s.CanContinue() {
		t.Fatal("it works on, or cannot be continued")
	}
	s.Continue()
	if !s.UntracedWorking() {
		t.Fatal("it does not go on")
	}
	s.spent = time.Hour
	s.Work(t.Context())
	if s.Untraced().Ended() || !s.CanContinue() {
		t.Error("out of time:", s.Untraced().Outcome)
	}
}

func TestBothRunsShareTheMemory(t *testing.T) {
	const memory = 4 << 20
	s := opened(t, State{System: Prolog, Program: "p(X) :- p(f(X)), q. q.", Query: "p(a)"}, func(l *core.Limits) {
		*l = l.WithSteps(200, 0)
		l.Memory = memory
	})
	for s.Turn(t.Context()) {
		if held := s.runner.Scheduler.Memory.Held(); held > memory {
			t.Fatal(held)
		}
	}
	if u := s.Untraced(); u == nil || u.Outcome.Limit != "memory" {
		t.Error(u)
	}
}
