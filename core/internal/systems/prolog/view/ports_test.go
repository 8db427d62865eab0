package view_test

import (
	"fmt"
	"strings"
	"testing"

	"fixlab/core"
	"fixlab/core/trace"
)

// portsStory tells each step of a traced run: its sentence, its open choices and its effects.
func portsStory(t *testing.T, program, query string) string {
	t.Helper()
	run := core.Load(core.Request{Program: program, Query: query, System: "prolog", View: "ports", Limits: core.DefaultLimits()}).Start()
	defer run.Close()
	var story strings.Builder
	for e := range run.Events(t.Context()) {
		story.WriteString("\n" + onPaper("", e.Says()))
		if p, isPassage := e.Change.(*trace.Passage); isPassage {
			_, choices := p.Stacks(1)
			for _, row := range choices.Rows {
				fmt.Fprintf(&story, " [%s; %d older]", onPaper(": ", row.Goal, row.Remark), choices.Below)
			}
		}
		if e.Effect == nil {
			continue
		}
		if e.Effect.Wrote != "" {
			fmt.Fprintf(&story, " wrote %q", e.Effect.Wrote)
		}
		for _, c := range e.Effect.Added {
			fmt.Fprintf(&story, " +%s first=%v consulted=%v", onPaper("", c.Text), c.First, c.Consulted)
		}
		for _, c := range e.Effect.Erased {
			story.WriteString(" -" + onPaper("", c.Text))
		}
	}
	return story.String()
}

func TestPortsAreToldWithTheirChoicesAndEffects(t *testing.T) {
	for _, c := range []struct{ program, query, want string }{
		{`p(1). p(2). q(X) :- p(X), \+ X = 1, (fail -> true ; write(X)).`, "q(X)", `
The query is q(X). Each call will be a box, entered by Call or Redo and left by Exit or Fail.
Call: the query calls q(X).
Call: clause 3 calls p(X).
Exit: p(1) is proved by clause 1, a fact. [p(X): clauses after 1; 0 older]
Call: clause 3 calls 1 = 1. [\+ 1 = 1: holds if its goal fails; 1 older]
Exit: 1 = 1 succeeds. [\+ 1 = 1: holds if its goal fails; 1 older]
Redo: Prolog backtracks into p(X), to try the clauses after clause 1.
Exit: p(2) is proved by clause 2, a fact.
Call: clause 3 calls 2 = 1. [\+ 2 = 1: holds if its goal fails; 0 older]
Fail: 2 = 1 fails, so Prolog looks for the newest open choice. [\+ 2 = 1: holds if its goal fails; 0 older]
Redo: the negated goal has failed, so \+ 2 = 1 holds, and q(2) goes on.
Call: clause 3 calls fail. [(fail -> true ; write(2)): the else-branch; 0 older]
Fail: fail fails, so Prolog looks for the newest open choice. [(fail -> true ; write(2)): the else-branch; 0 older]
Redo: the condition has failed, so q(2) goes on with the else-branch of (fail -> true ; write(2)).
Call: clause 3 calls write(2).
Exit: write(2) succeeds. wrote "2"
Exit: q(2) is proved by clause 3, whose body has succeeded.
No goal is left, so this is a solution: X = 2.
No choice is left, so that is all: the query has 1 solution.`},
		{":- dynamic n/1. n(1). n(2). :- write(hello).", "retract(n(X)), asserta(n(0)), X > 1, catch(throw(X), 1, true)", `
The query is retract(n(X)), asserta(n(0)), X > 1, catch(throw(X), 1, true). Each call will be a box, entered by Call or Redo and left by Exit or Fail. wrote "hello" +n(1). first=false consulted=true +n(2). first=false consulted=true
Call: the query calls retract(n(X)).
Exit: retract(n(1)) succeeds. [retract(n(X)): more solutions; 0 older] -n(1).
Call: the query calls asserta(n(0)). [retract(n(X)): more solutions; 0 older]
Exit: asserta(n(0)) succeeds. [retract(n(X)): more solutions; 0 older] +n(0). first=true consulted=false
Call: the query calls 1 > 1. [retract(n(X)): more solutions; 0 older]
Fail: 1 > 1 fails, so Prolog looks for the newest open choice. [retract(n(X)): more solutions; 0 older]
Redo: Prolog backtracks into retract(n(X)), for another solution.
Exit: retract(n(2)) succeeds. -n(2).
Call: the query calls asserta(n(0)).
Exit: asserta(n(0)) succeeds. +n(0). first=true consulted=false
Call: the query calls 2 > 1.
Exit: 2 > 1 succeeds.
Call: the query calls catch(throw(2), 1, true).
Exception: catch(throw(2), 1, true) is given up, and passes on 2.
The goal throw(2), in the query, throws 2, and nothing catches it.`},
	} {
		if got := portsStory(t, c.program, c.query); got != c.want {
			t.Errorf("%s gives%s\nwant%s", c.query, got, c.want)
		}
	}
}
