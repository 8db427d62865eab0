package view

import (
	"strconv"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/db"
	"fixlab/core/internal/systems/harrop"
	harropview "fixlab/core/internal/systems/harrop/view"
	"fixlab/core/internal/systems/model"
	modelview "fixlab/core/internal/systems/model/view"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

var modelView = modelview.View(modelview.Logic[*db.Pair]{
	Operator: engine.Letter("T", ""), Example: "p(a). n(X) :- X >= 0.", AsClause: pairAsClause, Compile: compileOperator,
})

// pairAsClause accepts an atom, with or without a constraint for its body.
func pairAsClause(p *check.Program, fact *syntax.Node) *syntax.Node {
	if form := p.Form(fact); form == check.Atom || form == check.Rule && p.Form(fact.Args[0]) == check.Atom && !hasAtom(p, fact.Args[1]) {
		return fact
	}
	return nil
}

// hasAtom is [check.Program.HasAtom] for a goal that has not been checked.
func hasAtom(p *check.Program, goal *syntax.Node) bool {
	for _, form := range p.Formulas(goal) {
		if form == check.Atom {
			return true
		}
	}
	return false
}

func compileOperator(job *engine.Job, typed int) (modelview.Operator[*db.Pair], []*db.Pair, *trace.Diagnostic) {
	g := db.NewGraph(job.Meter, job.Program, job.Checked.(*sorts.Table))
	if c := g.Assuming(); c != nil {
		return nil, nil, &trace.Diagnostic{Severity: trace.Error, Span: c.Span,
			Message: "This clause assumes others, and typed facts say nothing of what holds under an assumption. So the model view cannot run this program."}
	}
	t, pairs := db.NewOperator(g, typed)
	return modelOperator{t}, pairs, nil
}

// modelOperator implements [modelview.Operator].
type modelOperator struct{ *db.Operator }

func (t modelOperator) Text(p *db.Pair) trace.Text { return factText(t.Database, p.Table, p.Row) }

func (modelOperator) Row(p *db.Pair) string { return p.Table.Predicate.String() }

func (modelOperator) Origin(p *db.Pair) modelview.Origin[*db.Pair] {
	return modelview.Origin[*db.Pair]{
		Name: strconv.Itoa(p.Place + 1), Clause: instanceText(p.Clause, term.Subst{}), Sources: []trace.Span{p.Clause.Span}, Premises: p.Premises,
	}
}

func (t modelOperator) Broken(p *db.Pair, in model.Interpretation[*db.Pair]) modelview.Instance {
	values := db.Counterexample(p, in)
	if len(values) < len(p.Clause.Vars) {
		return modelview.Instance{Clause: instanceText(p.Clause, term.Subst{}), Lacked: trace.Say("a part of @", t.Text(p))}
	}
	store := term.NewStore(t.Meter)
	for _, b := range values {
		store.Bind(b.Var, b.Value)
	}
	head, _ := t.Evaluate(term.Resolve(t.Meter, store.Save(), term.Tuple(p.Clause.Head.Args...)))
	lacked := term.NewFn(p.Clause.Head.Name, head.(*term.Fn).Args...)
	return modelview.Instance{Clause: instanceText(p.Clause, store.Save()), Lacked: solver.TermUnder(term.Subst{}, lacked)}
}

// instanceText returns a clause without its quantifier, and with values put in for its variables.
func instanceText(c *harrop.Clause, values term.Subst) trace.Text {
	return harropview.ClauseText(&harrop.Clause{Head: c.Head, Body: c.Body}, values)
}
