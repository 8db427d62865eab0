package gclp

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

const (
	// A goal is compared with so many of the latest that look like it. A round that
	// permutes some variables passes them on unchanged only when it is repeated.
	triedSightings = 8
	// roundEffort is how many times the work of an exact comparison a search for a round may take.
	roundEffort = 4
	// A side branch counts as failing if it does so within so many goals. After so
	// many that do not, the search is taken to be endless, and no more are tried.
	doomSteps, doomTrials = 64, 16
	// partsSalt sets the classes of parts apart from those of signatures.
	partsSalt = 1 << 40
)

// A sighting is a goal of a computation, and the one before it that had parts of the same form.
type sighting struct {
	*Config
	before *sighting
}

const sightingBytes = int(unsafe.Sizeof(sighting{})) + classBytes

// A resolution is some terms with a goal's values put in.
type resolution struct {
	terms *term.Fn
	// vars holds the variables that are left, in order of appearance, and place their indexes by ID.
	vars  []*term.Var
	place map[int32]int
}

// resolve puts in the values that the store has now.
func (m *Machine) resolve(terms ...term.Term) resolution {
	r := resolution{place: map[int32]int{}}
	r.terms = term.Map(m.Meter, m.store.Mark().Values(), term.Tuple(terms...), func(v *term.Var) term.Term {
		if _, seen := r.place[v.ID]; seen {
			return v
		}
		if number := m.store.Peek(v); number != nil {
			return number
		}
		m.Meter.Hold(entryBytes)
		r.place[v.ID] = len(r.vars)
		r.vars = append(r.vars, v)
		return v
	}).(*term.Fn)
	return r
}

// resolveParts leaves the store at c.
func (m *Machine) resolveParts(c *Config) resolution {
	var values []term.Term
	for _, p := range c.Parts {
		m.Meter.Work(1 + len(p.values)/4)
		values = append(values, p.values...)
	}
	m.store.Undo(c.store)
	return m.resolve(values...)
}

// A round is the moves between two goals with the same parts, up to renaming. It gives each variable
// of the first a tree over those of the second. Since the rounds after it do the same, the limit
// solves the equations that come of taking the variables of the two goals as the same.
type round struct {
	from *Config
	// finite and infinite hold those equations, for the variables that the observed ones come to
	// depend on, by whether the solution is a finite tree. A variable that is passed on unchanged has none.
	finite, infinite []term.Binding
}

// regularLimit returns the limit of repeating the moves since some earlier goal for ever, if that is an
// infinite regular tree. only is set if no other computation from c has a result.
func (s *Search) regularLimit(c *Config, work int64) (limit *Limit, only bool) {
	var (
		class *term.Var
		last  *sighting
		found *round
	)
	s.scratch(func() {
		s.Meter.Try(roundEffort*work, func() {
			parts := s.resolveParts(c)
			class = s.partsClass(c, parts)
			last, _ = c.seen.Lookup(class).(*sighting)
			for at, tries := last, 0; at != nil && tries < triedSightings && found == nil; at, tries = at.before, tries+1 {
				found = s.roundBetween(at.Config, c, parts)
			}
		})
	})
	if class != nil {
		s.Meter.Hold(sightingBytes)
		s.remember(c, class, &sighting{c, last})
	}
	if found == nil {
		return nil, false
	}
	only = s.hasNoWayOut(found.from, c)
	// Most of what solving makes is garbage. [Search.OfferLimit] counts the rest, if it is kept.
	s.scratch(func() {
		if only {
			limit = s.solve(found, s.observed)
		} else {
			s.Meter.Try(roundEffort*work, func() { limit = s.solve(found, s.observed) })
		}
	})
	return limit, only
}

// partsClass returns a key that configs share if their parts are the same up to renaming.
func (r *recurrence) partsClass(c *Config, parts resolution) *term.Var {
	h := newHasher(r.Meter)
	h.mix(partsSalt)
	for _, v := range parts.vars {
		h.bound[v.ID] = 0
	}
	h.terms(parts.terms)
	return r.class(c, h)
}

// roundBetween returns the round from one goal to a later one, whose parts are given, or nil if its limit is not an infinite regular tree.
func (r *recurrence) roundBetween(from, to *Config, after resolution) *round {
	if to.Parts[0].born <= from.Depth || !sameShapes(from, to) {
		return nil
	}
	before := r.resolveParts(from)
	if !term.Variant(r.Meter, before.terms, after.terms) {
		return nil
	}
	// The observed variables have some of the parts' variables in their values, and others that are left alone.
	var reached []int
	var others []*term.Var
	for _, v := range r.resolve(AsTerms(r.observed)...).vars {
		if i, ok := before.place[v.ID]; ok {
			reached = append(reached, i)
		} else {
			others = append(others, v)
		}
	}
	r.store.Undo(to.store)
	equations, ok := r.equations(before, after, reached)
	if !ok {
		return nil
	}
	found := &round{from: from}
	found.finite, found.infinite = r.byFiniteness(equations)
	if len(found.infinite) == 0 || !r.guard(found.infinite) {
		return nil
	}
	// The round can be repeated if the constraint has come back too. On an infinite tree the solver could not decide one.
	constraint := r.constraintOn(from, slices.Concat(before.vars, others))
	constrained := map[int32]bool{}
	for _, v := range r.Solver.Free(constraint) {
		constrained[v.ID] = true
	}
	if slices.ContainsFunc(found.infinite, func(e term.Binding) bool { return constrained[r.places[before.place[e.Var.ID]].ID] }) {
		return nil
	}
	if !r.Solver.Equivalent(constraint, r.constraintOn(to, slices.Concat(after.vars, others))) {
		return nil
	}
	return found
}

// constraintOn returns what c says of some variables, with the places standing for them.
func (r *recurrence) constraintOn(c *Config, vars []*term.Var) *solver.Formula {
	return r.projectOnPlaces(c, AsTerms(vars), nil)
}

// equations returns the tree that the store gives each reached variable of the earlier goal, and each that
// those lead to, written over the earlier goal's variables. It reports false if one leaves a new variable behind.
func (m *Machine) equations(before, after resolution, reached []int) (equations []term.Binding, ok bool) {
	seen := make([]bool, len(before.vars))
	for ; len(reached) > 0; reached = reached[1:] {
		m.Meter.Tick()
		if seen[reached[0]] {
			continue
		}
		seen[reached[0]] = true
		v := before.vars[reached[0]]
		value := m.resolve(v)
		for _, w := range value.vars {
			i, passed := after.place[w.ID]
			if !passed {
				return nil, false
			}
			reached = append(reached, i)
		}
		tree := term.Map(m.Meter, term.Subst{}, value.terms.Args[0], func(w *term.Var) term.Term { return before.vars[after.place[w.ID]] })
		if w, isVar := tree.(*term.Var); !isVar || w.ID != v.ID {
			equations = append(equations, term.Binding{Var: v, Value: tree})
		}
	}
	return equations, true
}

// byFiniteness parts some equations into those that lead to no cycle and those that do.
func (m *Machine) byFiniteness(equations []term.Binding) (finite, infinite []term.Binding) {
	defined := map[int32]bool{}
	for _, e := range equations {
		defined[e.Var.ID] = true
	}
	// waits counts the variables of each equation that are not known to be finite, and users lists the equations that have each.
	waits, users := make([]int, len(equations)), map[int32][]int{}
	for i, e := range equations {
		for _, v := range m.Solver.Free(solver.IsNumber(e.Value)) {
			if defined[v.ID] {
				waits[i]++
				users[v.ID] = append(users[v.ID], i)
			}
		}
		if waits[i] == 0 {
			finite = append(finite, e)
		}
	}
	for next := 0; next < len(finite); next++ {
		for _, i := range users[finite[next].Var.ID] {
			m.Meter.Tick()
			waits[i]--
			if waits[i] == 0 {
				finite = append(finite, equations[i])
			}
		}
	}
	for i, e := range equations {
		if waits[i] > 0 {
			infinite = append(infinite, e)
		}
	}
	return finite, infinite
}

// guard replaces each value that is a variable by the tree that it leads to. It reports false
// if some lead only to one another: the round then permutes them, and builds no tree.
func (m *Machine) guard(equations []term.Binding) bool {
	place := map[int32]int{}
	for i, e := range equations {
		place[e.Var.ID] = i
	}
	for i := range equations {
		for hops := 0; ; hops++ {
			m.Meter.Tick()
			v, isVar := equations[i].Value.(*term.Var)
			if !isVar {
				break
			}
			if hops == len(equations) {
				return false
			}
			equations[i].Value = equations[place[v.ID]].Value
		}
	}
	return true
}

// hasNoWayOut reports whether every branch that leaves a round soon fails. Those of the later rounds then do too.
func (s *Search) hasNoWayOut(from, to *Config) bool {
	var others []*Config
	for c := to; c != from; c = c.Parent {
		s.Meter.Work(1 + len(c.siblings))
		for _, sibling := range c.siblings {
			if sibling != c {
				others = append(others, sibling)
			}
		}
	}
	if len(others) == 0 {
		return true
	}
	if s.waysOut == doomTrials {
		return false
	}
	doomed := false
	s.Meter.Try(eagerWork, func() { doomed = s.allFail(others) })
	if !doomed {
		s.waysOut++
	}
	return doomed
}

func (s *Search) allFail(open []*Config) bool {
	for steps := doomSteps * len(open); len(open) > 0; steps-- {
		c := open[len(open)-1]
		if steps == 0 || len(c.Parts) == 0 {
			return false
		}
		next, _ := s.successors(c)
		open = append(open[:len(open)-1], next...)
	}
	return true
}
