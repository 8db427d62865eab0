package web

import (
	"strings"
	"testing"
	"time"

	"fixlab/core/trace"
)

// finished returns a session that has run, on a server with one slot for slow frames.
func finished(t *testing.T, st state) *session {
	s := inside(start(t, func(c *Config) { c.Runs = 1 })).newSession(st)
	t.Cleanup(s.release)
	s.work(t.Context())
	return s
}

const undrawnWords = "could not be drawn within the time limit"

func TestSlowDrawingTakesTurns(t *testing.T) {
	s := finished(t, state{Program: chain, position: position{Step: lastStep, drawer: drawer{Pane: "why", Filter: "anc(d, a)"}}})
	limit := s.drawingTime
	s.drawingTime = time.Millisecond
	free := occupy(t, s.slowFrames, 1)
	if pane := render(t.Context(), drawerPart(s)); !strings.Contains(pane, undrawnWords) {
		t.Error("a search has no need of a turn:", pane)
	}
	if file := s.export(t.Context(), "svg", 0); !strings.Contains(file.Fault, undrawnWords) {
		t.Errorf("an export has no need of a turn: %.200v", file)
	}
	s.allowance.repaid = time.Time{}
	if sentence := render(t.Context(), sentencePart(s)); strings.Contains(sentence, undrawnWords) {
		t.Error("a quick part waits for a turn")
	}
	s.allowance.repaid = time.Now().Add(time.Hour)
	if sentence := render(t.Context(), sentencePart(s)); !strings.Contains(sentence, undrawnWords) {
		t.Error("a reader whose frames have been slow has no need of a turn")
	}
	free()
	s.drawingTime = limit
	if file := s.export(t.Context(), "svg", 0); file.Fault != "" {
		t.Error(file.Fault)
	}
	if inside, _ := s.slowFrames.Load(); inside != 0 {
		t.Error("a turn was not given back")
	}
}

func TestTheAllowanceIsEarnedBack(t *testing.T) {
	var a allowance
	now := time.Now()
	for range 1000 { // a hundred frames a second, of half a millisecond each
		now = now.Add(10 * time.Millisecond)
		a.spend(500*time.Microsecond, now)
	}
	if a.spent(now) {
		t.Error("ordinary frames use it up")
	}
	a.spend(time.Minute, now)
	if !a.spent(now) || a.spent(now.Add(longestDebt)) {
		t.Error("after a slow frame it is repaid in", a.repaid.Sub(now))
	}
}

func TestADrawingIsAbandonedAtTheTimeLimit(t *testing.T) {
	s := finished(t, state{Program: chain, Query: "anc(X, Y)", position: position{View: "fair", Step: lastStep}})
	s.drawingTime = workSlice
	looks := 0
	for _, n := range s.trace.Picture.(*trace.Tree).Nodes {
		n.Look = func() trace.Look {
			looks++
			time.Sleep(2 * workSlice)
			return trace.Look{}
		}
	}
	if picture := render(t.Context(), picturePart(s)); !strings.Contains(picture, undrawnWords) || looks > 1 || s.crashed {
		t.Errorf("after %d nodes: %.200s", looks, picture)
	}
}

func TestAPanicInAFrameOrAnExportEndsOnlyItsRun(t *testing.T) {
	captureLog(t)
	for name, show := range map[string]func(*session) string{
		"frame":  func(s *session) string { return s.changes(t.Context(), s.parts(), map[string]string{})["outcome"] },
		"export": func(s *session) string { return s.export(t.Context(), "svg", 0).Fault },
	} {
		s := finished(t, state{Program: chain})
		s.trace.Events[0].Says = func() trace.Text { panic("a bug") }
		said := show(s)
		if inside, _ := s.slowFrames.Load(); !strings.Contains(said, "fixlab has a bug here") || inside != 0 {
			t.Errorf("%s: %d turns are kept, and it says %s", name, inside, said)
		}
	}
}
