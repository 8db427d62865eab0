package session

import (
	"testing"
	"time"

	"fixlab/core"
	"fixlab/web/internal/limits"
)

// openEndless returns a page with a search that never ends on each side.
func openEndless(t *testing.T) (first, second *Session) {
	request := core.DefaultLimits()
	request.Steps, request.Time = 0, time.Hour
	st := State{Program: "p :- p.", Query: "p", System: "horn", Released: true, Position: Position{View: "sld"}}
	st.Beside = &State{Position: st.Position}
	first = NewRunner(&limits.Server{Request: request}).Open(st)
	t.Cleanup(first.Close)
	for !first.HasPicture() || !first.Other().HasPicture() {
		first.Turn(t.Context())
	}
	return first, first.Other()
}

func TestSidesTakeTurnsAbout(t *testing.T) {
	first, second := openEndless(t)
	for range 4 {
		idle := first.workedLast
		spent, otherSpent := idle.spent, idle.Other().spent
		first.Turn(t.Context())
		if idle.spent != spent || idle.Other().spent == otherSpent {
			t.Fatal("a turn did not go to just the side that had waited")
		}
	}
	second.Stop()
	if !first.AnyWorking() || second.Working() {
		t.Error("stopping one side must stop that side alone")
	}
}

func TestSidesShareTheTimeOfOneRequest(t *testing.T) {
	first, second := openEndless(t)
	first.charge(31 * time.Minute)
	second.charge(31 * time.Minute)
	for range 10 {
		first.Turn(t.Context())
	}
	for _, s := range first.Sides() {
		if outcome := s.Outcome(); outcome.Limit != "time" {
			t.Errorf("after half of the time each, a side is %+v", outcome)
		}
	}
	second.Continue()
	first.Turn(t.Context())
	if first.Working() || !second.Working() {
		t.Error("Continue must give time to its own side alone")
	}
}

func TestReopeningOneSideKeepsTheOthersRun(t *testing.T) {
	first, second := openEndless(t)
	kept, st := first.Trace, first.PageState()
	st.Beside.View = "fair"
	first.Reopen(st, Second)
	if first.Trace != kept || second.Started() {
		t.Error("the wrong side has started again")
	}
}
