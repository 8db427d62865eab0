package linear

import (
	"runtime/debug"
	"strconv"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/linear/lineartest"
	"fixlab/core/internal/term"
)

// The stack is made too small for a level for each element, so a recursion along one of these ends the test.
func TestLongListsNeedNoStack(t *testing.T) {
	const n, stack = 10_000, 256 << 10
	places, quantified := lineartest.Numbered(n, "a#", " | "), "forall(["+lineartest.Numbered(n, "X#", ", ")+"], p(X0) | p(X1))"
	for name, c := range map[string]struct {
		program *Program
		facts   int
	}{
		"a wide fact is found and subsumed": {load(t, places+" o- top.  "+places+" | b o- top.  a1 o- top.", ""), 1},
		"a wide body meets a fact":          {load(t, "p(k) o- top.  a o- p(k) | "+lineartest.Numbered(n, "q(X#)", " | ")+".", ""), 2},
		"a body has many quantifiers":       {load(t, "p(X) o- top.  a o- "+quantified+".", ""), 2},
	} {
		t.Run(name, func(t *testing.T) {
			defer debug.SetMaxStack(debug.SetMaxStack(stack))
			p := Compile(c.program.Source, c.program.Meter)
			if it, grew := p.upTo(3); grew || it.Size != c.facts {
				t.Errorf("%d facts, want %d at the fixpoint", it.Size, c.facts)
			}
		})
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
	half := Counts{{Key: 0, N: 1 << 30}}
	if limit := budget.Catch(func() { half.plus(half, nil) }); limit != budget.Number {
		t.Errorf("the limit is %q", limit)
	}
}
