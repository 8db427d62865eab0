package check

import (
	"testing"

	"fixlab/core/internal/lang/syntax"
)

func TestTheSystemIsInferred(t *testing.T) {
	for text, want := range map[string]System{
		"p(X) :- X = 1 + 2 ; q(X).":             Horn,
		"p(a < b, {c}, not d).":                 Horn,
		"p(X) :- X is 1 + 2.":                   HH,
		"p(X) :- {X = 1}.":                      HH,
		"p(X) :- not X = 0.":                    HH,
		"p(X) :- dif(X, a).":                    HH,
		"p. ?- exists(X, q(X)).":                HH,
		"p :- (q => r).":                        HH,
		"p(X) :- X > 0, not q(X).":              DB,
		"p. ?- not p.":                          DB,
		":- global(G). p(G). ?- not p(_).":      GCLP,
		"p o- forall(X, q(X)).":                 Linear,
		"p o- forall(X, top). ?- p | p.":        Linear,
		":- system(db). p.":                     DB,
		":- system(gclp). p :- forall(X, X>0).": GCLP,
	} {
		report := &syntax.Report{}
		file := syntax.Parse(text, syntax.Limits{}, report)
		if got := Check(file, append(file.Queries, nil)[0], "", report).System; got != want || report.Failed() {
			t.Errorf("%s: got %s, want %s; %v", text, got, want, report.Diagnostics())
		}
	}
}
