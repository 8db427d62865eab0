package linear

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

const (
	whyWork    = 2_000_000
	whyClauses = 30 // the clauses that are listed
	whyWays    = 3  // and the ways in which each fits
	askedWidth = 400
)

// whyNot says which fact covers a typed multiset at a step, or else what each clause lacks.
func (t *table) whyNot(typed string, step int) (d trace.Detail) {
	report := &syntax.Report{}
	n := syntax.ParseQuery(typed, syntax.Limits{Nesting: 200, Bits: 4096}, report)
	if report.Failed() {
		return trace.Detail{Items: []trace.Item{engine.Item("Not read", trace.Of(trace.Prose, report.Diagnostics()[0].Message))}}
	}
	if n == nil || !t.isGoal(n) {
		return trace.Detail{Items: []trace.Item{engine.Item("Not a multiset", trace.Say("Type atoms with @ between them.", sign("|")))}}
	}
	finished := t.aside(whyWork, func(p *program) {
		var facts []*fact
		for _, f := range t.all {
			p.meter.Tick()
			if f.entry != nil && 0 < f.entry.Step && f.entry.Step <= step && (f.entry.Removed == 0 || f.entry.Removed > step) {
				facts = append(facts, f)
			}
		}
		p.newProver(new(p.newReader().goal(n, n.Span))).explain(facts, &d)
	})
	if !finished {
		d.Items = append(d.Items, engine.Item("Stopped", trace.Say("The rest is too much work to explain here.")))
	}
	return d
}

func (p *program) isGoal(n *syntax.Node) bool {
	switch p.source.Form(n) {
	case check.Par:
		return !slices.ContainsFunc(n.Split("|"), func(part *syntax.Node) bool { return !p.isGoal(part) })
	case check.Forall:
		return check.Bound(n) != nil && p.isGoal(n.Args[1])
	case check.Atom, check.Top, check.Bot:
		return n.Kind == syntax.Compound
	default:
		return false
	}
}

func (p *prover) explain(facts []*fact, d *trace.Detail) {
	n := p.settle(p.root())
	if n.closed {
		d.Items = append(d.Items, engine.Item("Provable", trace.Say("It holds @, so it needs no fact.", topSign)))
		return
	}
	asked, frozen := p.stateText(n.subst, n), bag{n.counts, p.freeze(n.atoms)}
	for _, f := range facts {
		if _, ok := p.cover(f.pattern, frozen); ok {
			premise := trace.Premise{Text: f.entry.Fact, Step: f.entry.Step}
			d.Inference = &trace.Inference{Premises: []trace.Premise{premise}, Label: trace.Say("covers"), Conclusion: asked}
			d.Items = append(d.Items, engine.Item("Provable", trace.Say("It holds an instance of the fact @, from @.", f.entry.Fact, f.entry.Column.Label)))
			return
		}
	}
	d.Items = append(d.Items, engine.Item("Not covered", trace.Say("At this step, @ holds an instance of no fact.", asked)))
	for _, c := range p.clauses[:min(len(p.clauses), whyClauses)] {
		d.Items = append(d.Items, p.explainClause(n, frozen, c, facts)...)
	}
	if more := len(p.clauses) - whyClauses; more > 0 {
		d.Items = append(d.Items, engine.Item("Not listed", trace.Say("@.", engine.Count(more, "more clause"))))
	}
}

func (p *prover) explainClause(n *node, frozen bag, c *clause, facts []*fact) (items []trace.Item) {
	var ways []*node
	blocked := p.backchain(n, c, func(next *node) bool {
		ways = append(ways, p.settle(next))
		return len(ways) <= whyWays
	})
	switch {
	case len(ways) == 0:
		return []trace.Item{engine.Item(c.name(), p.obstacleText(c, blocked))}
	case c.open.top:
		return []trace.Item{engine.Item(c.name(), trace.Say("It rewrites this to @, so a later step covers it.", topSign))}
	}
	if f := p.leadsTo(frozen, c, facts); f != nil {
		return []trace.Item{engine.Item(c.name(), trace.Say("It rewrites this to what @ covers, so a later step covers it.", f.entry.Fact))}
	}
	for _, way := range ways[:min(len(ways), whyWays)] {
		said := "It rewrites this to @, which no fact covers."
		if slices.ContainsFunc(p.variables(term.Subst{}, way.atoms...), func(v *term.Var) bool { return !p.rigid(v) }) {
			said = "It rewrites this to @, which no fact covers for any values that the clause may choose."
		}
		item := engine.Item(c.name(), trace.Say(said, p.stateText(way.subst, way)))
		plain := p.bagText(term.Subst{}, bag{way.counts, p.mapAtoms(term.Subst{}, way.atoms, p.tidyNames())})
		if ask := plain.Clip(askedWidth + 1).Spell(trace.Plain); len(ask) <= askedWidth {
			item.Ask = ask
		}
		items = append(items, item)
	}
	if len(ways) > whyWays {
		items = append(items, engine.Item(c.name(), trace.Say("It fits in more ways, with no better result.")))
	}
	return items
}

// leadsTo returns a fact from which the clause gives one that covers the target, or nil.
func (p *program) leadsTo(target bag, c *clause, facts []*fact) (found *fact) {
	for _, f := range facts {
		held := p.meter.Held()
		p.judge(c, f, func(j judgment) {
			if j.escapes == nil && found == nil {
				atoms, _ := p.conclude(j)
				if _, ok := p.cover(p.newPattern(bag{j.output().counts.plus(c.head.counts, nil), atoms}), target); ok {
					found = f
				}
			}
		})
		p.meter.ReleaseTo(held)
		if found != nil {
			break
		}
	}
	return found
}

func (p *program) obstacleText(c *clause, o obstacle) trace.Text {
	head := p.bagText(term.Subst{}, c.head)
	switch {
	case len(o.lacking) > 0 && c.head.size() == bag{counts: o.lacking}.size():
		return trace.Say("Its head needs @, which is missing.", head)
	case len(o.lacking) > 0:
		return trace.Say("Its head needs @, of which @ is missing.", head, p.bagText(term.Subst{}, bag{counts: o.lacking}))
	case o.escapes != nil:
		return trace.Say("Its head @ would put the constant @ into a term that was chosen before that constant existed.", head, variableText(o.escapes))
	case o.fixed != nil && o.fixed.Name == constantName:
		return trace.Say("Its head @ would give a value to @, which is a new constant and equals nothing else.", head, variableText(o.fixed))
	case o.fixed != nil:
		return trace.Say("Its head @ would give a value to @, which is universal.", head, variableText(o.fixed))
	case c.head.size() == 1:
		return trace.Say("Its head @ matches no atom.", head)
	}
	return trace.Say("Its head needs @, and no atom is left to match @.", head, p.bagText(term.Subst{}, bag{atoms: c.head.atoms[o.atom : o.atom+1]}))
}
