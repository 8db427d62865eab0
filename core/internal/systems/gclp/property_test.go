package gclp

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/internal/seeded"
)

func load(t rapid.TB, text string) *program {
	report := &syntax.Report{}
	file := syntax.Parse(text, syntax.Limits{}, report)
	checked := check.Check(file, file.Queries[0], check.GCLP, report)
	if report.Failed() {
		t.Fatal(text, report.Diagnostics())
	}
	return translate(&engine.Job{Program: checked, Checked: sorts.Check(checked, report), Meter: budget.New(0, 0, nil)})
}

// vocabularies holds the constraints and the arguments of random programs, with V and W for variables.
var vocabularies = [][2][]string{
	{{"V = a", "V = b", "V = W", `V \= W`, `V \= a`, "true"}, {"V", "V", "V", "a"}},
	{{"V > 0", "V < 2", "V =< W", "V = 1", "V + W = 2"}, {"V", "V", "V", "V", "0", "2 - V"}},
	{{"V = a", "V = f(W)", "V = W", `V \= f(W)`, "V = [a|W]"}, {"V", "V", "V", "V", "f(V)"}},
}

// randomProgram has mutual recursion, nested choices, a global that `exists` captures, and perhaps a negative query.
func randomProgram(t *rapid.T) string {
	words := rapid.SampledFrom(vocabularies).Draw(t, "vocabulary")
	pick := func(from ...string) string { return rapid.SampledFrom(from).Draw(t, "word") }
	fill := func(from []string) string {
		return strings.NewReplacer("V", pick("X", "Y", "Z", "G"), "W", pick("Y", "X", "Z", "G")).Replace(pick(from...))
	}
	atom := func() string {
		return strings.NewReplacer("A", fill(words[1]), "B", fill(words[1])).Replace(pick("p(A)", "q(A, B)", "r(A)"))
	}
	var goal func(depth int) string
	goal = func(depth int) string {
		switch rapid.IntRange(0, min(5, 2+3*depth)).Draw(t, "form") {
		case 0, 2:
			return fill(words[0])
		case 1:
			return atom()
		case 3:
			return "(" + goal(depth-1) + ", " + goal(depth-1) + ")"
		case 4:
			return "(" + goal(depth-1) + " ; " + goal(depth-1) + ")"
		}
		return "exists(" + pick("G", "X") + ", " + goal(depth-1) + ")"
	}
	text := ":- global(G).\n"
	for _, head := range []string{"p(X)", "q(X, Y)", "r(X)", atom(), atom()} {
		text += head + " :- " + goal(1) + ", " + goal(1) + ".\n"
	}
	return text + "?- " + pick(atom(), atom()+", "+goal(1), "not "+atom(), atom()+", not "+atom()) + "."
}

func spelled(members []*solver.Formula) (texts []string) {
	for _, f := range members {
		texts = append(texts, solver.Answer(f).Spell(0))
	}
	return texts
}

// tally fails a property that was tried in full on too few programs to mean anything.
type tally struct{ all, full int }

func (c *tally) need(t *testing.T) {
	t.Logf("%d of %d programs were compared in full", c.full, c.all)
	if 3*c.full < c.all {
		t.Error("too few")
	}
}

const (
	trialSteps = 300
	trialWork  = 1_500_000
)

func TestTheObservablesAreTheDenotation(t *testing.T) {
	var count tally
	seeded.Check(t, func(t *rapid.T) {
		text := randomProgram(t)
		p := load(t, text)
		f := &finding{query: p.query}
		count.all++
		if !p.meter.Aside(trialWork, func() { p.operate(f, trialSteps, longestWaiting); p.interpret(f, 8) }) {
			return
		}
		if results, members := f.strays(); len(results)+len(members) > 0 {
			t.Fatalf("%s\nonly observed: %q\nonly denoted: %q", text, spelled(results), spelled(members))
		}
		if f.ended && f.exact {
			count.full++
		}
	})
	count.need(t)
}

// youngestTwiceInThree is fair, since the part that has waited longest still moves at every third step.
func youngestTwiceInThree(c *config) int {
	if c.depth%3 == 2 {
		return 0
	}
	return len(c.parts) - 1
}

func TestFairSchedulersAgree(t *testing.T) {
	var count tally
	seeded.Check(t, func(t *rapid.T) {
		text := randomProgram(t)
		p := load(t, text)
		a, b := &finding{query: p.query}, &finding{query: p.query}
		count.all++
		if !p.meter.Aside(trialWork, func() {
			p.operate(a, trialSteps, longestWaiting)
			p.operate(b, trialSteps, youngestTwiceInThree)
		}) {
			return
		}
		for _, pair := range [][2]*finding{{a, b}, {b, a}} {
			if extra := pair[0].results.beyond(pair[1].results); pair[1].ended && len(extra) > 0 {
				t.Fatalf("%s\nonly one scheduler finds %q", text, spelled(extra))
			}
		}
		if a.ended && b.ended {
			count.full++
		}
	})
	count.need(t)
}
