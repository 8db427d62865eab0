package db

import (
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/core/trace"
)

// firstDifference returns the least depth at which Theorem 1 fails, or 0. compute fills in both sides of a depth.
func firstDifference(query string, compute func(*Depth)) int {
	job := dbtest.Load(dbtest.Legs, query)
	c := NewComparison(compile(job), job.Depth)
	for n := 1; n <= job.Depth; n++ {
		d := &Depth{comparison: c, n: n}
		compute(d)
		if d.Theorem1().Differs() {
			return n
		}
		if d.Final() {
			break
		}
	}
	return 0
}

func TestTheorem1DiffersWhenASideIsBroken(t *testing.T) {
	for name, compute := range map[string]func(*Depth){
		"the search loses an answer": func(d *Depth) {
			d.search()
			d.proved.All = d.proved.All[min(1, len(d.proved.All)):]
			d.force()
		},
		"the search gains an answer": func(d *Depth) {
			d.search()
			d.proved.Add(solver.True)
			d.force()
		},
		"the fixpoint forgets a clause": func(d *Depth) {
			d.search()
			d.comparison.db.Predicates[0].clauses = []int{1, 2, 3}
			d.force()
		},
		"the fixpoint forces too much": func(d *Depth) {
			d.search()
			d.force()
			d.forced = append(d.forced, solver.True)
			d.due = append(d.due, solver.True)
		},
	} {
		// The search ends on the first query, and is cut at every depth on the second.
		for _, query := range []string{"leg(a, Y, T)", "way(a, Y, T)"} {
			if firstDifference(query, compute) == 0 {
				t.Errorf("%s, on %s: no difference", name, query)
			}
		}
	}
}

func TestAMissingProofIsNoticedAtItsOwnDepth(t *testing.T) {
	findsNothing := func(d *Depth) {
		d.proved.cut = true
		d.force()
	}
	// The shallowest proof nests a clause for way and a fact.
	if got := firstDifference("way(a, b, T)", findsNothing); got != 2 {
		t.Errorf("the sides differ at depth %d", got)
	}
}

func spell(answers []*solver.Formula) (texts []string) {
	for _, f := range answers {
		texts = append(texts, solver.Answer(f).Spell(trace.Plain))
	}
	return texts
}

// Verify panics if the proof checker rejects a proof.
func TestTheorem1HoldsOnRandomPrograms(t *testing.T) {
	dbtest.ForRandomPrograms(t, func(t *rapid.T, job *engine.Job) bool {
		g := compile(job)
		if g.Cycle != nil {
			return false
		}
		c := NewComparison(g, job.Depth)
		for n := 1; n <= job.Depth; n++ {
			d := c.At(n)
			if a := d.Theorem1(); a.Differs() {
				t.Fatalf("at depth %d, only by proofs %q, only by forcing %q", n, spell(a.Unforced), spell(a.Unproved))
			}
			for _, proof := range d.NewAnswers() {
				d.Prover().Verify(proof)
			}
			if d.Final() {
				break
			}
		}
		return true
	})
}
