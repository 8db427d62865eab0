package db

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/harrop"
	"fixlab/core/internal/solver"
	"fixlab/core/trace"
)

const (
	// depthWork bounds both sides together, at one depth.
	depthWork = 30_000_000
	// negationDepth is how much deeper than the proof itself a negated goal is searched.
	negationDepth = 4
)

// A depth is what both sides of Theorem 1 give with no more than n nested clauses.
type depth struct {
	*database
	proved harrop.AnswerSet
	// forced holds the fixpoint's answers so far, and due those of them that the search must have found.
	forced, due []*solver.Formula
	// cut is set if a deeper search could give more, and borrowed if ¬R needed the fixpoint.
	cut, borrowed bool
}

func runCompare(job *engine.Job, emit engine.Emit, g *graph) {
	var (
		proofs = &trace.Box{Name: trace.Join(trace.Of(trace.Symbol, "⊢"), trace.Of(trace.Subscript, "UC¬")), About: "proofs"}
		forces = &trace.Box{Name: trace.Join(engine.Letter("fix", ""), trace.Of(trace.Symbol, " ⊩")), About: "forcing", Column: 1}
		claim  = &trace.Claim{Name: "Theorem 1", From: proofs, To: forces,
			Statement: trace.Say("A goal has a proof under a constraint just if the fixpoint forces it under that constraint")}
		db       = newDatabase(g, true)
		query    = db.question()
		reported = harrop.AnswerSet{Program: g.Program, Vars: g.Asked}
	)
	theorems := []engine.Verdicts[*depth]{{Claim: claim, Check: (*depth).theorem1}}
	engine.CompareAt(job, emit, []*trace.Box{proofs, forces}, theorems, func(n int) (*depth, engine.Reach) {
		d := &depth{database: db, proved: harrop.AnswerSet{Program: g.Program, Vars: g.Asked}}
		if !g.Meter.Try(depthWork, func() { d.search(n); d.force(query, n) }) {
			return nil, engine.TooLarge
		}
		for _, f := range d.proved.All {
			if text := solver.Answer(f); reported.Add(f) {
				emit(trace.Event{Rule: "compare", Round: n, Answer: text, Says: engine.Saying("Depth @ gives the answer @.", n, text)})
			}
		}
		if d.cut || !query.finished {
			return d, engine.GoesOn
		}
		return d, engine.Final
	})
}

// search finds the proofs. ¬R searches too. Only where that does not end does it
// ask the fixpoint of the lower strata, as the induction that proves the theorem does.
func (d *depth) search(n int) {
	p := harrop.NewProver(d.Program)
	p.Answers = func(at *harrop.Sequent) []*solver.Formula {
		answers, all := p.Counterproofs(at, n+negationDepth)
		if all {
			return answers
		}
		d.borrowed = true
		return d.excluded(p, at)
	}
	for v := range p.Search(p.Start(), n) {
		if d.cut = d.cut || v.Failure == harrop.TooHigh; v.State.Open() == nil {
			d.proved.Add(p.Answer(v.State, d.Asked))
		}
	}
}

// force reads T^n, which has all that a proof of depth n gives, or the fixpoint if it is close.
func (d *depth) force(query *table, n int) {
	for !d.settle(query) && query.level <= n+map[bool]int{false: patience}[d.cut] {
		d.raise(query, query.level+1)
	}
	for row := range query.Count {
		f := d.formula(query, row)
		if !query.gone(row, whole) {
			d.forced = append(d.forced, f)
		}
		// The query's own reason counts as one clause more.
		if !d.cut || query.reasons[row].height <= n+1 {
			d.due = append(d.due, f)
		}
	}
}

func (d *depth) theorem1() engine.Verdict {
	var items []trace.Item
	list := func(label string, answers []*solver.Formula) {
		texts := make([]trace.Text, len(answers))
		for i, f := range answers {
			texts[i] = solver.Answer(f)
		}
		items = append(items, engine.Members(trace.Say(label), texts))
	}
	unforced, unproved := d.uncovered(d.proved.All, d.forced), d.uncovered(d.due, d.proved.All)
	if len(unforced) > 0 {
		list("Only by proofs", unforced)
	}
	if len(unproved) > 0 {
		list("Only by forcing", unproved)
	}
	list("By proofs", d.proved.All)
	if list("By forcing", d.forced); d.borrowed {
		items = append(items, engine.Item("Negation", trace.Say("The search under a ¬ did not end, so its answers are those of the lower strata's fixpoint.")))
	}
	return engine.Verdict{Differs: len(unforced)+len(unproved) > 0, Evidence: items}
}

// uncovered returns the answers that entail no single one of the others.
func (d *depth) uncovered(answers, others []*solver.Formula) []*solver.Formula {
	same := map[string]bool{}
	for _, f := range others {
		same[solver.Answer(f).Spell(trace.Plain)] = true
	}
	return slices.DeleteFunc(slices.Clone(answers), func(f *solver.Formula) bool {
		return same[solver.Answer(f).Spell(trace.Plain)] || slices.ContainsFunc(others, func(g *solver.Formula) bool { return d.entails(f, g) })
	})
}
