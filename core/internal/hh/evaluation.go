package hh

import (
	"slices"

	"fixlab/core/internal/harrop"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// An evaluation applies T once to one call: it forces the bodies of the clauses in the iterate below.
type evaluation struct {
	*forcing
	call  *call
	below int
	store *solver.Store
}

// progress is how a goal has been forced so far: the highest iterate that it needed, and by what.
type progress struct {
	level   int
	support *support
}

// clauses is Def. 6. It works on copies of the family's variables, since a recursive call needs those too.
func (e *evaluation) clauses() {
	c, own := e.call, e.RenamingAs(0)
	copies := make([]term.Term, len(c.vars))
	for i, v := range c.vars {
		copies[i] = own.Var(v)
	}
	arity, parameters := len(c.atom.Args), c.world.parameters
	in := frame{world: c.world, actuals: copies[arity : arity+len(parameters)], supposed: c.supposed}
	for _, v := range copies[len(copies)-c.rigid:] {
		in.rigid = append(in.rigid, v.(*term.Var))
	}
	atom := own.Term(c.atom).(*term.Fn)
	e.store.Add(own.Formula(c.constraint))
	start := e.store.Mark()
	for _, listed := range e.Candidates(c.world.Context, atom, e.store) {
		sub := e.RenamingAs(0)
		for i, v := range parameters {
			sub.Set(v, in.actuals[i])
		}
		clause := listed.Under(sub)
		if e.store.Undo(start); e.require(harrop.Equals(atom, clause.Head), in) {
			e.force(clause.Body, in, progress{}, func(p progress) {
				e.keep(p, listed, func() *solver.Formula { return e.about(c.family, copies) })
			})
		}
	}
}

// keep records an answer, unless it needed nothing new, or an earlier one covers it.
func (e *evaluation) keep(p progress, clause harrop.Listed, constraint func() *solver.Formula) {
	if p.level < e.below {
		return
	}
	a := &answer{constraint: constraint(), level: e.below + 1, clause: clause, support: p.support}
	if e.call.known.Add(a.constraint) {
		e.Meter.Hold(300)
		e.kept++
		e.call.answers = append(e.call.answers, a)
		e.found(e.call, a)
	}
}

// about returns what the store says of some terms, as a constraint on a family's variables.
func (e *evaluation) about(in *family, actuals []term.Term) *solver.Formula {
	defer e.store.Undo(e.store.Mark())
	for i, v := range in.vars {
		e.store.Add(solver.Equal(v, actuals[i]))
	}
	return e.store.Project(in.vars)
}

// require adds a constraint, and reports whether that can hold for every value of the rigid variables.
func (e *evaluation) require(f *solver.Formula, in frame) bool {
	if !e.store.Add(f) {
		return false
	}
	if len(in.rigid) == 0 {
		return true
	}
	said := e.store.Project(in.rigid)
	return said == solver.True || e.Entails(solver.True, said)
}

// force is Def. 5. It calls then for each way in which the iterate below forces g, with the Γ that this needs in the store.
func (e *evaluation) force(g *harrop.Goal, in frame, p progress, then func(progress)) {
	if e.Meter.Tick(); g == nil {
		then(p)
		return
	}
	defer e.store.Undo(e.store.Mark())
	switch g.Kind {
	case harrop.Atom:
		e.atom(g.Atom, in, p, then)
	case harrop.Constraint:
		if e.require(g.Constraint, in) {
			then(p)
		}
	case harrop.And:
		e.force(g.Left, in, p, func(p progress) { e.force(g.Right, in, p, then) })
	case harrop.Or:
		e.force(g.Left, in, p, then)
		e.force(g.Right, in, p, then)
	case harrop.Exists:
		e.force(g.Right, in, p, then)
	default:
		e.within(g, in, p, then)
	}
}

func (e *evaluation) atom(atom *term.Fn, in frame, p progress, then func(progress)) {
	actuals := slices.Concat(atom.Args, in.actuals)
	var rigid []*term.Var
	if len(in.rigid) > 0 {
		// Only those that it mentions are passed on, or a recursion through ∀ would never repeat a call.
		mentioned := e.Free(solver.IsNumber(e.store.Resolve(term.Tuple(actuals...))))
		for _, v := range in.rigid {
			if w, ok := e.store.Resolve(v).(*term.Var); ok && slices.Contains(mentioned, w) {
				rigid, actuals = append(rigid, v), append(actuals, v)
			}
		}
	}
	family := e.family(in.world, harrop.PredicateOf(atom), rigid)
	asked := e.about(family, actuals)
	if asked == solver.False {
		return // an argument has no value in its sort
	}
	used := e.ask(family, asked, in.supposed)
	if !slices.Contains(e.call.uses, used) {
		e.call.uses = append(e.call.uses, used)
	}
	e.raise(used, e.below, nil)
	point := make([]term.Binding, len(actuals))
	for i, v := range family.vars {
		point[i] = term.Binding{Var: v, Value: actuals[i]}
	}
	before := e.store.Mark()
	for _, a := range used.answers {
		if a.level > e.below {
			break
		}
		held, kept := e.Meter.Held(), e.kept
		if e.store.Undo(before); e.require(solver.At(a.constraint, point...), in) {
			then(progress{max(p.level, a.level), &support{before: p.support, answer: a}})
		}
		if e.kept == kept {
			e.Meter.ReleaseTo(held)
		}
	}
}

// within forces the goal under an implication or a ∀.
func (e *evaluation) within(g *harrop.Goal, outer frame, p progress, then func(progress)) {
	in, entry := outer, e.store.Mark()
	for _, c := range g.Clauses {
		in = e.assume(in, c, e.store)
	}
	in.rigid = slices.Concat(in.rigid, g.Vars)
	visible := harrop.Distinct(slices.Concat(g.Free(e.Solver), g.Vars, e.Free(solver.IsNumber(term.Tuple(outer.actuals...)))))
	leave := func(inside progress) {
		forced := &support{before: p.support, goal: g, frame: outer, values: e.store.Mark().Values(), level: inside.level, inside: inside.support}
		if g.Kind == harrop.Forall || g.Constraint != nil {
			defer e.store.Undo(e.store.Mark())
			if _, ok := harrop.Leave(e.store, entry, visible, g.Vars, g.Constraint); !ok || !e.require(solver.True, outer) {
				return
			}
			forced.values = e.store.Mark().Values()
		}
		then(progress{max(p.level, inside.level), forced})
	}
	if g.Constraint == nil {
		e.force(g.Right, in, progress{}, leave)
		return
	}
	in.rigid, in.supposed = nil, &supposition{g.Constraint, entry.Values()}
	if e.store.Add(g.Constraint) {
		e.force(g.Right, in, progress{}, leave)
	}
	// An inconsistent Γ entails every constraint, so there the goal needs only a derivation.
	switch height := e.Height(in.Context, g.Right); {
	case height <= e.below:
		e.store.Add(solver.False)
		leave(progress{level: height})
	case height != harrop.Never && (e.call.wake == 0 || height+1 < e.call.wake):
		e.call.wake = height + 1
	}
}
