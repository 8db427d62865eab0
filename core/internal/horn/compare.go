package horn

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/notation"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A comparison turns each model, at a depth, into a set of terms that can be compared up to renaming.
type comparison struct {
	program *program
	// goals holds the query or, without one, the same as atoms: each predicate's most general atom.
	goals, atoms []*query
}

func runCompare(job *engine.Job, emit engine.Emit) {
	c := &comparison{program: compile(job.Program, job.Meter, asClauses)}
	for _, p := range c.program.predicates {
		c.atoms = append(c.atoms, p.general())
	}
	var answers func(n int)
	if c.goals = c.atoms; c.program.query != nil {
		c.goals, answers = []*query{c.program.query}, c.answers(job, emit)
	}
	boxes, theorems := c.theorems()
	engine.Compare(job, emit, boxes, theorems, answers)
}

// answers returns the function that reports the answers of O_MP at a depth, for the models to agree on.
func (c *comparison) answers(job *engine.Job, emit engine.Emit) func(n int) {
	var found term.Set
	q, verdict := c.program.query, unknown
	job.Findings = func() trace.Findings { return trace.Findings{Verdict: verdict} }
	return func(n int) {
		before, open := len(found.Terms), false
		finished := job.Meter.Try(engine.CheckWork, func() {
			c.parallel(q, n, func(s stream) {
				if open = open || s.end == trace.Open; s.end == trace.Succeeded {
					found.Add(job.Meter, s.result(q))
				}
			})
		})
		for _, instance := range found.Terms[before:] {
			answer := q.answerOf(instance)
			emit(trace.Event{Rule: "compare", Round: n, Answer: answer, Says: engine.Saying("Depth @ gives the answer @.", n, answer)})
			verdict = success
		}
		if finished && !open && verdict == unknown {
			verdict = finiteFailure
		}
	}
}

func (c *comparison) store() *term.Store { return term.NewStore(c.program.meter) }

// about tags a member of a set with the goal that it is about.
func about(q *query, parts ...term.Term) *term.Fn {
	name := ""
	if body := q.alternatives[0].body; len(body) > 0 {
		name = body[0].predicate.String()
	}
	return term.NewFn(name, parts...)
}

// labelled puts the goal before a member's text, where the set is about several goals.
func (c *comparison) labelled(q *query, text trace.Text) trace.Text {
	if q == c.program.query {
		return text
	}
	return trace.Join(q.text(), trace.Say(":  "), text)
}

var endNames = map[trace.End]term.Term{
	trace.Open: term.NewFn("open"), trace.Succeeded: term.NewFn("succeeded"), trace.Failed: term.NewFn("failed"),
}

func sequence(cells []trace.Text, end trace.End) trace.Text {
	if end == trace.Open {
		cells = append(slices.Clip(cells), notation.Symbol("…"))
	}
	return notation.List(len(cells), "  ·  ", func(i int) trace.Text { return cells[i] })
}

func (c *comparison) streams(model streamModel) engine.Model {
	return func(n int, side *engine.Side) {
		s := c.store()
		for _, q := range c.goals {
			model(q, n, func(st stream) {
				parts := []term.Term{endNames[st.end]}
				for _, entry := range st.entries {
					parts = append(parts, s.Rename(entry)) // apart from the other entries
				}
				side.Open = side.Open || st.end == trace.Open
				side.Add(about(q, parts...), func() trace.Text { return c.labelled(q, sequence(st.cells(q), st.end)) })
			})
		}
	}
}

func (c *comparison) vectors(model func(*query, int, func(vector) bool)) engine.Model {
	return func(n int, side *engine.Side) {
		for _, q := range c.goals {
			model(q, n, func(v vector) bool {
				words := unifiersOf(c.store(), v)
				parts := []term.Term{q.tuple, endNames[v.end()]}
				for _, word := range words {
					for _, mgu := range word {
						if mgu == nil {
							parts = append(parts, endNames[trace.Failed])
						}
						for _, b := range mgu {
							parts = append(parts, term.Tuple(b.Var, b.Value))
						}
						parts = append(parts, term.NewFn("unifier"))
					}
					parts = append(parts, term.NewFn("word"))
				}
				side.Open = side.Open || v.open
				side.Add(about(q, parts...), func() trace.Text { return c.labelled(q, sequence(wordCells(words, false), v.end())) })
				return true
			})
		}
	}
}

func (c *comparison) addAnswer(side *engine.Side, q *query, instance term.Term) {
	side.Add(about(q, instance), func() trace.Text { return c.labelled(q, q.answerOf(instance)) })
}

// addAtom adds an instance of a most general atom's tuple, as that atom: ν of Def. 8.18.
func addAtom(side *engine.Side, q *query, instance term.Term) {
	atom := term.NewFn(q.alternatives[0].body[0].atom.Name, instance.(*term.Fn).Args...)
	side.Add(term.NewFn("atom", atom), func() trace.Text { return notation.Fact(atom) })
}

// successes adds the results of a model's streams for q, and reports whether it had any.
func successes(model streamModel, q *query, n int, side *engine.Side, add func(*engine.Side, *query, term.Term)) (some, open bool) {
	model(q, n, func(s stream) {
		if open = open || s.end == trace.Open; s.end == trace.Succeeded {
			some = true
			add(side, q, s.result(q))
		}
	})
	side.Open = side.Open || open
	return some, open
}

// lastEntries is α_CS ∘ D_MP.
func (c *comparison) lastEntries(n int, side *engine.Side) {
	for _, q := range c.goals {
		successes(c.composed, q, n, side, c.addAnswer)
	}
}

// successSet is O_SS.
func (c *comparison) successSet(n int, side *engine.Side) {
	for _, q := range c.atoms {
		successes(c.fair, q, n, side, addAtom)
	}
}

// verdicts holds each goal's answers or, if it has none, whether it has failed or is still running.
func (c *comparison) verdicts(model streamModel) engine.Model {
	return func(n int, side *engine.Side) {
		for _, q := range c.goals {
			if succeeded, open := successes(model, q, n, side, c.addAnswer); !succeeded {
				said := map[bool]string{false: "fails finitely", true: "has no success yet, and goes on"}[open]
				side.Add(about(q, term.NewFn(said)), func() trace.Text { return c.labelled(q, trace.Say(said)) })
			}
		}
	}
}

func (c *comparison) computed(goals []*query, n int, side *engine.Side, add func(*engine.Side, *query, term.Term)) {
	d := newDCS(c.program)
	for _, q := range goals {
		for _, instance := range d.query(q, n) {
			add(side, q, instance)
		}
		side.Open = side.Open || !d.settled(q, n)
	}
}

// computedAnswers is D_CS.
func (c *comparison) computedAnswers(n int, side *engine.Side) {
	c.computed(c.goals, n, side, c.addAnswer)
}

// computedAtoms is ν(D_CS), and D_CS of the query.
func (c *comparison) computedAtoms(n int, side *engine.Side) {
	c.computed(c.atoms, n, side, addAtom)
	if c.program.query != nil {
		c.computedAnswers(n, side)
	}
}

// consequences is Dec and, if asked for, μ(Dec) of the query.
func (c *comparison) consequences(withQuery bool) engine.Model {
	return func(n int, side *engine.Side) {
		in, answers := newInterpretation(c.program), &reader{}
		if withQuery && c.program.query != nil {
			answers = in.newReader(c.program.query)
		}
		answered := func(d derivation) { c.addAnswer(side, c.program.query, d.atom) }
		answers.read(answered)
		for range n {
			in.iterate(func(d derivation) { addAtom(side, c.atoms[d.clause.predicate.index], d.atom) })
			answers.read(answered)
		}
		side.Open = in.iterate(func(derivation) {})
	}
}
