package view

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/trace"
)

func randomTerm(r *rand.Rand, depth int) string {
	if depth == 0 || r.IntN(3) == 0 {
		return []string{"_X", "_Y", "_Z", "_X", "_Y", "_Z", "_W", "_", "a", "1"}[r.IntN(10)]
	}
	a, b := randomTerm(r, depth-1), randomTerm(r, depth-1)
	return []string{"f(" + a + ", " + b + ")", "g(" + a + ")", "[" + a + "|" + b + "]"}[max(0, r.IntN(9)-6)]
}

// The view fair solves equations by term.Store.Unify.
func TestUnifyAgreesWithTheSearchesAndWithSWIProlog(t *testing.T) {
	r := rand.New(rand.NewPCG(15, 1982))
	problems := make([]sample, trials(600))
	for n := range problems {
		problems[n].query = randomTerm(r, 2+n%2) + " = " + randomTerm(r, 2) + ", t(X, Y, Z) = t(_X, _Y, _Z)"
	}
	want, pages := askSWI(t, problems), map[string]bool{}
	for n, p := range problems {
		query := strings.Replace(p.query, "t(X, Y, Z)", "T", 1)
		got := run(t, request{view: "unify", query: query, traced: true})
		if searched := run(t, request{view: "fair", query: query}); !got.found(searched.answers...) || got.Verdict != searched.Verdict {
			t.Fatalf("%s: unify gives %q, and fair %q", query, got.answers, searched.answers)
		}
		if theirs := want[fmt.Sprint(n)]; !slices.Equal(allNumbered(got.answers), theirs) {
			t.Fatalf("%s: unify gives %q, and SWI-Prolog %q", query, got.answers, theirs)
		}
		for _, e := range got.events {
			pages[e.Rule] = true
		}
	}
	if len(pages) != 7 {
		t.Errorf("not every rule was tried: %v", pages)
	}
}

// linesOf spells each line of a unification's picture.
func linesOf(events []trace.Event) (lines []string) {
	var steps trace.Trace
	for _, e := range events {
		steps.Add(e)
	}
	for _, set := range steps.Picture.(*trace.Equations).Sets {
		texts := []trace.Text{set.Rule, set.Unifier}
		if set.Look != nil && set.End != trace.Failed {
			equations, _, _ := set.Look()
			for _, equation := range equations {
				texts = append(texts, equation.Text)
			}
		}
		lines = append(lines, spelt(texts...))
	}
	return lines
}

func TestUnifyTakesOneRuleAtATime(t *testing.T) {
	got := linesOf(run(t, request{view: "unify", query: "f(Y, a, b) = f(g(X), X, b)", traced: true}).events)
	want := []string{
		"f(Y, a, b) = f(g(X), X, b)",
		"decompose | Y = g(X) | a = X | b = b",
		"eliminate | Y = g(X) | a = X | b = b",
		"swap | Y = g(X) | X = a | b = b",
		"eliminate | Y = g(a) | X = a | b = b",
		"delete | Y = g(a) | X = a",
		"mgu | {Y/g(a), X/a}",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}

func TestUnifyKeepsSharedTermsShared(t *testing.T) {
	var equations []string
	for i := range 60 {
		equations = append(equations, fmt.Sprintf("_X%d = f(_X%d, _X%[2]d), _Y%[1]d = f(_Y%[2]d, _Y%[2]d)", i+1, i))
	}
	if r := run(t, request{view: "unify", query: strings.Join(equations, ", ") + ", _X60 = _Y60", steps: 1000}); !r.found("true") {
		t.Errorf("got %q, stopped at %q", r.answers, r.limit)
	}
}

func TestEveryEdgeOpensIntoTheBindingsOnItsLabel(t *testing.T) {
	opened := 0
	for n := range trials(40) {
		p := randomPrograms(false, true, n%2).Example(n)
		for _, r := range []request{{view: "fair"}, {view: "sld"}, {view: "parallel"}, {view: "sld", inputs: map[string]string{"selection": "rightmost"}}} {
			r.program, r.query, r.steps, r.traced = p.text, p.query, 12, true
			for step, e := range run(t, r).events {
				node, _ := e.Change.(*trace.Node)
				if node == nil || node.Unification == nil {
					continue
				}
				opened++
				inside := request{view: r.view, program: p.text, query: p.query, traced: true}
				inside.inputs = map[string]string{"selection": r.inputs["selection"], trace.EdgeInput: strconv.Itoa(step)}
				checkEdge(t, inside, node, step)
			}
		}
	}
	if opened < 300 {
		t.Errorf("only %d edges were opened", opened)
	}
}

func checkEdge(t *testing.T, r request, node *trace.Node, step int) {
	got := run(t, r)
	if back := got.events[0].Moves()[0]; got.limit != budget.Choice || got.answers != nil || back.Step != step {
		t.Fatalf("%+v: stopped at %q with %q, and goes back to %d", r, got.limit, got.answers, back.Step)
	}
	lines := linesOf(got.events)
	unifiers := slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return !strings.HasPrefix(line, "mgu") })
	if (node.End == trace.Failed) != (len(unifiers) == 0) {
		t.Fatalf("%+v: the node ends as %d, after\n%s", r, node.End, strings.Join(lines, "\n"))
	}
	label := node.Look().Unifier
	if label == nil || r.view == "parallel" { // it makes a body's variables before it binds them, so of two it may keep the other
		return
	}
	for binding := range strings.SplitSeq(strings.Trim(spelt(label), "{}"), ", ") {
		if !strings.Contains(unifiers[0], binding) {
			t.Fatalf("%+v: the label is %s, after\n%s", r, spelt(label), strings.Join(lines, "\n"))
		}
	}
}

func TestWhatCannotBeShownIsAnError(t *testing.T) {
	for _, r := range []request{
		{view: "unify", query: "X = a, p(X)"},
		{view: "sld", inputs: map[string]string{"selection": "middle"}},
		{view: "sld", inputs: map[string]string{"edge": "0"}},
		{view: "sld", inputs: map[string]string{"edge": "99"}},
		{view: "fair", inputs: map[string]string{"edge": "x"}},
		{view: "fair", inputs: map[string]string{"edge": "1", "hand": "on"}},
	} {
		r.program, r.query, r.traced = "p(a).", cmp.Or(r.query, "p(X)"), true
		if got := run(t, r); got.fault == nil || got.events != nil {
			t.Errorf("%+v is not refused", r)
		}
	}
}
