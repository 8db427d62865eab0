package db

import (
	"fmt"
	"strings"
	"testing"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/systems/db/dbtest"
)

func compile(job *engine.Job) *Graph {
	return NewGraph(job.Meter, job.Program, job.Checked.(*sorts.Table))
}

// solve returns how many answers the fixpoint gives to the query, or the limit that stops it.
func solve(job *engine.Job) (answers int32, limit budget.Limit) {
	limit = budget.Catch(func() {
		db := New(compile(job), false, nil)
		query := db.queryTable()
		db.complete(query)
		answers = query.Count
	})
	return answers, limit
}

// spendNesting leaves a meter only so many levels, so that a short input can show what needs more.
func spendNesting(m *budget.Meter, left int) {
	for range budget.MaxDepth - left {
		m.Enter()
	}
}

func TestLongChainsAreLoopsOrMeetTheLimitOnNesting(t *testing.T) {
	const (
		levels = 30
		long   = 3 * levels
	)
	for _, c := range []struct {
		name, program, query string
		limit                budget.Limit
	}{
		{"conjuncts", "a.", strings.Repeat("a, ", long) + "a", ""},
		{"tests", "a(1).  b(2).", "a(X), " + strings.Repeat("not b(X), X > 0, ", long) + "a(X)", ""},
		{"disjuncts", "a.  b :- b.", strings.Repeat("b ; ", long) + "a", ""},
		{"predicates", "p0." + dbtest.Numbered(long, " p%[2]d :- p%[1]d."), fmt.Sprint("p", long), budget.Nesting},
		{"strata", "p0." + dbtest.Numbered(long, " p%[2]d :- not p%[1]d."), fmt.Sprint("p", long), budget.Nesting},
		{"assumptions", "a.", strings.Repeat("a => ", long) + "a", budget.Nesting},
		{"choices", "a(1).  a(2).", strings.Repeat("a(_), ", long) + "a(1)", budget.Nesting},
		{"constraints", "a(X) :- X > 0.", strings.Repeat("a(X), ", long) + "a(X)", budget.Nesting},
		{"contexts", "p(N) :- n(N), M = N + 1, (n(M) => p(M)).  n(0).", "p(0)", budget.Nesting},
	} {
		job := dbtest.Load(c.program, c.query)
		spendNesting(job.Meter, levels)
		if answers, limit := solve(job); limit != c.limit || limit == "" && answers != 1 {
			t.Errorf("%s: %d answers and the limit %q, want the limit %q", c.name, answers, limit, c.limit)
		}
	}
}

func TestALongRingOfNegationsIsRefusedWithinBoundedWork(t *testing.T) {
	const ring = 2_500
	job := dbtest.Load(dbtest.Numbered(ring-1, "p%d :- not p%d. ")+fmt.Sprintf("p%d :- not p0.", ring-1), "")
	var cycle []*Edge
	job.Meter.Try(2*shorterCycleWork, func() { cycle = compile(job).Cycle })
	if len(cycle) != ring {
		t.Errorf("a cycle of %d edges", len(cycle))
	}
}

func TestMemoryIsCountedForAsLongAsItIsInUse(t *testing.T) {
	const memory = 1 << 20
	numbers := dbtest.Numbered(40, "n(%[1]d). ")
	for _, c := range []struct {
		name, program, query string
		limit                budget.Limit
	}{
		{"the answers under one negation", numbers, "not (n(A), n(B), n(C))", budget.Memory},
		{"those under negations that fail", numbers + "p :- n(A), n(B), n(C), C < 5, not (n(A), n(B)).", "p", ""},
		{"the rows that a long join has yet to try", dbtest.Numbered(500, "n(%[1]d). "), strings.Repeat("n(_), ", 150) + "n(0)", budget.Memory},
	} {
		job := dbtest.Load(c.program, c.query)
		job.Meter = budget.New(memory, 0, nil)
		limit := budget.Time
		job.Meter.Try(dbtest.RandomWork*10, func() { _, limit = solve(job) })
		if limit != c.limit {
			t.Errorf("%s: stopped by %q, want %q", c.name, limit, c.limit)
		}
	}
}
