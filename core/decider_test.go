package core

import (
	"strings"
	"testing"

	"fixlab/core/internal/systems/linear/lineartest"
	"fixlab/core/trace"
)

func TestALargeNetIsDecidedWithNoViewNamed(t *testing.T) {
	families := lineartest.Families()
	for i, system := range []string{"", "linear"} {
		q := families[i]
		r := Load(Request{Program: q.Text, Query: q.Query, System: system, Limits: DefaultLimits()}).Evaluate(t.Context())
		if r.Status != trace.Complete || r.View != "safety" || len(r.Answers) > 0 != q.Provable || len(r.Invariants) > 0 == q.Provable {
			t.Errorf("%s: %s in %s, with %v and %v", q.Name, r.Status, r.View, r.Answers, r.Invariants)
		}
	}
}

func TestTheFixpointStaysIfItIsQuickOrWasCutShort(t *testing.T) {
	large, short := lineartest.Families()[1], DefaultLimits()
	short.Iterations = 2
	for _, request := range []Request{
		{Program: "a o- b. b o- top.", Query: "a", System: "linear", Limits: DefaultLimits()},
		{Program: large.Text, Query: large.Query, System: "linear", Limits: short},
	} {
		if r := Load(request).Evaluate(t.Context()); r.View != "fixpoint" || len(r.Iterations) != 2 {
			t.Errorf("%s ran in %s, with %d iterations", request.Query, r.View, len(r.Iterations))
		}
	}
}

func TestANetsMarkingIsItsQuery(t *testing.T) {
	const net = "vars Idle lock busy rules Idle >= 1, lock >= 1 -> Idle' = Idle-1, lock' = lock-1, busy' = busy+1;\n" +
		"init Idle >= 1, lock = 1, busy = 0 target busy >= 2"
	p := Load(Request{Program: net, View: "safety", Limits: DefaultLimits()})
	r := p.Evaluate(t.Context())
	if p.Query != "'Idle' | lock" || len(r.Answers)+len(r.Diagnostics) > 0 || strings.Join(r.Invariants, ";") != "lock + busy =< 1" {
		t.Errorf("the query is %s, with %+v", p.Query, r)
	}
	if r := Load(Request{Program: net, Query: "lock | lock", Limits: DefaultLimits()}).Evaluate(t.Context()); len(r.Answers) != 1 {
		t.Errorf("two locks give %+v", r)
	}
}
