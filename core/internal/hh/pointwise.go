package hh

import (
	"slices"

	"fixlab/core/internal/harrop"
	"fixlab/core/internal/notation"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A walk is forcing with a guide at one assignment ν (Def. 12, 15).
//
// It follows the guide with actual values, and its verdict comes from evaluating
// the constraints at the leaves. The solver only suggests which values to try:
// a witness for ∃, and a counterexample for ∀ if there is one. Where the only
// such value is irrational, no term names it, and the solver's word is taken.
type walk struct {
	*harrop.Program
	store   *solver.Store
	remarks map[*harrop.Step]remark
	// culprit is the first step at which forcing failed.
	culprit *harrop.Step
	// counterexample holds the values for which the outermost ∀ that failed did so.
	counterexample []term.Binding
}

type remark struct {
	forced bool
	text   trace.Text
}

// forcedAt walks a whole guide at a point that gives values to some of the query's variables. The others are existential.
func forcedAt(p *harrop.Program, t *harrop.Tree, point []term.Binding) (*walk, bool) {
	w := &walk{Program: p, store: p.NewStore(), remarks: map[*harrop.Step]remark{}}
	if !w.assign(point) {
		return w, false
	}
	rest := slices.DeleteFunc(slices.Clone(p.QueryVars), func(v *term.Var) bool {
		return slices.ContainsFunc(point, func(b term.Binding) bool { return b.Var == v })
	})
	if _, exact := w.witness(rest, t.Constraint(nil), solver.True); !exact {
		return w, true
	}
	return w, w.forced(t)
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
		if wish = w.solutions(wish, vars); wish == solver.False {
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
	defer w.store.Undo(w.store.Mark())
	r := w.step(t)
	if w.remarks[t.Step] = r; !r.forced && w.culprit == nil {
		w.culprit = t.Step
	}
	return r.forced
}

func (w *walk) all(premises []*harrop.Tree, text trace.Text) remark {
	return remark{!slices.ContainsFunc(premises, func(t *harrop.Tree) bool { return !w.forced(t) }), text}
}

func (w *walk) step(t *harrop.Tree) remark {
	irrational := trace.Say("at an irrational value")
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
		inside := t.Premises[0].Constraint(nil)
		refuted := w.store.Allows(solver.Not(inside))
		supposed := solver.True // an instance is most telling where the assumption holds
		if next := t.Premises[0].Goal; next.Kind == harrop.Implies && next.Constraint != nil {
			supposed = next.Constraint
		}
		values, exact := w.witness(g.Vars, solver.Not(inside), supposed, solver.True)
		switch {
		case !exact:
			return remark{false, irrational}
		case refuted:
			r := w.all(t.Premises, trace.Say("not for @", assignment(values)))
			w.counterexample = values
			return r
		}
		return w.all(t.Premises, trace.Say("for all values, such as @", assignment(values)))
	case harrop.Atom, harrop.Exists:
		whole, head := t.Constraint(nil), solver.True
		if g.Kind == harrop.Atom {
			head = harrop.Equals(g.Atom, t.Step.Clause.Head)
		}
		if len(t.Step.Vars()) > 0 {
			whole = whole.Parts[0]
		}
		values, exact := w.witness(t.Step.Vars(), whole, head, solver.True)
		if !exact {
			return remark{true, irrational}
		}
		if equal, text := w.holds(head); !equal {
			return remark{false, text}
		}
		if len(values) > 0 {
			return w.all(t.Premises, trace.Say("with @", assignment(values)))
		}
	default:
	}
	return w.all(t.Premises, nil)
}

// readPoint reads `X = 1, Y = a` as values for some of the variables. It returns why not if it cannot.
func readPoint(p *harrop.Program, text string) (point []term.Binding, fault string) {
	const form = "Write ν as values for the query's variables, such as X = 1, Y = 2."
	n := syntax.ParseQuery(text, syntax.Limits{Nesting: 100, Bits: 1000}, &syntax.Report{})
	if n == nil {
		return nil, form
	}
	for _, part := range n.Split(",") {
		if !part.Is("=", 2) || part.Args[0].Kind != syntax.Variable {
			return nil, form
		}
		name := part.Args[0].Name
		i := slices.IndexFunc(p.Asked, func(v *term.Var) bool { return v.Name == name })
		value, ok := new(syntax.Scope).Term(part.Args[1]), false
		if term.Ground(value) {
			value, ok = p.Evaluate(value)
		}
		switch {
		case i < 0:
			return nil, "The query has no variable " + syntax.Brief(name) + " for ν to give a value to."
		case !ok || !p.Satisfiable(solver.Equal(p.Asked[i], value)):
			return nil, "In ν, " + syntax.Brief(name) + " needs a value of the sort " + p.Sort(p.Asked[i]).String() + ", without variables."
		case slices.ContainsFunc(point, func(b term.Binding) bool { return b.Var == p.Asked[i] }):
			return nil, "In ν, " + syntax.Brief(name) + " has two values."
		}
		point = append(point, term.Binding{Var: p.Asked[i], Value: value})
	}
	return point, ""
}
