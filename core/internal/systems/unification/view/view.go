// Package view shows a unification step by step. It serves horn's view unify,
// and the edges of every search tree, which open into the same picture.
package view

import (
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/unification"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A Narrator turns the steps of some unifications, one after another, into the events of one run.
type Narrator struct {
	Meter *budget.Meter
	Emit  func(trace.Event)
	// Traced is set if someone reads the steps.
	Traced bool
	// Write spells a term under a substitution, for a place of the given priority.
	Write func(s term.Subst, t term.Term, priority int) trace.Text

	problems int // those begun so far
}

// A Problem is a unification with what the reader is told of it.
type Problem struct {
	unification.Problem
	// Heading, if not nil, says where it comes from.
	Heading trace.Text
	Sources []trace.Span
	// Answer, if not nil, returns the answer that a unifier gives, or nil if that is not new.
	Answer func(mgu term.Subst) trace.Text
}

// lineBytes is what a traced step adds to the picture, with the functions that describe it.
const lineBytes = int(unsafe.Sizeof(trace.EquationSet{})+unsafe.Sizeof(unification.Step{})) + 4*budget.ClosureBytes

// Solve emits the steps of a problem, and reports whether it has a unifier. The last problem closes the run.
func (n *Narrator) Solve(p Problem, last bool) bool {
	round := n.problems
	n.problems++
	emit := func(e trace.Event) {
		e.Round = round
		e.Sources = p.Sources
		n.Emit(e)
	}
	set := p.Start(n.Meter)
	emit(n.opening(p, set, round == 0))
	for step := range p.Solve(n.Meter, set) {
		e := trace.Event{}
		if n.Traced {
			n.Meter.Hold(lineBytes)
			e = n.stepEvent(step)
		}
		e.Final = last && step.Rule.Fails()
		emit(e)
		if step.Rule.Fails() {
			return false
		}
		set = step.After
	}
	e := n.conclusion(set)
	e.Final = last
	if p.Answer != nil {
		e.Answer = p.Answer(set.Subst)
	}
	emit(e)
	return true
}

func (n *Narrator) opening(p Problem, set unification.Set, first bool) trace.Event {
	n.Meter.Hold(lineBytes)
	line := &trace.EquationSet{Heading: p.Heading, Look: n.look(set)}
	if set.Unsolved != nil {
		line.Trees = n.trees(set.Subst, set.Unsolved)
	}
	e := trace.Event{Rule: "unify", Change: line, Says: func() trace.Text { return n.openingSentence(p, set) }}
	if first {
		e.Change = &trace.Equations{Sets: []*trace.EquationSet{line}}
	}
	return e
}

func (n *Narrator) stepEvent(step unification.Step) trace.Event {
	rule := rules[step.Rule]
	line := &trace.EquationSet{Rule: trace.Say(rule.name), Look: n.look(step.After), Trees: n.trees(step.After.Subst, step.Before.Unsolved)}
	if step.Rule.Fails() {
		line.End = trace.Failed
	} else if step.After.Unsolved == nil {
		line.End = trace.Succeeded
	}
	return trace.Event{Rule: rule.page, Change: line, Says: func() trace.Text { return n.stepSentence(step) }}
}

func (n *Narrator) conclusion(set unification.Set) trace.Event {
	n.Meter.Hold(lineBytes)
	line := &trace.EquationSet{Rule: trace.Say("mgu"), End: trace.Succeeded, Unifier: n.unifier(set)}
	return trace.Event{Rule: "unify", Change: line, Says: func() trace.Text { return n.closingSentence(set) }}
}
