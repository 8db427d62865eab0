package horn

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/notation"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// runGround iterates van Emden and Kowalski's T_P. It is T on ground atoms: a
// head variable that the body leaves free takes every value of the Herbrand universe.
//
// Where function symbols make that universe infinite, and some clause has such a
// variable, an iterate can be infinite. Only then are atoms kept to a term depth.
func runGround(job *engine.Job, emit engine.Emit) {
	t := newIterates(job, emit, engine.Letter("T", "P"), "ground")
	u := newUniverse(t.program, job.Depth)
	t.instances = u.instances
	t.run(u.describe())
	if !u.cut {
		t.finish(trace.Say("so this is the least Herbrand model, with @", engine.Count(t.atoms, "atom")))
		return
	}
	t.finish(trace.Say("but only because terms deeper than @ were left out. The model has more", u.depth))
	budget.Stop(budget.Depth)
}

// A universe is the ground terms over the symbols of a program and its query.
type universe struct {
	meter     *budget.Meter
	constants term.Set
	functions []*term.Fn
	bounded   bool
	depth     int
	cut       bool // some atom was left out for its depth
}

func newUniverse(p *program, depth int) *universe {
	u := &universe{meter: p.meter, depth: depth}
	clauses, free := p.clauses, false
	if p.query != nil {
		clauses = slices.Concat(clauses, p.query.alternatives)
	}
	known := map[[2]any]bool{}
	for _, c := range clauses {
		inBody := make([]bool, len(c.vars))
		for i, atom := range append(c.atoms(), c.head) {
			u.walk(atom.(*term.Fn).Args, 0, func(t term.Term, _ int) bool {
				switch f, _ := t.(*term.Fn); {
				case f != nil && len(f.Args) > 0:
					if key := [2]any{f.Name, len(f.Args)}; !known[key] {
						known[key], u.functions = true, append(u.functions, f)
					}
				case term.Ground(t):
					u.constants.Add(u.meter, t)
				case i < len(c.body):
					inBody[t.(*term.Var).ID] = true
				default:
					free = free || !inBody[t.(*term.Var).ID]
				}
				return true
			})
		}
	}
	if len(u.constants.Terms) == 0 {
		u.constants.Add(u.meter, term.NewFn("a")) // a universe is never empty
	}
	u.bounded = free && len(u.functions) > 0
	return u
}

// walk visits the terms and their subterms, each with its depth, until visit returns false.
func (u *universe) walk(terms []term.Term, depth int, visit func(t term.Term, depth int) bool) bool {
	for _, t := range terms {
		u.meter.Tick()
		if !visit(t, depth) {
			return false
		}
		if f, ok := t.(*term.Fn); ok && !u.walk(f.Args, depth+1, visit) {
			return false
		}
	}
	return true
}

func (u *universe) describe() trace.Text {
	constants := notation.Terms(term.Subst{}, u.constants.Terms)
	switch {
	case u.bounded:
		return trace.Say("Iteration starts from the empty set. The Herbrand universe is infinite, so terms are kept to depth @.", u.depth)
	case len(u.functions) > 0:
		return trace.Say("Iteration starts from the empty set. The Herbrand universe is infinite, but every iterate is finite.")
	}
	return trace.Say("Iteration starts from the empty set. The Herbrand universe is {@}.", constants)
}

// instances calls each for the ground instances of a detached atom.
func (u *universe) instances(atom term.Term, each func(term.Term)) {
	if !u.bounded && term.Ground(atom) {
		each(atom)
		return
	}
	var room []int // for each variable, how deep its value may be
	fits := u.walk(atom.(*term.Fn).Args, 0, func(t term.Term, depth int) bool {
		if v, ok := t.(*term.Var); ok {
			if int(v.ID) == len(room) {
				room = append(room, u.depth)
			}
			room[v.ID] = min(room[v.ID], u.depth-depth)
		}
		return depth <= u.depth
	})
	if u.cut = u.cut || !fits || u.bounded && len(room) > 0; fits {
		u.tuples(room, nil, func(values []term.Term) {
			each(term.Map(u.meter, term.Subst{}, atom, func(v *term.Var) term.Term { return values[v.ID] }))
		})
	}
}

// tuples extends values in every way to a term for each depth, no deeper than it.
func (u *universe) tuples(depths []int, values []term.Term, each func([]term.Term)) {
	if u.meter.Tick(); len(depths) == 0 {
		each(values)
		return
	}
	for _, constant := range u.constants.Terms {
		u.tuples(depths[1:], append(values, constant), each)
	}
	if depths[0] == 0 {
		return
	}
	for _, f := range u.functions {
		u.tuples(slices.Repeat([]int{depths[0] - 1}, len(f.Args)), nil, func(args []term.Term) {
			u.meter.Hold(48 + 16*len(args))
			u.tuples(depths[1:], append(values, term.NewFn(f.Name, slices.Clone(args)...)), each)
		})
	}
}
