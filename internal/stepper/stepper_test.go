package stepper

import (
	"testing"

	"fixlab/core"
)

func started(t *testing.T, request core.Request, target int) *Stepper {
	s := New(target)
	s.Start(core.Load(request))
	t.Cleanup(s.Close)
	return s
}

func TestPullGoesNoFurtherThanItIsAsked(t *testing.T) {
	s := started(t, core.Request{Program: "p :- p.", Query: "p", View: "sld", Limits: core.Limits{Steps: 10}}, 15)
	for _, pull := range []struct{ step, last int }{{0, 0}, {4, 4}, {2, 4}, {End, 10}} {
		s.Pull(t.Context(), pull.step)
		if s.Last() != pull.last || s.Step() != pull.last {
			t.Fatalf("a pull to %d shows step %d of %d", pull.step, s.Step(), s.Last())
		}
	}
	if s.Outcome().Limit != "steps" {
		t.Fatal(s.Outcome())
	}
	s.Continue(core.Limits{Steps: 20})
	s.Pull(t.Context(), End)
	if s.Step() != 15 || s.Last() != 20 {
		t.Errorf("after Continue it shows step %d of %d", s.Step(), s.Last())
	}
}

func TestMovesStayWithinTheTrace(t *testing.T) {
	s := started(t, core.Request{Program: "a. b. c :- a. d :- b."}, 0)
	s.Pull(t.Context(), End)
	for _, move := range []struct {
		to   string
		step int
	}{
		{"back", 0}, {"next", 1}, {"next-round", 2}, {"next-round", 4}, {"sideways", 4},
		{"back-round", 2}, {"last", 5}, {"next", 5}, {"first", 0},
	} {
		if known := s.Move(move.to); s.Step() != move.step || known == (move.to == "sideways") {
			t.Fatalf("%s leads to step %d, want %d", move.to, s.Step(), move.step)
		}
	}
}

func TestARunAddsItsWarningsToThoseOfLoading(t *testing.T) {
	s := started(t, core.Request{Program: "n(0). p(X) :- n(Y), X is 1 / Y.", Query: "p(X)"}, End)
	before := len(s.Diagnostics())
	s.Pull(t.Context(), End)
	if len(s.Warnings()) != 1 || len(s.Diagnostics()) != before+1 {
		t.Error(s.Diagnostics())
	}
}
