package linear

import (
	"strconv"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

const (
	movesWork    = 500_000
	hintWork     = 1_000_000
	offeredMoves = 48
)

// String spells a move for the input "choices": r0 for a right rule, 3.1 for the second way to use clause 3.
func (m move) String() string {
	if m.clause == nil {
		return "r" + strconv.Itoa(m.nth)
	}
	return strconv.Itoa(m.clause.number) + "." + strconv.Itoa(m.nth)
}

// play makes a move as it is spelt, or returns nil if there is no such move.
func (p *prover) play(n *node, spelt string) (next *node) {
	if rest, isRight := strings.CutPrefix(spelt, "r"); isRight {
		if nth, err := strconv.Atoi(rest); err == nil && 0 <= nth && nth < len(n.pending) {
			return p.right(n, nth)
		}
		return nil
	}
	clause, way, _ := strings.Cut(spelt, ".")
	number, _ := strconv.Atoi(clause)
	nth, err := strconv.Atoi(way)
	if err != nil || nth < 0 || number < 1 || number > len(p.clauses) || len(n.pending) > 0 {
		return nil
	}
	p.backchain(n, p.clauses[number-1], func(premise *node) bool {
		if premise.by.nth == nth {
			next = premise
		}
		return next == nil
	})
	return next
}

// byHand replays the reader's choices. An unfinished proof, even at a dead end, says nothing of the query.
func (b *board) byHand(choices string) {
	offer := func(e trace.Event, n *node) {
		e.Moves = func() []trace.Move { return b.moves(n) }
		b.emit(e)
	}
	n := b.foot
	offer(b.opening("The goal is @. Choose the rule to apply."), n)
	for choice := range strings.FieldsFuncSeq(choices, func(r rune) bool { return r == ',' }) {
		next := b.play(n, choice)
		if next == nil {
			offer(trace.Event{Rule: "linear-search", Round: n.depth,
				Says: engine.Saying("The next of the saved choices is no move here, so the rest are left out.")}, n)
			break
		}
		n = next
		if offer(b.step(n), n); n.closed {
			b.certify(n)
			offer(b.proved(n), n)
			return
		}
	}
	budget.Stop(budget.Choice)
}

// choosing returns the move that leads to n.
func choosing(label trace.Text, n *node) trace.Move {
	var spelt []string
	for _, step := range n.above(nil)[1:] {
		spelt = append(spelt, step.by.String())
	}
	return trace.Move{Label: label, Inputs: map[string]string{"choices": strings.Join(spelt, ",")}, Step: -1}
}

func (b *board) moves(n *node) []trace.Move {
	var (
		moves, refused []trace.Move
		made           []move
	)
	allow := func(label trace.Text, next *node) bool {
		moves, made = append(moves, choosing(label, next)), append(made, next.by)
		return len(moves) < offeredMoves
	}
	complete := n.closed || b.aside(movesWork, func(p *program) { p.newProver(b.goal).eachMove(n, allow, &refused) })
	if !complete || len(moves) == offeredMoves {
		refused = append([]trace.Move{{Label: trace.Say("Other moves"), Refusal: trace.Say("There may be more, but they are too many to list.")}}, refused...)
	}
	var undo []trace.Move
	if n.below != nil {
		undo = []trace.Move{choosing(trace.Say("Undo"), n.below)}
		undo[0].Undo = true
	}
	next, said := b.hint(n)
	hinted := false
	for i, m := range made {
		if next != nil && m == next.by {
			moves[i].Hint, hinted = said, true
		}
	}
	if next != nil && !hinted {
		moves = append(moves, choosing(b.label(next), next))
		moves[len(moves)-1].Hint = said
	}
	if moves = append(append(moves, refused...), undo...); next == nil && len(moves) > 0 {
		moves[len(moves)-1].Hint = said
	}
	return moves
}

// eachMove passes on the legal moves until allow returns false, and collects the clauses that do not apply.
func (p *prover) eachMove(n *node, allow func(trace.Text, *node) bool, refused *[]trace.Move) {
	for nth := range n.pending {
		if next := p.right(n, nth); !allow(p.label(next), next) {
			return
		}
	}
	for _, c := range p.clauses {
		fits, more := false, true
		var reason trace.Text
		if len(n.pending) > 0 {
			reason = trace.Say("A clause applies only when the sequent holds atoms alone. Take @ apart first.", formulaText(n.subst, n.pending[0]))
		} else if blocked := p.backchain(n, c, func(next *node) bool {
			fits, more = true, allow(p.label(next), next)
			return more
		}); !fits {
			reason = p.obstacleText(c, blocked)
		}
		if !more {
			return
		}
		if !fits && len(*refused) < offeredMoves {
			*refused = append(*refused, trace.Move{Label: trace.Say(c.name()), Refusal: reason})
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

// hint returns the first move of a shortest proof from n, if a bounded search finds one, and what to say either way.
func (b *board) hint(n *node) (next *node, said trace.Text) {
	if n.closed {
		return nil, nil
	}
	var top *node
	finished := b.aside(hintWork, func(p *program) {
		s := search{prover: p.newProver(b.goal)}
		top = s.run(s.settle(n))
	})
	switch {
	case !finished:
		return nil, trace.Say("A short search finds no proof from here. There may be a longer one, or none.")
	case top == nil && n.depth > 0:
		return nil, trace.Say("This sequent has no proof. Undo, and see whether another choice does better.")
	case top == nil:
		return nil, trace.Say("This sequent has no proof, whatever you choose.")
	}
	path := top.above(n)
	return path[0], trace.Say("Try @: a proof from here takes @.", b.label(path[0]), engine.Count(len(path), "move"))
}
