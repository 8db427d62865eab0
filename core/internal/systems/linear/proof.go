package linear

import (
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A board shows derivations of the query as they grow.
type board struct {
	*prover
	emit   engine.Emit
	traced bool
	foot   *node
}

func runProof(job *engine.Job, emit engine.Emit) {
	p := compile(job.Program, job.Meter)
	b := &board{prover: p.newProver(p.query), emit: emit, traced: job.Traced}
	b.foot = b.root()
	b.foot.drawn = &trace.Sequent{Of: b.foot}
	switch {
	case engine.IsByHand(job):
		b.byHand(engine.ReadHand(job))
	case job.Inputs["read"] != "":
		b.fromFixpoint()
	default:
		b.bySearch()
	}
}

func (b *board) opening(sentence string) trace.Event {
	return trace.Event{
		Rule: "linear-search", Sources: b.goal.sources, Says: engine.Saying(sentence, formulaText(term.Subst{}, b.goal.formula)),
		Change: &trace.Proof{Attempts: []*trace.Attempt{b.attempt(b.foot, trace.Open)}},
	}
}

func (b *board) bySearch() {
	b.emit(b.opening("The goal is @. The search tries all short derivations before any longer one."))
	start := b.settle(b.foot)
	b.climb(b.foot, start)
	s := search{prover: b.prover, stuck: b.stuck, stepped: b.stepped}
	if top := s.run(start); top != nil {
		b.certify(top)
		b.emit(b.proved(top))
		return
	}
	b.emit(trace.Event{
		Rule: "linear-search", Round: s.deepest + 1, Final: true, Change: b.change(b.foot, trace.Failed),
		Says: engine.Saying("The query leads to only @, up to renaming, and never to @: it has no proof.",
			engine.Count(len(s.seen.Terms), "multiset"), topSign),
	})
}

func (b *board) fromFixpoint() {
	b.emit(b.opening("The goal is @. A fact that covers it names the clause for each step, so nothing is searched."))
	it := b.newIterates()
	top := b.decide(it, b.foot)
	if top == nil {
		e := it.refutation()
		e.Change = b.change(b.foot, trace.Failed)
		b.emit(e)
		return
	}
	b.climb(b.foot, top)
	b.emit(b.proved(top))
}

// climb emits a step for each rule between two sequents.
func (b *board) climb(from, to *node) {
	for _, n := range to.above(from) {
		b.emit(b.step(n))
	}
}

func (b *board) stepped(from, to *node, repeated bool) {
	if !repeated {
		b.climb(from, to)
		return
	}
	c := to.above(from)[0].by.clause
	b.emit(trace.Event{
		Rule: "linear-search", Sources: c.sources, Round: to.depth, Change: b.change(to, trace.Failed),
		Says: func() trace.Text {
			return trace.Say("@ leads to @, which the search has met before.", c.name(), b.stateText(to.subst, to))
		},
	})
}

func (b *board) stuck(n *node) {
	b.emit(trace.Event{
		Rule: "linear-search", Round: n.depth + 1, Change: b.change(n, trace.Failed),
		Says: func() trace.Text { return trace.Say("No clause's head fits @: a dead end.", b.stateText(n.subst, n)) },
	})
}

func (b *board) proved(top *node) trace.Event {
	return trace.Event{
		Rule: "linear-top", Sources: b.goal.sources, Round: top.depth, Answer: yes, Final: true, Change: b.change(top, trace.Succeeded),
		Says: engine.Saying("The query is provable, with @. The checker has accepted every step.", engine.Count(top.depth, "backchaining step")),
	}
}

// rightRules gives the sign and the page of each right rule.
var rightRules = map[check.Form]struct{ sign, page string }{
	check.Top: {"⊤", "linear-top"}, check.Bot: {"⊥", "linear-par"}, check.Par: {"⅋", "linear-par"}, check.Forall: {"∀", "linear-forall"},
}

func rightRule(f *formula) trace.Text {
	return trace.Join(sign(rightRules[f.form].sign), trace.Of(trace.Subscript, "r"))
}

// step tells of the rule whose premise is n.
func (b *board) step(n *node) trace.Event {
	e := trace.Event{Round: n.depth, Change: b.change(n, trace.Open)}
	if c := n.by.clause; c != nil {
		e.Rule, e.Sources = "linear-bc", c.sources
		e.Says = func() trace.Text {
			return trace.Say("@ rewrites @ to @.", c.name(), b.stateText(n.subst, n.below), b.stateText(n.subst, n))
		}
		e.Detail = func() trace.Detail { return trace.Detail{Items: b.instance(n.subst, n)} }
		return e
	}
	f := n.below.pending[n.by.nth]
	e.Rule, e.Says = rightRules[f.form].page, func() trace.Text {
		switch text := formulaText(n.subst, f); f.form {
		case check.Top:
			return trace.Say("@ closes the proof, whatever else the sequent holds.", rightRule(f))
		case check.Bot:
			return trace.Say("@ drops @, the empty multiset.", rightRule(f), text)
		case check.Par:
			return trace.Say("@ splits @ into its parts.", rightRule(f), text)
		default:
			return trace.Say("@ opens @ with the new constant @, which joins the signature.", rightRule(f), text, variableText(n.signature.constant))
		}
	}
	return e
}

// change is attempt for a run whose steps are read.
func (b *board) change(n *node, end trace.End) any {
	if !b.traced {
		return nil
	}
	return b.attempt(n, end)
}

func (b *board) attempt(top *node, end trace.End) *trace.Attempt {
	drawn := top
	for drawn.drawn == nil && drawn.bar == nil {
		drawn = drawn.below
	}
	for _, n := range top.above(drawn) {
		b.draw(n)
	}
	b.meter.Hold(int(unsafe.Sizeof(trace.Attempt{})) + 2*textBytes)
	a := &trace.Attempt{Root: b.foot.drawn, Last: top.bar, End: end, Focus: top.drawn, Checked: end == trace.Succeeded}
	a.Show = func(s *trace.Sequent) trace.Judgment {
		n := s.Of.(*node)
		return trace.Judgment{
			Contexts:  []trace.Context{{Name: engine.Letter("P", ""), Members: b.members}},
			Turnstile: signed("⊢", n.signature), Goal: b.joined(top.subst, n.pending, n.bag, sign(", "), epsilon),
		}
	}
	return a
}

// draw makes the bar under n.
func (b *board) draw(n *node) {
	b.meter.Hold(int(unsafe.Sizeof(trace.Application{})+unsafe.Sizeof(trace.Sequent{})) + sentenceBytes)
	var rule trace.Text
	c := n.by.clause
	if c != nil {
		rule = trace.Say("bc @", c.number)
	} else {
		rule = rightRule(n.below.pending[n.by.nth])
	}
	if n.closed {
		n.bar = trace.Apply(n.below.bar, n.below.drawn, rule)
		return
	}
	n.bar = trace.Apply(n.below.bar, n.below.drawn, rule, n)
	n.drawn = n.bar.Premises[0]
	if c != nil {
		n.bar.Opens = func() trace.Item { return engine.Item(c.name(), b.clauseText(c)) }
	}
}

func (b *board) members() trace.Item {
	texts := make([]trace.Text, len(b.clauses))
	for i, c := range b.clauses {
		texts[i] = notation.Later(func() trace.Text { return trace.Join(trace.Say("@. ", c.number), b.clauseText(c)) })
	}
	return engine.Members(trace.Say("The program"), texts)
}
