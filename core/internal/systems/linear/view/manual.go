package view

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// The most work to list the moves from a sequent and to find a hint, and the most moves that are listed.
const (
	movesWork    = 500_000
	hintWork     = 1_000_000
	offeredMoves = 48
)

type option = engine.Option[*linear.Sequent]

// optionBytes is what the meter counts for an option's label and its refusal.
const optionBytes = 2 * sentenceBytes

// manually replays the reader's choices, and offers the next ones at every step.
func (pn *proofNarrator) manually(choices *engine.Replay) {
	n := pn.root
	for e := pn.opening("The goal is @. Choose the rule to apply."); ; e = pn.step(n) {
		options := pn.options(n)
		pn.Meter.Work(len(options))
		pn.Meter.Hold(optionBytes * len(options))
		next, ok := engine.Offer(choices, &e, options, func() int { return pn.hint(n, options) })
		pn.emit(e)
		if n.Closed {
			pn.Certify(n)
			e = pn.proved(n)
			engine.Offer(choices, &e, options, nil)
			pn.emit(e)
			return
		}
		if !ok {
			choices.Await()
		}
		n = next
	}
}

// options returns the legal moves from n, and then the clauses that do not apply.
func (pn *proofNarrator) options(n *linear.Sequent) (legal []option) {
	if n.Closed {
		return nil
	}
	var refused []option
	allow := func(next *linear.Sequent) bool {
		legal = append(legal, option{Label: pn.label(next), Next: next})
		return len(legal) < offeredMoves
	}
	finished := pn.Meter.Try(movesWork, func() { pn.eachMove(n, allow, &refused) })
	if !finished || len(legal) == offeredMoves {
		legal = append(legal, option{Label: trace.Say("Other moves"), Refusal: trace.Say("There may be more, but they are too many to list.")})
	}
	return append(legal, refused...)
}

// eachMove passes on the legal moves until allow returns false, and collects the clauses that do not apply.
func (pn *proofNarrator) eachMove(n *linear.Sequent, allow func(*linear.Sequent) bool, refused *[]option) {
	for nth := range n.Pending {
		if !allow(pn.Right(n, nth)) {
			return
		}
	}
	for _, c := range pn.Clauses {
		pn.Meter.Tick()
		fits, more := false, true
		var reason trace.Text
		if len(n.Pending) > 0 {
			reason = trace.Say("A clause applies only when the sequent holds atoms alone. Take @ apart first.", formulaText(n.Subst, n.Pending[0]))
		} else {
			blocked := pn.Backchain(n, c, func(next *linear.Sequent) bool {
				fits = true
				more = allow(next)
				return more
			})
			if !fits {
				reason = pn.obstacleText(c, blocked)
			}
		}
		if !more {
			return
		}
		if !fits && len(*refused) < offeredMoves {
			*refused = append(*refused, option{Label: trace.Say(clauseName(c)), Refusal: reason})
		}
	}
}

// label names the move that leads to n, with the formula or the atoms that it acts on.
func (pn *proofNarrator) label(n *linear.Sequent) trace.Text {
	c := n.By.Clause
	if c == nil {
		f := n.Below.Pending[n.By.Nth]
		return trace.Say("@ on @", rightRule(f), formulaText(n.Subst, f))
	}
	if c.Head.Size() == 0 {
		return trace.Say(clauseName(c))
	}
	return trace.Say("@ on @", clauseName(c), pn.list(term.Subst{}, nil, linear.Multiset{Counts: c.Head.Counts, Atoms: n.Taken}, sign(", "), epsilon))
}

// hint returns the option that begins a shortest proof from n, if a bounded search finds one.
func (pn *proofNarrator) hint(n *linear.Sequent, options []option) int {
	var top *linear.Sequent
	finished := pn.Isolated(hintWork, func(p *linear.Program) {
		s := linear.Search{Prover: p.NewProver(pn.Goal)}
		top = s.Run(s.Decompose(n))
	})
	if !finished {
		return engine.NoHint
	}
	if top == nil {
		return engine.DeadEnd
	}
	first := top.PathFrom(n)[0].By
	if i := slices.IndexFunc(options, func(o option) bool { return o.Next != nil && o.Next.By == first }); i >= 0 {
		return i
	}
	return engine.NoHint
}
