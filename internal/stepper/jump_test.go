package stepper

import (
	"testing"

	"fixlab/core"
)

// The trace of q(X), X > 1:
//
//	1 Call q(X)    5 Call 1 > 1    9 Exit q(2)    13 Redo p(X)    17 Exit 3 > 1
//	2 Call p(X)    6 Fail 1 > 1   10 Call 2 > 1   14 Exit p(3)    18 a solution
//	3 Exit p(1)    7 Redo p(X)    11 Exit 2 > 1   15 Exit q(3)    19 the end
//	4 Exit q(1)    8 Exit p(2)    12 a solution   16 Call 3 > 1
func traced(t *testing.T, steps int) *Stepper {
	return started(t, core.Request{
		Program: "q(X) :- p(X). p(1). p(2). p(3).", Query: "q(X), X > 1", System: "prolog", View: "ports", Limits: core.Limits{Steps: steps},
	}, 0)
}

func TestJumps(t *testing.T) {
	s := traced(t, 0)
	s.Pull(t.Context(), End)
	for _, c := range []struct {
		move     string
		from, to int // the same if there is no step to go to
	}{
		{"next-skip", 1, 4}, {"back-skip", 4, 1}, {"next-skip", 5, 6}, {"back-skip", 6, 5}, {"next-skip", 7, 8}, {"back-skip", 8, 7},
		{"back-skip", 9, 7}, {"next-skip", 4, 5}, {"next-skip", 0, 1}, {"back-skip", 12, 11}, {"back-skip", 0, 0}, {"next-skip", 19, 19},
		{"next-solution", 0, 12}, {"next-solution", 12, 18}, {"next-solution", 18, 18}, {"back-solution", 18, 12}, {"back-solution", 12, 12},
		{"next-port:q/1", 1, 4}, {"next-port:q/1", 5, 9}, {"back-port:p/1", 7, 3}, {"back-port:p/1", 2, 2}, {"next-port:r/0", 3, 3},
		{"next-port", 3, 7}, {"next-port:", 12, 16}, {"next-port", 0, 1},
	} {
		s.Seek(c.from)
		if known := s.Move(c.move); !known || s.Step() != c.to || (s.Unmet() != nil) != (c.from == c.to) {
			t.Errorf("%s from step %d leads to %d, want %d; unmet: %v", c.move, c.from, s.Step(), c.to, s.Unmet())
		}
	}
	if s.Move("up-skip") || s.Move("next-box") {
		t.Error("a move that is no jump was made")
	}
}

func TestAJumpWaitsForItsStepUnlessAnotherMoveComes(t *testing.T) {
	s := traced(t, 10)
	s.Pull(t.Context(), 1)
	s.Seek(1)
	s.Move("next-skip")
	s.Pull(t.Context(), 6)
	if s.Step() != 4 || s.Unmet() != nil {
		t.Fatalf("the skip leads to step %d", s.Step())
	}
	s.Move("next-solution")
	s.Pull(t.Context(), End)
	if s.Step() != 4 || s.Unmet() == nil {
		t.Fatalf("at the limit, the jump leads to step %d", s.Step())
	}
	s.Continue(core.Limits{Steps: 15})
	s.Pull(t.Context(), End)
	if s.Step() != 12 {
		t.Fatalf("after Continue, the jump leads to step %d", s.Step())
	}
	s.Move("next-solution")
	s.Move("back")
	s.Continue(core.Limits{})
	s.Pull(t.Context(), End)
	if s.Step() != 11 {
		t.Errorf("a jump that was given up leads to step %d", s.Step())
	}
}

func TestOnlyPortsHaveJumps(t *testing.T) {
	s := started(t, core.Request{Program: "a. b :- a."}, 0)
	s.Pull(t.Context(), End)
	if s.Move("next-skip") || s.Step() != 0 {
		t.Errorf("a skip in a table leads to step %d", s.Step())
	}
}
