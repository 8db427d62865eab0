package gclp

import (
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// shownIterations is how many iterations a program has to reach its fixpoint before the query alone may end the run.
const shownIterations = 8

// iterates shows an environment as it shrinks, and the query's meaning in it.
type iterates struct {
	*environment
	job  *engine.Job
	emit engine.Emit

	n      int
	column *trace.Column
	rows   map[*declaration]*tableRow
	goal   *tableRow
}

// A tableRow is a row of the table, with the entries that stand for the members of its process.
type tableRow struct {
	*trace.Row
	members []*solver.Formula
	entries []*trace.Entry
}

// shownEntryBytes is what the meter counts for an entry of the table, with its fact and its sentence.
const shownEntryBytes = int(unsafe.Sizeof(trace.Entry{})) + 2*sentenceBytes

func iterateName(n int) trace.Text { return engine.Power(engine.Letter("e", ""), n) }

func runDenotation(job *engine.Job, emit engine.Emit) {
	p := translate(job)
	order := p.declarations
	if p.query != nil {
		order = p.reached(p.query.calls)
	}
	t := &iterates{environment: newEnvironment(p, order), job: job, emit: emit, rows: map[*declaration]*tableRow{}}
	t.open()
	bounds := newSqueeze(t.environment)
	// Every iterate holds the fixpoint, so a goal that is False in one is False there.
	for t.query == nil || t.approximate() {
		t.n++
		t.column = &trace.Column{Label: iterateName(t.n), Stratum: 1}
		since := t.updates
		changed := t.iterate(t.shrank)
		if t.n == 1 {
			t.keepTrue()
		}
		if !changed {
			t.finish()
			return
		}
		if t.query == nil {
			continue
		}
		bounds.follow(since)
		if t.n >= shownIterations && t.n%max(1, t.n/16) == 0 && bounds.closed(t.query) {
			t.approximate()
			emit(trace.Event{Rule: "gclp-goal", Round: t.n, Final: true, Says: engine.Saying(
				"The environments still shrink, but the query has all of its meaning in @ when iteration starts from False too, so that is final.", iterateName(t.n))})
			t.answer(t.n)
			return
		}
	}
	emit(trace.Event{Rule: "gclp-environment", Round: t.n, Final: true,
		Says: engine.Saying("The query is False in @ already, and later environments only shrink, so it has no answer.", iterateName(t.n))})
}

func (t *iterates) open() {
	var rows []*trace.Row
	for _, d := range t.order {
		t.meter.Tick()
		t.meter.Hold(int(unsafe.Sizeof(tableRow{})+unsafe.Sizeof(trace.Row{})) + 2*entryBytes)
		t.rows[d] = &tableRow{Row: &trace.Row{Label: notation.Symbol(d.predicate.String())}}
		rows = append(rows, t.rows[d].Row)
	}
	if t.query != nil && t.query.positive.formula != solver.True {
		t.goal = &tableRow{Row: &trace.Row{Label: trace.Say("query")}}
		rows = append(rows, t.goal.Row)
		if len(t.query.negated) > 0 {
			t.goal.Label = trace.Say("positive goal")
		}
	}
	t.column = &trace.Column{Label: iterateName(0), Note: notation.Symbol("True"), Stratum: 1}
	table := trace.NewTable(rows, t.column)
	table.Caption = trace.Say("A predicate means all that entails one of its entries. Each column strikes entries out and puts stronger ones in their place.")
	t.emit(trace.Event{
		Rule: "gclp-environment", Change: table, Detail: func() trace.Detail { return translationDetail(t.order) },
		Says: engine.Saying("The order is ⊇, so iteration starts from True for every predicate, and shrinks."),
	})
}

// fact writes a member of a predicate's process as a clause. A global keeps its name, and so its equation.
func fact(d *declaration, f *solver.Formula) trace.Text {
	if len(d.globals) == 0 {
		return solver.Fact(d.head(), f)
	}
	head := notation.Term(term.Subst{}, d.head())
	if f == solver.True {
		return head
	}
	return func(n trace.Notation, put func(trace.Piece) bool) bool {
		return trace.Join(head, notation.Symbol(" "+notation.Sign(":-", n)+" "), solver.Answer(f))(n, put)
	}
}

// replace makes a row show a process. It returns the entries that are gone, and the places of the members that need one.
func (t *iterates) replace(row *tableRow, after *upset) (gone []*trace.Entry, added []int) {
	entries := make([]*trace.Entry, len(after.members))
	for i, f := range row.members {
		if kept := after.holder(f); kept >= 0 {
			entries[kept] = row.entries[i]
		} else {
			gone = append(gone, row.entries[i])
		}
	}
	for i, entry := range entries {
		if entry == nil {
			added = append(added, i)
		}
	}
	row.members, row.entries = after.members, entries
	return gone, added
}

func (t *iterates) shrank(d *declaration, before *upset) {
	after, name := t.processes[d], trace.Join(iterateName(t.n), notation.Symbol("("+d.predicate.String()+")"))
	e := trace.Event{Rule: "gclp-environment", Sources: d.sources, Round: t.n, Detail: func() trace.Detail {
		return trace.Detail{Items: []trace.Item{
			engine.Item("Declaration", d.text()), processItem(trace.Say("Before"), before.members), processItem(name, after.members),
		}}
	}}
	if t.job.Traced && t.query == nil && len(after.vars) == 1 {
		e.Figures = t.lattices(after.vars[0], []namedProcess{{name, after}})
	}
	t.show(t.rows[d], after, e, name, func(f *solver.Formula) trace.Text { return fact(d, f) })
}

// show emits the steps that take a row to a smaller process.
func (t *iterates) show(row *tableRow, after *upset, e trace.Event, name trace.Text, spell func(*solver.Formula) trace.Text) {
	first := row.entries == nil
	gone, added := t.replace(row, after)
	switch {
	case len(after.members) == 0:
		e.Says = engine.Saying("@ is False: no way through its goal is consistent.", name)
		e.Change = &trace.Entry{Row: row.Row, Column: t.column, Fact: notation.Symbol("False"), Inner: true}
		if len(gone) > 0 {
			t.emit(trace.Event{Rule: e.Rule, Sources: e.Sources, Round: e.Round, Change: &trace.Removal{Column: t.column, Entries: gone},
				Says: engine.Saying("@ loses all that it had.", name)})
		}
		t.emit(e)
	case len(added) == 0 && len(gone) > 0:
		e.Says, e.Change = engine.Saying("@ loses @.", name, engine.Count(len(gone), "member")), &trace.Removal{Column: t.column, Entries: gone}
		t.emit(e)
	}
	for _, i := range added {
		t.meter.Hold(shownEntryBytes)
		entry := &trace.Entry{Row: row.Row, Column: t.column, Fact: spell(after.members[i]), Removes: gone, Inner: row == t.goal}
		switch {
		case len(gone) == 1:
			e.Says = engine.Saying("@ shrinks: @ gives way to @.", name, gone[0].Fact, entry.Fact)
		case len(gone) > 1:
			e.Says = engine.Saying("@ shrinks: it loses @ and has @.", name, engine.Count(len(gone), "member"), entry.Fact)
		case first && i == 0 && after.members[i] != solver.True:
			e.Says = engine.Saying("@ shrinks from True, and has @.", name, entry.Fact)
		default:
			e.Says = engine.Saying("@ has @.", name, entry.Fact)
		}
		row.entries[i], e.Change, gone = entry, entry, nil
		t.emit(e)
	}
}

// keepTrue lists the predicates that the first iteration left as they were, so that every predicate has its entries.
func (t *iterates) keepTrue() {
	for _, d := range t.order {
		if row := t.rows[d]; row.entries == nil {
			t.meter.Hold(shownEntryBytes)
			entry := &trace.Entry{Row: row.Row, Column: t.column, Fact: fact(d, solver.True)}
			row.members, row.entries = []*solver.Formula{solver.True}, []*trace.Entry{entry}
			t.emit(trace.Event{Rule: "gclp-environment", Sources: d.sources, Round: 1, Change: entry,
				Says: engine.Saying("@ is still True: its body rules nothing out.", entry.Fact)})
		}
	}
}

// approximate shows the positive goal in the environment so far, and reports whether it is consistent.
func (t *iterates) approximate() bool {
	q := t.query
	var process *upset
	if !t.meter.Try(engine.CheckWork, func() { process = t.denote(q.positive, q.observed) }) {
		return true
	}
	if t.n == 0 && len(q.calls) > 0 && len(process.members) > 0 {
		return true
	}
	name := trace.Join(notation.Symbol("𝒢⟦"), patternText(q.positive).Clip(40), notation.Symbol("⟧"), iterateName(t.n))
	e := trace.Event{Rule: "gclp-goal", Round: t.n, Detail: func() trace.Detail {
		return trace.Detail{Items: []trace.Item{processItem(name, process.members)}}
	}}
	if t.job.Traced {
		e.Figures = t.queryLattices(process)
	}
	if t.goal != nil {
		t.show(t.goal, process, e, name, solver.Answer)
	}
	return len(process.members) > 0
}

func (t *iterates) finish() {
	e := trace.Event{Rule: "gclp-environment", Round: t.n, Final: true,
		Says: engine.Saying("@ is the same as @, so this is the fixpoint.", iterateName(t.n), iterateName(t.n-1))}
	if t.n > 1 || len(t.order) == 0 {
		t.column.Note, e.Change = trace.Say("= @", iterateName(t.n-1)), t.column
	}
	t.emit(e)
	if t.query != nil {
		t.answer(t.n - 1)
	}
}

// answer reports the query's meaning. That belongs to the last round that changed something, so the limit on iterations does not hold it back.
func (t *iterates) answer(round int) {
	rule, answers := "gclp-goal", t.meaning(t.query)
	if len(t.query.negated) > 0 {
		rule = "gclp-negation"
	}
	var figures func() []trace.Figure
	if t.job.Traced {
		figures = t.queryLattices(answers)
	}
	for _, f := range answers.members {
		e := trace.Event{Rule: rule, Round: round, Answer: solver.Answer(f), Figures: figures,
			Says: engine.Saying("At the fixpoint, the meaning of the query has @.", solver.Answer(f))}
		if t.job.Traced && figures == nil {
			e.Figures = t.plot(f)
		}
		t.emit(e)
	}
	t.emit(trace.Event{Rule: rule, Round: round, Final: true, Figures: figures,
		Says: engine.Saying("That is all: the query has @.", engine.Count(len(answers.members), "answer"))})
}

// processItem lists the members of a process.
func processItem(label trace.Text, members []*solver.Formula) trace.Item {
	if len(members) == 0 {
		return trace.Item{Label: label, Lines: []trace.Text{notation.Symbol("False")}}
	}
	texts := make([]trace.Text, len(members))
	for i, f := range members {
		texts[i] = trace.Join(notation.Symbol("↑ "), solver.Answer(f))
	}
	return engine.Members(label, texts)
}
