package db

import (
	"iter"
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

const (
	// depthWork bounds both sides together, at one depth.
	depthWork = 30_000_000
	// negationDepth is how much deeper than the proof itself a negated goal is searched.
	negationDepth = 4
	// unaidedWork bounds a last search that does without the fixpoint.
	unaidedWork = 1_000_000
)

// A Comparison tests Theorem 1 on the query: a goal has a proof under a constraint
// just if the fixpoint forces it under that constraint.
type Comparison struct {
	db      *Database
	query   *Table
	deepest int
	// given holds the answers that NewAnswers has yielded, at any depth.
	given harrop.AnswerSet
}

// NewComparison prepares a comparison that goes no deeper than so many nested clauses.
func NewComparison(g *Graph, deepest int) *Comparison {
	db := New(g, true, nil)
	return &Comparison{db: db, query: db.queryTable(), deepest: deepest, given: db.answerSet()}
}

func (db *Database) answerSet() harrop.AnswerSet {
	return harrop.AnswerSet{Program: db.Program, Vars: db.Asked}
}

// A Depth is what both sides give with no more than n nested clauses.
type Depth struct {
	comparison *Comparison
	n          int

	proved proofs
	// borrowed is set if ¬R needed the fixpoint.
	borrowed bool
	// forced holds the fixpoint's answers so far, and due those of them that the search must have found.
	forced, due []*solver.Formula
}

// proofs is the result of one search: its answers, and the proof that gave each.
type proofs struct {
	harrop.AnswerSet
	states []*harrop.State
	prover *harrop.Prover
	// cut is set if a deeper search could give more.
	cut bool
}

// stateBytes is a finished proof that is kept for the checker. Its steps were counted as the search made them.
const stateBytes = int(unsafe.Sizeof(harrop.State{})) + 2*wordBytes

// At computes both sides at a depth greater than the last. It returns nil if that is too much work.
func (c *Comparison) At(n int) *Depth {
	d := &Depth{comparison: c, n: n}
	computed := c.db.Meter.Try(depthWork, func() {
		d.search()
		d.force()
	})
	if !computed {
		return nil
	}
	if d.Final() && d.borrowed {
		d.searchUnaided()
	}
	return d
}

// Final reports whether no greater depth gives either side another answer.
func (d *Depth) Final() bool { return !d.proved.cut && d.comparison.query.finished }

// NewAnswers yields each proved answer that no earlier one covers, with its proof.
func (d *Depth) NewAnswers() iter.Seq2[*solver.Formula, *harrop.State] {
	return func(yield func(*solver.Formula, *harrop.State) bool) {
		for i, f := range d.proved.All {
			if d.comparison.given.Add(f) && !yield(f, d.proved.states[i]) {
				return
			}
		}
	}
}

// Prover returns the prover that found the proofs, and so can have them checked.
func (d *Depth) Prover() *harrop.Prover { return d.proved.prover }

// search finds the proofs. ¬R searches too. Only where that does not end does it
// ask the fixpoint of the lower strata, as the induction that proves the theorem does.
func (d *Depth) search() {
	db := d.comparison.db
	p := harrop.NewProver(db.Program)
	p.Excluded = func(at *harrop.Sequent) []*solver.Formula {
		db.Meter.Enter()
		defer db.Meter.Leave()
		answers, all := p.Counterproofs(at, d.n+negationDepth)
		if all {
			return answers
		}
		d.borrowed = true
		return db.excluded(p, at)
	}
	d.proved = d.collect(p)
}

// searchUnaided searches once more, as deep under each ¬ as the comparison may go.
// If that needs nothing from the fixpoint, its answers replace those that did.
func (d *Depth) searchUnaided() {
	db := d.comparison.db
	p, cut := harrop.NewProver(db.Program), false
	p.Excluded = func(at *harrop.Sequent) []*solver.Formula {
		db.Meter.Enter()
		defer db.Meter.Leave()
		answers, all := p.Counterproofs(at, d.comparison.deepest+negationDepth)
		cut = cut || !all
		return answers
	}
	var found proofs
	finished := db.Meter.Try(unaidedWork, func() { found = d.collect(p) })
	if finished && !cut && !found.cut {
		d.proved = found
		d.borrowed = false
	}
}

// collect returns the proofs within the depth.
func (d *Depth) collect(p *harrop.Prover) proofs {
	found := proofs{AnswerSet: d.comparison.db.answerSet(), prover: p}
	for v := range p.Search(p.Start(), d.n) {
		found.cut = found.cut || v.Failure == harrop.TooHigh
		if v.State.Open() == nil && found.Add(p.Answer(v.State, p.Asked)) {
			p.Meter.Hold(stateBytes)
			found.states = append(found.states, v.State)
		}
	}
	return found
}

// force reads T^n, which has all that a proof of depth n gives, or the fixpoint if it is close.
func (d *Depth) force() {
	db, query, last := d.comparison.db, d.comparison.query, d.n
	if !d.proved.cut {
		last += LateIteration
	}
	for !db.settle(query) && query.Level <= last {
		db.raise(query, query.Level+1)
	}
	for row := range query.Count {
		f := db.Formula(query, row)
		if !query.Replaced(row) {
			d.forced = append(d.forced, f)
		}
		// The query's own reason counts as one clause more.
		if !d.proved.cut || query.Reasons[row].height <= d.n+1 {
			d.due = append(d.due, f)
		}
	}
}

// An Agreement is how Theorem 1 fares at one depth.
type Agreement struct {
	// Proved and Forced hold the answers of each side.
	Proved, Forced []*solver.Formula
	// Unforced and Unproved hold those that the other side should have, and lacks.
	Unforced, Unproved []*solver.Formula
	// Borrowed is set if the search took answers from the fixpoint, so that the sides are not independent.
	Borrowed bool
	// Untested is set if neither side has an answer, and neither has shown that there is none.
	Untested bool
}

// Differs reports whether the theorem fails.
func (a Agreement) Differs() bool { return len(a.Unforced)+len(a.Unproved) > 0 }

// Theorem1 compares the sides.
func (d *Depth) Theorem1() Agreement {
	db, proved := d.comparison.db, d.proved.All
	// That one side has no answer at any depth is a claim, and the other side tests it.
	refuted := !d.proved.cut || d.comparison.query.finished && len(d.forced) == 0
	return Agreement{
		Proved: proved, Forced: d.forced,
		Unforced: db.uncovered(db.Asked, proved, d.forced), Unproved: db.uncovered(db.Asked, d.due, proved),
		Borrowed: d.borrowed, Untested: len(proved)+len(d.due) == 0 && !refuted,
	}
}

// uncovered returns the answers, over the variables, that entail no single one of the others.
func (db *Database) uncovered(vars []*term.Var, answers, others []*solver.Formula) []*solver.Formula {
	defer db.Meter.ReleaseTo(db.Meter.Held())
	// A set finds most answers by their text, which is far cheaper than asking the solver.
	set := harrop.AnswerSet{Program: db.Program, Vars: vars}
	for _, f := range others {
		set.Add(f)
	}
	return slices.DeleteFunc(slices.Clone(answers), func(f *solver.Formula) bool {
		return set.Covering(f) >= 0 || slices.ContainsFunc(others, func(g *solver.Formula) bool { return db.entails(f, g) })
	})
}
