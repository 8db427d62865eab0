package stepper

import (
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

func TestPatterns(t *testing.T) {
	for _, c := range []struct {
		typed, text string
		want        bool
	}{
		{"par", "parent(a, b)", true}, {"par", "compare(a)", false}, {"par", "compare(par)", true}, {"Par", "par", false},
		{"p(a,b).", "q, p(a, b)", true}, {" X=1 ", "X = 1, Y = 2", true}, {"X = 1", "X = 10", false}, {"is", "X is 1", true},
		{"p(X1)", "p(X₁)", true}, {"é", "café", false},
		{"p/2", "p(f(a, b), [c, d])", true}, {"p/1", "p(a, b)", false}, {"p/1", "p(p(a), b)", true}, {"p/1", `p('a,\')')`, true},
		{"p/0", "p(a)", false}, {"p/0", "q, p", true}, {"p/0", "pq", false}, {"p/2", "p([a, …", true}, {"p/1", "p(a, …", false},
		{"1/2", "X = 1/2", true}, {"is/2", "X is 1", true}, {"is/2", "isa(1, 2)", false}, {"p/2", "q(p, a)", false}, {"p/2", "p/3", false},
	} {
		if got, _ := newPattern(c.typed).in(trace.Of(trace.Symbol, c.text)); got != c.want {
			t.Errorf("%q in %q: got %v", c.typed, c.text, got)
		}
	}
}

func TestOnlyTheStartOfAnEndlessTermIsRead(t *testing.T) {
	endless := func(_ trace.Notation, put func(trace.Piece) bool) bool {
		for put(trace.Piece{Kind: trace.Symbol, Text: "f("}) {
			continue
		}
		return false
	}
	if found, cut := newPattern("g").in(endless); found || !cut {
		t.Errorf("found %v, cut %v", found, cut)
	}
	if _, cut := newPattern("g").in(trace.Of(trace.Symbol, "f(…")); cut {
		t.Error("a short text counts as cut")
	}
}

func searched(s *Stepper, move string) *Search {
	search := s.NewSearch(move)
	for search.Pending(s.Trace) {
		search.Advance(s.Trace)
	}
	return search
}

// The steps are listed above traced.
func TestASearchGoesRoundInBothDirections(t *testing.T) {
	s := traced(t, 0)
	s.Pull(t.Context(), End)
	for _, c := range []struct {
		move     string
		from, to int
		wrapped  bool
	}{
		{"next-match:q(2)", 0, 9, false}, {"this-match:q(2)", 9, 9, false}, {"next-match:q(2)", 19, 9, true},
		{"back-match:p(1)", 19, 3, false}, {"back-match:p(3)", 0, 14, true}, {"next-match:X = 3", 0, 18, false},
		{"next-match:>/2", 6, 10, false},
	} {
		s.Seek(c.from)
		if got := searched(s, c.move); !got.Found || got.Step != c.to || got.Wrapped != c.wrapped {
			t.Errorf("%s from step %d: %+v", c.move, c.from, got)
		}
	}
	for _, move := range []string{"next-match:q(4)", "back-match:choice"} {
		if got := searched(s, move); got.Found || got.Looked != 20 {
			t.Errorf("%s: %+v", move, got)
		}
	}
}

func TestASearchGoesOnAsTheTraceGrows(t *testing.T) {
	s := traced(t, 0)
	s.Pull(t.Context(), 5)
	search := searched(s, "next-match:p(3)")
	s.Pull(t.Context(), End)
	for search.Pending(s.Trace) {
		search.Advance(s.Trace)
	}
	if !search.Found || search.Step != 14 {
		t.Errorf("%+v", search)
	}
}

func TestEveryViewIsSearchedAndThoseThatAnswerShowTheirPredicates(t *testing.T) {
	const program = "link(amsterdam, berlin). link(berlin, cairo).\nreach(X, Y) :- link(X, Y).\nreach(X, Y) :- link(X, Z), reach(Z, Y).\n"
	for _, system := range core.Systems() {
		r := core.Request{Program: program, Query: "reach(amsterdam, W)", System: system, Limits: core.Limits{Steps: 300}}
		sought := []string{"link/2", "reach", "cairo"}
		if system == "linear" {
			r.Program, r.Query = "start o- finish.\nfinish o- top.\n", "start"
			sought = []string{"finish"}
		}
		for _, view := range core.Views(system) {
			r.View = view.Name
			s := started(t, r, 0)
			s.Pull(t.Context(), End)
			if got := searched(s, "next-match:nowhere"); got.Found {
				t.Errorf("%s %s: %+v", system, view.Name, got)
			}
			_, onlyStreams := s.Trace.Picture.(*trace.Models)
			for _, typed := range sought {
				if view.Answers && !onlyStreams && !searched(s, "next-match:"+typed).Found {
					t.Errorf("%s %s: %s is not found in %d steps %v", system, view.Name, typed, s.Last(), s.Diagnostics())
				}
			}
		}
	}
}

func BenchmarkSearchWithNoMatch(b *testing.B) {
	for _, view := range []string{"prolog sld", "prolog ports", "horn sld", "horn fixpoint", "hh proof", "gclp trace"} {
		b.Run(view, func(b *testing.B) {
			r := core.Request{Program: "n(z). n(s(X)) :- n(X).", Query: "n(X)", Limits: core.Limits{Steps: 300}}
			r.System, r.View, _ = strings.Cut(view, " ")
			s := New(0)
			s.Start(core.Load(r))
			defer s.Close()
			s.Pull(b.Context(), End)
			for b.Loop() {
				searched(s, "next-match:nowhere")
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*s.Last()), "µs/step")
		})
	}
}
