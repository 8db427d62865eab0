package view

import (
	"runtime/debug"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/systems/linear/lineartest"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// The stack is made too small for a level for each element, so a recursion along one of these ends the test.
func TestLongClausesAreWrittenWithoutStack(t *testing.T) {
	const n, stack = 10_000, 256 << 10
	p := load(t, lineartest.Numbered(n, "a#", " | ")+" o- top.  a o- p(k) | "+lineartest.Numbered(n, "q(X#)", " | ")+
		".  a o- forall(["+lineartest.Numbered(n, "X#", ", ")+"], p(X0) | p(X1)).", "")
	defer debug.SetMaxStack(debug.SetMaxStack(stack))
	for _, clause := range p.Clauses {
		if text := (printer{p}).clauseText(clause).Spell(trace.Paper); strings.Count(text, "(") != strings.Count(text, ")") {
			t.Errorf("clause %d is written as %.80s", clause.Number, text)
		}
	}
}

func TestTooManyQuantifiersStopAProofAtALimit(t *testing.T) {
	p := load(t, "p(X) o- top.", "forall(["+lineartest.Numbered(budget.MaxDepth+2, "X", ",")+"], p(X))")
	if _, limit := play(p, "proof", nil); limit != budget.Nesting {
		t.Errorf("the limit is %q", limit)
	}
}

func TestALongProofNeedsNoStack(t *testing.T) {
	const n, stack = 3000, 256 << 10
	p := load(t, "p([]) o- top.  p([_|T]) o- p(T).", "p(["+lineartest.Numbered(n, "#", ",")+"])")
	defer debug.SetMaxStack(debug.SetMaxStack(stack))
	steps, limit := play(p, "proof", nil)
	if limit != "" || len(steps.Answers) != 1 || steps.Events[steps.Last()].Round != n+1 {
		t.Errorf("%d answers and the limit %q", len(steps.Answers), limit)
	}
}

func TestTheStartOfAHugeFactCostsLittle(t *testing.T) {
	p := load(t, "a o- top.", "")
	huge := linear.Multiset{Counts: linear.Counts{{Key: 0, N: 1 << 30}}, Atoms: []term.Term{term.NewFn("p", term.NewFn("k"))}}
	if got := (printer{p}).factText(huge).Clip(9).Spell(trace.Plain); got != "a | a | a…" {
		t.Errorf("got %q", got)
	}
}
