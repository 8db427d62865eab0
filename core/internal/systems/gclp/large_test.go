package gclp

import (
	"runtime/debug"
	"strconv"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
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
	const n, stack = 4000, 256 << 10
	wide := "f(" + numbered(n, "a", ", ")
	for name, c := range map[string]struct {
		text    string
		answers int
	}{
		"conjuncts":   {"q.  ?- " + numbered(n, "X = a", ", ") + ", q.", 1},
		"disjuncts":   {"p(X) :- " + numbered(n, "X = a#", " ; ") + ".  ?- p(a7).", 1},
		"wide terms":  {"p(" + wide + ", a)).  p(" + wide + ", b)).  p(" + wide + ", c)).  ?- p(X).", 3},
		"a deep goal": {"down([]).  down([_|T]) :- down(T), true.  ?- down([" + numbered(n/4, "a", ",") + "]).", 1},
	} {
		p := load(t, c.text)
		t.Run(name, func(t *testing.T) {
			defer debug.SetMaxStack(debug.SetMaxStack(stack))
			f := &Comparison{Query: p.Query}
			p.Observe(f, 10*n, LongestWaiting)
			if !f.Ended || len(f.Results.Members) != c.answers {
				t.Errorf("%d results, want %d", len(f.Results.Members), c.answers)
			}
		})
	}
}

func TestManyChoicesAreCheckedWithoutStack(t *testing.T) {
	const n, stack = 4000, 256 << 10
	p := load(t, "?- "+numbered(n, "(X# = a ; X# = b)", ", ")+".")
	defer debug.SetMaxStack(debug.SetMaxStack(stack))
	if _, consistent := newMachine(p).start(p.Query.Positive, solver.True); !consistent {
		t.Error("the goal is taken for inconsistent")
	}
}

// Each disjunction has all the free variables of those inside it, so their lists take quadratic memory.
func TestTheVariablesOfNestedChoicesAreCounted(t *testing.T) {
	const depth, width = 300, 1000
	p := load(t, "?- "+strings.Repeat("(X = a ; true, ", depth)+"q("+numbered(width, "Y#", ", ")+")"+strings.Repeat(")", depth)+".")
	translated := p.Meter.Held()
	NewSearch(p, p.Query, nil)
	if started := p.Meter.Held() - translated; int(translated) < depth*width*budget.PointerBytes || int(started) < depth*width*termBytes {
		t.Errorf("%d bytes are counted for the pattern, and %d for its instance", translated, started)
	}
}
