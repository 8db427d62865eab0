package hh

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/systems/harrop"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A walk is forcing with a guide at one assignment ν (Def. 12, 15).
//
// It follows the guide with actual values, and its verdict comes from evaluating
// the constraints at the leaves. Where a clause's head fixes its variables, that is
// all. Elsewhere c(Δ, τ, G) suggests which values to try: a witness for ∃, and a
// counterexample for ∀ if there is one. A witness that works, or a counterexample,
// settles the matter. Otherwise every value is tried, if there are few.
type walk struct {
	*harrop.Program
	store   *solver.Store
	remarks map[*harrop.Step]remark
	// culprit is the first step at which forcing failed.
	culprit *harrop.Step
	// counterexample holds the values for which the outermost ∀ that failed did so.
	counterexample []term.Binding

	// thorough is set if it is to try every value where it can.
	thorough bool
	// sampled is set once the verdict rests on c: one value stood for others, or no term names the value.
	sampled bool
}

type remark struct {
	forced bool
	text   trace.Text
}

// remarkBytes is a remark in its map, with its text.
const remarkBytes = 2*int(unsafe.Sizeof(remark{})) + 2*textBytes

// forcedAt walks a whole guide at a point, to show why it is forced there or not.
func forcedAt(p *harrop.Program, t *harrop.Tree, point []term.Binding) (*walk, bool) {
	w := &walk{Program: p, remarks: map[*harrop.Step]remark{}}
	return w, w.at(t, point)
}

// decideAt walks a whole guide at a point, as far apart from c(Δ, τ, G) as it can. It reports whether that was wholly so.
func decideAt(p *harrop.Program, t *harrop.Tree, point []term.Binding) (forced, exact bool) {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	w := &walk{Program: p, thorough: true}
	forced = w.at(t, point)
	return forced, !w.sampled
}

// at walks from a point that gives values to some of the query's variables. The others are existential.
func (w *walk) at(t *harrop.Tree, point []term.Binding) bool {
	w.store = w.NewStore()
	if !w.assign(point) {
		return false
	}
	given := make([]*term.Var, len(point))
	for i, b := range point {
		given[i] = b.Var
	}
	rest := without(w.QueryVars, given)
	return w.exists(rest, solver.True, t.Constraint, func([]term.Binding) remark { return remark{forced: w.forced(t)} }).forced
}

func (w *walk) assign(point []term.Binding) bool {
	return !slices.ContainsFunc(point, func(b term.Binding) bool { return !w.store.Add(solver.Equal(b.Var, b.Value)) })
}

// solutions returns what a formula says of some variables, under the values so far.
func (w *walk) solutions(f *solver.Formula, vars []*term.Var) *solver.Formula {
	defer w.store.Undo(w.store.Mark())
	w.store.Add(f)
	return w.store.Project(vars)
}

// witness gives the variables values that satisfy the first of the wishes that
// can be satisfied. It reports false if the first wish holds only at irrational values.
func (w *walk) witness(vars []*term.Var, wishes ...*solver.Formula) (values []term.Binding, exact bool) {
	for i, wish := range wishes {
		if len(vars) == 0 {
			break
		}
		wish = w.solutions(wish, vars)
		if wish == solver.False {
			continue
		}
		if values, ok := w.Sample(wish, vars); ok {
			return values, w.assign(values)
		}
		if i == 0 {
			return nil, false
		}
	}
	return nil, true
}

func assignment(values []term.Binding) trace.Text {
	return notation.List(len(values), ", ", func(i int) trace.Text { return solver.Text(solver.Equal(values[i].Var, values[i].Value)) })
}

func (w *walk) holds(f *solver.Formula) (bool, trace.Text) {
	return w.store.Allows(f), solver.TextUnder(w.store.Mark().Values(), f, notation.Alone)
}

func (w *walk) forced(t *harrop.Tree) bool {
	w.Meter.Enter()
	defer w.Meter.Leave()
	defer w.store.Undo(w.store.Mark())
	r := w.step(t)
	if w.remarks != nil {
		w.Meter.Hold(remarkBytes)
		w.remarks[t.Step] = r
	}
	if !r.forced && w.culprit == nil {
		w.culprit = t.Step
	}
	return r.forced
}

func (w *walk) all(premises []*harrop.Tree, text trace.Text) remark {
	return remark{!slices.ContainsFunc(premises, func(t *harrop.Tree) bool { return !w.forced(t) }), text}
}

func (w *walk) step(t *harrop.Tree) remark {
	switch g := t.Goal; g.Kind {
	case harrop.Constraint:
		forced, text := w.holds(g.Constraint)
		return remark{forced, text}
	case harrop.Implies:
		if g.Constraint == nil {
			break
		}
		if supposed, text := w.holds(g.Constraint); !supposed {
			return remark{true, trace.Say("as @ is false", text)}
		}
	case harrop.Forall:
		return w.forall(t)
	case harrop.Exists:
		return w.exists(g.Vars, solver.True, t.Premises[0].Constraint, func(values []term.Binding) remark { return w.with(values, t.Premises) })
	case harrop.Atom:
		return w.clause(t)
	default:
	}
	return w.all(t.Premises, nil)
}

func (w *walk) with(values []term.Binding, premises []*harrop.Tree) remark {
	if len(values) == 0 {
		return w.all(premises, nil)
	}
	return w.all(premises, trace.Say("with @", assignment(values)))
}

// clause is Def. 15, for an atom whose arguments lie in their declared domains.
func (w *walk) clause(t *harrop.Tree) remark {
	atom, clause := t.Goal.Atom, t.Step.Clause
	for i, sort := range w.Sorts.Places(harrop.PredicateOf(atom)) {
		if sort.Domain() == nil {
			continue
		}
		if inside, text := w.holds(solver.In(atom.Args[i], sort.Domain())); !inside {
			return remark{false, text}
		}
	}
	head := harrop.Equals(atom, clause.Head)
	matrix := func() *solver.Formula {
		if len(t.Premises) == 0 {
			return head
		}
		return solver.And(head, t.Premises[0].Constraint())
	}
	return w.exists(clause.Vars, head, matrix, func(values []term.Binding) remark {
		if equal, text := w.holds(head); !equal {
			return remark{false, text}
		}
		return w.with(values, t.Premises)
	})
}

var irrational = trace.Say("at an irrational value")

// exists looks for values of the variables with which try is forced. All such values
// satisfy head. wish returns what c says of them.
func (w *walk) exists(vars []*term.Var, head *solver.Formula, wish func() *solver.Formula, try func([]term.Binding) remark) remark {
	entry := w.store.Mark()
	defer w.store.Undo(entry)
	if len(vars) == 0 {
		return try(nil)
	}
	if !w.store.Add(head) {
		w.store.Undo(entry)
		values, _ := w.witness(vars, solver.True)
		return try(values)
	}
	fixed, open := w.values(vars)
	if len(open) == 0 {
		return try(fixed)
	}
	matched := w.store.Mark()
	w.store.Undo(entry)
	values, exact := w.witness(vars, wish(), head, solver.True)
	if !exact {
		w.sampled = true
		return remark{true, irrational}
	}
	r := try(values)
	if !r.forced {
		w.store.Undo(matched)
		r.forced = w.anyValue(open, func() bool { return try(nil).forced })
	}
	return r
}

// values returns the values that the variables have, and those that have none.
func (w *walk) values(vars []*term.Var) (fixed []term.Binding, open []*term.Var) {
	for _, v := range vars {
		if value := w.store.Resolve(v); term.Ground(value) {
			fixed = append(fixed, term.Binding{Var: v, Value: value})
		} else {
			open = append(open, v)
		}
	}
	return fixed, open
}

func (w *walk) forall(t *harrop.Tree) remark {
	entry, vars, body := w.store.Mark(), t.Goal.Vars, t.Premises[0]
	refuted := w.store.Allows(solver.Not(body.Constraint()))
	supposed := solver.True // an instance is most telling where the assumption holds
	if body.Goal.Kind == harrop.Implies && body.Goal.Constraint != nil {
		supposed = body.Goal.Constraint
	}
	values, exact := w.witness(vars, solver.Not(body.Constraint()), supposed, solver.True)
	if !exact {
		w.sampled = true
		return remark{false, irrational}
	}
	r := w.all(t.Premises, trace.Say("for all values, such as @", assignment(values)))
	if refuted {
		r.text, w.counterexample = trace.Say("not for @", assignment(values)), values
	}
	if r.forced {
		w.store.Undo(entry)
		r.forced = !w.anyValue(vars, func() bool { return !w.forced(body) })
	}
	return r
}

// anyValue reports whether test is true for some values of the variables. If the walk
// does not try them all, it reports false, and the walk counts as sampled.
func (w *walk) anyValue(vars []*term.Var, test func() bool) bool {
	var points [][]term.Binding
	if w.thorough {
		points = everyPoint(w.Program, vars)
	}
	w.sampled = w.sampled || points == nil
	before := w.store.Mark()
	return slices.ContainsFunc(points, func(point []term.Binding) bool {
		w.store.Undo(before)
		return w.assign(point) && test()
	})
}
