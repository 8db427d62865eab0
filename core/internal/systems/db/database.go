package db

import (
	"math"
	"slices"
	"unsafe"

	"fixlab/core/internal/datalog"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// whole is the level that has every iterate, and a stratum above all others.
const whole = math.MaxInt32

const (
	wordBytes = int(unsafe.Sizeof(uintptr(0)))
	// mapEntryBytes is a pointer for a pointer in a map, with its spare room.
	mapEntryBytes = 6 * wordBytes
)

type value = datalog.Value

// A database computes the iterates of Def. 8 on demand, one table at a time.
type database struct {
	*graph
	*datalog.Values
	watcher
	// recording is set if each pair is to keep its reason.
	recording bool
	// round is the iteration that the innermost loop towards a fixpoint is in.
	round int

	root, rootSkeleton *world
	worlds             map[string]*world
	opened             int
	sorts              map[solver.Sort]int
	rules              map[*harrop.Clause]*rule
	goals              map[*harrop.Goal]*analysis
	// visit stamps the tables that one search for unsettled ones has met.
	visit int
	// found is room for the rows that a new pair is compared with.
	found []int32
}

// A watcher is told what a database does. Skeletons and the query's own table are not spoken of.
type watcher interface {
	entered(w *world, by *harrop.Goal)
	derived(t *table, row int32, replaced []int32)
	// covered tells of a pair that says strictly less than a row.
	covered(t *table, pair *solver.Formula, why *reason, by int32)
	saturated(t *table)
	iterating()
}

// unwatched is the watcher that wants to know nothing.
type unwatched struct{}

func (unwatched) entered(*world, *harrop.Goal)                    {}
func (unwatched) derived(*table, int32, []int32)                  {}
func (unwatched) covered(*table, *solver.Formula, *reason, int32) {}
func (unwatched) saturated(*table)                                {}
func (unwatched) iterating()                                      {}

func newDatabase(g *graph, recording bool) *database {
	return &database{
		graph: g, Values: datalog.NewValues(g.Meter), watcher: unwatched{}, recording: recording,
		root: &world{tables: map[*predicate]*table{}}, rootSkeleton: &world{skeleton: true, tables: map[*predicate]*table{}},
		worlds: map[string]*world{}, sorts: map[solver.Sort]int{},
		rules: map[*harrop.Clause]*rule{}, goals: map[*harrop.Goal]*analysis{},
	}
}

// valueIn numbers what a ground term evaluates to. It returns 0 if that is nothing, or not of the sort.
func (db *database) valueIn(sort solver.Sort, t term.Term) value {
	t, ok := db.Evaluate(t)
	if _, number := t.(*term.Num); !ok || sort.Numeric() && !number || sort.Domain() != nil && !sort.Domain().Contains(db.Meter, t) {
		return 0
	}
	return db.Intern(t)
}

// raise brings a table up to T^n. An iterate can differ from the last only if a
// table that it reads grew in the one before. A table that is opened late catches up here.
func (db *database) raise(t *table, n int) {
	if t.level >= n || t.finished {
		return
	}
	db.Meter.Enter()
	defer db.Meter.Leave()
	for t.level < n && !t.finished {
		changed := t.level == 0
		for _, used := range t.uses {
			db.Meter.Tick()
			db.raise(used, t.level)
			changed = changed || used.UpTo(t.level) > used.UpTo(t.level-1)
		}
		db.Meter.Tick()
		if changed {
			db.apply(t)
		}
		t.level++
		if t.full() {
			t.finished, t.uses, t.used = true, nil, nil
		}
	}
}

// settle reports whether the tables are at the least fixpoint: neither they nor
// any that they read has a pair left to use. If so, it marks all those finished.
func (db *database) settle(tables ...*table) bool {
	db.visit++
	var met []*table
	meet := func(tables []*table) {
		for _, t := range tables {
			db.Meter.Tick()
			if !t.finished && t.visit != db.visit {
				t.visit, met = db.visit, append(met, t)
			}
		}
	}
	meet(tables)
	for done := 0; done < len(met); { // it grows meanwhile
		t := met[done]
		db.Meter.Work(len(t.uses) / 4)
		done++
		if t.level == 0 || slices.ContainsFunc(t.uses, func(used *table) bool { return used.Latest() >= t.level }) {
			return false
		}
		meet(t.uses)
	}
	for _, t := range met {
		t.finished, t.uses, t.used = true, nil, nil
	}
	for _, t := range met {
		if t.shown() {
			db.saturated(t)
		}
	}
	return true
}

// complete brings a table to its fixpoint. If there is none in reach it never
// returns, so a stratum that stopped at a limit is never read from above.
func (db *database) complete(t *table) {
	outer := db.round
	for !t.finished {
		db.round = t.level + 1
		db.iterating()
		db.raise(t, t.level+1)
		db.settle(t)
	}
	db.round = outer
}

// question returns the query as a table of its own, whose rows are its answers.
// Those of its level n+1 are forced by T^n.
func (db *database) question() *table {
	head := make([]term.Term, len(db.Asked))
	for i, v := range db.Asked {
		head[i] = v
	}
	t := &table{Relation: datalog.Relation{Ledger: db.Ledger, Width: len(head)}, world: db.root, stratum: db.stratumOf(db.Query)}
	t.vars, t.atom = db.Asked, term.Tuple(head...)
	t.rules = []instance{{assumption{rule: db.newRule(&harrop.Clause{Head: t.atom, Body: db.Query, Span: db.Query.Span}, t.stratum)}, -1}}
	return t
}
