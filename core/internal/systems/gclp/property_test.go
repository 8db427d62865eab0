package gclp

import (
	"flag"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/gclp/gclptest"
	"fixlab/internal/seeded"
)

func load(t rapid.TB, text string) *Program {
	checked, table := gclptest.Check(t, text)
	return Translate(checked, table, budget.New(0, 0, nil))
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

// A few random programs would take nearly all the time, so a trial is given up after so much.
var (
	trialSteps = flag.Int("trial-steps", 100, "the most steps of a search on a random program")
	trialWork  = flag.Int64("trial-work", 60_000, "the most work on a random program")
)

func TestTheObservablesAreTheDenotation(t *testing.T) {
	var count tally
	seeded.Check(t, func(t *rapid.T) {
		text := gclptest.RandomProgram(t)
		p := load(t, text)
		f := &Comparison{Query: p.Query}
		count.all++
		finished := p.Meter.Attempt(*trialWork, func() {
			p.Observe(f, *trialSteps, LongestWaiting)
			p.Interpret(f, 8)
		})
		if !finished {
			return
		}
		if results, members := f.Counterexamples(); len(results)+len(members) > 0 {
			t.Fatalf("%s\nonly observed: %q\nonly denoted: %q", text, spelled(results), spelled(members))
		}
		if f.Ended && f.Exact {
			count.full++
		}
	})
	count.need(t)
}

// youngestTwiceInThree is fair, since the part that has waited longest still moves at every third step.
func youngestTwiceInThree(c *Config) int {
	if c.Depth%3 == 2 {
		return 0
	}
	return len(c.Parts) - 1
}

func TestFairSchedulersAgree(t *testing.T) {
	var count tally
	seeded.Check(t, func(t *rapid.T) {
		text := gclptest.RandomProgram(t)
		p := load(t, text)
		a, b := &Comparison{Query: p.Query}, &Comparison{Query: p.Query}
		count.all++
		finished := p.Meter.Attempt(*trialWork, func() {
			p.Observe(a, *trialSteps, LongestWaiting)
			p.Observe(b, *trialSteps, youngestTwiceInThree)
		})
		if !finished {
			return
		}
		for _, pair := range [][2]*Comparison{{a, b}, {b, a}} {
			if extra := pair[0].Results.beyond(pair[1].Results); pair[1].Ended && len(extra) > 0 {
				t.Fatalf("%s\nonly one scheduler finds %q", text, spelled(extra))
			}
		}
		if a.Ended && b.Ended {
			count.full++
		}
	})
	count.need(t)
}
