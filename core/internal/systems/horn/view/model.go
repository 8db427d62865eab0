package view

import (
	"slices"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/systems/horn"
	"fixlab/core/internal/systems/model"
	modelview "fixlab/core/internal/systems/model/view"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

var modelView = modelview.View(modelview.Logic[*horn.Fact]{
	Operator: engine.Letter("T", ""), Example: "p(a). q(X).",
	AsClause: func(p *check.Program, fact *syntax.Node) *syntax.Node {
		if p.Form(fact) != check.Atom {
			return nil
		}
		return fact
	},
	Compile: func(job *engine.Job, typed int) (modelview.Operator[*horn.Fact], []*horn.Fact, *trace.Diagnostic) {
		t, facts := horn.NewOperator(horn.Compile(job.Program, job.Meter, horn.AsClauses), typed)
		return modelOperator{t}, facts, nil
	},
})

// modelOperator implements [modelview.Operator].
type modelOperator struct{ *horn.Operator }

func (modelOperator) Text(f *horn.Fact) trace.Text { return notation.Fact(f.Atom) }

func (modelOperator) Row(f *horn.Fact) string { return f.Clause.Predicate.String() }

func (t modelOperator) Origin(f *horn.Fact) modelview.Origin[*horn.Fact] {
	return modelview.Origin[*horn.Fact]{
		Name: f.Clause.Label, Sources: f.Clause.Sources, Premises: slices.DeleteFunc(slices.Clone(f.Premises), t.IsEquality),
		Clause: notation.Later(func() trace.Text { return clauseText(f.Clause, 0) }),
	}
}

func (t modelOperator) Broken(f *horn.Fact, _ model.Interpretation[*horn.Fact]) modelview.Instance {
	head, body := t.Instance(f)
	return modelview.Instance{Clause: notation.Clause(term.Subst{}, head, body), Lacked: notation.Term(term.Subst{}, head)}
}
