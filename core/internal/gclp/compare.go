package gclp

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/notation"
	"fixlab/core/internal/solver"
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

// operate fills in the operational side.
func (p *program) operate(f *finding, steps int, schedule func(*config) int) {
	s := newSearch(p, f.query, unheard{})
	for s.schedule, s.scout.lost = schedule, true; steps > 0 && !s.done(); steps-- {
		s.step()
	}
	if f.results, f.ended = s.answers.minimal(), s.done(); len(f.query.negated) == 0 {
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
		if f.exact = !e.iterate(func(*declaration, *upset) {}); !f.exact {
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
		if members = f.meaning.beyond(f.results); f.cuts != nil {
			members = slices.DeleteFunc(members, f.cuts.holds)
		}
	}
	return f.results.beyond(f.meaning), members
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

func runCompare(job *engine.Job, emit engine.Emit) {
	p := translate(job)
	boxes, left := p.theorems()
	emit(trace.Event{Rule: "gclp-compare", Change: &trace.Diagram{Boxes: boxes, Claims: []*trace.Claim{left[0].claim, left[1].claim}},
		Says: engine.Saying("Each edge is a theorem. The observables grow from below and the denotation shrinks from above, each computed apart.")})
	var answers *upset
	if p.query != nil {
		answers = p.upset(p.query.asked)
	}
	all, n, standings := len(left), 0, map[trace.Standing]int{}
	for len(left) > 0 && n < job.Depth {
		n++
		left = slices.DeleteFunc(left, func(t theorem) bool {
			e, check, findings := p.check(t, n)
			emit(e)
			standings[check.Standing]++
			over := check.Standing != trace.HoldsUpTo || check.Depth < n
			if len(findings) == 1 && findings[0].query == p.query && (findings[0].ended || over || n == job.Depth) {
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
	engine.Conclude(emit, n, all, standings[trace.Holds], standings[trace.Differs])
}

func (p *program) check(t theorem, n int) (trace.Event, *trace.Check, []*finding) {
	check := &trace.Check{Claim: t.claim, Standing: trace.Holds, Depth: n}
	e := trace.Event{Rule: "gclp-compare", Round: n, Change: check}
	var (
		findings       []*finding
		items, faults  []trace.Item
		results, bound int
	)
	for _, q := range t.goals {
		f := &finding{query: q}
		if !p.meter.Try(sideWork, func() { p.operate(f, stepsPerDepth*n*n, longestWaiting) }) || !p.meter.Try(sideWork, func() { p.interpret(f, n) }) {
			check.Standing, check.Depth = trace.HoldsUpTo, n-1
			e.Says = engine.Saying("@: at depth @, @ is too large to compare, so the check ends at depth @.", t.claim.Name, n, q.text(), n-1)
			break
		}
		if extra, missing := f.strays(); len(extra)+len(missing) > 0 {
			faults = append(faults, engine.Item("Differs on", q.text()),
				processItem(trace.Say("Only observed"), extra), processItem(trace.Say("Only denoted"), missing))
		} else if !f.ended || !f.exact {
			check.Standing = trace.HoldsUpTo
		}
		findings, results, bound = append(findings, f), results+len(f.results.members), bound+len(f.meaning.members)
		if len(findings) <= shownDeclarations {
			items = append(items, engine.Item("Goal", q.text()),
				processItem(trace.Say(map[bool]string{true: "Observables", false: "Observed so far"}[f.ended]), f.results.members),
				processItem(trace.Say(map[bool]string{true: "Denotation", false: "Denotation, at most"}[f.exact]), f.meaning.members))
		}
	}
	switch {
	case len(faults) > 0:
		check.Standing, check.Depth = trace.Differs, n
		e.Says = engine.Saying("@ fails at depth @: the observables and the denotation differ. That is a bug in fixlab.", t.claim.Name, n)
	case e.Says != nil:
	case check.Standing == trace.Holds:
		e.Says = engine.Saying("@ holds: both sides are complete and equal, with @ each.", t.claim.Name, engine.Count(results, "member"))
	default:
		e.Says = engine.Saying("@ holds up to depth @: what has been observed (@) lies within what is still denoted (@).",
			t.claim.Name, n, engine.Count(results, "result"), engine.Count(bound, "member"))
	}
	e.Detail = func() trace.Detail { return trace.Detail{Items: slices.Concat(faults, items)} }
	return e, check, findings
}
