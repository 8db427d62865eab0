package db

import (
	"cmp"
	"encoding/binary"
	"slices"

	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// A candidate is an assumption on its way into a world. Its bindings are values or variables of the evaluation.
type candidate struct {
	Assumption
	values []value
	origin int
}

// assume returns the frame with more clauses, in which to force the goal g.
// Clauses that g cannot depend on are left out. For each assumption of the new world,
// origins has its index in the list of the outer world's assumptions followed by the clauses.
func (e *evaluation) assume(outer frame, clauses []*harrop.Clause, g *harrop.Goal, skeleton bool) (inner frame, origins []int) {
	all := append(make([]Assumption, 0, len(outer.Assumed)+len(clauses)), outer.Assumed...)
	for _, c := range clauses {
		e.Meter.Work(1 + len(c.Head.Args))
		all = append(all, e.assumption(c))
	}
	candidates := make([]candidate, 0, len(all))
	called := e.analyse(g).called
	for i, a := range all {
		e.Meter.Work(1 + len(called)/8)
		if reach := e.reachOf(a.head); slices.ContainsFunc(called, func(p *Predicate) bool { return reach[p.Index] }) {
			if skeleton {
				a.Bindings = nil
			}
			candidates = append(candidates, e.resolve(a, i, outer))
		}
	}
	if len(candidates) == 0 {
		return frame{World: e.outermost(skeleton)}, nil
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(a.number-b.number, slices.Compare(a.values, b.values))
	})
	candidates = e.distinct(candidates)
	name, args := e.name(candidates, skeleton)
	if e.worlds[name] == nil {
		e.worlds[name] = e.newWorld(candidates, args, skeleton)
		if !skeleton {
			e.recorder.Entered(e.worlds[name], g)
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
func (e *evaluation) resolve(a Assumption, origin int, outer frame) candidate {
	c := candidate{Assumption{a.rule, slices.Clone(a.Bindings), a.At}, make([]value, len(a.Bindings)), origin}
	e.Meter.Work(len(c.Bindings))
	for i, t := range c.Bindings {
		if v, ok := t.(*term.Var); ok && origin < len(outer.Assumed) {
			t = outer.args[outer.places[v]]
		}
		resolved := e.store.Resolve(t)
		if _, alias := resolved.(*term.Var); alias {
			t = resolved
		} else if term.Ground(resolved) {
			t = resolved
			c.values[i] = e.Intern(resolved)
		}
		c.Bindings[i] = t
	}
	return c
}

// distinct drops the repeats from sorted candidates.
func (db *Database) distinct(candidates []candidate) []candidate {
	kept := candidates[:0]
	run := 0 // kept[run:] have the same rule and the same values, and so differ only in their variables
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
		if v == 0 && c.Bindings[i] != d.Bindings[i] {
			return false
		}
	}
	return true
}

// name encodes a set of assumptions, up to the names of its variables. It also returns those, by first occurrence.
func (db *Database) name(candidates []candidate, skeleton bool) (string, []*term.Var) {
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
		for i, binding := range c.Bindings {
			put(int(c.values[i]))
			if v, ok := binding.(*term.Var); ok {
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

func (db *Database) newWorld(candidates []candidate, vars []*term.Var, skeleton bool) *World {
	db.Keep(worldBytes + assumptionBytes*len(candidates) + parameterBytes*len(vars))
	w := &World{skeleton: skeleton, tables: map[*Predicate]*Table{}, Assumed: make([]Assumption, 0, len(candidates))}
	if !skeleton {
		db.opened++
		w.Number = db.opened
	}
	taken := nameSet{}
	for _, v := range vars {
		w.Parameters = append(w.Parameters, db.Var(taken.unused(v.Name), db.Sort(v)).NamedAfter(v.Name))
	}
	w.places = positions(w.Parameters)
	places := positions(vars)
	for _, c := range candidates {
		db.Keep(bindingBytes * len(c.Bindings))
		for i, binding := range c.Bindings {
			if v, ok := binding.(*term.Var); ok {
				c.Bindings[i] = w.Parameters[places[v]]
			}
		}
		w.Assumed = append(w.Assumed, c.Assumption)
	}
	return w
}
