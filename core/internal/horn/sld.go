package horn

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A choice is a goal that has clauses left to try.
type choice struct {
	goal  *stack
	size  int
	subst term.Subst
	next  int    // the clause to try
	state *state // nil if nobody watches
	// What was held when the choice was made is all that is needed on return to
	// it, unless an answer has been kept since.
	held    int64
	answers int
}

// A prolog is the depth-first search. When nobody watches it builds no states,
// and a goal with one candidate clause costs no copy of the substitution.
type prolog struct {
	*search
	choices []choice
}

func runSLD(job *engine.Job, emit engine.Emit) {
	p := &prolog{search: newSearch(job, emit, leftmost)}
	if engine.IsByHand(job) {
		p.byHand()
	}
	root, goals := p.query.roots()
	if root.fork {
		p.visit(root, nil)
	}
	for i, st := range goals {
		p.visit(st, nil)
		if p.round++; i == len(goals)-1 && st != root {
			p.streams.exhausted(root.stream)
		}
		var goal *stack
		for _, l := range slices.Backward(st.queue) {
			goal = &stack{l, goal}
		}
		if goal != nil {
			p.resolver.Restore(st.subst)
			p.solve(choice{goal: goal, size: st.size, state: st})
		}
	}
	p.round--
	p.finish(false)
}

// solve explores all that lies below a goal, whose substitution is in the store.
func (p *prolog) solve(at choice) {
	for {
		next, moved := p.step(at)
		switch {
		case moved && next.goal != nil:
			at = next
			continue
		case moved:
			p.round++
		case at.next == 0:
			p.fail(at)
			p.round++
		case at.state != nil:
			p.streams.exhausted(at.state.stream)
		}
		if len(p.choices) == 0 {
			return
		}
		at, p.choices = p.choices[len(p.choices)-1], p.choices[:len(p.choices)-1]
		p.resolver.Restore(at.subst)
		if at.answers == p.answers.Len() && !p.watched() {
			p.job.Meter.ReleaseTo(at.held)
		}
	}
}

// step resolves the goal's first atom with the first clause, from at.next on, that fits.
func (p *prolog) step(at choice) (next choice, moved bool) {
	r, m, predicate := p.resolver, p.job.Meter, at.goal.call.predicate
	tops := topsOf(&r.Subst, at.goal.atom)
	for i := predicate.candidate(m, tops, at.next); i >= 0; i = at.next {
		if at.next = predicate.candidate(m, tops, i+1); at.next >= 0 {
			at.subst, at.held, at.answers = r.Save(), m.Held(), p.answers.Len()
		}
		c := predicate.clauses[i]
		if !r.resolve(at.goal.atom, c) {
			if at.next >= 0 {
				r.Restore(at.subst)
			}
			continue
		}
		next = choice{goal: p.push(c.body, at.goal.rest), size: at.size - 1 + len(c.body)}
		if at.next >= 0 {
			m.Hold(160)
			p.choices = append(p.choices, at)
		}
		if next.goal != nil && !p.watched() {
			p.emit(trace.Event{Round: p.round})
			return next, true
		}
		m.Hold(160)
		next.state = &state{parent: at.state, subst: r.Save(), stack: next.goal, size: next.size, uses: r.uses(c)}
		if p.visit(next.state, nil); at.next < 0 && at.state != nil {
			p.streams.exhausted(at.state.stream)
		}
		return next, true
	}
	return next, false
}

// push puts the body of the clause just resolved with in front of the rest of the goal.
func (p *prolog) push(body []*call, rest *stack) *stack {
	if len(body) == 0 {
		return rest
	}
	p.job.Meter.Hold(24 * len(body))
	cells := make([]stack, len(body))
	for i, call := range body {
		if cells[i].literal, cells[i].rest = p.resolver.literal(call), rest; i > 0 {
			cells[i-1].rest = &cells[i]
		}
	}
	return &cells[0]
}

func (p *prolog) fail(at choice) {
	if !p.watched() {
		p.emit(trace.Event{Round: p.round})
		return
	}
	p.visit(at.state.failure(), nil)
	p.streams.exhausted(at.state.stream)
}
