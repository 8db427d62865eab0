package db

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// An evaluation applies T_i once to one table (Def. 8).
//
// It is semi-naive: a pair that is new in T^(n+1) needs a premise that was new in
// T^n. So a body is run once for each conjunct with an atom of the stratum. That
// conjunct must use one of the newest pairs, and the atoms before it only older ones.
type evaluation struct {
	*database
	into    *table // nil where a goal is forced in the finished fixpoint
	stratum int
	below   int // the iterate that is read
	store   *solver.Store

	instance instance
	slots    []value
	// newest is the conjunct that must use a newest pair, or nil in the first iterate. fresh counts those in use.
	newest *part
	fresh  int
	// trail holds the choices in force. rows and keys are stacks of room for look-ups.
	trail []use
	rows  []int32
	keys  []value
	// given holds the slots that the join has filled, in order.
	given []int
}

// A use is one choice in a derivation: a row for an atom, a side for ∨, a world for ⇒. A negation has none to make.
type use struct {
	goal    *harrop.Goal
	table   *table
	row     int32
	side    int
	origins []int
	// vacuous marks C ⇒ G where it gave ¬C.
	vacuous bool
}

// A reason is how a pair was derived.
type reason struct {
	instance
	uses []use
	// height counts the nested clauses of the proof that it stands for.
	height int
}

// What these keep. A row or a value is counted twice, for the room in a list that grows.
const (
	useBytes    = int(unsafe.Sizeof(use{}))
	reasonBytes = int(unsafe.Sizeof(reason{})) + 2*wordBytes
	rowBytes    = 2 * int(unsafe.Sizeof(int32(0)))
)

func (e *evaluation) reason() *reason {
	if !e.recording {
		return nil
	}
	e.Keep(reasonBytes + useBytes*len(e.trail))
	e.Meter.Work(len(e.trail))
	r := &reason{instance: e.instance, uses: slices.Clone(e.trail), height: 1}
	for _, u := range r.uses {
		if u.table != nil {
			r.height = max(r.height, 1+u.table.reasons[u.row].height)
		}
	}
	return r
}

// apply adds the next iterate's pairs to a table.
func (db *database) apply(t *table) {
	e := &evaluation{database: db, into: t, stratum: t.stratum, below: t.level}
	t.refused = 0
	if t.level == 0 && t.predicate != nil {
		t.rules = db.instances(t)
	}
	for _, e.instance = range t.rules {
		for _, b := range e.instance.bodies {
			e.run(b)
		}
	}
	if t.level == 0 {
		t.rules = slices.Clone(slices.DeleteFunc(t.rules, func(in instance) bool { return in.Body == nil }))
		db.Keep(instanceBytes * len(t.rules))
	}
}

// instances returns the clauses that a table's world has for its predicate.
func (db *database) instances(t *table) (all []instance) {
	for _, i := range t.predicate.clauses {
		db.Meter.Tick()
		r := db.rule(db.Clauses[i])
		r.place, all = i, append(all, instance{assumption{rule: r, span: r.Span}, -1})
	}
	db.Meter.Work(len(t.world.assumed))
	for i, a := range t.world.assumed {
		if a.head == t.predicate {
			all = append(all, instance{a, i})
		}
	}
	return all
}

func (e *evaluation) run(b *body) {
	e.Meter.Work(1 + len(b.parts))
	if e.below == 0 {
		e.pass(b, nil)
		return
	}
	// Once an atom has no older pair, a pass from a later conjunct can derive nothing.
	blocked := false
	for _, e.newest = range b.parts {
		switch {
		case len(e.newest.recursive) == 0:
		case e.newest.Kind != harrop.Atom:
			if !blocked {
				e.pass(b, nil)
			}
		default:
			from, to, _ := e.read(e.table(e.into.world, e.newest.predicate), e.newest.Goal, e.newest)
			if from < to && !blocked {
				e.pass(b, e.newest)
			}
			blocked = blocked || from == 0
		}
	}
}

// pass runs a body once, from the given atom if there is one.
func (e *evaluation) pass(b *body, first *part) {
	order, w := e.plan(b, first), e.into.world
	room := wordBytes * (len(order) + len(e.instance.vars))
	e.Meter.Work(len(e.instance.vars) / 8)
	e.Meter.Hold(room)
	defer e.Meter.Release(room)
	defer e.Release(e.Balance())
	e.trail = append(e.trail[:0], b.sides...)
	e.slots = append(e.slots[:0], make([]value, len(e.instance.vars))...)
	if w.skeleton || len(w.parameters) > 0 {
		e.solve(order)
		return
	}
	for i, image := range e.instance.images {
		e.slots[i] = e.intern(image)
	}
	e.join(order)
}

// read brings a table as far as is needed, and returns the rows that an atom may
// use with the level at which to see them. top is the atom as a conjunct of the body, or nil.
func (e *evaluation) read(t *table, atom *harrop.Goal, top *part) (from, to int32, level int) {
	if t.stratum < e.stratum {
		if !t.finished {
			e.complete(t)
		}
		return 0, t.Count, whole
	}
	if into := e.into; !into.used[t] {
		e.Keep(48)
		if into.used == nil {
			into.used = map[*table]bool{}
		}
		into.used[t], into.uses = true, append(into.uses, t)
	}
	e.raise(t, e.below)
	switch n := e.newest; {
	case n != nil && len(n.recursive) == 1 && n.recursive[0] == atom:
		return t.upTo(e.below - 1), t.upTo(e.below), e.below
	case n != nil && top != nil && top.place < n.place:
		return 0, t.upTo(e.below - 1), e.below
	}
	return 0, t.upTo(e.below), e.below
}

// solve hands the rest of a body to the solver, with the values found so far.
func (e *evaluation) solve(rest []*part) {
	in, t := e.instance, e.into
	var known []*solver.Formula
	e.Meter.Work(len(e.slots) / 8)
	for i, v := range e.slots {
		if v != 0 {
			known = append(known, solver.Equal(in.vars[i], e.term(v)))
		} else if i < len(in.images) {
			known = append(known, solver.Equal(in.vars[i], in.images[i]))
		}
	}
	e.store = e.NewStore()
	if !e.store.Add(solver.And(known...)) {
		return
	}
	e.all(rest, true, frame{t.world, t.world.parameters}, func() bool {
		if t.world.skeleton {
			e.offer(nil, nil)
			return false
		}
		if t.predicate == nil || e.store.Add(harrop.Equals(t.atom, in.Head)) {
			// Parameters come first, so that arguments are said in terms of them.
			arity := len(t.atom.Args)
			e.offer(e.keyOf(t, e.store.Project(slices.Concat(t.vars[arity:], t.vars[:arity]))))
		}
		return true
	})
}

// unfixed returns the variables of a goal and its frame that have no ground value.
func (e *evaluation) unfixed(g *harrop.Goal, fr frame) []*term.Var {
	vars := harrop.Distinct(slices.Concat(e.analyse(g).free, fr.args))
	return slices.DeleteFunc(vars, func(v *term.Var) bool { return term.Ground(e.store.Resolve(v)) })
}
