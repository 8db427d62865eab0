package horn

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// theorems returns the diagram of Section 9, and the two sides of each of its edges.
//
// At depth n every model has made n rounds of steps: n parallel steps, n words of
// a vector, n applications of T, and for O_FI n sweeps through its goal.
func (c *comparison) theorems() ([]*trace.Box, []engine.Theorem) {
	var (
		ofi = &trace.Box{Name: nameOFI, About: "fair streams", Column: 0, Row: 0}
		dfi = &trace.Box{Name: nameDFI, About: "vectors of pairs", Column: 1, Row: 0}
		i   = &trace.Box{Name: nameI, About: "vectors of unifiers", Column: 2, Row: 0}
		omp = &trace.Box{Name: nameOMP, About: "parallel streams", Column: 1, Row: 1}
		dmp = &trace.Box{Name: nameDMP, About: "composed streams", Column: 2, Row: 1}
		oss = &trace.Box{Name: nameOSS, About: "success set", Column: 0, Row: 2}
		dec = &trace.Box{Name: nameDec, About: "least fixpoint", Column: 1, Row: 2}
		dcs = &trace.Box{Name: nameDCS, About: "computed answers", Column: 2, Row: 2}
	)
	mapped := func(name string, from, to *trace.Box, by trace.Text, left, right engine.Model) engine.Theorem {
		claim := &trace.Claim{Name: name, From: from, To: to, Map: by, Statement: trace.Say("@ = @", to.Name, from.Name)}
		names := [2]trace.Text{to.Name, from.Name}
		if by != nil {
			names[1] = trace.Join(by, notation.Symbol("("), from.Name, notation.Symbol(")"))
			claim.Statement = trace.Say("@ = @", names[0], names[1])
		}
		left = needing(c.goals, "there is no query, and the program has no clause", left)
		return engine.Theorem{Claim: claim, Names: names, Sides: [2]engine.Model{left, right}}
	}
	both := mapped("Theorem 8.26", dcs, dec, engine.Letter("ν", ""), c.consequences(c.goals), c.computedAtoms)
	both.Claim.Map = trace.Say("@, @", both.Claim.Map, engine.Letter("μ", ""))
	both.Claim.Statement = trace.Say("@ and @ = @(@)", both.Claim.Statement, nameDCS, engine.Letter("μ", ""), nameDec)
	verdicts := mapped("Theorem 9.2", omp, ofi, nil, c.verdicts(c.fair), c.verdicts(c.parallel))
	verdicts.Claim.Statement = trace.Say("@ and @ succeed and fail alike", nameOFI, nameOMP)
	return []*trace.Box{ofi, dfi, i, omp, dmp, oss, dec, dcs}, []engine.Theorem{
		mapped("Theorem 8.2", dfi, ofi, nameBeta, c.streams(c.fair), c.streams(c.connected)),
		mapped("Theorem 8.3", dmp, omp, nil, c.streams(c.parallel), c.streams(c.composed)),
		mapped("Theorem 8.6", dfi, i, nameAlpha, c.vectors(c.intermediate), c.vectors(c.unconnected)),
		mapped("Theorem 8.8", i, dmp, nameAlphaMP, c.streams(c.composed), c.streams(c.composedWords)),
		mapped("Theorem 8.13", dmp, dcs, nameAlphaCS, c.computedAnswers, c.lastEntries),
		both,
		mapped("Theorem 9.1", dec, oss, nil, needing(c.atoms, "the program has no clause", c.successSet), c.consequences(nil)),
		verdicts,
	}
}

// A streamModel yields the streams of a query up to depth n.
type streamModel func(q *query, n int, yield func(stream))

func (c *comparison) fair(q *query, n int, yield func(stream)) {
	r := &resolver{Store: c.store()}
	operational(r, fairTransitions(r), q, n, func(s *state) int { return s.size }, yield)
}

func (c *comparison) parallel(q *query, n int, yield func(stream)) {
	r := &resolver{Store: c.store()}
	operational(r, newParallel(r).transitions, q, n, func(*state) int { return 1 }, yield)
}

// operational is Φ of Def. 4.2 and 4.7. round tells how many transitions the round that starts at a state has.
func operational(r *resolver, next transitions, q *query, n int, round func(*state) int, yield func(stream)) {
	var from func(s *state, entries []term.Term, n, left int)
	from = func(s *state, entries []term.Term, n, left int) {
		r.Meter.Enter()
		defer r.Meter.Leave()
		r.Meter.Work(pairWork)
		if s.end() != trace.Open || left == 0 && n == 0 {
			yield(stream{entries, s.end()})
			return
		}
		if left == 0 {
			n, left = n-1, round(s)
		}
		var children []*state
		for child := range next(s) {
			r.Meter.Hold(stateBytes)
			children = append(children, child)
		}
		defer r.Meter.Release(stateBytes * len(children))
		if len(children) == 0 {
			children = append(children, s.failure())
		}
		for _, child := range children {
			longer := entries
			if !child.failed {
				r.Restore(child.subst)
				longer = append(entries, r.Detach(q.tuple)) //nolint:gocritic // siblings take turns with the spare room
			}
			from(child, longer, n, left-1)
		}
	}
	_, goals := q.roots(r.Meter)
	for _, g := range goals {
		from(g, nil, n, 0)
	}
}

func (c *comparison) connected(q *query, n int, yield func(stream)) {
	s := c.store()
	dfi{c.store(), true}.selected(q, n, func(v vector) bool { yield(beta(s, q, v)); return true })
}

func (c *comparison) composedWords(q *query, n int, yield func(stream)) {
	s := c.store()
	c.intermediate(q, n, func(v vector) bool { yield(alphaMP(s, q, v)); return true })
}

func (c *comparison) composed(q *query, n int, yield func(stream)) {
	d := newDMP(c.program)
	var from func(s *streams, entries []term.Term)
	from = func(s *streams, entries []term.Term) {
		d.Meter.Enter()
		defer d.Meter.Leave()
		if s.ends {
			yield(stream{entries, trace.Succeeded})
		}
		if s.goesOn && len(entries) == n {
			yield(stream{entries, trace.Open})
			return
		}
		d.force(s)
		if s.fails {
			yield(stream{entries, trace.Failed})
		}
		for _, next := range s.next {
			from(next, append(entries, next.last))
		}
	}
	from(d.query(q), nil)
}

func (c *comparison) intermediate(q *query, n int, yield func(vector) bool) {
	intermediate{c.store()}.query(q, n, yield)
}

func (c *comparison) unconnected(q *query, n int, yield func(vector) bool) {
	dfi{c.store(), false}.selected(q, n, yield)
}
