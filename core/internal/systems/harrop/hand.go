package harrop

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/trace"
)

// How much of the search a hint may do, and how many clauses are offered.
const (
	hintVisits     = 400
	hintWork       = 2_000_000
	offeredClauses = 40
)

// ByHand replays the reader's choices, and offers the next ones at every step.
func (sh *Show) ByHand() {
	hand := engine.ReadHand(sh.Job)
	for s := sh.Start(); ; {
		e := sh.Event(Visit{State: s})
		var options []engine.Option[*State]
		if s.Open() != nil {
			options = sh.options(s)
		}
		next, ok := engine.Offer(hand, &e, options, func() int { return sh.hint(options) })
		sh.Emit(e)
		if !ok && s.Open() == nil {
			hand.Done()
		} else if !ok {
			hand.Await()
		}
		s = next
	}
}

// options returns every rule, and for an atom every clause, with the reason where it does not apply.
func (sh *Show) options(s *State) (options []engine.Option[*State]) {
	at, values := s.Open(), s.Mark.Values()
	goal := at.Goal.Text(values)
	try := func(label trace.Text, choice Choice) {
		o := engine.Option[*State]{Label: label, Next: sh.Apply(s, choice)}
		if o.Next == nil && choice.Clause != nil {
			o.Refusal = trace.Say("Its head cannot equal @, given the constraint so far.", goal)
		} else if o.Next == nil {
			o.Refusal = Unsatisfiable.sentence(s)
		}
		options = append(options, o)
	}
	kinds := []Kind{Atom, Constraint, And, Or, Implies, Exists, Forall}
	if sh.Prover.Answers != nil {
		kinds = append(kinds, Not)
	}
	for _, kind := range kinds {
		name := RuleName(&Goal{Kind: kind})
		switch {
		case kind != at.Goal.Kind:
			options = append(options, engine.Option[*State]{Label: name, Refusal: trace.Say(
				"@ concludes @, but the goal @ is @.", name, kindNames[kind], goal, kindNames[at.Goal.Kind])})
		case kind == Atom:
			clauses := sh.All(at.Delta, at.Goal.Atom)
			if len(clauses) > offeredClauses {
				clauses = sh.Choices(s)
			}
			for _, c := range clauses[:min(len(clauses), offeredClauses)] {
				try(trace.Say("Clause @: @", c.Number+1, (&Clause{Head: c.Head, Body: c.Body}).Text(values).Clip(48)), c)
			}
			if len(clauses) == 0 {
				options = append(options, engine.Option[*State]{Label: name, Refusal: NoClause.sentence(s)})
			}
		case kind == Or:
			try(trace.Join(name, trace.Say(", left")), Choice{Number: 0})
			try(trace.Join(name, trace.Say(", right")), Choice{Number: 1})
		default:
			try(RuleName(at.Goal), Choice{})
		}
	}
	return options
}

var kindNames = map[Kind]string{
	Atom: "an atom", Constraint: "a constraint", And: "a conjunction", Or: "a disjunction",
	Implies: "an implication", Exists: "an existential", Forall: "a universal", Not: "a negation",
}

// hint returns the first option from which a short search finds a proof.
func (sh *Show) hint(options []engine.Option[*State]) int {
	exhausted := true
	found := slices.IndexFunc(options, func(o engine.Option[*State]) (proves bool) {
		if o.Next == nil || o.Next.Open() == nil {
			return o.Next != nil
		}
		defer sh.Meter.ReleaseTo(sh.Meter.Held())
		visits := 0
		finished := sh.Meter.Try(hintWork, func() {
			for v := range sh.Search(o.Next, Never) {
				visits++
				if v.State.Open() == nil || visits == hintVisits {
					proves = v.State.Open() == nil
					return
				}
			}
		})
		exhausted = exhausted && finished && visits < hintVisits
		return proves
	})
	if found < 0 && !exhausted {
		return engine.NoHint
	}
	return found
}
