package core

import (
	"slices"
	"strings"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/trace"
)

// OtherViews returns those worth trying after a run with this outcome and so many answers.
// There are none unless a limit has left the query with no answer.
func (p *Program) OtherViews(o trace.Outcome, answers int) (others []View) {
	if p.Query == "" || answers > 0 || o.Status != trace.Limited || o.Limit == "choice" || o.Limit == "depth" || o.Limit == "halt" {
		return nil
	}
	if p.cost.stopped != "" {
		return nil
	}
	views := systemNamed(p.System).Views
	search := slices.IndexFunc(views, func(v engine.View) bool { return v.NeedsGoal })
	for i, v := range views {
		if (i == search || v.BottomUp || v.Advised) && v.Name != p.View.Name {
			others = append(others, describe(v))
		}
	}
	return others
}

// generalAtom spells a predicate with a variable for each argument.
func generalAtom(p syntax.Predicate) string {
	if p.Arity == 0 {
		return syntax.Quote(p.Name)
	}
	args := make([]string, p.Arity)
	for i := range args {
		args[i] = syntax.Anonymous(i)[1:]
		if p.Arity <= 3 {
			args[i] = "XYZ"[i : i+1]
		}
	}
	return syntax.Quote(p.Name) + "(" + strings.Join(args, ", ") + ")"
}

// chooseView settles the view and its depth, or reports why there is none to run.
func (p *Program) chooseView(report *syntax.Report) {
	views, at := systemNamed(p.System).Views, p.checked.Reason
	if at.Line == 0 {
		at = start
	}
	bottomUp := p.checked.Query == nil || p.checked.Tabled
	i := slices.IndexFunc(views, func(v engine.View) bool {
		return v.Name == p.View.Name || p.View.Name == "" && (v.BottomUp || !bottomUp)
	})
	if i < 0 {
		var names []string
		for _, v := range views {
			names = append(names, v.Name)
		}
		report.Errorf(at, "The %s system has no view `%s`.", p.System, syntax.Brief(p.View.Name)).
			Advise("It has %s.", strings.Join(names, ", "))
		return
	}
	p.view, p.View, p.Depth = views[i], describe(views[i]), views[i].Depth
	if p.request.Depth > 0 && p.Depth > 0 {
		p.Depth = p.request.Depth
	}
	if p.view.NeedsGoal && p.checked.Query == nil && !report.Failed() {
		offer := ""
		if len(p.Goals) > 0 {
			offer = ", such as `" + strings.Join(p.Goals, "` or `") + "`"
		}
		at = start
		at.InQuery = true
		report.Errorf(at, "The %s view needs a query%s.", p.view.Name, offer)
	}
}
