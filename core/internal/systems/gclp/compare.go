package gclp

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// At depth n the denotation has n iterations and the search stepsPerDepth·n² steps, each within sideWork.
const (
	stepsPerDepth = 16
	sideWork      = 2 * engine.CheckWork
)

// A theorem says that the observables of some goals are their denotation.
type theorem struct {
	claim *trace.Claim
	goals []*query
}

// A finding is what the two sides know of one goal at one depth.
type finding struct {
	query *query
	// results holds observables, and all of them if ended is set. Otherwise, for a
	// positive goal, cuts holds the approximants of the computations that go on.
	results, cuts *upset
	ended         bool
	// meaning holds the denotation, and no more if exact is set.
	meaning *upset
	exact   bool
}

// A comparison checks theorems with two functions, each of which fills in its side of a finding at depth n.
type comparison struct {
	*program
	operational, denotational func(f *finding, n int)
}

func (p *program) comparison() comparison {
	operational := func(f *finding, n int) { p.operate(f, stepsPerDepth*n*n, longestWaiting) }
	return comparison{program: p, operational: operational, denotational: p.interpret}
}

// operate fills in the operational side.
func (p *program) operate(f *finding, steps int, schedule func(*config) int) {
	s := newSearch(p, f.query, unheard{})
	for s.schedule, s.scout.lost = schedule, true; steps > 0 && !s.done(); steps-- {
		s.step()
	}
	f.results, f.ended = s.answers.minimal(), s.done()
	if len(f.query.negated) == 0 {
		f.cuts = p.upset(f.query.asked)
		for c := range s.open {
			f.cuts.put(s.approximant(c, f.query.asked))
		}
	}
}

// interpret fills in the denotational side.
func (p *program) interpret(f *finding, iterations int) {
	q := f.query
	e := newEnvironment(p, p.reached(q.calls))
	for bounds := newSqueeze(e); iterations > 0 && !f.exact; iterations-- {
		since := e.updates
		f.exact = !e.iterate(func(*declaration, *upset) {})
		if !f.exact {
			bounds.follow(since)
			f.exact = bounds.closed(q)
		}
	}
	if f.exact {
		f.meaning = e.meaning(q)
	} else {
		f.meaning = e.denote(q.positive, q.asked)
	}
}

// strays returns what refutes the theorem: results that the denotation lacks, and
// members of an exact denotation that no computation has or can still come to.
func (f *finding) strays() (results, members []*solver.Formula) {
	if f.exact && (f.ended || f.cuts != nil) {
		members = f.meaning.beyond(f.results)
		if f.cuts != nil {
			members = slices.DeleteFunc(members, f.cuts.holds)
		}
	}
	return f.results.beyond(f.meaning), members
}

// tested reports whether strays had anything to judge. Two bounds from above cannot
// disagree, and a denotation that is not exact says nothing of a negative goal.
func (f *finding) tested() bool {
	observed := len(f.results.members) > 0
	if len(f.query.negated) > 0 {
		return f.exact && (f.ended || observed)
	}
	return f.exact || observed
}

func (q *query) negation() *query {
	return &query{positive: told(solver.True), negated: []*goal{q.positive}, asked: q.asked, observed: q.observed, calls: q.calls}
}

// theorems returns Theorem 10 for the positive goals at hand, and Proposition 12 for the negative ones.
// Without a query, those are the most general atoms; a positive goal is also checked negated.
func (p *program) theorems() ([]*trace.Box, []theorem) {
	var positive, negative []*query
	switch q := p.query; {
	case q == nil:
		for _, d := range p.declarations {
			p.meter.Work(1 + len(d.formals) + len(d.globals))
			p.meter.Hold(4*goalBytes + 2*(pointerBytes+termBytes)*(len(d.formals)+len(d.globals)))
			positive, negative = append(positive, d.general()), append(negative, d.general().negation())
		}
	case len(q.negated) == 0:
		positive, negative = []*query{q}, []*query{q.negation()}
	default:
		negative = []*query{q}
		goals := []*goal{q.positive}
		for _, g := range q.negated {
			goals = append(goals, joined(and, []*goal{q.positive, g}))
		}
		if q.positive.formula == solver.True {
			goals = q.negated
		}
		for _, g := range goals {
			positive = append(positive, &query{positive: g, asked: q.observed, observed: q.observed, calls: q.calls})
		}
	}
	var (
		boxes    []*trace.Box
		theorems []theorem
	)
	for row, t := range []struct {
		name, sign, about string
		goals             []*query
	}{{"Theorem 10", "", "", positive}, {"Proposition 12", "¬", "negative ", negative}} {
		goal := trace.Join(notation.Symbol(t.sign), engine.Letter("G", ""))
		observed := &trace.Box{Name: trace.Join(notation.Symbol("𝒪("), goal, notation.Symbol(")")), About: t.about + "observables", Row: row}
		denoted := &trace.Box{Name: trace.Join(notation.Symbol("𝒢⟦"), goal, notation.Symbol("⟧")), About: t.about + "denotation", Row: row, Column: 1}
		claim := &trace.Claim{Name: t.name, Statement: trace.Join(denoted.Name, notation.Symbol(" = "), observed.Name), From: observed, To: denoted}
		boxes, theorems = append(boxes, observed, denoted), append(theorems, theorem{claim, t.goals})
	}
	return boxes, theorems
}

func runCompare(job *engine.Job, emit engine.Emit) { translate(job).comparison().run(job, emit) }

func (c comparison) run(job *engine.Job, emit engine.Emit) {
	depth := job.Depth
	p := c.program
	boxes, left := p.theorems()
	board := engine.NewBoard(job, func(e trace.Event) {
		e.Rule = "gclp-compare"
		if _, opening := e.Change.(*trace.Diagram); opening {
			e.Says = engine.Saying("Each edge is a theorem. The observables grow from below and the denotation shrinks from above, each computed apart.")
		}
		emit(e)
	}, boxes, []*trace.Claim{left[0].claim, left[1].claim})
	var answers *upset
	if p.query != nil {
		answers = p.upset(p.query.asked)
	}
	n := 0
	for len(left) > 0 && n < depth {
		n++
		left = slices.DeleteFunc(left, func(t theorem) bool {
			findings, over := c.check(board, t, n)
			if len(findings) == 1 && findings[0].query == p.query && (findings[0].ended || over || n == depth) {
				for _, f := range findings[0].results.members {
					if answers.add(f) {
						emit(trace.Event{Rule: "gclp-compare", Round: n, Answer: solver.Answer(f),
							Says: engine.Saying("The computations give the answer @.", solver.Answer(f))})
					}
				}
			}
			return over
		})
	}
	board.Conclude(n)
}

// check records how the theorem fares at depth n. over is set if no greater depth is worth trying.
func (c comparison) check(board *engine.Board, t theorem, n int) (findings []*finding, over bool) {
	var faults []trace.Item
	final := true
	for _, q := range t.goals {
		f := &finding{query: q}
		if !c.meter.Try(sideWork, func() { c.operational(f, n) }) || !c.meter.Try(sideWork, func() { c.denotational(f, n) }) {
			if len(faults) > 0 {
				break
			}
			board.TooLarge(t.claim, n, q.text())
			return findings, true
		}
		if extra, missing := f.strays(); len(extra)+len(missing) > 0 {
			faults = append(faults, engine.Item("Differs on", q.text()),
				processItem(trace.Say("Only observed"), extra), processItem(trace.Say("Only denoted"), missing))
		}
		final = final && f.ended && f.exact
		findings = append(findings, f)
	}
	v := verdictOn(findings, final)
	v.Differs, v.Evidence = len(faults) > 0, slices.Concat(faults, v.Evidence)
	board.Record(t.claim, n, v, final)
	return findings, final || v.Differs
}

// verdictOn says how much was compared, supposing that nothing differs.
func verdictOn(findings []*finding, final bool) (v engine.Verdict) {
	var tested, results, bound int
	for i, f := range findings {
		if i < shownDeclarations {
			v.Evidence = append(v.Evidence, f.items()...)
		}
		if f.tested() {
			tested++
			results += len(f.results.members)
			bound += len(f.meaning.members)
		}
	}
	switch {
	case len(findings) == 0:
		v.Untested = "there is no predicate and no query"
	case tested == 0:
		v.Untested = "too little is known of its sides for them to disagree"
	case tested < len(findings):
		v.Partial = "too little is known to compare " + engine.Count(len(findings)-tested, "other goal")
	}
	v.Agreed = trace.Say("what has been observed (@) lies within what is still denoted (@)", engine.Count(results, "result"), engine.Count(bound, "member"))
	if final {
		v.Agreed = trace.Say("both sides are equal, with @ each", engine.Count(results, "member"))
	}
	return v
}

// items lists the goal and its two sides.
func (f *finding) items() []trace.Item {
	observed, denoted := "Observed so far", "Denotation, at most"
	if f.ended {
		observed = "Observables"
	}
	if f.exact {
		denoted = "Denotation"
	}
	return []trace.Item{
		engine.Item("Goal", f.query.text()),
		processItem(trace.Say(observed), f.results.members), processItem(trace.Say(denoted), f.meaning.members),
	}
}
