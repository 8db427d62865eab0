package harrop

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// Unfold is the input that shows the ∃ and the equations of each Clause step.
var Unfold = trace.Input{Name: "unfold", Label: "Show ∃ and equations", Kind: trace.Switch}

const (
	// shownMembers bounds the list that the name of a context opens into.
	shownMembers = 24
	// lookBack bounds the steps that are searched for the one that concludes a sequent.
	lookBack = 500
)

// A Drawer turns states into the attempts of a [trace.Proof].
//
// Folded, a sequent is shown with the values that were known when its turn came.
// Unfolded, it is exactly as the calculus has it, and the values are in Γ.
type Drawer struct {
	Unfolded bool
}

type shownSequent struct{ *trace.Sequent }

// shownStep holds the last of the applications that a step is drawn as, and the count of the names for Γ up to it.
type shownStep struct {
	*trace.Application
	gammas int
	// naming is the nearest step, from this one down to the root, above which Γ has a new name.
	naming *Step
}

func (s *Step) naming() *Step {
	if s == nil {
		return nil
	}
	return s.shown.naming
}

// An inner is one of the sequents that a Clause step passes through, when it is unfolded.
type inner struct {
	step *Step
	goal trace.Text
	// within is set above its ∃R, and first on the premise of that.
	within, first bool
}

var ruleNames = map[Kind]string{Constraint: "C", And: "∧", Or: "∨", Implies: "⇒", Exists: "∃", Forall: "∀", Not: "¬"}

func rightRule(k Kind) trace.Text {
	return trace.Join(sign(ruleNames[k]), trace.Of(trace.Subscript, "R"))
}

// RuleName returns the name of the rule that concludes a goal.
func RuleName(g *Goal) trace.Text {
	supposes := trace.Join(sign("⇒"), rightRule(Constraint))
	switch {
	case g.Kind == Atom:
		return trace.Say("Clause")
	case g.Kind != Implies || g.Constraint == nil:
		return rightRule(g.Kind)
	case len(g.Clauses) > 0:
		return trace.Join(rightRule(Implies), sign(", "), supposes)
	}
	return supposes
}

func (d Drawer) sequent(s *Sequent) *trace.Sequent {
	if s.shown.Sequent == nil {
		s.shown.Sequent = &trace.Sequent{Of: s}
	}
	return s.shown.Sequent
}

// application draws a step, and any before it that are not drawn yet.
func (d Drawer) application(last *Step) *trace.Application {
	var undrawn []*Step
	for s := last; s != nil && s.shown.Application == nil; s = s.Before {
		undrawn = append(undrawn, s)
	}
	for _, s := range slices.Backward(undrawn) {
		d.draw(s)
	}
	if last == nil {
		return nil
	}
	return last.shown.Application
}

func (d Drawer) draw(s *Step) {
	var a *trace.Application
	if s.Before != nil {
		a, s.shown.gammas = s.Before.shown.Application, s.Before.shown.gammas
	}
	s.shown.naming = s.Conclusion.Below.naming()
	if d.renames(s) {
		s.shown.gammas, s.shown.naming = s.shown.gammas+1, s
	}
	premises := make([]any, len(s.Premises))
	for i, p := range s.Premises {
		premises[i] = p
	}
	g, at := s.Conclusion.Goal, d.sequent(s.Conclusion)
	var above []*trace.Sequent
	if g.Kind == Atom {
		a, above = d.drawClause(s, a, premises)
	} else {
		a = trace.Apply(a, at, RuleName(g), premises...)
		above = a.Premises
	}
	if g.Kind == Not {
		a.Opens = func() trace.Item { return excluded(s) }
	}
	for i, p := range s.Premises {
		p.shown.Sequent = above[i]
	}
	s.shown.Application = a
}

// drawClause draws Clause, and above it ∃R, ∧R and C_R for its premise ∃x̄(A ≈ A′ ∧ G).
func (d Drawer) drawClause(s *Step, before *trace.Application, premises []any) (*trace.Application, []*trace.Sequent) {
	equations := notation.Later(func() trace.Text { return solver.TextAt(s.Match(), conjunction) })
	matrix := equations
	if s.Clause.Body != nil {
		matrix = trace.Join(equations, sign(" ∧ "), s.Clause.Body.textAt(term.Subst{}, conjunction))
	}
	minor := func(before *trace.Application, at *trace.Sequent, k Kind, premises ...any) *trace.Application {
		a := trace.Apply(before, at, rightRule(k), premises...)
		a.Minor = !d.Unfolded
		return a
	}
	whole := matrix
	if len(s.Clause.Vars) > 0 {
		whole = Quantified("∃", s.Clause.Vars, bracketed(1, 0, matrix))
	}
	a := trace.Apply(before, d.sequent(s.Conclusion), trace.Say("Clause @", s.Choice+1), inner{step: s, goal: whole})
	a.Opens = func() trace.Item { return engine.Item("The clause", s.Clause.Text(term.Subst{})) }
	if len(s.Clause.Vars) > 0 {
		a = minor(a, a.Premises[0], Exists, inner{s, matrix, true, true})
	}
	var above []*trace.Sequent
	if s.Clause.Body != nil {
		a = minor(a, a.Premises[0], And, inner{s, equations, true, false}, premises[0])
		above = a.Premises[1:]
	}
	return minor(a, a.Premises[0], Constraint), above
}

func excluded(s *Step) trace.Item {
	var answers []trace.Text
	for _, f := range s.Excluded {
		answers = append(answers, solver.TextUnder(s.Known.Values(), f, notation.Alone))
	}
	return engine.Members(trace.Say("The answers that it excludes"), answers)
}

// Attempt draws a visit. certificate is that of a finished proof that has been checked, or nil.
func (d Drawer) Attempt(v Visit, certificate *Certificate) *trace.Attempt {
	s := v.State
	a := &trace.Attempt{Root: d.sequent(s.Root), Last: d.application(s.Last), Checked: certificate != nil}
	if s.Open() == nil {
		a.End = trace.Succeeded
	} else if a.Focus = d.sequent(s.Open()); v.Failure != Reached {
		a.End = trace.Failed
	}
	a.Show = speller{d, s, certificate}.judgment
	return a
}

// A speller spells the sequents of one attempt.
type speller struct {
	Drawer
	state       *State
	certificate *Certificate
}

func (sp speller) judgment(shown *trace.Sequent) trace.Judgment {
	if in, ok := shown.Of.(inner); ok {
		at := in.step.Conclusion
		gamma := sp.gamma(at.Below, false)
		if in.within {
			gamma = sp.gamma(in.step, in.first)
		}
		return trace.Judgment{Contexts: []trace.Context{sp.delta(at.Delta, false), gamma}, Goal: in.goal}
	}
	s := shown.Of.(*Sequent)
	added := s.Below != nil && s.Below.Conclusion.Goal.Kind != Atom
	return trace.Judgment{
		Contexts: []trace.Context{sp.delta(s.Delta, added && s.Delta != s.Below.Conclusion.Delta), sp.gamma(s.Below, added)},
		Goal:     s.Goal.Text(sp.values(s)),
	}
}

// values returns what was known when the sequent's turn came, or is known now if it is still open.
func (sp speller) values(s *Sequent) term.Subst {
	if sp.Unfolded || s.Below == nil {
		return term.Subst{}
	}
	step := sp.state.Last
	for n := 0; n < lookBack && step != s.Below && step.Conclusion != s; n++ {
		step = step.Before
	}
	if step == s.Below && s.scope == sp.state.Open().scope {
		return sp.state.Mark.Values()
	}
	if step.Conclusion == s {
		return step.Known.Values()
	}
	return s.Below.Known.Values()
}

func (sp speller) delta(c *Context, added bool) trace.Context {
	values := func(c *Context) term.Subst { return map[bool]term.Subst{false: c.Values}[sp.Unfolded] }
	if added {
		shown := sp.delta(c.Outer, false)
		shown.Added = notation.List(len(c.Added), ", ", func(i int) trace.Text { return c.Added[i].textAt(values(c), tight) })
		return shown
	}
	name := Numbered("Δ", c.Name)
	return trace.Context{Name: name, Members: func() trace.Item {
		var lines []trace.Text
		for at := c; at != nil && len(lines) < shownMembers; at = at.Outer {
			for i := len(at.Added) - 1; i >= 0 && len(lines) < shownMembers; i-- {
				lines = append(lines, trace.Join(trace.Say("@.  ", at.Size-len(at.Added)+i+1), at.Added[i].Text(values(at))))
			}
		}
		return listing(name, lines, c.Size-len(lines))
	}}
}

// listing returns a context's members, which come latest first, in their order.
func listing(name trace.Text, lines []trace.Text, earlier int) trace.Item {
	if earlier != 0 {
		lines = append(lines, trace.Say("… and earlier ones"))
	}
	slices.Reverse(lines)
	if len(lines) == 0 {
		lines = []trace.Text{sign("∅")}
	}
	return trace.Item{Label: name, Lines: lines}
}

// renames reports whether Γ has a new name above a step. A witness that is folded away does not count.
func (d Drawer) renames(s *Step) bool {
	if s.opens != nil {
		return s.opens.supposed != nil
	}
	return len(s.Vars()) > 0 && (d.Unfolded || s.Clause == nil)
}

// addition returns what a step adds to Γ, or nil.
func (sp speller) addition(s *Step) trace.Text {
	switch {
	case s.opens != nil && s.opens.supposed != nil:
		return solver.TextUnder(map[bool]term.Subst{false: s.Known.Values()}[sp.Unfolded], s.opens.supposed, conjunction)
	case len(s.Vars()) == 0 || s.opens != nil:
		return nil
	case sp.certificate == nil:
		return engine.Letter("C", "?")
	}
	return solver.TextAt(sp.certificate.witnesses[s], conjunction)
}

// gamma returns Γ above a step, or at the root. With added, what that step adds is written out.
func (sp speller) gamma(below *Step, added bool) trace.Context {
	if added && sp.renames(below) {
		shown := sp.gamma(below.Conclusion.Below, false)
		shown.Added = sp.addition(below)
		return shown
	}
	number := 0
	below = below.naming()
	if below != nil {
		number = below.shown.gammas
	}
	name := Numbered("Γ", number)
	return trace.Context{Name: name, Members: func() trace.Item {
		var lines []trace.Text
		at := below
		for n := 0; at != nil && len(lines) < shownMembers && n < lookBack; n++ {
			if text := sp.addition(at); text != nil {
				lines = append(lines, text)
			}
			// The witnesses that are folded away are known only in a finished proof.
			at = at.Conclusion.Below
			if sp.certificate == nil {
				at = at.naming()
			}
		}
		switch {
		case at != nil:
			return listing(name, lines, 1)
		case sp.certificate == nil:
			return listing(name, append(lines, trace.Say("the answer, which is known when the proof is finished")), 0)
		}
		return listing(name, append(lines, trace.Say("@, the answer", solver.Answer(sp.certificate.Gamma))), 0)
	}}
}
