package linear

import (
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// numbered joins n copies of a pattern, in which # stands for the copy's number.
func numbered(n int, pattern, between string) string {
	copies := make([]string, n)
	for i := range copies {
		copies[i] = strings.ReplaceAll(pattern, "#", strconv.Itoa(i))
	}
	return strings.Join(copies, between)
}

// The stack is made too small for a level for each element, so a recursion along one of these ends the test.
func TestLongListsNeedNoStack(t *testing.T) {
	const n, stack = 10_000, 256 << 10
	places, quantified := numbered(n, "a#", " | "), "forall(["+numbered(n, "X#", ", ")+"], p(X0) | p(X1))"
	for name, c := range map[string]struct {
		program *program
		facts   int
	}{
		"a wide fact is found and struck out": {load(t, places+" o- top.  "+places+" | b o- top.  a1 o- top.", ""), 1},
		"a wide body meets a fact":            {load(t, "p(k) o- top.  a o- p(k) | "+numbered(n, "q(X#)", " | ")+".", ""), 2},
		"a body has many quantifiers":         {load(t, "p(X) o- top.  a o- "+quantified+".", ""), 2},
	} {
		t.Run(name, func(t *testing.T) {
			defer debug.SetMaxStack(debug.SetMaxStack(stack))
			p := compile(c.program.source, c.program.meter)
			if it, grew := p.upTo(3); grew || it.size != c.facts {
				t.Errorf("%d facts, want %d at the fixpoint", it.size, c.facts)
			}
			for _, clause := range p.clauses {
				if text := p.clauseText(clause).Spell(trace.Paper); strings.Count(text, "(") != strings.Count(text, ")") {
					t.Errorf("clause %d is written as %.80s", clause.number, text)
				}
			}
		})
	}
}

func TestTooManyQuantifiersStopAProofAtALimit(t *testing.T) {
	p := load(t, "p(X) o- top.", "forall(["+numbered(budget.MaxDepth+2, "X", ",")+"], p(X))")
	if _, limit := play(p, "proof", nil); limit != budget.Nesting {
		t.Errorf("the limit is %q", limit)
	}
}

func TestALongProofNeedsNoStack(t *testing.T) {
	const n, stack = 3000, 256 << 10
	p := load(t, "p([]) o- top.  p([_|T]) o- p(T).", "p(["+numbered(n, "#", ",")+"])")
	defer debug.SetMaxStack(debug.SetMaxStack(stack))
	steps, limit := play(p, "proof", nil)
	if limit != "" || len(steps.Answers) != 1 || steps.Events[steps.Last()].Round != n+1 {
		t.Errorf("%d answers and the limit %q", len(steps.Answers), limit)
	}
}

func TestAtomsWithOneHashAreNotTwins(t *testing.T) {
	p, met := load(t, "a o- top.", ""), map[uint32]term.Term{}
	for i := 0; ; i++ {
		atom := term.NewFn("p", term.NewFn("k"+strconv.Itoa(i)))
		if other := met[atom.Hash()]; other != nil {
			if twins := p.twins([]term.Term{other, atom, atom}); twins[1] != -1 || twins[2] != 1 {
				t.Errorf("the twins are %v", twins)
			}
			return
		}
		met[atom.Hash()] = atom
	}
}

func TestTooManyCopiesOfAnAtomStopAtALimit(t *testing.T) {
	half := counts{{key: 0, n: 1 << 30}}
	if limit := budget.Catch(func() { half.plus(half, nil) }); limit != budget.Number {
		t.Errorf("the limit is %q", limit)
	}
}

func TestTheStartOfAHugeFactCostsLittle(t *testing.T) {
	p := load(t, "a o- top.", "")
	huge := bag{counts{{key: 0, n: 1 << 30}}, []term.Term{term.NewFn("p", term.NewFn("k"))}}
	if got := p.factText(huge).Clip(9).Spell(trace.Plain); got != "a | a | a…" {
		t.Errorf("got %q", got)
	}
}
