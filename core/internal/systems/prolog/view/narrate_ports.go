package view

import (
	"fixlab/core/internal/engine"
	"fixlab/core/internal/sld"
	"fixlab/core/internal/systems/prolog"
	"fixlab/core/internal/systems/prolog/ports"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// tellPort returns the sentence of a port.
func (f formatter) tellPort(p *ports.Passage) trace.Text {
	goal := f.literal(p.Subst, p.Box.Goal().Atom)
	switch p.Port {
	case trace.CallPort:
		return trace.Say("Call: @ calls @.", callerOf(p.Box), goal)
	case trace.ExitPort:
		return tellExit(p, goal)
	case trace.RedoPort:
		return f.tellRedo(p.Choice, goal)
	case trace.ExceptionPort:
		return trace.Say("Exception: @ is given up, and passes on @.", goal, f.literal(term.Subst{}, p.Ball))
	}
	switch {
	case p.Box.Builtin:
		return trace.Say("Fail: @ fails, so Prolog looks for the newest open choice.", goal)
	case p.Clause != nil:
		return trace.Say("Fail: the body of @ fails, and @ has nothing else to try.", clauseName(p.Clause), goal)
	}
	return trace.Say("Fail: no clause that is left has a head that unifies with @.", goal)
}

func callerOf(box *ports.Box) trace.Text {
	switch {
	case box.Parent == nil:
		return trace.Say("the query")
	case box.Parent.Builtin || box.Goal().Clause == nil:
		return trace.Of(trace.Symbol, invocationOf(box.Parent).Predicate)
	}
	return trace.Say(clauseName(box.Goal().Clause))
}

func tellExit(p *ports.Passage, goal trace.Text) trace.Text {
	if p.Clause == nil {
		return trace.Say("Exit: @ succeeds.", goal)
	}
	if len(p.Clause.Body) == 0 {
		return trace.Say("Exit: @ is proved by @, a fact.", goal, clauseName(p.Clause))
	}
	return trace.Say("Exit: @ is proved by @, whose body has succeeded.", goal, clauseName(p.Clause))
}

func (f formatter) tellRedo(c *ports.Choice, goal trace.Text) trace.Text {
	const back = "Redo: Prolog backtracks into @, "
	switch {
	case c.Box.Builtin || c.Hidden() || c.Box.Call == c.Node() && c.Taken.Kind != sld.ByClause:
		return trace.Say(back+"for another solution.", goal)
	case c.Taken.Kind == sld.ByClause:
		return trace.Say(back+"to try the clauses after @.", goal, clauseName(c.Taken.Clause))
	case c.Taken.Kind == sld.ByLeft:
		return trace.Say(back+"to try the other branch of @.", goal, f.selected(c.Node()))
	case isNegation(c.Node().Goal.Atom):
		return trace.Say("Redo: the negated goal has failed, so @ holds, and @ goes on.", f.selected(c.Node()), goal)
	}
	return trace.Say("Redo: the condition has failed, so @ goes on with the else-branch of @.", goal, f.selected(c.Node()))
}

// leftToTry says what backtracking will do at a choice.
func leftToTry(c *ports.Choice) trace.Text {
	switch kind := c.Taken.Kind; {
	case c.Hidden():
		return trace.Say("a choice inside it")
	case kind == sld.ByClause && prolog.ClauseOf(c.Taken.Clause) != nil:
		return trace.Say("clauses after @", prolog.ClauseOf(c.Taken.Clause).Number)
	case kind == sld.ByClause && !c.Box.Builtin:
		return trace.Say("later clauses")
	case kind == sld.ByLeft:
		return trace.Say("the other branch")
	case kind == sld.Opened && isNegation(c.Node().Goal.Atom):
		return trace.Say("holds if its goal fails")
	case kind == sld.Opened:
		return trace.Say("the else-branch")
	}
	return trace.Say("more solutions")
}

// portDetail shows the box's goal as it was called, what was then still to be proved, and the clause in hand.
func (f formatter) portDetail(p *ports.Passage) trace.Detail {
	items := []trace.Item{engine.Item("Called as", f.selected(p.Box.Call)), engine.Item("Goals at its Call", f.goal(p.Box.Call))}
	if p.Clause != nil {
		items = append(items, engine.Item("Clause", f.clause(p.Clause, 0)))
	}
	if p.Ball != nil {
		items = append(items, engine.Item("Thrown", f.term(term.Subst{}, p.Ball)))
	}
	return trace.Detail{Items: items}
}
