package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A comparison turns each model, at a depth, into a set of terms that can be compared up to renaming.
type comparison struct {
	program *program
	// goals holds the query or, without one, the same as atoms: each predicate's most general atom.
	goals, atoms []*query
	traced       bool
}

// The memory of a most general atom as a query, and of each of its arguments.
const (
	generalBytes     = int(unsafe.Sizeof(query{})+2*unsafe.Sizeof(term.Fn{})) + clauseBytes + callBytes
	perArgumentBytes = term.VarBytes + 2*term.Bytes + 4*pointerBytes
)

func newComparison(job *engine.Job) *comparison {
	c := &comparison{program: compile(job.Program, job.Meter, asClauses), traced: job.Traced}
	for _, p := range c.program.predicates {
		job.Meter.Work(1 + p.Arity)
		job.Meter.Hold(generalBytes + p.Arity*perArgumentBytes)
		c.atoms = append(c.atoms, p.general())
	}
	c.goals = c.atoms
	if c.program.query != nil {
		c.goals = []*query{c.program.query}
	}
	return c
}

func runCompare(job *engine.Job, emit engine.Emit) {
	c := newComparison(job)
	var answers func(n int)
	if c.program.query != nil {
		answers = c.answers(job, emit)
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
		before, open, held := len(found.Terms), false, job.Meter.Held()
		finished := job.Meter.Try(engine.CheckWork, func() {
			c.parallel(q, n, func(s stream) {
				open = open || s.end == trace.Open
				if s.end == trace.Succeeded {
					found.Add(job.Meter, s.result(q))
				}
			})
		})
		if len(found.Terms) == before {
			job.Meter.ReleaseTo(held)
		}
		for _, instance := range found.Terms[before:] {
			job.Meter.Work(len(q.named))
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

// memberTextBytes is the text of a member, without its cells.
const memberTextBytes = 3 * closureBytes

// about tags a member of a set with the goal that it is about.
func (c *comparison) about(q *query, parts ...term.Term) *term.Fn {
	c.program.meter.Work(len(parts) / cheapPerTick)
	c.program.meter.Hold(term.FnBytes(cap(parts)) + memberTextBytes)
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

// The marks that end a unifier and a word in a member.
var unifierMark, wordMark = term.NewFn("unifier"), term.NewFn("word")

func sequence(cells []trace.Text, end trace.End) trace.Text {
	if end == trace.Open {
		cells = append(slices.Clip(cells), notation.Symbol("…"))
	}
	return notation.List(len(cells), "  ·  ", func(i int) trace.Text { return cells[i] })
}

// shownMembers is how many members of a side a traced step keeps, to open into.
const shownMembers = 12

// keepShown pins what the n-th member of a side has held since the mark, if its step will keep it.
func (c *comparison) keepShown(n int, mark int64) {
	if c.traced && n <= shownMembers {
		c.program.meter.Pin(int(c.program.meter.Held() - mark))
	}
}

func (c *comparison) streams(model streamModel) engine.Model {
	return func(n int, side *engine.Side) {
		s, members := c.store(), 0
		for _, q := range c.goals {
			model(q, n, func(st stream) {
				held := s.Meter.Held()
				parts := []term.Term{endNames[st.end]}
				for _, entry := range st.entries {
					parts = append(parts, s.Rename(entry)) // apart from the other entries
				}
				s.Meter.Hold(closureBytes * len(st.entries))
				side.Open = side.Open || st.end == trace.Open
				side.Add(c.about(q, parts...), func() trace.Text { return c.labelled(q, sequence(st.cells(q), st.end)) })
				members++
				c.keepShown(members, held)
			})
		}
	}
}

func (c *comparison) vectors(model func(*query, int, func(vector) bool)) engine.Model {
	return func(n int, side *engine.Side) {
		members := 0
		for _, q := range c.goals {
			model(q, n, func(v vector) bool {
				held := c.program.meter.Held()
				words := unifiersOf(c.store(), v)
				parts := []term.Term{q.tuple, endNames[v.end()]}
				for _, word := range words {
					for _, mgu := range word {
						if mgu == nil {
							parts = append(parts, endNames[trace.Failed])
						}
						for _, b := range mgu {
							c.program.meter.Hold(term.FnBytes(2))
							parts = append(parts, term.Tuple(b.Var, b.Value))
						}
						parts = append(parts, unifierMark)
					}
					parts = append(parts, wordMark)
				}
				c.program.meter.Hold(closureBytes * len(words))
				side.Open = side.Open || v.open
				side.Add(c.about(q, parts...), func() trace.Text { return c.labelled(q, sequence(wordCells(words, false), v.end())) })
				members++
				c.keepShown(members, held)
				return true
			})
		}
	}
}

func (c *comparison) addAnswer(side *engine.Side, q *query, instance term.Term) {
	side.Add(c.about(q, instance), func() trace.Text { return c.labelled(q, q.answerOf(instance)) })
}

// addAtom adds an instance of a most general atom's tuple, as that atom: ν of Def. 8.18.
func (c *comparison) addAtom(side *engine.Side, q *query, instance term.Term) {
	c.program.meter.Hold(term.FnBytes(0) + term.FnBytes(1) + closureBytes)
	atom := term.NewFn(q.alternatives[0].body[0].atom.Name, instance.(*term.Fn).Args...)
	side.Add(term.NewFn("atom", atom), func() trace.Text { return notation.Fact(atom) })
}

// successes adds the results of a model's streams for q, and reports whether it had any.
func successes(model streamModel, q *query, n int, side *engine.Side, add func(*engine.Side, *query, term.Term)) (some, open bool) {
	model(q, n, func(s stream) {
		open = open || s.end == trace.Open
		if s.end == trace.Succeeded {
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
		successes(c.fair, q, n, side, c.addAtom)
	}
}

// verdicts holds each goal's answers or, if it has none, whether it has failed or is still running.
func (c *comparison) verdicts(model streamModel) engine.Model {
	return func(n int, side *engine.Side) {
		for _, q := range c.goals {
			if succeeded, open := successes(model, q, n, side, c.addAnswer); !succeeded {
				said := map[bool]string{false: "fails finitely", true: "has no success yet, and goes on"}[open]
				side.Add(c.about(q, term.NewFn(said)), func() trace.Text { return c.labelled(q, trace.Say(said)) })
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

// computedAtoms is ν(D_CS), and D_CS of the goals.
func (c *comparison) computedAtoms(n int, side *engine.Side) {
	c.computed(c.atoms, n, side, c.addAtom)
	c.computedAnswers(n, side)
}

// consequences is Dec, and μ(Dec) of the given goals.
func (c *comparison) consequences(goals []*query) engine.Model {
	return func(n int, side *engine.Side) {
		in := newInterpretation(c.program)
		var readers []*reader
		for _, q := range goals {
			readers = append(readers, in.newReader(q))
		}
		read := func() {
			for i, r := range readers {
				r.read(func(d derivation) { c.addAnswer(side, goals[i], d.atom) })
			}
		}
		read()
		for range n {
			in.iterate(func(d derivation) { c.addAtom(side, c.atoms[d.clause.predicate.index], d.atom) })
			read()
		}
		side.Open = in.iterate(func(derivation) {})
	}
}

// needing marks a model as untested if it has none of the goals that its theorem speaks of.
func needing(goals []*query, reason string, model engine.Model) engine.Model {
	if len(goals) > 0 {
		return model
	}
	return func(_ int, side *engine.Side) { side.Untested = reason }
}
