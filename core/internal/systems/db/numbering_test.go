package db

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/db/dbtest"
	"fixlab/internal/seeded"
)

// rowsOf returns the pairs of a finished table.
func rowsOf(db *Database, t *Table) (rows []*solver.Formula) {
	for row := range t.Count {
		rows = append(rows, db.Formula(t, row))
	}
	return rows
}

func TestEveryStratificationReachesTheSameModel(t *testing.T) {
	moved := 0
	dbtest.ForRandomPrograms(t, func(t *rapid.T, job *engine.Job) bool {
		g := NewGraph(job.Meter, job.Program, job.Checked.(*sorts.Table))
		if g.Cycle != nil {
			return false
		}
		least := NewFixpoint(g, false, nil)
		least.Run()
		// Some predicates are lifted, and then all that depends on them.
		strata := rapid.SliceOfN(rapid.IntRange(1, 5), len(g.Predicates), len(g.Predicates)).Draw(t, "strata")
		for e := g.Broken(strata); e != nil; e = g.Broken(strata) {
			strata[e.To.Index]++
		}
		before := g.Strata
		g.Adopt(strata)
		if g.Strata != before {
			moved++
		}
		chosen := NewFixpoint(g, false, nil)
		chosen.Run()
		same := func(name string, a, b *Table) {
			want := rowsOf(least.Database, a)
			var got []*solver.Formula
			for _, f := range rowsOf(chosen.Database, b) {
				parts := []*solver.Formula{f}
				for i, v := range a.vars {
					parts = append(parts, solver.Equal(v, b.vars[i]))
				}
				got = append(got, g.Project(solver.And(parts...), a.vars))
			}
			if len(least.uncovered(a.vars, want, got))+len(least.uncovered(a.vars, got, want)) > 0 {
				t.Fatalf("%s differs under the strata %v", name, strata)
			}
		}
		same("the query", least.query, chosen.query)
		for _, p := range g.Predicates {
			if len(p.clauses) > 0 {
				same(p.String(), least.Table(least.Root, p), chosen.Table(chosen.Root, p))
			}
		}
		return true
	})
	if moved == 0 {
		t.Error("no stratification had another height than the least")
	}
}

func TestANumberingIsTakenJustIfSomeStratificationExtendsIt(t *testing.T) {
	const count, highest = 4, 6
	seeded.Check(t, func(t *rapid.T) {
		type arc struct{ from, to, rise int }
		var (
			arcs           []arc
			program, typed strings.Builder
			given          [count]int // 0 where there is none
		)
		for i := range count {
			fmt.Fprintf(&program, "p%d.\n", i)
			given[i] = rapid.IntRange(0, 3).Draw(t, "stratum")
			if given[i] > 0 {
				fmt.Fprintf(&typed, "p%d = %d, ", i, given[i])
			}
		}
		for range rapid.IntRange(1, 5).Draw(t, "edges") {
			end := rapid.IntRange(0, count-1)
			a := arc{end.Draw(t, "from"), end.Draw(t, "to"), rapid.IntRange(0, 1).Draw(t, "rise")}
			arcs = append(arcs, a)
			fmt.Fprintf(&program, "p%d :- %sp%d.\n", a.to, strings.Repeat("not ", a.rise), a.from)
		}
		job := dbtest.Load(program.String(), "p0")
		g := NewGraph(job.Meter, job.Program, job.Checked.(*sorts.Table))
		if g.Cycle != nil {
			return
		}
		var extends func(strata []int) bool
		extends = func(strata []int) bool {
			if len(strata) == count {
				return !slices.ContainsFunc(arcs, func(a arc) bool { return strata[a.to] < strata[a.from]+a.rise })
			}
			for s := 1; s <= highest; s++ {
				if fixed := given[len(strata)]; (fixed == 0 || fixed == s) && extends(append(strata, s)) {
					return true
				}
			}
			return false
		}
		items, err := g.ReadNumbering(typed.String())
		if err != nil {
			t.Fatal(err)
		}
		if taken := g.Broken(g.Complete(items)) == nil; taken != extends(nil) {
			t.Fatalf("taken is %v for %s on\n%s", taken, &typed, &program)
		}
	})
}
