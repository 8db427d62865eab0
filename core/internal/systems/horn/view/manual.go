package view

import (
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// How many moves are offered, how much of its atom a label shows, and how far a hint looks.
const (
	offeredAtoms   = 6
	offeredClauses = 24
	atomLetters    = 36
	hintStates     = 600
)

// optionBytes is one move with its label and its refusal, each a sentence of several parts.
const optionBytes = int(unsafe.Sizeof(engine.Option[*horn.State]{})) + 8*budget.ClosureBytes

// runManual replays the reader's choices of atom and clause, and offers the next ones at every step.
func (s *treeNarrator) runManual() {
	choices := engine.NewReplay(s.job)
	st, alternatives := s.query.Roots(s.job.Meter)
	for s.order = manual; ; s.round++ {
		var options []engine.Option[*horn.State]
		if st.Fork {
			for _, a := range alternatives {
				options = append(options, engine.Option[*horn.State]{Label: goalText(a), Next: a})
			}
		}
		for i := range min(st.Size, offeredAtoms) {
			options = append(options, s.options(st, i)...)
		}
		e := s.event(st, nil)
		next, ok := engine.Offer(choices, &e, options, func() int { return s.hint(options) })
		s.send(e, st)
		if st.End() == horn.Succeeded {
			choices.Done()
		} else if !ok {
			choices.Await()
		}
		st = next
	}
}

// options returns the steps on one atom. The body takes the atom's place.
func (s *treeNarrator) options(st *horn.State, i int) (options []engine.Option[*horn.State]) {
	r := s.resolver
	selected := st.Queue[i]
	atom := notation.Term(st.Subst, selected.Call.Shown(selected.Atom)).Clip(atomLetters)
	clauses := selected.Call.Predicate.Clauses
	if len(clauses) == 0 {
		return []engine.Option[*horn.State]{{Label: atom, Refusal: trace.Say("No clause is for @.", notation.Symbol(selected.Call.Predicate.String()))}}
	}
	for n, c := range clauses {
		if len(options) == offeredClauses {
			break
		}
		o := engine.Option[*horn.State]{Label: trace.Say("@ by @", atom, lowerClauseName(c))}
		if c.IsAlternative() {
			o.Label = trace.Say("@ by alternative @", atom, n+1)
		}
		o.Next = r.Rewrite(st, i, c)
		if o.Next == nil {
			o.Refusal = trace.Say("@ does not unify with that clause's head, @.", atom, notation.Fact(c.Head))
		}
		if o.Refusal == nil || len(clauses) <= offeredClauses {
			r.Meter.Hold(optionBytes)
			options = append(options, o)
		}
	}
	return options
}

// hint returns the option from which a fair search finds the nearest success.
func (s *treeNarrator) hint(options []engine.Option[*horn.State]) int {
	starts := make([]*horn.State, len(options))
	for i, o := range options {
		starts[i] = o.Next
	}
	best, finished := horn.NearestSuccess(s.resolver.Store, starts, hintStates)
	switch {
	case best >= 0:
		return best
	case finished:
		return engine.DeadEnd
	}
	return engine.NoHint
}
