package core_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core"
	"fixlab/core/trace"
	"fixlab/internal/seeded"
)

// A ring of n nodes has n² paths, each derived many times over.
func TestALargeClosureHasEachFactOnce(t *testing.T) {
	t.Parallel()
	const n = 70
	program := "path(X, Y) :- edge(X, Y).\npath(X, Y) :- path(X, Z), path(Z, Y).\n"
	for i := range n {
		program += fmt.Sprintf("edge(%d, %d).\n", i, (i+1)%n)
	}
	for _, system := range []string{"db", "horn"} {
		r := core.Load(core.Request{Program: program, System: system}).Evaluate(t.Context())
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(r.Facts)))); len(r.Facts) != n+n*n || distinct != len(r.Facts) {
			t.Errorf("%s: %d facts, of which %d are distinct", system, len(r.Facts), distinct)
		}
	}
}

// An untraced run of Datalog joins rows, and a traced one unifies terms.
func TestHornFindsTheSameOnRowsAsOnTerms(t *testing.T) {
	t.Parallel()
	seeded.Check(t, func(t *rapid.T) {
		rules := randomDatalog(t, false)
		for i := range rules {
			rules[i].body = slices.DeleteFunc(rules[i].body, func(l datalogLiteral) bool { return l.negated || l.relation != "" })
		}
		text := strings.ReplaceAll(datalogText(rules), "3)", "f('A b'))")
		program := core.Load(core.Request{Program: text, Query: "p1(X, Y), p2(Y, _)", System: "horn", View: "fixpoint"})
		rows := program.Observe(t.Context(), core.Observer{})
		terms := program.Observe(t.Context(), core.Observer{Step: func(int, trace.Event) {}})
		if rows.Status != trace.Complete || fmt.Sprint(rows) != fmt.Sprint(terms) {
			t.Fatalf("%s\non rows  %v\non terms %v", text, rows, terms)
		}
	})
}
