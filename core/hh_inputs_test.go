package core

import (
	"strings"
	"testing"

	"fixlab/core/trace"
)

func TestAFaultInGammaOrAGuideHasItsPlace(t *testing.T) {
	const program = "p(X) :- X >= 0.  p(X) :- X < 0, q(X).  q(_)."
	for _, c := range []struct {
		input, text string
		severity    trace.Severity
		column      int
		says        string
	}{
		{"gamma", "Y > 1, Y >", trace.Error, 0, "In Γ"},
		{"gamma", "q(Y)", trace.Error, 1, "constraints only"},
		{"gamma", "Y > 1, Y < 0", trace.Error, 1, "no solution"},
		{"guide", "cl(1, exists(foo))", trace.Error, 14, "is no guide"},
		{"guide", "cl(0, cst)", trace.Error, 4, "number of a clause"},
		{"guide", "or(3, cst)", trace.Error, 4, "1 or 2"},
		{"guide", "forall(cst)", trace.Warning, 1, "τ has forall(…), where p(Y) needs cl(n, …)"},
		{"guide", "cl(3, exists(cst))", trace.Warning, 1, "that clause is for q/1"},
		{"guide", "cl(4, exists(cst))", trace.Warning, 1, "only 3 clauses"},
		{"guide", "cl(2, exists(cst))", trace.Warning, 14, "clause 2 for p(Y) needs and(…, …)"},
		{"guide", "cl(2, ex(and(cst, and(cst, cst))))", trace.Warning, 28, "needs cl(n, …)"},
	} {
		request := Request{Program: program, Query: "p(Y)", System: "hh", View: "guided", Inputs: map[string]string{c.input: c.text}, Limits: DefaultLimits()}
		result := Load(request).Evaluate(t.Context())
		if len(result.Diagnostics) != 1 || len(result.Answers) > 0 {
			t.Errorf("%s: %+v", c.text, result)
			continue
		}
		d := result.Diagnostics[0]
		if d.Input != c.input || d.Severity != c.severity || c.column > 0 && d.Column != c.column || !strings.Contains(d.Message, c.says) {
			t.Errorf("%s: %+v", c.text, d)
		}
	}
}
