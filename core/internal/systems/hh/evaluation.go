package hh

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
)

// An evaluation applies T once to one call: it forces the bodies of the clauses in the iterate below.
type evaluation struct {
	*forcing
	call  *call
	below int
	store *solver.Store
	// agenda holds what is left to try, the next last. So the search is depth-first, and keeps off the Go stack.
	agenda []task
}

// A task goes on from a state of the store.
type task struct {
	from solver.Mark
	run  func()
}

// taskBytes is a task with its closure, which holds a frame.
const taskBytes = int(unsafe.Sizeof(task{}) + 2*unsafe.Sizeof(frame{}))

// next puts a task first on the agenda, to run with the store as it is now.
func (e *evaluation) next(run func()) {
	e.Meter.Hold(taskBytes)
	e.agenda = append(e.agenda, task{e.store.Mark(), run})
}

// finish runs the agenda until it is empty.
func (e *evaluation) finish() {
	for len(e.agenda) > 0 {
		t := e.agenda[len(e.agenda)-1]
		e.agenda = e.agenda[:len(e.agenda)-1]
		e.Meter.Tick()
		e.Meter.Release(taskBytes)
		e.store.Undo(t.from)
		t.run()
	}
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
		before := e.tally()
		sub := e.RenamingAs(0)
		e.Meter.Work(len(parameters))
		for i, v := range parameters {
			sub.Set(v, in.actuals[i])
		}
		e.Charge(listed.Clause)
		clause := listed.Under(sub)
		e.store.Undo(start)
		if e.require(harrop.Equals(atom, clause.Head), in) {
			e.force(clause.Body, in, progress{}, func(p progress) {
				e.keep(p, listed, func() *solver.Formula { return e.about(c.family, copies) })
			})
			e.finish()
		}
		e.sweep(before)
	}
}

// keep records an answer, unless it needed nothing new, or an earlier one covers it.
func (e *evaluation) keep(p progress, clause harrop.Listed, constraint func() *solver.Formula) {
	if p.level < e.below {
		return
	}
	a := &answer{constraint: constraint(), level: e.below + 1, clause: clause, support: p.support}
	if e.call.known.Add(a.constraint) {
		e.Meter.Hold(answerBytes)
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

// force is Def. 5. It puts on the agenda a call of then for each way in which the
// iterate below forces g, with the Γ that this needs in the store.
func (e *evaluation) force(g *harrop.Goal, in frame, p progress, then func(progress)) {
	e.next(func() {
		if g == nil {
			then(p)
			return
		}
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
			e.force(g.Right, in, p, then)
			e.force(g.Left, in, p, then)
		case harrop.Exists:
			e.force(g.Right, in, p, then)
		default:
			e.within(g, in, p, then)
		}
	})
}

func (e *evaluation) atom(atom *term.Fn, in frame, p progress, then func(progress)) {
	actuals := slices.Concat(atom.Args, in.actuals)
	var rigid []*term.Var
	if len(in.rigid) > 0 {
		// Only those that it mentions are passed on, or a recursion through ∀ would never repeat a call.
		mentioned := setOf(e.Free(solver.IsNumber(e.store.Resolve(term.Tuple(actuals...)))))
		for _, v := range in.rigid {
			if w, ok := e.store.Resolve(v).(*term.Var); ok && mentioned[w] {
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
	e.noteUse(e.call, used)
	e.raise(used, e.below, nil)
	point := make([]term.Binding, len(actuals))
	for i, v := range family.vars {
		point[i] = term.Binding{Var: v, Value: actuals[i]}
	}
	e.Meter.Hold(bindingBytes * len(point))
	e.tryEach(used.answers, func(a *answer) {
		if e.require(solver.At(a.constraint, point...), in) {
			e.Meter.Hold(supportBytes)
			then(progress{max(p.level, a.level), &support{before: p.support, answer: a}})
		}
	})
}

const bindingBytes = int(unsafe.Sizeof(term.Binding{}))

// tryEach tries the first answer, if the iterate below has it, and leaves the others on the agenda.
func (e *evaluation) tryEach(answers []*answer, try func(*answer)) {
	if len(answers) == 0 || answers[0].level > e.below {
		return
	}
	before := e.tally()
	e.next(func() {
		e.sweep(before)
		e.tryEach(answers[1:], try)
	})
	try(answers[0])
}

// within forces the goal under an implication or a ∀.
func (e *evaluation) within(g *harrop.Goal, outer frame, p progress, then func(progress)) {
	in, entry := outer, e.store.Mark()
	for _, c := range g.Clauses {
		in = e.assume(in, c, e.store)
	}
	wraps := g.Kind == harrop.Forall || g.Constraint != nil
	var visible []*term.Var
	if wraps {
		in.rigid = slices.Concat(in.rigid, g.Vars)
		visible = harrop.Distinct(slices.Concat(g.Free(e.Solver), g.Vars, e.Free(solver.IsNumber(term.Tuple(outer.actuals...)))))
		e.Meter.Hold(pointerBytes * (len(in.rigid) + cap(visible)))
	}
	e.Meter.Hold(taskBytes)
	leave := func(inside progress) {
		if wraps {
			if _, ok := harrop.Leave(e.store, entry, visible, g.Vars, g.Constraint); !ok || !e.require(solver.True, outer) {
				return
			}
		}
		e.Meter.Hold(supportBytes)
		forced := &support{before: p.support, goal: g, frame: outer, values: e.store.Mark().Values(), level: inside.level, inside: inside.support}
		e.next(func() { then(progress{max(p.level, inside.level), forced}) })
	}
	if g.Constraint == nil {
		e.force(g.Right, in, progress{}, leave)
		return
	}
	in.rigid, in.supposed = nil, &supposition{g.Constraint, entry.Values()}
	// An inconsistent Γ entails every constraint, so there the goal needs only a derivation.
	e.next(func() {
		switch height := e.Height(in.Context, g.Right); {
		case height <= e.below:
			e.store.Add(solver.False)
			leave(progress{level: height})
		case height != harrop.Never && (e.call.wake == 0 || height+1 < e.call.wake):
			e.call.wake = height + 1
		}
	})
	if e.store.Add(g.Constraint) {
		e.force(g.Right, in, progress{}, leave)
	}
}

func setOf(vars []*term.Var) map[*term.Var]bool {
	set := make(map[*term.Var]bool, len(vars))
	for _, v := range vars {
		set[v] = true
	}
	return set
}

// without returns the variables that are not among the others.
func without(vars, others []*term.Var) []*term.Var {
	omitted := setOf(others)
	return slices.DeleteFunc(slices.Clone(vars), func(v *term.Var) bool { return omitted[v] })
}
