package view

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

const (
	whyWork    = 2_000_000
	whyClauses = 30  // the clauses that are listed
	whyWays    = 3   // and the ways in which each fits
	askedWidth = 400 // the longest multiset that is offered as the next question
)

// An explainer answers one question about the table, within a budget of its own.
type explainer struct {
	*linear.Prover
	printer
	facts []*linear.Fact // those that the table shows at the step
	entry func(*linear.Fact) *trace.Entry
}

// whyNot says which fact covers a typed multiset at a step, or else what each clause lacks.
func (fn *fixpointNarrator) whyNot(typed string, step int) (d trace.Detail) {
	report := &syntax.Report{}
	n := syntax.ParseQuery(typed, syntax.Limits{Nesting: 200, Bits: 4096}, report)
	if report.Failed() {
		return trace.Detail{Items: []trace.Item{engine.Item("Not read", trace.Of(trace.Prose, report.Diagnostics()[0].Message))}}
	}
	if n == nil || !isGoal(fn.job.Program, n) {
		return trace.Detail{Items: []trace.Item{engine.Item("Not a multiset", trace.Say("Type atoms with @ between them.", sign("|")))}}
	}
	finished := fn.Isolated(whyWork, func(p *linear.Program) {
		x := explainer{printer: printer{p}, entry: fn.entry}
		for i, entry := range fn.entries {
			p.Meter.Tick()
			if 0 < entry.Step && entry.Step <= step && (entry.Removed == 0 || entry.Removed > step) {
				x.facts = append(x.facts, fn.All[i])
			}
		}
		x.Prover = p.NewProver(p.ReadGoal(n))
		x.explain(&d)
	})
	if !finished {
		d.Items = append(d.Items, engine.Item("Stopped", trace.Say("The rest is too much work to explain here.")))
	}
	return d
}

// isGoal reports whether what the reader typed is in the grammar of goals.
func isGoal(p *check.Program, n *syntax.Node) bool {
	switch p.Form(n) {
	case check.Par:
		return !slices.ContainsFunc(n.Split("|"), func(part *syntax.Node) bool { return !isGoal(p, part) })
	case check.Forall:
		return check.Bound(n) != nil && isGoal(p, n.Args[1])
	case check.Atom, check.Top, check.Bot:
		return n.Kind == syntax.Compound
	default:
		return false
	}
}

// explain adds to d as it goes, so what it has found stays if it runs out of work.
func (x explainer) explain(d *trace.Detail) {
	n := x.Decompose(x.Root())
	if n.Closed {
		d.Items = append(d.Items, engine.Item("Provable", trace.Say("It holds @, so it needs no fact.", topSign)))
		return
	}
	asked, frozen := x.stateText(n.Subst, n), x.Frozen(n.Multiset)
	for _, f := range x.facts {
		if x.Covers(f, frozen) {
			entry := x.entry(f)
			d.Inference = engine.Inference([]*trace.Entry{entry}, trace.Say("covers"), asked)
			d.Items = append(d.Items, engine.Item("Provable", trace.Say("It holds an instance of the fact @, from @.", entry.Fact, entry.Column.Label)))
			return
		}
	}
	d.Items = append(d.Items, engine.Item("Not covered", trace.Say("At this step, @ holds an instance of no fact.", asked)))
	for _, c := range x.Clauses[:min(len(x.Clauses), whyClauses)] {
		d.Items = append(d.Items, x.explainClause(n, frozen, c)...)
	}
	if more := len(x.Clauses) - whyClauses; more > 0 {
		d.Items = append(d.Items, engine.Item("Not listed", trace.Say("@.", engine.Count(more, "more clause"))))
	}
}

// explainClause says why a clause has not led to a fact that covers the sequent.
func (x explainer) explainClause(n *linear.Sequent, frozen linear.Multiset, c *linear.Clause) (items []trace.Item) {
	var ways []*linear.Sequent
	blocked := x.Backchain(n, c, func(next *linear.Sequent) bool {
		ways = append(ways, x.Decompose(next))
		return len(ways) <= whyWays
	})
	switch {
	case len(ways) == 0:
		return []trace.Item{engine.Item(clauseName(c), x.obstacleText(c, blocked))}
	case c.Open.Top:
		return []trace.Item{engine.Item(clauseName(c), trace.Say("It rewrites this to @, so a later step covers it.", topSign))}
	}
	if f := x.LeadsTo(frozen, c, x.facts); f != nil {
		return []trace.Item{engine.Item(clauseName(c), trace.Say("It rewrites this to what @ covers, so a later step covers it.", x.entry(f).Fact))}
	}
	for _, way := range ways[:min(len(ways), whyWays)] {
		said := "It rewrites this to @, which no fact covers."
		if x.HasUnknowns(way) {
			said = "It rewrites this to @, which no fact covers for any values that the clause may choose."
		}
		item := engine.Item(clauseName(c), trace.Say(said, x.stateText(way.Subst, way)))
		plain := x.multisetText(term.Subst{}, x.Renamed(way.Multiset))
		if ask := plain.Clip(askedWidth + 1).Spell(trace.Plain); len(ask) <= askedWidth {
			item.Ask = ask
		}
		items = append(items, item)
	}
	if len(ways) > whyWays {
		items = append(items, engine.Item(clauseName(c), trace.Say("It fits in more ways, with no better result.")))
	}
	return items
}
