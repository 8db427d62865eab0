package horn

import (
	"math"
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A choice is a state that has clauses left to try.
type choice struct {
	*state
	next int
}

// A prolog is the depth-first search. Once nobody watches its states, a [machine] takes over.
type prolog struct {
	*search
	steps   int // within the present alternative of the query
	machine *machine
	spelt   map[string]bool // the answers so far, once the machine runs
}

// speltBytes is an entry of that map, with its spare room.
const speltBytes = 2 * sliceBytes

func runSLD(job *engine.Job, emit engine.Emit) {
	p := &prolog{search: newSearch(job, emit, leftmost)}
	if engine.IsByHand(job) {
		p.byHand()
	}
	root, goals := p.query.roots(job.Meter)
	if root.fork {
		p.visit(root, nil)
	}
	for i, st := range goals {
		p.steps = 0
		if p.machine == nil {
			p.visit(st, nil)
		} else {
			p.blindStep(st.size == 0, func() []term.Term { return p.query.tuple.Args })
		}
		p.round++
		if i == len(goals)-1 && st != root {
			p.streams.exhausted(root.stream)
		}
		if st.size > 0 && !p.solve(st) {
			p.solveBlindly(p.query.alternatives[i])
		}
	}
	p.round--
	p.finish(false)
}

// solve explores all that lies below a goal. It gives up, and reports false, when nobody watches any more.
func (p *prolog) solve(start *state) bool {
	p.job.Meter.Hold(stackBytes * len(start.queue))
	for _, l := range slices.Backward(start.queue) {
		start.stack = &stack{l, start.stack}
	}
	start.queue = nil
	for choices := []choice{{start, 0}}; len(choices) > 0; {
		if !p.watched() {
			return false
		}
		at := choices[len(choices)-1]
		choices = choices[:len(choices)-1]
		child, next := p.step(at)
		if child == nil && at.next == 0 {
			child = at.failure()
		}
		if child != nil {
			p.steps++
			p.visit(child, nil)
		}
		if next >= 0 {
			choices = append(choices, choice{at.state, next})
		} else {
			p.streams.exhausted(at.stream)
		}
		if child != nil && child.end() == trace.Open {
			choices = append(choices, choice{child, 0})
		} else if child != nil {
			p.round++
		}
	}
	return true
}

// step resolves the first atom with the first clause that fits, from at.next on. next is the clause to try after that, or -1.
func (p *prolog) step(at choice) (child *state, next int) {
	r, goal := p.resolver, at.stack
	predicate, tops := goal.call.predicate, topsOf(r.Meter, &at.subst, goal.atom)
	for i := predicate.candidate(r.Meter, tops, at.next); i >= 0; i = next {
		c := predicate.clauses[i]
		next = predicate.candidate(r.Meter, tops, i+1)
		r.Restore(at.subst)
		if !r.resolve(goal.atom, c) {
			continue
		}
		r.Meter.Hold(stateBytes + stackBytes*len(c.body))
		cells, rest := make([]stack, len(c.body)), goal.rest
		for k, call := range c.body {
			cells[k].literal = r.literal(call)
		}
		for k := range slices.Backward(cells) {
			cells[k].rest, rest = rest, &cells[k]
		}
		return &state{
			parent: at.state, subst: r.Save(), stack: rest, size: at.size - 1 + len(c.body),
			alternative: c.isAlternative(), uses: r.uses(c),
		}, next
	}
	return nil, -1
}

// solveBlindly has the machine explore an alternative from its start. The steps that were made already are not told again.
func (p *prolog) solveBlindly(alternative *clause) {
	if p.machine == nil {
		p.machine, p.spelt = newMachine(p.program), map[string]bool{}
		for _, s := range p.answers.All() {
			text, _ := p.query.spell(p.job.Meter, p.query.answer(s), math.MaxInt)
			p.job.Meter.Hold(speltBytes + len(text))
			p.spelt[text] = true
		}
	}
	p.machine.solve(alternative, func(success bool, values []cell) {
		p.steps--
		switch {
		case p.steps >= 0:
		case success:
			p.blindStep(true, func() []term.Term { return p.machine.terms(values) })
		case !p.job.Skip():
			p.emit(trace.Event{})
		}
	})
}

// blindStep emits a step that nobody sees. Answers are spelt in one way up to renaming, so their texts tell them apart.
func (p *prolog) blindStep(succeeded bool, values func() []term.Term) {
	text := ""
	if succeeded {
		held := p.job.Meter.Held()
		text, _ = p.query.spell(p.job.Meter, notation.Answer(term.Subst{}, p.query.named, values()), math.MaxInt)
		p.job.Meter.ReleaseTo(held)
	}
	if !succeeded || p.spelt[text] {
		p.emit(trace.Event{})
		return
	}
	p.job.Meter.Hold(speltBytes + len(text))
	p.emit(trace.Event{Answer: notation.Symbol(text)})
	p.spelt[text], p.verdict = true, success
}
