package view

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/trace"
)

// How much of the search a hint may do, and how many clauses are offered.
const (
	hintVisits     = 400
	hintWork       = 2_000_000
	offeredClauses = 40
)

// Manual replays the reader's choices, and offers the next ones at every step. It does not return.
func (n *Narrator) Manual() {
	moves := engine.NewReplay(n.Job)
	for s := n.Start(); ; {
		e := n.Event(harrop.Visit{State: s})
		var options []engine.Option[*harrop.State]
		if s.Open() != nil {
			options = n.options(s)
		}
		next, ok := engine.Offer(moves, &e, options, func() int { return n.hint(options) })
		n.Emit(e)
		if !ok && s.Open() == nil {
			moves.Done()
		} else if !ok {
			moves.Await()
		}
		s = next
	}
}

// options returns every rule, and for an atom every clause, with the reason where it does not apply.
func (n *Narrator) options(s *harrop.State) (options []engine.Option[*harrop.State]) {
	at := s.Open()
	values := s.Mark.Values()
	goal := GoalText(at.Goal, values)
	try := func(label trace.Text, choice harrop.Choice) {
		o := engine.Option[*harrop.State]{Label: label, Next: n.Apply(s, choice)}
		if o.Next == nil && choice.Clause != nil {
			o.Refusal = trace.Say("Its head cannot equal @, given the constraint so far.", goal)
		} else if o.Next == nil {
			o.Refusal = failureSentence(s, harrop.Unsatisfiable)
		}
		options = append(options, o)
	}
	kinds := []harrop.Kind{harrop.Atom, harrop.Constraint, harrop.And, harrop.Or, harrop.Implies, harrop.Exists, harrop.Forall}
	if n.Excluded != nil {
		kinds = append(kinds, harrop.Not)
	}
	for _, kind := range kinds {
		name := ruleName(&harrop.Goal{Kind: kind})
		switch {
		case kind != at.Goal.Kind:
			options = append(options, engine.Option[*harrop.State]{Label: name, Refusal: trace.Say(
				"@ concludes @, but the goal @ is @.", name, kindNames[kind], goal, kindNames[at.Goal.Kind])})
		case kind == harrop.Atom:
			clauses := n.ClausesFor(at.Delta, at.Goal.Atom)
			if len(clauses) > offeredClauses {
				clauses = n.Choices(s)
			}
			for _, c := range clauses[:min(len(clauses), offeredClauses)] {
				try(trace.Say("Clause @: @", c.Number+1, ClauseText(&harrop.Clause{Head: c.Head, Body: c.Body}, values).Clip(48)), c)
			}
			if len(clauses) == 0 {
				options = append(options, engine.Option[*harrop.State]{Label: name, Refusal: failureSentence(s, harrop.NoClause)})
			}
		case kind == harrop.Or:
			try(trace.Join(name, trace.Say(", left")), harrop.Choice{Number: 0})
			try(trace.Join(name, trace.Say(", right")), harrop.Choice{Number: 1})
		default:
			try(ruleName(at.Goal), harrop.Choice{})
		}
	}
	return options
}

var kindNames = map[harrop.Kind]string{
	harrop.Atom: "an atom", harrop.Constraint: "a constraint", harrop.And: "a conjunction", harrop.Or: "a disjunction",
	harrop.Implies: "an implication", harrop.Exists: "an existential", harrop.Forall: "a universal", harrop.Not: "a negation",
}

// hint returns the first option from which a short search finds a proof.
func (n *Narrator) hint(options []engine.Option[*harrop.State]) int {
	exhausted := true
	found := slices.IndexFunc(options, func(o engine.Option[*harrop.State]) (proves bool) {
		if o.Next == nil || o.Next.Open() == nil {
			return o.Next != nil
		}
		defer n.Meter.ReleaseTo(n.Meter.Held())
		visits := 0
		finished := n.Meter.Try(hintWork, func() {
			for v := range n.Search(o.Next, harrop.Never) {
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
