package horn

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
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
		u.meter.Work(1 + (len(c.vars)+len(c.body))/cheapPerTick)
		inBody := make([]bool, len(c.vars))
		for i, atom := range append(c.atoms(), c.head) {
			walk(u.meter, atom.(*term.Fn).Args, func(t term.Term, _ int) (descend bool) {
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

// walk visits the terms and their subterms, parents first and from left to right, each with its depth.
func walk(m *budget.Meter, terms []term.Term, visit func(t term.Term, depth int) (descend bool)) {
	type siblings struct {
		terms []term.Term
		depth int
	}
	var buffer [8]siblings
	for todo := append(buffer[:0], siblings{terms, 0}); len(todo) > 0; {
		m.Tick()
		at := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if len(at.terms) == 0 {
			continue
		}
		if len(at.terms) > 1 {
			todo = append(todo, siblings{at.terms[1:], at.depth})
		}
		descend := visit(at.terms[0], at.depth)
		if f := compoundOf(at.terms[0]); f != nil && descend {
			todo = append(todo, siblings{f.Args, at.depth + 1})
		}
	}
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

// instances offers the ground instances of a detached atom.
func (u *universe) instances(atom term.Term, offer func(term.Term) (kept bool)) {
	if !u.bounded && term.Ground(atom) {
		offer(atom)
		return
	}
	var room []int // for each variable, how deep its value may be
	fits := true
	walk(u.meter, atom.(*term.Fn).Args, func(t term.Term, depth int) (descend bool) {
		if v, ok := t.(*term.Var); ok && fits {
			if int(v.ID) == len(room) {
				room = append(room, u.depth)
			}
			room[v.ID] = min(room[v.ID], u.depth-depth)
		}
		fits = fits && depth <= u.depth
		return fits
	})
	u.cut = u.cut || !fits || u.bounded && len(room) > 0
	if !fits {
		return
	}
	for filled := u.fill(nil, holes(room, nil)); ; {
		held := u.meter.Held()
		values := u.values(filled)
		if !offer(term.Map(u.meter, term.Subst{}, atom, func(v *term.Var) term.Term { return values[v.ID] })) {
			u.meter.ReleaseTo(held)
		}
		filled = u.next(filled)
		if len(filled) == 0 {
			return
		}
	}
}

// A hole is a place for a term no deeper than depth, and the places that come after it.
type hole struct {
	depth int
	rest  *hole
}

// A filling gives a hole its outermost symbol: a constant by its position, or after all those a function.
// The fillings of some terms are listed in prefix order, and counted through like the digits of a number.
type filling struct {
	hole   *hole
	symbol int
}

func holes(depths []int, rest *hole) *hole {
	for _, depth := range slices.Backward(depths) {
		rest = &hole{depth, rest}
	}
	return rest
}

// fill gives the first constant to each of the open holes.
func (u *universe) fill(filled []filling, open *hole) []filling {
	for ; open != nil; open = open.rest {
		u.meter.Tick()
		filled = append(filled, filling{hole: open})
	}
	return filled
}

// next returns the fillings of the next terms, or none after the last.
func (u *universe) next(filled []filling) []filling {
	for ; len(filled) > 0; filled = filled[:len(filled)-1] {
		last := &filled[len(filled)-1]
		last.symbol++
		function := last.symbol - len(u.constants.Terms)
		if function < 0 {
			return u.fill(filled, last.hole.rest)
		}
		if function < len(u.functions) && last.hole.depth > 0 {
			depths := slices.Repeat([]int{last.hole.depth - 1}, len(u.functions[function].Args))
			return u.fill(filled, holes(depths, last.hole.rest))
		}
	}
	return nil
}

// values builds the terms that the fillings spell.
func (u *universe) values(filled []filling) []term.Term {
	var built []term.Term // the last one first
	for _, f := range slices.Backward(filled) {
		u.meter.Tick()
		if f.symbol < len(u.constants.Terms) {
			built = append(built, u.constants.Terms[f.symbol])
			continue
		}
		function := u.functions[f.symbol-len(u.constants.Terms)]
		u.meter.Hold(term.FnBytes(len(function.Args)))
		below := len(built) - len(function.Args)
		args := slices.Clone(built[below:])
		slices.Reverse(args)
		built = append(built[:below], term.NewFn(function.Name, args...))
	}
	slices.Reverse(built)
	return built
}
