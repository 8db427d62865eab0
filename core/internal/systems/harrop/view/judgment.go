package view

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

const (
	// shownMembers bounds the list that the name of a context opens into.
	shownMembers = 24
	// lookBack bounds the steps that are searched to spell one sequent.
	lookBack = 500
)

// A speller spells the sequents of one attempt.
type speller struct {
	unfolded    bool
	state       *harrop.State
	certificate *harrop.Certificate // nil unless the attempt is a checked proof
}

func (sp speller) judgment(shown *trace.Sequent) trace.Judgment {
	if in, ok := shown.Of.(innerSequent); ok {
		gamma := sp.gamma(in.step.below, false)
		if in.within {
			gamma = sp.gamma(in.step, in.first)
		}
		return trace.Judgment{Contexts: []trace.Context{sp.delta(in.step.Conclusion.Delta, false), gamma}, Goal: in.goal}
	}
	s := shown.Of.(drawnSequent)
	added := s.Below != nil && s.Below.Conclusion.Goal.Kind != harrop.Atom
	return trace.Judgment{
		Contexts: []trace.Context{sp.delta(s.Delta, added && s.Delta != s.Below.Conclusion.Delta), sp.gamma(s.below, added)},
		Goal:     GoalText(s.Goal, sp.values(s.Sequent)),
	}
}

// values returns what was known when the sequent's turn came, or is known now if it is still open.
func (sp speller) values(s *harrop.Sequent) term.Subst {
	if sp.unfolded || s.Below == nil {
		return term.Subst{}
	}
	step := sp.state.Last
	for n := 0; n < lookBack && step != s.Below && step.Conclusion != s; n++ {
		step = step.Before
	}
	if step == s.Below && s.SameScope(sp.state.Open()) {
		return sp.state.Mark.Values()
	}
	if step.Conclusion == s {
		return step.Known.Values()
	}
	return s.Below.Known.Values()
}

// ifFolded returns the values, or none if the proof is unfolded.
func (sp speller) ifFolded(values term.Subst) term.Subst {
	if sp.unfolded {
		return term.Subst{}
	}
	return values
}

// delta returns Δ. With added, it is written as the context around it and the clauses that it adds.
func (sp speller) delta(c *harrop.Context, added bool) trace.Context {
	if added {
		shown := sp.delta(c.Outer, false)
		shown.Added = notation.List(len(c.Added), ", ", func(i int) trace.Text { return clauseAt(c.Added[i], sp.ifFolded(c.Values), tight) })
		shown.Extended = new(sp.delta(c, false))
		return shown
	}
	name := Numbered("Δ", c.Name)
	return trace.Context{Name: name, Members: func() trace.Item {
		var lines []trace.Text
		for at := c; at != nil && len(lines) < shownMembers; at = at.Outer {
			for i := len(at.Added) - 1; i >= 0 && len(lines) < shownMembers; i-- {
				number := at.Size - len(at.Added) + i + 1
				lines = append(lines, trace.Join(trace.Say("@.  ", number), ClauseText(at.Added[i], sp.ifFolded(at.Values))))
			}
		}
		return listing(name, lines, len(lines) < c.Size)
	}}
}

// listing returns a context's members, which come latest first, in their order. cut says that there are earlier ones.
func listing(name trace.Text, lines []trace.Text, cut bool) trace.Item {
	if cut {
		lines = append(lines, trace.Say("… and earlier ones"))
	}
	slices.Reverse(lines)
	if len(lines) == 0 {
		lines = []trace.Text{sign("∅")}
	}
	return trace.Item{Label: name, Lines: lines}
}

// addition returns what a step adds to Γ, or nil.
func (sp speller) addition(s *harrop.Step) trace.Text {
	switch g := s.Conclusion.Goal; {
	case g.Kind == harrop.Implies && g.Constraint != nil:
		return solver.TextUnder(sp.ifFolded(s.Known.Values()), g.Constraint, conjunction)
	case g.Kind == harrop.Forall || len(s.Vars()) == 0:
		return nil
	case sp.certificate == nil:
		return engine.Letter("C", "?")
	}
	return solver.TextAt(sp.certificate.Witnesses[s], conjunction)
}

// gamma returns Γ above a step, or at the root. With added, what that step adds is written out.
func (sp speller) gamma(step *drawnStep, added bool) trace.Context {
	if added && renamesGamma(step.Step, sp.unfolded) {
		shown := sp.gamma(step.below, false)
		shown.Added = sp.addition(step.Step)
		shown.Extended = new(sp.gamma(step, false))
		return shown
	}
	number := 0
	naming := step.nearestNaming()
	if naming != nil {
		number = naming.gammas
	}
	name := Numbered("Γ", number)
	return trace.Context{Name: name, Members: func() trace.Item { return sp.gammaMembers(name, naming) }}
}

// gammaMembers lists what the steps from one down to the root have added to Γ.
func (sp speller) gammaMembers(name trace.Text, at *drawnStep) trace.Item {
	var lines []trace.Text
	for n := 0; at != nil && len(lines) < shownMembers && n < lookBack; n++ {
		if text := sp.addition(at.Step); text != nil {
			lines = append(lines, text)
		}
		at = at.below
		// The witnesses that are folded away are known only in a finished proof.
		if sp.certificate == nil {
			at = at.nearestNaming()
		}
	}
	switch {
	case at != nil:
		return listing(name, lines, true)
	case sp.certificate == nil:
		return listing(name, append(lines, trace.Say("the answer, which is known when the proof is finished")), false)
	}
	return listing(name, append(lines, trace.Say("@, the answer", solver.Answer(sp.certificate.Gamma))), false)
}
