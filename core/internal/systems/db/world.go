package db

import (
	"cmp"
	"encoding/binary"
	"slices"
	"unsafe"

	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A world is a context Δ: the program with a set of assumed clauses. There is
// one for each such set, up to the names of its parameters.
type world struct {
	assumed []assumption
	// parameters are the variables of assumed clauses that had no value when they were assumed.
	parameters []*term.Var
	// places holds the position of each parameter.
	places map[*term.Var]int
	// A skeleton has no terms and no constraints. Its tables say only whether a
	// predicate has a derivation, satisfiable or not: what C ⇒ G needs for its answer ¬C.
	skeleton bool
	number   int
	tables   map[*predicate]*table

	context *trace.Hypothesis
	layers  map[int]*layer
}

// An assumption is a clause of the source, with a value or a parameter for each of its free variables.
type assumption struct {
	*rule
	images []term.Term
	span   trace.Span
}

// What a world keeps, with its maps and its name; and what each of its assumptions, their images and its parameters add.
const (
	worldBytes      = 8 * int(unsafe.Sizeof(world{}))
	assumptionBytes = int(unsafe.Sizeof(assumption{})) + imageBytes
	imageBytes      = int(unsafe.Sizeof(term.Term(nil))) + binary.MaxVarintLen32
	parameterBytes  = 6 * wordBytes
)

// assumption returns a clause as one. Plain facts of a predicate all become the
// same rule, so that a fact is the same wherever in the source it is assumed.
func (db *database) assumption(c *harrop.Clause) assumption {
	compound := func(arg term.Term) bool {
		if !term.Ground(arg) {
			_, isVar := arg.(*term.Var)
			return !isVar
		}
		_, defined := db.Evaluate(arg)
		return !defined
	}
	if c.Body != nil || len(c.Vars) > 0 || slices.ContainsFunc(c.Head.Args, compound) {
		return assumption{db.rule(c.Source), c.Images, c.Span}
	}
	p := db.predicate(c.Head)
	if p.anyFact == nil {
		fact := &harrop.Clause{}
		for _, sort := range db.Sorts.Places(p.Predicate) {
			v := db.Var("X", sort)
			fact.Free, fact.Images = append(fact.Free, v), append(fact.Images, v)
		}
		fact.Head = term.NewFn(p.Name, fact.Images...)
		p.anyFact = fact
	}
	return assumption{db.rule(p.anyFact), c.Head.Args, c.Span}
}

// A frame is a world as one evaluation sees it, with a variable of that evaluation for each parameter.
type frame struct {
	*world
	args []*term.Var
}

// table returns the table that has a predicate's pairs in a world. Where no
// assumption reaches the predicate, that is the outermost world's.
func (db *database) table(w *world, p *predicate) *table {
	if w.tables[p] == nil {
		db.Keep(48)
		db.Meter.Work(len(w.assumed))
		if len(w.assumed) == 0 || slices.ContainsFunc(w.assumed, func(a assumption) bool { return db.reachOf(a.head)[p.index] }) {
			w.tables[p] = db.newTable(w, p)
		} else {
			w.tables[p] = db.table(db.outermost(w.skeleton), p)
		}
	}
	return w.tables[p]
}

// reachOf marks the predicates whose meaning a clause for p can change.
func (db *database) reachOf(p *predicate) []bool {
	if p.reach == nil {
		db.Keep(len(db.predicates))
		db.Meter.Work(len(db.predicates) / 64)
		reach := make([]bool, len(db.predicates))
		for todo := []*predicate{p}; len(todo) > 0; {
			db.Meter.Tick()
			q := todo[len(todo)-1]
			todo = todo[:len(todo)-1]
			if !reach[q.index] {
				reach[q.index], todo = true, append(todo, q.callers...)
			}
		}
		p.reach = reach
	}
	return p.reach
}

func (db *database) outermost(skeleton bool) *world {
	if skeleton {
		return db.rootSkeleton
	}
	return db.root
}

// A candidate is an assumption on its way into a world. Its images are values or variables of the evaluation.
type candidate struct {
	assumption
	values []value
	origin int
}

// assume returns the frame with more clauses, in which to force the goal g.
// Clauses that g cannot depend on are left out. origins says where each of the
// world's assumptions stands among those of the frame followed by the clauses.
func (e *evaluation) assume(outer frame, clauses []*harrop.Clause, g *harrop.Goal, skeleton bool) (inner frame, origins []int) {
	all := append(make([]assumption, 0, len(outer.assumed)+len(clauses)), outer.assumed...)
	for _, c := range clauses {
		e.Meter.Work(1 + len(c.Head.Args))
		all = append(all, e.assumption(c))
	}
	candidates := make([]candidate, 0, len(all))
	called := e.analyse(g).called
	for i, a := range all {
		e.Meter.Work(1 + len(called)/8)
		if reach := e.reachOf(a.head); slices.ContainsFunc(called, func(p *predicate) bool { return reach[p.index] }) {
			if skeleton {
				a.images = nil
			}
			candidates = append(candidates, e.resolve(a, i, outer))
		}
	}
	if len(candidates) == 0 {
		return frame{world: e.outermost(skeleton)}, nil
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(a.number-b.number, slices.Compare(a.values, b.values))
	})
	candidates = e.distinct(candidates)
	name, args := e.name(candidates, skeleton)
	if e.worlds[name] == nil {
		e.worlds[name] = e.newWorld(candidates, args, skeleton)
		if !skeleton {
			e.entered(e.worlds[name], g)
		}
	}
	e.Meter.Hold(wordBytes * len(candidates))
	origins = make([]int, 0, len(candidates))
	for _, c := range candidates {
		origins = append(origins, c.origin)
	}
	return frame{e.worlds[name], args}, origins
}

// resolve puts in what the store knows of an assumption's variables: a ground value, or another variable.
func (e *evaluation) resolve(a assumption, origin int, outer frame) candidate {
	c := candidate{assumption{a.rule, slices.Clone(a.images), a.span}, make([]value, len(a.images)), origin}
	e.Meter.Work(len(c.images))
	for i, t := range c.images {
		if v, ok := t.(*term.Var); ok && origin < len(outer.assumed) {
			t = outer.args[outer.places[v]]
		}
		resolved := e.store.Resolve(t)
		if _, alias := resolved.(*term.Var); alias {
			t = resolved
		} else if term.Ground(resolved) {
			t, c.values[i] = resolved, e.Intern(resolved)
		}
		c.images[i] = t
	}
	return c
}

// distinct drops the repeats from sorted candidates.
func (db *database) distinct(candidates []candidate) []candidate {
	kept := candidates[:0]
	run := 0 // where those start that differ from the next at most in their variables
	for _, c := range candidates {
		if run < len(kept) && (kept[run].rule != c.rule || !slices.Equal(kept[run].values, c.values)) {
			run = len(kept)
		}
		db.Meter.Work((len(kept) - run) * (1 + len(c.values)) / 4)
		if !slices.ContainsFunc(kept[run:], c.sameVariables) {
			kept = append(kept, c)
		}
	}
	return kept
}

func (c candidate) sameVariables(d candidate) bool {
	for i, v := range c.values {
		if v == 0 && c.images[i] != d.images[i] {
			return false
		}
	}
	return true
}

// name spells a set of assumptions with its variables numbered, and returns those in that order.
func (db *database) name(candidates []candidate, skeleton bool) (string, []*term.Var) {
	var (
		name []byte
		vars []*term.Var
		seen = map[*term.Var]int{}
	)
	put := func(n int) { name = binary.AppendVarint(name, int64(n)) }
	if skeleton {
		put(-1)
	}
	for _, c := range candidates {
		put(c.number)
		for i, image := range c.images {
			put(int(c.values[i]))
			if v, ok := image.(*term.Var); ok {
				if _, ok := seen[v]; !ok {
					seen[v] = len(vars)
					vars = append(vars, v)
				}
				if db.sorts[db.Sort(v)] == 0 {
					db.sorts[db.Sort(v)] = len(db.sorts) + 1
				}
				put(seen[v])
				put(db.sorts[db.Sort(v)])
			}
		}
	}
	return string(name), vars
}

func (db *database) newWorld(candidates []candidate, vars []*term.Var, skeleton bool) *world {
	db.Keep(worldBytes + assumptionBytes*len(candidates) + parameterBytes*len(vars))
	w := &world{skeleton: skeleton, tables: map[*predicate]*table{}, assumed: make([]assumption, 0, len(candidates))}
	if !skeleton {
		db.opened++
		w.number = db.opened
	}
	taken := nameSet{}
	for _, v := range vars {
		w.parameters = append(w.parameters, db.Var(taken.unused(v.Name), db.Sort(v)))
	}
	w.places = positions(w.parameters)
	places := positions(vars)
	for _, c := range candidates {
		db.Keep(imageBytes * len(c.images))
		for i, image := range c.images {
			if v, ok := image.(*term.Var); ok {
				c.images[i] = w.parameters[places[v]]
			}
		}
		w.assumed = append(w.assumed, c.assumption)
	}
	return w
}

// positions returns the position of each of some distinct variables.
func positions(vars []*term.Var) map[*term.Var]int {
	if len(vars) == 0 {
		return nil
	}
	places := make(map[*term.Var]int, len(vars))
	for i, v := range vars {
		places[v] = i
	}
	return places
}
