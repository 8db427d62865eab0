package db

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/datalog"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// An evaluation applies T_i once to one table (Def. 8).
//
// A semi-naive join runs each body on values alone, for as long as it meets only ground
// pairs and tests that values decide. Then it hands over to forcing, in a solver's store.
type evaluation struct {
	*database
	into    *table // nil where a goal is forced in the finished fixpoint
	stratum int
	join    datalog.Join
	store   *solver.Store

	// These are the clause of the present pass, its body, and the conjuncts of that in the order of matching.
	instance instance
	body     *body
	order    []*part
	// newest is the conjunct that must use a newest pair, or nil in the first iterate. fresh counts those that forcing has in use.
	newest *part
	fresh  int
	// trail holds the choices that forcing has made.
	trail []use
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
	matched := e.join.Matched()
	size := len(e.body.sides) + len(matched) + len(e.trail)
	e.Keep(reasonBytes + useBytes*size)
	e.Meter.Work(size)
	r := &reason{instance: e.instance, uses: append(make([]use, 0, size), e.body.sides...), height: 1}
	for _, place := range matched {
		switch g := e.body.parts[place].Goal; g.Kind {
		case harrop.Atom:
			r.uses = append(r.uses, use{goal: g, table: e.tableAt(place), row: e.join.Premises[place]})
		case harrop.Not:
			r.uses = append(r.uses, use{goal: g})
		default: // a constraint makes no choice
		}
	}
	r.uses = append(r.uses, e.trail...)
	for _, u := range r.uses {
		if u.table != nil {
			r.height = max(r.height, 1+u.table.reasons[u.row].height)
		}
	}
	return r
}

// apply adds the next iterate's pairs to a table.
func (db *database) apply(t *table) {
	e := &evaluation{database: db, into: t, stratum: t.stratum}
	e.join = datalog.Join{Values: db.Values, Client: e, Extension: e, Nests: true, Below: t.level}
	t.refused = 0
	if t.level == 0 && t.predicate != nil {
		t.rules = db.instances(t)
	}
	for _, e.instance = range t.rules {
		for _, e.body = range e.instance.bodies {
			e.join.Passes(&e.body.Rule, e.pass)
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

// pass runs the body once. It starts from the newest conjunct, if that is an atom.
func (e *evaluation) pass(newest int) {
	var first *part
	e.newest = nil
	if newest != datalog.NoPlace {
		e.newest = e.body.parts[newest]
		if e.newest.Kind == harrop.Atom {
			first = e.newest
		}
	}
	plan, w := e.plan(e.body, first), e.into.world
	room := wordBytes * (len(plan.parts) + len(e.join.Slots))
	e.Meter.Hold(room)
	defer e.Meter.Release(room)
	defer e.Release(e.Balance())
	e.order = plan.parts
	if w.skeleton || len(w.parameters) > 0 {
		e.solve(e.order)
		return
	}
	for i, image := range e.instance.images {
		e.join.Bind(i, e.Intern(image))
	}
	e.join.Run(plan.places)
}

// require brings a table to its fixpoint if it is of a lower stratum, and otherwise to the iterate that is read.
func (e *evaluation) require(t *table) {
	if t.stratum < e.stratum {
		if !t.finished {
			e.complete(t)
		}
		return
	}
	if into := e.into; !into.used[t] {
		e.Keep(mapEntryBytes)
		if into.used == nil {
			into.used = map[*table]bool{}
		}
		into.used[t] = true
		into.uses = append(into.uses, t)
	}
	e.raise(t, e.join.Below)
}

// read returns the rows that forcing may use for an atom, and the level at which to see them.
// top is the atom as a conjunct of the body, or nil if it is nested in one.
func (e *evaluation) read(t *table, atom *harrop.Goal, top *part) (from, to int32, level int) {
	e.require(t)
	if t.stratum < e.stratum {
		return 0, t.Count, whole
	}
	// A nested atom may use any row, as if it came last, unless it alone can make the newest conjunct new.
	place := len(e.body.parts)
	if top != nil {
		place = top.place
	} else if n := e.newest; n != nil && len(n.recursive) == 1 && n.recursive[0] == atom {
		place = n.place
	}
	from, to = e.join.Window(&t.Relation, place)
	return from, to, e.join.Below
}

// solve hands the rest of a body to the solver, with the values found so far.
func (e *evaluation) solve(rest []*part) {
	in, t := e.instance, e.into
	var known []*solver.Formula
	e.Meter.Work(len(e.join.Slots) / 8)
	for i, v := range e.join.Slots {
		if v != 0 {
			known = append(known, solver.Equal(in.variables.Vars[i], e.Term(v)))
		} else if i < len(in.images) {
			known = append(known, solver.Equal(in.variables.Vars[i], in.images[i]))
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
