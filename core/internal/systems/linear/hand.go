package linear

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

const (
	movesWork    = 500_000
	hintWork     = 1_000_000
	offeredMoves = 48
)

type option = engine.Option[*node]

// byHand replays the reader's choices, and offers the next ones at every step.
func (b *board) byHand(hand *engine.Hand) {
	n := b.foot
	for e := b.opening("The goal is @. Choose the rule to apply."); ; e = b.step(n) {
		options := b.options(n)
		b.meter.Work(len(options))
		b.meter.Hold(2 * sentenceBytes * len(options))
		next, ok := engine.Offer(hand, &e, options, func() int { return b.hint(n, options) })
		b.emit(e)
		if n.closed {
			b.certify(n)
			e = b.proved(n)
			engine.Offer(hand, &e, options, nil)
			b.emit(e)
			return
		}
		if !ok {
			hand.Await()
		}
		n = next
	}
}

// options returns the legal moves from n, and then the clauses that do not apply.
func (p *prover) options(n *node) (legal []option) {
	if n.closed {
		return nil
	}
	var refused []option
	allow := func(next *node) bool {
		legal = append(legal, option{Label: p.label(next), Next: next})
		return len(legal) < offeredMoves
	}
	if !p.meter.Try(movesWork, func() { p.eachMove(n, allow, &refused) }) || len(legal) == offeredMoves {
		legal = append(legal, option{Label: trace.Say("Other moves"), Refusal: trace.Say("There may be more, but they are too many to list.")})
	}
	return append(legal, refused...)
}

// eachMove passes on the legal moves until allow returns false, and collects the clauses that do not apply.
func (p *prover) eachMove(n *node, allow func(*node) bool, refused *[]option) {
	for nth := range n.pending {
		if !allow(p.right(n, nth)) {
			return
		}
	}
	for _, c := range p.clauses {
		p.meter.Tick()
		fits, more := false, true
		var reason trace.Text
		if len(n.pending) > 0 {
			reason = trace.Say("A clause applies only when the sequent holds atoms alone. Take @ apart first.", formulaText(n.subst, n.pending[0]))
		} else if blocked := p.backchain(n, c, func(next *node) bool {
			fits, more = true, allow(next)
			return more
		}); !fits {
			reason = p.obstacleText(c, blocked)
		}
		if !more {
			return
		}
		if !fits && len(*refused) < offeredMoves {
			*refused = append(*refused, option{Label: trace.Say(c.name()), Refusal: reason})
		}
	}
}

// label names the move that leads to n, with the formula or the atoms that it acts on.
func (p *prover) label(n *node) trace.Text {
	c := n.by.clause
	if c == nil {
		f := n.below.pending[n.by.nth]
		return trace.Say("@ on @", rightRule(f), formulaText(n.subst, f))
	}
	if c.head.size() == 0 {
		return trace.Say(c.name())
	}
	return trace.Say("@ on @", c.name(), p.joined(term.Subst{}, nil, bag{c.head.counts, n.taken}, sign(", "), epsilon))
}

// hint returns the option that begins a shortest proof from n, if a bounded search finds one.
func (b *board) hint(n *node, options []option) int {
	var top *node
	if !b.aside(hintWork, func(p *program) {
		s := search{prover: p.newProver(b.goal)}
		top = s.run(s.settle(n))
	}) {
		return engine.NoHint
	}
	if top == nil {
		return engine.DeadEnd
	}
	first := top.above(n)[0].by
	if i := slices.IndexFunc(options, func(o option) bool { return o.Next != nil && o.Next.by == first }); i >= 0 {
		return i
	}
	return engine.NoHint
}
