package hh

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// The goal reaches a context only when the iterate is high enough to get there,
// and that context then fills its early columns. To fill the table from left to
// right all the same, entries wait until there is an answer, or until so many
// of them, or so many iterations, have gathered.
const (
	waitingEntries    = 200
	waitingIterations = 16
)

// A table shows a forcing as Figure 2 does.
type table struct {
	*forcing
	job  *engine.Job
	emit engine.Emit
	// roots holds the calls whose answers are the facts of the result, or is nil if all in the outermost world are.
	roots []*call

	rows    map[rowKey]*trace.Row
	columns []*trace.Column
	waiting []waiting
	round   int
	level   *int
}

type rowKey struct {
	world    *world
	supposed string
}

// A waiting is an event for an iterate. It is made late, so that the steps of its premises are known.
type waiting struct {
	level int
	event func() trace.Event
}

// What the table keeps. Each part has some texts, which are closures over their pieces.
const (
	textBytes   = 32 * pointerBytes
	columnBytes = int(unsafe.Sizeof(trace.Column{})) + 2*textBytes
	rowBytes    = int(unsafe.Sizeof(trace.Row{})+2*unsafe.Sizeof(rowKey{})) + 6*textBytes
	entryBytes  = int(unsafe.Sizeof(trace.Entry{})+unsafe.Sizeof(waiting{})) + 5*textBytes
)

func iterate(n int) trace.Text {
	return trace.Join(engine.Power(engine.Letter("T", ""), n), notation.Symbol("("), engine.Letter("I", "⊥"), notation.Symbol(")"))
}

func runFixpoint(job *engine.Job, emit engine.Emit) {
	t := &table{forcing: newForcing(compile(job)), job: job, emit: emit, rows: map[rowKey]*trace.Row{}}
	job.Findings = func() trace.Findings { return trace.Findings{Level: t.level} }
	t.found = func(c *call, a *answer) {
		t.wait(c, a)
		if len(t.waiting) > waitingEntries {
			t.flush(0)
		}
	}
	t.column(0).Note = notation.Symbol("∅")
	picture := trace.NewTable([]*trace.Row{t.row(frame{world: t.root})}, t.column(0))
	picture.Caption = trace.Say("An entry is forced from its column on, in its context and every larger one. After ← stands what Γ must entail.")
	emit(trace.Event{Rule: "forcing", Change: picture, Says: engine.Saying("@ forces no atom, in any context.", iterate(0))})
	advance := t.generalAtoms
	if t.Query != nil {
		advance = t.question().force
	}
	n := 0
	for answers := 0; ; n++ {
		advance(n)
		if n > 0 && t.settled() {
			break
		}
		if t.Query == nil || len(t.calls[0].answers) > answers || n%waitingIterations == 0 {
			t.flush(n)
		}
		if t.Query != nil {
			answers = len(t.calls[0].answers)
		}
	}
	t.flush(0)
	last := t.column(t.round + 1)
	last.Note = trace.Say("= @", engine.Power(engine.Letter("T", ""), t.round))
	emit(trace.Event{Rule: "forcing-fixpoint", Round: t.round + 1, Final: true, Change: last, Says: engine.Saying(
		"@ adds nothing, so this is the least fixpoint in every context that is reached.", iterate(t.round+1))})
}

// generalAtoms asks for everything about each predicate of the program.
func (t *table) generalAtoms(n int) {
	if n == 0 {
		t.roots = []*call{}
		for _, c := range t.Clauses {
			t.Meter.Tick()
			if in := t.family(t.root, harrop.PredicateOf(c.Head), nil); len(in.calls) == 0 {
				root := t.ask(in, solver.True, nil)
				root.general = true
				t.roots = append(t.roots, root)
			}
		}
	}
	for _, c := range t.roots {
		t.raise(c, n, nil)
	}
}

// flush emits what waits, column by column. If iteration has reached n with nothing to show, it says so.
func (t *table) flush(n int) {
	slices.SortStableFunc(t.waiting, func(a, b waiting) int { return a.level - b.level })
	for _, w := range t.waiting {
		e := w.event()
		t.round = max(t.round, w.level)
		e.Round = t.round
		t.emit(e)
	}
	t.waiting = nil
	if n > t.round+waitingIterations {
		t.emit(trace.Event{Rule: "forcing", Round: n, Says: engine.Saying(
			"Up to @ nothing new is forced, but the goal still reaches new atoms to ask about.", iterate(n))})
	}
}

func (t *table) column(n int) *trace.Column {
	for len(t.columns) <= n {
		t.Meter.Pin(columnBytes)
		t.columns = append(t.columns, &trace.Column{Label: iterate(len(t.columns)), Stratum: 1, N: len(t.columns)})
	}
	return t.columns[n]
}

// row returns the row of a frame. A new one comes with a step of its own, after that of the world around it.
func (t *table) row(in frame) *trace.Row {
	key, gamma := rowKey{world: in.world}, engine.Letter("Γ", "")
	var supposed trace.Text
	if in.supposed != nil {
		supposed = solver.TextUnder(in.supposed.values, in.supposed.constraint, notation.Argument).Clip(40)
		key.supposed, gamma = supposed.Spell(trace.Paper), trace.Join(gamma, notation.Symbol(" ∪ {"), supposed, notation.Symbol("}"))
	}
	if t.rows[key] != nil {
		return t.rows[key]
	}
	t.Meter.Hold(rowBytes)
	row := &trace.Row{Label: trace.Join(notation.Symbol("⟨"), harropview.Numbered("Δ", in.Name), notation.Symbol(", "), gamma, notation.Symbol("⟩"))}
	assumed, sources := supposed, []trace.Span(nil)
	if supposed != nil {
		t.row(frame{world: in.world})
	} else if in.outer != nil {
		t.rowsUpTo(in.outer)
		assumed, sources = harropview.ClauseText(in.Added[0], term.Subst{}), []trace.Span{in.Added[0].Span}
		row.Note = trace.Join(harropview.Numbered("Δ", in.outer.Name), notation.Symbol(" + "), assumed)
	}
	t.rows[key] = row
	if assumed != nil {
		t.waiting = append(t.waiting, waiting{event: func() trace.Event {
			return trace.Event{
				Rule: "forcing", Sources: sources, Change: row,
				Says:   engine.Saying("By assuming @, the goal reaches the context @.", assumed, row.Label),
				Detail: func() trace.Detail { return trace.Detail{Items: []trace.Item{engine.Item("Assumed", assumed)}} },
			}
		}})
	}
	return row
}

// rowsUpTo makes the rows that a world and those around it still lack, from the outermost inward.
func (t *table) rowsUpTo(w *world) {
	var lacking []*world
	for ; w != nil && t.rows[rowKey{world: w}] == nil; w = w.outer {
		lacking = append(lacking, w)
	}
	for _, w := range slices.Backward(lacking) {
		t.Meter.Tick()
		t.row(frame{world: w})
	}
}

// wait queues the events of a new answer: the compound goals that it needed, and then itself.
func (t *table) wait(c *call, a *answer) {
	from := t.premises(a.support)
	if c.atom == nil {
		t.waitForAnswer(a, from)
		return
	}
	inner := c.world != t.root || c.rigid > 0 || c.supposed != nil || t.roots != nil && !c.general
	entry := &trace.Entry{
		Row: t.row(frame{world: c.world, supposed: c.supposed}), Column: t.column(a.level),
		Fact: c.fact(a.constraint), From: from, Inner: inner,
	}
	a.shown = entry
	t.waitFor(entry, "forcing-operator", a.clause.Span, trace.Say("clause @", a.clause.Number+1),
		engine.Item("Clause", harropview.ClauseText(a.clause.Clause, term.Subst{})),
		engine.Item("By Def. 6", trace.Say("an atom is in the next iterate if this one forces ∃x̄ (A ≈ A′ ∧ G) for a clause ∀x̄ (A′ ← G)")))
}

func (t *table) waitFor(entry *trace.Entry, rule string, source trace.Span, by trace.Text, items ...trace.Item) {
	t.Meter.Hold(entryBytes + pointerBytes*cap(entry.From))
	level := entry.Column.N
	t.waiting = append(t.waiting, waiting{level, func() trace.Event {
		return trace.Event{
			Rule: rule, Sources: []trace.Span{source}, Change: entry,
			Says: func() trace.Text {
				said := trace.Say("In @, @ forces @, by @", entry.Row.Label, iterate(level), entry.Fact, by)
				if len(entry.From) == 0 {
					return trace.Join(said, trace.Say("."))
				}
				return trace.Join(said, trace.Say(" from @.", engine.Facts(entry.From)))
			},
			Detail: func() trace.Detail {
				return trace.Detail{Inference: engine.Inference(entry.From, by, entry.Fact), Items: items}
			},
		}
	}})
}

func (t *table) waitForAnswer(a *answer, from []*trace.Entry) {
	t.Meter.Hold(entryBytes + pointerBytes*cap(from))
	level, text := a.level-1, solver.Answer(a.constraint)
	t.waiting = append(t.waiting, waiting{level, func() trace.Event {
		if t.level == nil {
			t.level = &level
		}
		e := trace.Event{
			Rule: "forcing", Sources: []trace.Span{t.Query.Span}, Answer: text, Change: &trace.Reading{From: from},
			Says: engine.Saying("@ forces the query under every Γ that entails @.", iterate(level), text),
			Detail: func() trace.Detail {
				return trace.Detail{Inference: engine.Inference(from, trace.Say("the query"), text)}
			},
		}
		if t.job.Traced {
			e.Figures = harropview.Figures(t.Program, a.constraint, t.Asked, "", nil)
		}
		return e
	}})
}

// premises returns the entries of a support. Each implication and ∀ in it gets an entry now, as in Figure 2.
func (t *table) premises(last *support) []*trace.Entry {
	// A level is a compound goal whose premises are being gathered. The first stands for the whole.
	type level struct {
		compound *support
		entry    *trace.Entry
		left     []*support // the next last
	}
	listed := func(s *support) (all []*support) {
		for ; s != nil; s = s.before {
			all = append(all, s)
		}
		return all
	}
	for open := []*level{{entry: &trace.Entry{}, left: listed(last)}}; ; {
		t.Meter.Tick()
		top := open[len(open)-1]
		if len(top.left) == 0 {
			if top.compound == nil {
				return top.entry.From
			}
			t.waitForCompound(top.compound, top.entry)
			open = open[:len(open)-1]
			continue
		}
		s := top.left[len(top.left)-1]
		top.left = top.left[:len(top.left)-1]
		if s.answer != nil {
			top.entry.From = append(top.entry.From, s.answer.shown)
			continue
		}
		entry := &trace.Entry{Row: t.row(s.frame), Column: t.column(s.level), Fact: harropview.GoalText(s.goal, s.values), Inner: true}
		top.entry.From = append(top.entry.From, entry)
		open = append(open, &level{s, entry, listed(s.inside)})
	}
}

func (t *table) waitForCompound(s *support, entry *trace.Entry) {
	by, clause := "the rule for ∀", "∀x G is forced if G is, for a new variable in place of x"
	switch {
	case s.goal.Kind == harrop.Forall:
	case s.goal.Constraint == nil:
		by, clause = "the rule for ⇒", "D ⇒ G is forced in ⟨Δ, Γ⟩ if G is forced in ⟨Δ ∪ {D}, Γ⟩"
	case s.inside == nil:
		by, clause = "the rule for ⇒, where the assumption is false", "C ⇒ G is forced in ⟨Δ, Γ⟩ if G is forced in ⟨Δ, Γ ∪ {C}⟩, which here entails every constraint"
	default:
		by, clause = "the rule for ⇒", "C ⇒ G is forced in ⟨Δ, Γ⟩ if G is forced in ⟨Δ, Γ ∪ {C}⟩"
	}
	t.waitFor(entry, "forcing", s.goal.Span, trace.Say(by), engine.Item("By Def. 5", trace.Say(clause)))
}

// fact returns an answer as a clause. Equations for the world's parameters must stay in sight.
func (in *family) fact(constraint *solver.Formula) trace.Text {
	if len(in.vars)-in.rigid == len(in.atom.Args) {
		return solver.Fact(in.atom, constraint)
	}
	values := term.NewStore(budget.New(0, 0, nil))
	places := setOf(in.vars[:len(in.atom.Args)])
	rest := slices.DeleteFunc(constraint.Split(solver.OpAnd), func(f *solver.Formula) bool {
		v, ok := f.Left.(*term.Var)
		return ok && f.Op == solver.OpEqual && places[v] && term.Ground(f.Right) && values.Unify(v, f.Right)
	})
	if len(rest) == 0 {
		return solver.TermUnder(values.Subst, in.atom)
	}
	return trace.Join(solver.TermUnder(values.Subst, in.atom), notation.Symbol(" ← "), solver.Answer(solver.And(rest...)))
}
