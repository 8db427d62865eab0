package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// How many moves are offered, and how far a hint looks.
const (
	offeredAtoms   = 6
	offeredClauses = 24
	hintStates     = 600
)

// optionBytes is one move with its label and its refusal, each a sentence of several parts.
const optionBytes = int(unsafe.Sizeof(engine.Option[*state]{})) + 8*closureBytes

// byHand replays the reader's choices of atom and clause, and offers the next ones at every step.
func (s *search) byHand() {
	hand := engine.ReadHand(s.job)
	st, alternatives := s.query.roots(s.job.Meter)
	for s.order = chosen; ; s.round++ {
		var options []engine.Option[*state]
		if st.fork {
			for _, a := range alternatives {
				options = append(options, engine.Option[*state]{Label: a.goal(), Next: a})
			}
		}
		for i := range min(st.size, offeredAtoms) {
			options = append(options, s.options(st, i)...)
		}
		e := s.event(st, nil)
		next, ok := engine.Offer(hand, &e, options, func() int { return s.hint(options) })
		s.send(e, st)
		if st.end() == trace.Succeeded {
			hand.Done()
		} else if !ok {
			hand.Await()
		}
		st = next
	}
}

// options returns the steps on one atom. The body takes the atom's place.
func (s *search) options(st *state, i int) (options []engine.Option[*state]) {
	r, selected := s.resolver, st.queue[i]
	atom, clauses := notation.Term(st.subst, selected.call.shown(selected.atom)).Clip(36), selected.call.predicate.clauses
	if len(clauses) == 0 {
		return []engine.Option[*state]{{Label: atom, Refusal: trace.Say("No clause is for @.", notation.Symbol(selected.call.predicate.String()))}}
	}
	for n, c := range clauses {
		if len(options) == offeredClauses {
			break
		}
		o := engine.Option[*state]{Label: trace.Say("@ by @", atom, c.lowerName())}
		if c.isAlternative() {
			o.Label = trace.Say("@ by alternative @", atom, n+1)
		}
		r.Restore(st.subst)
		if r.resolve(selected.atom, c) {
			queue := slices.Clone(st.queue[:i])
			for _, call := range c.body {
				queue = append(queue, r.literal(call))
			}
			queue = append(queue, st.queue[i+1:]...)
			r.Meter.Work(len(queue) / cheapPerTick)
			r.Meter.Hold(stateBytes + literalBytes*cap(queue))
			o.Next = &state{
				parent: st, depth: st.depth + 1, subst: r.Save(), queue: queue, size: len(queue),
				selected: i, alternative: c.isAlternative(), uses: r.uses(c),
			}
		} else {
			o.Refusal = trace.Say("@ does not unify with that clause's head, @.", atom, notation.Fact(c.head))
		}
		if o.Refusal == nil || len(clauses) <= offeredClauses {
			r.Meter.Hold(optionBytes)
			options = append(options, o)
		}
	}
	return options
}

// hint returns the option from which a fair search finds the nearest success.
func (s *search) hint(options []engine.Option[*state]) int {
	type tried struct {
		*state
		option int
	}
	var queue []tried
	for i, o := range options {
		if o.Next != nil {
			queue = append(queue, tried{&state{subst: o.Next.subst, queue: slices.Clip(o.Next.queue), size: o.Next.size}, i})
		}
	}
	defer s.job.Meter.ReleaseTo(s.job.Meter.Held())
	next := fairTransitions(&resolver{Store: s.resolver.Store})
	for n := 0; n < len(queue); n++ {
		if queue[n].size == 0 {
			return queue[n].option
		}
		if len(queue) > hintStates {
			return engine.NoHint
		}
		for child := range next(queue[n].state) {
			queue = append(queue, tried{child, queue[n].option})
		}
	}
	return engine.DeadEnd
}
