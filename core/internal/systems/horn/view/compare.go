package view

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

func runCompare(job *engine.Job, emit engine.Emit) {
	p := horn.Compile(job.Program, job.Meter, horn.AsClauses)
	c := horn.NewComparison(p)
	var answers func(n int)
	if p.Query != nil {
		answers = answersAtDepth(job, emit, c, p.Query)
	}
	boxes, theorems := diagram(c, p, job.Traced)
	engine.Compare(job, emit, boxes, theorems, answers)
}

// diagram returns the diagram of Section 9: a box for each model, and a theorem for each edge.
func diagram(c *horn.Comparison, p *horn.Program, traced bool) ([]*trace.Box, []engine.Theorem) {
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
	theorems := c.Theorems()
	// edge draws the theorem "to = by(from)". by may be nil.
	edge := func(number string, from, to *trace.Box, by trace.Text) engine.Theorem {
		names := [2]trace.Text{to.Name, from.Name}
		if by != nil {
			names[1] = trace.Join(by, notation.Symbol("("), from.Name, notation.Symbol(")"))
		}
		sides := [2]engine.Model{sideModel(theorems[number].Left, p, traced), sideModel(theorems[number].Right, p, traced)}
		if len(c.Goals) == 0 {
			sides[0] = untested("there is no query, and the program has no clause")
		}
		claim := &trace.Claim{Name: "Theorem " + number, From: from, To: to, Map: by, Statement: trace.Say("@ = @", names[0], names[1])}
		return engine.Theorem{Claim: claim, Names: names, Sides: sides}
	}
	mu := engine.Letter("μ", "")
	declarative := edge("8.26", dcs, dec, engine.Letter("ν", ""))
	declarative.Claim.Map = trace.Say("@, @", declarative.Claim.Map, mu)
	declarative.Claim.Statement = trace.Say("@ and @ = @(@)", declarative.Claim.Statement, nameDCS, mu, nameDec)
	successSet := edge("9.1", dec, oss, nil)
	if len(c.Goals) > 0 && len(c.Atoms) == 0 {
		successSet.Sides[0] = untested("the program has no clause")
	}
	verdicts := edge("9.2", omp, ofi, nil)
	verdicts.Claim.Statement = trace.Say("@ and @ succeed and fail alike", nameOFI, nameOMP)
	return []*trace.Box{ofi, dfi, i, omp, dmp, oss, dec, dcs}, []engine.Theorem{
		edge("8.2", dfi, ofi, nameBeta),
		edge("8.3", dmp, omp, nil),
		edge("8.6", dfi, i, nameAlpha),
		edge("8.8", i, dmp, nameAlphaMP),
		edge("8.13", dmp, dcs, nameAlphaCS),
		declarative,
		successSet,
		verdicts,
	}
}

func untested(reason string) engine.Model {
	return func(_ int, side *engine.Side) { side.Untested = reason }
}

// answersAtDepth returns the function that emits the answers of O_MP at a depth, for the models to agree on.
func answersAtDepth(job *engine.Job, emit engine.Emit, c *horn.Comparison, q *horn.Query) func(n int) {
	var found term.Set
	verdict := horn.Unknown
	job.Findings = func() trace.Findings { return trace.Findings{Verdict: verdict} }
	return func(n int) {
		before := len(found.Terms)
		held := job.Meter.Held()
		open := true // unless the search finishes, and says otherwise
		job.Meter.Try(engine.CheckWork, func() {
			open = c.ParallelAnswers(n, func(_ *horn.Query, instance term.Term) { found.Add(job.Meter, instance) })
		})
		if len(found.Terms) == before {
			job.Meter.ReleaseTo(held)
		}
		for _, instance := range found.Terms[before:] {
			job.Meter.Work(len(q.Named))
			answer := answerOf(q, instance)
			emit(trace.Event{Rule: "compare", Round: n, Answer: answer, Says: engine.Saying("Depth @ gives the answer @.", n, answer)})
			verdict = horn.Success
		}
		if !open && verdict == horn.Unknown {
			verdict = horn.FiniteFailure
		}
	}
}

// sideModel makes a side of a theorem into a set that [engine.Compare] can compare and show.
func sideModel(compute horn.Side, p *horn.Program, traced bool) engine.Model {
	return func(n int, side *engine.Side) {
		side.Open = compute(n, &sideNarrator{Store: term.NewStore(p.Meter), side: side, query: p.Query, traced: traced})
	}
}

// A sideNarrator gives each member of a side a term, by which it is compared, and a text. It implements [horn.Members].
type sideNarrator struct {
	*term.Store
	side      *engine.Side
	query     *horn.Query
	traced    bool
	sequences int // the streams or vectors so far
}

// memberTextBytes is the text of a member, without its cells.
const memberTextBytes = 3 * budget.ClosureBytes

// add adds the member that consists of the goal's predicate and some parts.
// Its text starts with the goal, unless that is the query.
func (s *sideNarrator) add(q *horn.Query, parts []term.Term, text func() trace.Text) {
	s.Meter.Work(len(parts) / budget.CheapPerTick)
	s.Meter.Hold(term.FnBytes(cap(parts)) + memberTextBytes)
	name := ""
	if body := q.Alternatives[0].Body; len(body) > 0 {
		name = body[0].Predicate.String()
	}
	s.side.Add(term.NewFn(name, parts...), func() trace.Text {
		if q == s.query {
			return text()
		}
		return trace.Join(queryText(q), trace.Say(":  "), text())
	})
}

// The constants that stand in a member's term for its end, and after each unifier and each word.
var (
	endMarks              = [...]term.Term{horn.Open: term.NewFn("open"), horn.Succeeded: term.NewFn("succeeded"), horn.Failed: term.NewFn("failed")}
	unifierMark, wordMark = term.NewFn("unifier"), term.NewFn("word")
)

// shownMembers is how many members of a side a traced step keeps for its detail.
const shownMembers = 12

// pinIfShown pins what a stream or a vector has held since the mark, if its step will keep it.
func (s *sideNarrator) pinIfShown(mark int64) {
	s.sequences++
	if s.traced && s.sequences <= shownMembers {
		s.Meter.Pin(int(s.Meter.Held() - mark))
	}
}

func (s *sideNarrator) Stream(q *horn.Query, stream horn.Stream) {
	held := s.Meter.Held()
	parts := []term.Term{endMarks[stream.End]}
	for _, entry := range stream.Entries {
		parts = append(parts, s.Rename(entry)) // apart from the other entries
	}
	s.Meter.Hold(budget.ClosureBytes * len(stream.Entries))
	s.add(q, parts, func() trace.Text { return sequence(streamCells(q, stream), stream.End) })
	s.pinIfShown(held)
}

func (s *sideNarrator) Vector(q *horn.Query, v horn.Vector) {
	held := s.Meter.Held()
	words := v.Unifiers(s.Meter)
	parts := []term.Term{q.Tuple, endMarks[v.End()]}
	for _, word := range words {
		for _, mgu := range word {
			if mgu == nil {
				parts = append(parts, endMarks[horn.Failed])
			}
			for _, b := range mgu {
				s.Meter.Hold(term.FnBytes(2))
				parts = append(parts, term.Tuple(b.Var, b.Value))
			}
			parts = append(parts, unifierMark)
		}
		parts = append(parts, wordMark)
	}
	s.Meter.Hold(budget.ClosureBytes * len(words))
	s.add(q, parts, func() trace.Text { return sequence(wordCells(words, false), v.End()) })
	s.pinIfShown(held)
}

func (s *sideNarrator) Answer(q *horn.Query, instance term.Term) {
	s.add(q, []term.Term{instance}, func() trace.Text { return answerOf(q, instance) })
}

func (s *sideNarrator) Atom(q *horn.Query, instance term.Term) {
	s.Meter.Hold(term.FnBytes(0) + term.FnBytes(1) + budget.ClosureBytes)
	atom := term.NewFn(q.Alternatives[0].Body[0].Atom.Name, instance.(*term.Fn).Args...)
	s.side.Add(term.NewFn("atom", atom), func() trace.Text { return notation.Fact(atom) })
}

func (s *sideNarrator) NoSuccess(q *horn.Query, open bool) {
	said := "fails finitely"
	if open {
		said = "has no success yet, and goes on"
	}
	s.add(q, []term.Term{term.NewFn(said)}, func() trace.Text { return trace.Say(said) })
}
