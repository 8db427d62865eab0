package view

import (
	"strconv"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/linear"
	"fixlab/core/internal/systems/model"
	modelview "fixlab/core/internal/systems/model/view"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

var modelView = modelview.View(modelview.Logic[*linear.Fact]{
	Operator: engine.Letter("S", "P"), Example: "busy | busy. p(X) | q(X).", AsClause: multisetAsClause,
	Compile: func(job *engine.Job, typed int) (modelview.Operator[*linear.Fact], []*linear.Fact, *trace.Diagnostic) {
		p := linear.Compile(job.Program, job.Meter)
		t, facts := linear.NewOperator(p, typed)
		return modelOperator{t, printer{p}}, facts, nil
	},
})

// multisetAsClause returns the clause which says that a multiset is provable.
func multisetAsClause(p *check.Program, fact *syntax.Node) *syntax.Node {
	for _, part := range fact.Split("|") {
		if form := p.Form(part); form != check.Atom && form != check.Bot {
			return nil
		}
	}
	top := &syntax.Node{Kind: syntax.Compound, Name: "top", Op: "⊤", Span: fact.Span}
	return &syntax.Node{Kind: syntax.Compound, Name: "o-", Args: []*syntax.Node{fact, top}, Span: fact.Span, OpSpan: fact.Span}
}

// modelOperator implements [modelview.Operator].
type modelOperator struct {
	*linear.Operator
	printer
}

func (t modelOperator) Text(f *linear.Fact) trace.Text { return t.factText(f.Multiset) }

func (modelOperator) Row(*linear.Fact) string { return "facts" }

func (t modelOperator) Origin(f *linear.Fact) modelview.Origin[*linear.Fact] {
	c := f.Origin.Clause
	origin := modelview.Origin[*linear.Fact]{Name: strconv.Itoa(c.Number), Clause: t.clauseText(c), Sources: c.Sources}
	if f.Origin.From != nil {
		origin.Premises = []*linear.Fact{f.Origin.From}
	}
	return origin
}

func (t modelOperator) Broken(f *linear.Fact, _ model.Interpretation[*linear.Fact]) modelview.Instance {
	head, body := t.Instance(f)
	clause := trace.Join(t.multisetText(term.Subst{}, head), sign(" ∘− "), formulaText(term.Subst{}, body))
	return modelview.Instance{Clause: clause, Lacked: t.Text(f)}
}
