package db

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"fixlab/core/internal/datalog"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A table holds the pairs (A, C) of one predicate in one world, through all the
// iterates so far. A pair is a row, with a value for each argument and parameter
// that C fixes. Only a pair with an open place also keeps C as a formula.
type table struct {
	datalog.Relation
	world     *world
	predicate *predicate // nil in the query's table
	stratum   int
	// vars holds a variable for each column: those of atom, and then the world's parameters.
	vars []*term.Var
	atom *term.Fn
	// columns holds the position of each of vars, once the solver has given a pair.
	columns map[*term.Var]int

	open map[int32]*solver.Formula
	// replaced holds the level at which a row gave way to one that covers it.
	replaced map[int32]int
	reasons  []*reason

	// rules holds the clauses that a later iterate may need again.
	rules []instance
	// level is the iterate that the table is complete for.
	level    int
	uses     []*table // those of its own stratum that it has read
	used     map[*table]bool
	finished bool
	visit    int
	// refused counts the covered pairs of the iterate in hand that were told of.
	refused int
	shelf   *shelf
}

// toldRefusals bounds the covered pairs that are told of, for one table and one iterate.
const toldRefusals = 3

func (db *database) newTable(w *world, p *predicate) *table {
	db.Keep(tableBytes)
	t := &table{Relation: datalog.Relation{Ledger: db.Ledger}, world: w, predicate: p, stratum: p.stratum}
	if w.skeleton {
		return t
	}
	db.Keep(columnBytes * (p.Arity + len(w.parameters)))
	db.Meter.Work(p.Arity + len(w.parameters))
	taken := nameSet{}
	for _, v := range w.parameters {
		taken.unused(v.Name)
	}
	args := make([]term.Term, p.Arity)
	for i, sort := range db.Sorts.Places(p.Predicate) {
		t.vars = append(t.vars, db.Var(taken.unused(p.placeName(i)), sort))
		args[i] = t.vars[i]
	}
	t.vars, t.atom = append(t.vars, w.parameters...), term.NewFn(p.Name, args...)
	t.Width = len(t.vars)
	return t
}

// What a table keeps, with its maps and its shelf; and what each column, each clause and each iterate that grew add.
const (
	tableBytes    = 4 * int(unsafe.Sizeof(table{}))
	columnBytes   = 8 * wordBytes
	instanceBytes = int(unsafe.Sizeof(instance{}))
)

// namedHeads is how many heads, from the last, are searched for the name of a place.
const namedHeads = 16

// placeName returns what the program calls an argument.
func (p *predicate) placeName(i int) string {
	for _, head := range p.heads[max(0, len(p.heads)-namedHeads):] {
		if v, ok := head.Args[i].(*term.Var); ok && !strings.HasPrefix(v.Name, "_") {
			return v.Name
		}
	}
	return string("XYZUVW"[i%6])
}

// A nameSet holds the names that are taken, each with the next number to try after it.
type nameSet map[string]int

// unused takes a name, with a number if it needs one.
func (taken nameSet) unused(stem string) string {
	name := stem
	for taken[name] > 0 {
		name = stem + strconv.Itoa(taken[stem])
		taken[stem]++
	}
	taken[name] = 1
	return name
}

func (t *table) shown() bool { return t.predicate != nil && !t.world.skeleton }

// full reports whether the newest pair covers all that there could be.
func (t *table) full() bool {
	return t.Count > 0 && (t.Width == 0 || t.constraintOf(t.Count-1) == solver.True)
}

// gone reports whether a row had given way by a level.
func (t *table) gone(row int32, level int) bool {
	if t.replaced == nil {
		return false
	}
	at, ok := t.replaced[row]
	return ok && at <= level
}

// constraintOf returns the formula of a row with an open place, and nil for a ground one.
func (t *table) constraintOf(row int32) *solver.Formula {
	if t.open == nil {
		return nil
	}
	return t.open[row]
}

// formula returns the C of a row.
func (db *database) formula(t *table, row int32) *solver.Formula {
	return db.formulaOf(t, t.Row(row), t.constraintOf(row))
}

func (db *database) formulaOf(t *table, key []value, open *solver.Formula) *solver.Formula {
	if open != nil {
		return open
	}
	parts := make([]*solver.Formula, len(key))
	for i, v := range key {
		parts[i] = solver.Equal(t.vars[i], db.Term(v))
	}
	return solver.And(parts...)
}

// keyOf returns the row for a simplified formula, and the formula too unless that row says all.
func (db *database) keyOf(t *table, f *solver.Formula) (key []value, open *solver.Formula) {
	key = make([]value, t.Width)
	if t.columns == nil {
		t.columns = positions(t.vars)
	}
	for _, b := range solver.Fixed(f) {
		if i, ok := t.columns[b.Var]; ok {
			key[i] = db.valueIn(solver.Term, b.Value)
		}
	}
	if slices.Contains(key, 0) {
		return key, f
	}
	return key, nil
}

// within reports whether a fixes every place that b does. If not, a cannot entail b.
func within(a, b []value) bool {
	for i, v := range b {
		if v != 0 && a[i] == 0 {
			return false
		}
	}
	return true
}

// covering returns a row that alone covers a pair, or -1. It leaves the rows that agree with the pair in db.found.
func (db *database) covering(t *table, key []value, open *solver.Formula) int32 {
	db.found = t.Matching(db.found[:0], key, 0, t.Count)
	for _, row := range db.found {
		switch other := t.constraintOf(row); {
		case other == nil && open == nil:
			return row
		case other == nil || t.gone(row, whole) || !within(key, t.Row(row)):
		case db.entails(db.formulaOf(t, key, open), other):
			return row
		}
	}
	return -1
}

func (db *database) entails(a, b *solver.Formula) bool {
	defer db.Meter.ReleaseTo(db.Meter.Held())
	return db.Entails(a, b)
}

// offer adds a pair to the iterate in hand, unless one other pair covers it. The pairs that it covers give way.
func (e *evaluation) offer(key []value, open *solver.Formula) {
	t, level := e.into, e.join.Below+1
	if open == nil && t.open == nil {
		if !t.Contains(key) {
			e.add(key, nil)
		}
		return
	}
	if by := e.covering(t, key, open); by >= 0 {
		if other := t.constraintOf(by); other != nil && t.shown() && t.refused < toldRefusals {
			if pair := e.formulaOf(t, key, open); !e.entails(other, pair) {
				t.refused++
				e.Keep(256)
				e.covered(t, pair, e.reason(), by)
			}
		}
		return
	}
	var replaced []int32
	if open != nil {
		for _, row := range e.found {
			if !t.gone(row, whole) && within(t.Row(row), key) && e.entails(e.formula(t, row), open) {
				replaced = append(replaced, row)
			}
		}
		e.Keep(512)
		if t.open == nil {
			t.open, t.replaced = map[int32]*solver.Formula{}, map[int32]int{}
		}
		t.open[t.Count] = open
	}
	for _, row := range replaced {
		t.replaced[row] = level
	}
	e.add(key, replaced)
}

func (e *evaluation) add(key []value, replaced []int32) {
	t := e.into
	row := t.Add(key, e.join.Below+1)
	if e.recording {
		t.reasons = append(t.reasons, e.reason())
	}
	if t.shown() {
		e.derived(t, row, replaced)
	}
}
