package core_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

const factorial = "fact(0, 1).\nfact(N, F) :- N > 0, M is N - 1, fact(M, G), F is N * G."

func untimed() core.Limits {
	l := core.DefaultLimits()
	l.Time = 0
	return l
}

func TestAsReleasedTriesNothingElse(t *testing.T) {
	for _, c := range []struct {
		program, query, view string
		system               string
		status               trace.Status
	}{
		{"p :- !.", "p", "", "horn", trace.Faulty},
		{"", "append(X, Y, [a])", "", "horn", trace.Complete},
		{"p(a). p(X) :- p(X).", "p(X)", "", "horn", trace.Limited},
		{factorial, "fact(3, F)", "sld", "hh", trace.Faulty},
		{factorial, "fact(3, F)", "", "hh", trace.Complete},
	} {
		request := core.Request{Program: c.program, Query: c.query, View: c.view, AsReleased: true, Limits: core.Limits{Steps: 100}}
		if r := core.Load(request).Evaluate(t.Context()); r.System != c.system || r.Status != c.status || r.Reading != (core.Reading{}) {
			t.Errorf("%s: %+v", c.query, r)
		}
	}
}

func TestThePageOpensOnPrologOnlyIfItAgreesAndNoViewIsNamed(t *testing.T) {
	for _, c := range []struct {
		query, view string
		want        bool
	}{{"fact(3, F)", "", true}, {"fact(3, F)", "proof", false}, {"X = 1 + 2, fact(X, F)", "", false}, {"X > 1", "", false}} {
		settled, _ := core.Load(core.Request{Program: factorial, Query: c.query, View: c.view}).Settle(t.Context())
		if r := settled.Reading; r.OpenOnProlog != c.want || r.Other != "prolog" || r.Note == "" || settled.System != "hh" {
			t.Errorf("%s in %q: %+v", c.query, c.view, r)
		}
	}
}

func TestAnObserverSeesOnlyTheRunThatIsChosen(t *testing.T) {
	program := core.Load(core.Request{Program: "p(a). p(b) :- p(a). p(X) :- p(X).", Query: "p(X)", Limits: core.Limits{Steps: 100}})
	var seen []string
	r := program.Observe(t.Context(), core.Observer{Answer: func(answer string) { seen = append(seen, answer) }})
	if r.View != "fixpoint" || len(seen) != 2 || !slices.Equal(seen, r.Answers) {
		t.Errorf("saw %q of %+v", seen, r)
	}
}

func TestOnlyUntracedPrologHasMoreSteps(t *testing.T) {
	request := core.Request{Query: "between(1, 100, X), X > 99", System: "prolog", Limits: untimed().WithSteps(50, 1000)}
	if r := core.Load(request).Evaluate(t.Context()); r.Status != trace.Complete {
		t.Errorf("untraced: %+v", r.Outcome)
	}
	if r := core.Load(request).EvaluateTraced(t.Context()); r.Limit != "steps" {
		t.Errorf("traced: %+v", r.Outcome)
	}
	request.Limits.Steps = 60
	if r := core.Load(request).Evaluate(t.Context()); r.Limit != "steps" {
		t.Errorf("with Steps set: %+v", r.Outcome)
	}
}

func TestQueensFinishWithNothingNamed(t *testing.T) {
	const queens = `pick(X, [X|T], T).
		pick(X, [H|T], [H|R]) :- pick(X, T, R).
		place([], Qs, Qs).
		place(Free, Placed, Qs) :- pick(Q, Free, Rest), safe(Q, 1, Placed), place(Rest, [Q|Placed], Qs).
		safe(_, _, []).
		safe(Q, D, [P|Ps]) :- Q =\= P + D, Q =\= P - D, E is D + 1, safe(Q, E, Ps).`
	// A public server's limit on steps stops the default view sooner.
	limits := untimed().WithSteps(10_000, untimed().PrologSteps())
	r := core.Load(core.Request{Program: queens, Query: "place([1, 2, 3, 4, 5, 6, 7, 8], [], Qs), Qs = [1, 5|_]", Limits: limits}).Evaluate(t.Context())
	if r.Status != trace.Complete || !slices.Equal(r.Answers, []string{"Qs = [1,5,8,6,3,7,2,4]"}) || len(r.Diagnostics) > 0 {
		t.Errorf("%+v", r)
	}
}

// twoReadings draws a program without recursion, whose goals are tests in Prolog and constraints in hh and db.
func twoReadings(t *rapid.T) string {
	value := rapid.SampledFrom(strings.Fields("X X Y Y 0 1 2 X+1 f(X) _"))
	number := rapid.SampledFrom(strings.Fields("X Y 1 2 X+1 Y*2 X/2"))
	goal := func(below int) string {
		atom := fmt.Sprintf("p%d(%s, %s)", rapid.IntRange(0, below-1).Draw(t, "callee"), value.Draw(t, "a"), value.Draw(t, "b"))
		switch op := rapid.SampledFrom(strings.Fields(`atom atom atom \+ = \= == \== is < =:= =\=`)).Draw(t, "goal"); op {
		case "atom":
			return atom
		case `\+`:
			return `\+ ` + atom
		case "=", `\=`, "==", `\==`:
			return value.Draw(t, "left") + " " + op + " " + value.Draw(t, "right")
		default:
			return number.Draw(t, "left") + " " + op + " " + number.Draw(t, "right")
		}
	}
	text := "p0(0, 1). p0(1, 2). p0(2, 2). p0(f(0), 1).\n"
	for _, head := range []int{1, 1, 2, 2} {
		text += fmt.Sprintf("p%d(X, Y) :- %s, %s, %s.\n", head, rapid.SampledFrom([]string{"p0(X, Y)", "p0(X, _)"}).Draw(t, "first"), goal(head), goal(head))
	}
	return text
}

// A Prolog run may stand in for another only because a difference between them always shows as a doubt.
func TestReadingsPartOnlyWhereTheWatchSaysSo(t *testing.T) {
	seen := map[core.Agreement]int{}
	seeded.Check(t, func(rt *rapid.T) {
		request := core.Request{Program: twoReadings(rt), Query: rapid.SampledFrom([]string{"p1(A, B)", "p2(A, B)", "p2(1, B)"}).Draw(rt, "query")}
		r := core.Load(request).Evaluate(t.Context())
		seen[r.Reading.Prolog]++
		for _, d := range r.Diagnostics {
			if strings.HasPrefix(d.Message, "Prolog reads this differently") {
				rt.Fatalf("%s?- %s.\n%q\n%s", request.Program, request.Query, r.Answers, d.Message)
			}
		}
		request.AsReleased = true
		if released := core.Load(request).Evaluate(t.Context()); released.Status == trace.Complete && !slices.Equal(released.Answers, r.Answers) {
			rt.Fatalf("%s?- %s.\nreleased %q, now %q", request.Program, request.Query, released.Answers, r.Answers)
		}
	})
	if seen[core.SameAnswers] == 0 || seen[core.OtherAnswers] == 0 {
		t.Errorf("the programs are too much alike: %v", seen)
	}
}
