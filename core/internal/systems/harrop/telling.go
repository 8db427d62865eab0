package harrop

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

var rulePages = map[Kind]string{
	Atom: "uc-clause", Constraint: "uc-constraint", And: "uc-connectives", Or: "uc-connectives",
	Implies: "uc-implication", Exists: "uc-quantifiers", Forall: "uc-quantifiers", Not: "uc-negation",
}

// Page returns the page that explains a visit's rule.
func (v Visit) Page() string {
	switch {
	case v.Failure == Circular:
		return "uc-search"
	case v.Failure == Underivable || v.Failure == Redundant || entering(v.State):
		return "uc-vacuous"
	case v.Failure != Reached:
		return rulePages[v.State.Open().Goal.Kind]
	case v.State.Last == nil:
		return "uc-search"
	}
	return rulePages[v.State.Last.Conclusion.Goal.Kind]
}

// Sources returns the clause or the goal that a visit is about.
func (v Visit) Sources() []trace.Span {
	switch last := v.State.Last; {
	case v.Failure != Reached || last == nil:
		return []trace.Span{v.State.Open().Goal.Span}
	case last.Clause != nil:
		return []trace.Span{last.Clause.Span}
	default:
		return []trace.Span{last.Conclusion.Goal.Span}
	}
}

// Sentence tells a visit.
func (v Visit) Sentence() trace.Text {
	s := v.State
	if v.Failure != Reached {
		return v.Failure.sentence(s)
	}
	if s.Last == nil {
		return trace.Say("The search starts from the goal @, and looks for a Γ under which it has a proof.", s.Root.Goal.Text(term.Subst{}))
	}
	said := s.Last.sentence()
	if s.Last.Known.Failed() || !s.Vacuous() && (s.closed == nil || s.closed.scope != s.Last.Conclusion.scope || !s.closed.inside.Failed()) {
		return trace.Join(said, trace.Say("."))
	}
	return trace.Join(said, trace.Say(". That cannot hold with what was assumed, so it counts only where the assumption is false."))
}

func (s *Step) sentence() trace.Text {
	g, values := s.Conclusion.Goal, s.Known.Values()
	rule := RuleName(g)
	switch g.Kind {
	case Atom:
		if s.Clause.Body == nil {
			return trace.Say("Clause @ proves @, if that equals @", s.Choice+1, g.Text(values), solver.TermUnder(values, s.Clause.Head))
		}
		return trace.Say("Clause @ reduces @ to its body, with the atom equal to the head", s.Choice+1, g.Text(values))
	case Constraint:
		return trace.Say("@ closes this branch: Γ must entail @", rule, g.Text(values))
	case And:
		return trace.Say("@ splits the goal: both sides need a proof, and @ comes first", rule, g.Left.Text(values))
	case Or:
		return trace.Say("@ chooses the side @", rule, s.Premises[0].Goal.Text(values))
	case Implies:
		return trace.Say("@ assumes @ for as long as it proves @", rule, g.Assumed(values), g.Right.Text(values))
	case Exists:
		return trace.Say("@ leaves @ open: the rest of the proof will say what it must satisfy", rule, Variables(g.Vars))
	case Forall:
		return trace.Say("@ takes @ as new: one proof must serve for every value", rule, Variables(g.Vars))
	default:
		return trace.Say("@ closes this branch: Γ must exclude the @ to @", rule, engine.Count(len(s.Excluded), "answer"), g.Right.Text(values))
	}
}

func (f Failure) sentence(s *State) trace.Text {
	at := s.Open()
	goal := at.Goal.Text(s.Mark.Values())
	because := "with the constraint so far"
	if at.scope != nil && at.scope.universal {
		because = "with the constraint so far, for every value of the new variables"
	}
	switch {
	case f == NoClause:
		return trace.Say("No clause at hand is for @, so this attempt fails.", sign(PredicateOf(at.Goal.Atom).String()))
	case f == Circular:
		return trace.Say("@ is needed for its own proof, so this attempt could only go round in a circle.", goal)
	case f == Underivable:
		return trace.Say("Even a false assumption does not supply a clause: @ has no derivation, so this attempt fails.", goal)
	case f == Redundant:
		return trace.Say("This attempt holds only where the assumption is false, and an earlier one covers that case.")
	case f == TooHigh:
		return trace.Say("@ lies beyond the depth of this search.", goal)
	case at.Goal.Kind == Atom:
		return trace.Say("No clause has a head that can equal @ @, so this attempt fails.", goal, because)
	}
	return trace.Say("@ cannot hold @, so this attempt fails.", goal, because)
}

// Detail opens a visit.
func (v Visit) Detail() trace.Detail {
	step := v.State.Last
	if v.Failure != Reached {
		step = v.Tried
	}
	if step == nil {
		return trace.Detail{Items: []trace.Item{engine.Item("Goal", v.State.Open().Goal.Text(v.State.Mark.Values()))}}
	}
	items := []trace.Item{engine.Item("Goal", step.Conclusion.Goal.Text(step.Known.Values()))}
	if step.Clause != nil {
		items = append(items, engine.Item("Clause", step.Clause.Text(term.Subst{})),
			engine.Item("Equations", solver.TextUnder(step.Known.Values(), step.Match(), notation.Alone)))
	}
	if step.Conclusion.Goal.Kind == Not {
		items = append(items, excluded(step))
	}
	return trace.Detail{Items: items}
}
