package db

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/trace"
)

const (
	// depthWork bounds both sides together, at one depth.
	depthWork = 30_000_000
	// negationDepth is how much deeper than the proof itself a negated goal is searched.
	negationDepth = 4
	// unaidedWork bounds a last search that does without the fixpoint.
	unaidedWork = 1_000_000
)

// A depth is what both sides of Theorem 1 give with no more than n nested clauses.
type depth struct {
	*database
	query *table
	n     int

	proved harrop.AnswerSet
	// forced holds the fixpoint's answers so far, and due those of them that the search must have found.
	forced, due []*solver.Formula
	// cut is set if a deeper search could give more, and borrowed if ¬R needed the fixpoint.
	cut, borrowed bool
}

func runCompare(job *engine.Job, emit engine.Emit, g *graph) {
	compareSides(job, emit, g, (*depth).search, (*depth).force)
}

// compareSides checks Theorem 1 on what search and force put into each depth.
func compareSides(job *engine.Job, emit engine.Emit, g *graph, search, force func(*depth)) {
	var (
		proofs = &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊢"), trace.Of(trace.Subscript, "UC¬")), About: "proofs"}
		forces = &trace.Box{Name: trace.Join(engine.Letter("fix", ""), trace.Of(trace.Symbol, " ⊩")), About: "forcing", Column: 1}
		claim  = &trace.Claim{Name: "Theorem 1", From: proofs, To: forces,
			Statement: trace.Say("A goal has a proof under a constraint just if the fixpoint forces it under that constraint")}
		db       = newDatabase(g, true)
		query    = db.question()
		reported = db.answerSet()
	)
	theorems := []engine.Verdicts[*depth]{{Claim: claim, Check: (*depth).theorem1}}
	engine.CompareAt(job, emit, []*trace.Box{proofs, forces}, theorems, func(n int) (*depth, engine.Reach) {
		d := &depth{database: db, query: query, n: n, proved: db.answerSet()}
		computed := g.Meter.Try(depthWork, func() {
			search(d)
			force(d)
		})
		if !computed {
			return nil, engine.TooLarge
		}
		if d.final() && d.borrowed {
			d.searchUnaided(job.Depth + negationDepth)
		}
		for _, f := range d.proved.All {
			if reported.Add(f) {
				text := solver.Answer(f)
				emit(trace.Event{Rule: "compare", Round: n, Answer: text, Says: engine.Saying("Depth @ gives the answer @.", n, text)})
			}
		}
		if d.final() {
			return d, engine.Final
		}
		return d, engine.GoesOn
	})
}

func (db *database) answerSet() harrop.AnswerSet {
	return harrop.AnswerSet{Program: db.Program, Vars: db.Asked}
}

// final reports whether no greater depth gives either side another answer.
func (d *depth) final() bool { return !d.cut && d.query.finished }

// search finds the proofs. ¬R searches too. Only where that does not end does it
// ask the fixpoint of the lower strata, as the induction that proves the theorem does.
func (d *depth) search() {
	p := harrop.NewProver(d.Program)
	p.Excluded = func(at *harrop.Sequent) []*solver.Formula {
		d.Meter.Enter()
		defer d.Meter.Leave()
		answers, all := p.Counterproofs(at, d.n+negationDepth)
		if all {
			return answers
		}
		d.borrowed = true
		return d.excluded(p, at)
	}
	d.cut = d.collect(p, &d.proved)
}

// searchUnaided searches once more, to the given height under each ¬. If that
// needs nothing from the fixpoint, its answers replace those that did.
func (d *depth) searchUnaided(height int) {
	p, proved, cut := harrop.NewProver(d.Program), d.answerSet(), false
	p.Excluded = func(at *harrop.Sequent) []*solver.Formula {
		d.Meter.Enter()
		defer d.Meter.Leave()
		answers, all := p.Counterproofs(at, height)
		cut = cut || !all
		return answers
	}
	finished := d.Meter.Try(unaidedWork, func() {
		if d.collect(p, &proved) {
			cut = true
		}
	})
	if finished && !cut {
		d.proved, d.borrowed = proved, false
	}
}

// collect adds the answers of the proofs within the depth, and reports whether a deeper search could give more.
func (d *depth) collect(p *harrop.Prover, answers *harrop.AnswerSet) (cut bool) {
	for v := range p.Search(p.Start(), d.n) {
		cut = cut || v.Failure == harrop.TooHigh
		if v.State.Open() == nil {
			answers.Add(p.Answer(v.State, d.Asked))
		}
	}
	return cut
}

// force reads T^n, which has all that a proof of depth n gives, or the fixpoint if it is close.
func (d *depth) force() {
	query, last := d.query, d.n
	if !d.cut {
		last += patience
	}
	for !d.settle(query) && query.level <= last {
		d.raise(query, query.level+1)
	}
	for row := range query.Count {
		f := d.formula(query, row)
		if !query.gone(row, whole) {
			d.forced = append(d.forced, f)
		}
		// The query's own reason counts as one clause more.
		if !d.cut || query.reasons[row].height <= d.n+1 {
			d.due = append(d.due, f)
		}
	}
}

func (d *depth) theorem1() engine.Verdict {
	var v engine.Verdict
	list := func(label string, answers []*solver.Formula) {
		texts := make([]trace.Text, len(answers))
		for i, f := range answers {
			texts[i] = solver.Answer(f)
		}
		v.Evidence = append(v.Evidence, engine.Members(trace.Say(label), texts))
	}
	unforced, unproved := d.uncovered(d.proved.All, d.forced), d.uncovered(d.due, d.proved.All)
	v.Differs = len(unforced)+len(unproved) > 0
	if len(unforced) > 0 {
		list("Only by proofs", unforced)
	}
	if len(unproved) > 0 {
		list("Only by forcing", unproved)
	}
	list("By proofs", d.proved.All)
	list("By forcing", d.forced)
	if d.borrowed {
		v.Partial = "the search under a ¬ did not end, so it borrowed its answers from the fixpoint"
	}
	// That one side has no answer at any depth is a claim, and the other side tests it.
	refuted := !d.cut || d.query.finished && len(d.forced) == 0
	if len(d.proved.All)+len(d.due) == 0 && !refuted {
		v.Untested = "neither side has an answer within this depth"
	}
	return v
}

// uncovered returns the answers that entail no single one of the others.
func (d *depth) uncovered(answers, others []*solver.Formula) []*solver.Formula {
	defer d.Meter.ReleaseTo(d.Meter.Held())
	// A set finds most answers by their text, which is far cheaper than asking the solver.
	set := d.answerSet()
	for _, f := range others {
		set.Add(f)
	}
	return slices.DeleteFunc(slices.Clone(answers), func(f *solver.Formula) bool {
		return set.Covering(f) >= 0 || slices.ContainsFunc(others, func(g *solver.Formula) bool { return d.entails(f, g) })
	})
}
