package linear

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A table shows the iterates as they grow, with a row for each clause.
type table struct {
	*iterates
	emit   engine.Emit
	traced bool
	rows   []*trace.Row
	column *trace.Column
}

func runFixpoint(job *engine.Job, emit engine.Emit) {
	p := compile(job.Program, job.Meter)
	t := &table{iterates: p.newIterates(), emit: emit, traced: job.Traced}
	t.added = t.showFact
	if job.Inputs["rejected"] != "" {
		t.rejected = t.showRejected
	}
	t.begin()
	var (
		prover *prover
		start  *node
		proved bool
	)
	if p.query != nil {
		prover = p.newProver(p.query)
		start = prover.settle(prover.root())
	}
	for grew := true; grew; grew = t.iterate() {
		if start != nil && !proved {
			proved = t.answer(prover, start)
		}
		t.meter.Hold(int(unsafe.Sizeof(trace.Column{})) + sentenceBytes)
		t.column = &trace.Column{Label: iterateText(t.n + 1), Stratum: 1}
	}
	t.finish(proved)
}

func (t *table) begin() {
	for _, c := range t.clauses {
		t.meter.Tick()
		t.meter.Hold(int(unsafe.Sizeof(trace.Row{})) + sentenceBytes)
		t.rows = append(t.rows, &trace.Row{Label: trace.Say("clause @", c.number)})
	}
	picture := trace.NewTable(t.rows, &trace.Column{Label: iterateText(0), Note: sign("∅"), Stratum: 1})
	picture.Caption = trace.Say("A fact in column n reaches @ in n steps, as does whatever holds an instance of it.", topSign)
	picture.WhyNot = t.whyNot
	t.emit(trace.Event{Rule: "linear-operator", Change: picture,
		Says: engine.Saying("Iteration starts from the empty set, and works backwards from @.", topSign)})
}

// answer shows a run from the query to ⊤, if the iterate covers the query.
func (t *table) answer(p *prover, start *node) bool {
	var f *fact
	if !start.closed {
		f = t.covering(start.bag)
		if f == nil {
			return false
		}
	}
	top := p.readOff(start, f)
	p.certify(top)
	r := t.runOf(top)
	// Each state lights up the fact that covers it.
	for i := 0; f != nil; i++ {
		e := trace.Event{Rule: "linear-run", Sources: t.query.sources, Figures: r.figures(0),
			Says: engine.Saying("The fact @ covers the query, and its origins spell out a run to @.", f.entry.Fact, topSign)}
		if i > 0 {
			e, f = r.step(i), f.origin.from
		}
		e.Round = t.n
		if f != nil {
			e.Change = &trace.Reading{From: []*trace.Entry{f.entry}}
		}
		t.emit(e)
	}
	e := r.answer()
	e.Round = t.n
	t.emit(e)
	return true
}

func (t *table) finish(proved bool) {
	t.column.Note = trace.Say("= @", iterateText(t.n-1))
	said := trace.Say("@ adds nothing, so this is the least fixpoint, with @", iterateText(t.n), engine.Count(t.size, "minimal fact"))
	switch {
	case proved:
		said = trace.Join(said, trace.Say(". The query is provable"))
	case t.query != nil:
		said = trace.Join(said, trace.Say(". None covers the query: "), t.unreachable())
	}
	t.emit(trace.Event{Rule: "linear-fixpoint", Round: t.n, Final: true, Change: t.column,
		Says: func() trace.Text { return trace.Join(said, trace.Say(".")) }})
}

func (t *table) event(j judgment, entry *trace.Entry) trace.Event {
	t.meter.Hold(int(unsafe.Sizeof(trace.Entry{})) + sentenceBytes)
	entry.Row, entry.Column = t.rows[j.clause.number-1], t.column
	e := trace.Event{Rule: "linear-operator", Sources: j.clause.sources, Round: t.n, Change: entry}
	if t.traced {
		if j.from != nil {
			entry.From = []*trace.Entry{j.from.entry}
		}
		n := t.n
		e.Detail = func() trace.Detail { return t.detail(j, entry, n) }
	}
	return e
}

func (t *table) showFact(f *fact, struck []*fact) {
	entry := &trace.Entry{Fact: t.factText(f.bag)}
	for _, g := range struck {
		entry.Removes = append(entry.Removes, g.entry)
	}
	f.entry = entry
	e := t.event(f.origin, entry)
	e.Says = func() trace.Text {
		said := t.gives(f.origin, entry.Fact)
		switch len(struck) {
		case 0:
			return trace.Join(said, trace.Say("."))
		case 1:
			return trace.Join(said, trace.Say(", which subsumes @.", struck[0].entry.Fact))
		}
		return trace.Join(said, trace.Say(", which subsumes @ facts.", len(struck)))
	}
	t.emit(e)
}

func (t *table) showRejected(j judgment, candidate bag, by *fact) {
	entry := &trace.Entry{Fact: t.factText(candidate), Rejected: true}
	if by == nil {
		entry.Fact = notation.Later(func() trace.Text { return t.bagText(j.theta, j.clause.open.head.plus(j.output())) })
	}
	e := t.event(j, entry)
	if by != nil {
		e.Rule = "linear-subsumption"
		e.Says = func() trace.Text {
			return trace.Join(t.gives(j, entry.Fact), trace.Say(", but @ subsumes that.", by.entry.Fact))
		}
	} else {
		e.Rule = "linear-escape"
		e.Says = engine.Saying("@ meets @ and would give @, but the new constant @ may not leave its @.",
			j.clause.name(), j.from.entry.Fact, entry.Fact, variableText(j.escapes), sign("∀"))
	}
	t.emit(e)
}

func (t *table) gives(j judgment, fact trace.Text) trace.Text {
	if j.from == nil {
		return trace.Say("@ has @ in its body, so it gives its head @", j.clause.name(), topSign, fact)
	}
	return trace.Say("@ meets @ and gives @", j.clause.name(), j.from.entry.Fact, fact)
}

// detail opens an entry of column n into its judgment.
func (t *table) detail(j judgment, entry *trace.Entry, n int) trace.Detail {
	c, none, turnstile := j.clause, term.Subst{}, " ⊩ "
	if j.escapes != nil {
		turnstile = " ⊮ "
	}
	output := j.output()
	theta := t.restricted(j, output)
	holds := trace.Join(iterateText(n-1), sign(turnstile), formulaText(none, c.formula).Clip(70),
		sign(" ▷ "), t.joined(none, nil, output, par, epsilon).Clip(60), sign(" ; "), theta)
	d := trace.Detail{
		Inference: &trace.Inference{Premises: []trace.Premise{{Text: holds}}, Label: trace.Say(c.name()), Conclusion: entry.Fact},
		Items:     []trace.Item{engine.Item(c.name(), t.clauseText(c))},
	}
	if j.from == nil {
		return d
	}
	d.Inference.Premises[0].Step = j.from.entry.Step
	if len(c.open.constants) > 0 {
		d.Items = append(d.Items, engine.Item("Body, with new constants", t.bagText(none, c.open.body)))
	}
	shared := bag{j.from.counts.minus(output.counts, nil), nil}
	for i, atom := range j.variant {
		if j.met[i] {
			shared.atoms = append(shared.atoms, atom)
		}
	}
	d.Items = append(d.Items,
		engine.Item("Fact", t.bagText(none, bag{j.from.counts, j.variant})),
		engine.Item("The body meets", t.bagText(none, shared)),
		engine.Item("Left over", t.joined(none, nil, output, par, epsilon)))
	return d
}

// restricted writes θ on the variables of the clause and of the output fact.
func (t *table) restricted(j judgment, output bag) trace.Text {
	var bindings []term.Binding
	finished := t.aside(100_000, func(p *program) {
		for _, v := range p.variables(term.Subst{}, slices.Concat(j.clause.open.vars, output.atoms)...) {
			if j.theta.Lookup(v) != nil {
				bindings = append(bindings, term.Binding{Var: v, Value: v})
			}
		}
	})
	if !finished {
		return engine.Letter("θ", "")
	}
	return notation.Bindings(j.theta, bindings)
}
