package solver

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Substitution replaces free variables, all at once and without capture.
type Substitution struct {
	solver    *Solver
	values    map[int32]term.Term
	otherwise func(*term.Var) term.Term // for a variable without a value; the result is remembered
	subscript int32                     // for bound variables; 0 keeps theirs
	hidden    []term.Term               // a stack of the outer values that bind has shadowed
}

func (s *Solver) substitution(otherwise func(*term.Var) term.Term) *Substitution {
	return &Substitution{solver: s, values: map[int32]term.Term{}, otherwise: otherwise}
}

// Substitution returns the substitution with the given values, which leaves other variables alone.
func (s *Solver) Substitution(values ...term.Binding) *Substitution {
	sub := s.substitution(nil)
	for _, b := range values {
		sub.Set(b.Var, b.Value)
	}
	return sub
}

// Renaming returns a substitution that replaces every variable that is not Set
// by a new one of the same name and sort, with the next subscript.
func (s *Solver) Renaming() *Substitution {
	s.copies++
	return s.RenamingAs(int(s.copies))
}

// RenamingAs is [Solver.Renaming] with a subscript of the caller's choice.
func (s *Solver) RenamingAs(subscript int) *Substitution {
	sub := s.substitution(func(v *term.Var) term.Term { return s.newVar(v.Name, int32(subscript), s.Sort(v)) })
	sub.subscript = int32(subscript)
	return sub
}

// Set gives v a value. The caller knows that the term has a value in v's sort;
// where that is in doubt, state [Equal] instead.
func (sub *Substitution) Set(v *term.Var, value term.Term) { sub.values[v.ID] = value }

// Var returns what v is replaced by.
func (sub *Substitution) Var(v *term.Var) term.Term {
	t := sub.values[v.ID]
	switch {
	case t != nil:
		return t
	case sub.otherwise == nil:
		return v
	}
	t = sub.otherwise(v)
	sub.values[v.ID] = t
	return t
}

// Term applies the substitution to t.
func (sub *Substitution) Term(t term.Term) term.Term {
	return term.Map(sub.solver.meter, term.Subst{}, t, sub.Var)
}

// Formula applies the substitution to f.
func (sub *Substitution) Formula(f *Formula) *Formula {
	return rebuild(f, func(f *Formula) *Formula {
		g := sub.head(f)
		if len(f.Vars) > 0 {
			g.Vars = sub.bind(f.Vars)
		}
		return g
	}, func(f *Formula) { sub.unbind(f.Vars) })
}

// head applies the substitution to the terms of f, and leaves out its parts and its bound variables.
func (sub *Substitution) head(f *Formula) *Formula {
	sub.solver.meter.Tick()
	if !f.atomic() && len(f.Parts) == 0 {
		return f
	}
	sub.solver.meter.Hold(f.ownBytes())
	g := &Formula{Op: f.Op, Domain: f.Domain}
	if f.Left != nil {
		g.Left = sub.Term(f.Left)
	}
	if f.Right != nil {
		g.Right = sub.Term(f.Right)
	}
	return g
}

// bind replaces the variables by new ones, which it returns, until unbind is called.
func (sub *Substitution) bind(vars []*term.Var) []*term.Var {
	fresh := make([]*term.Var, len(vars))
	for i, v := range vars {
		fresh[i] = sub.solver.freshCopy(v)
		if sub.subscript != 0 {
			fresh[i].Copy = sub.subscript
		}
		sub.hidden = push(sub.hidden, sub.values[v.ID])
		sub.values[v.ID] = fresh[i]
	}
	return fresh
}

func (sub *Substitution) unbind(vars []*term.Var) {
	for _, v := range slices.Backward(vars) {
		last := len(sub.hidden) - 1
		sub.values[v.ID] = sub.hidden[last]
		sub.hidden = sub.hidden[:last]
	}
}

// Free returns the free variables of f in order of appearance.
func (s *Solver) Free(f *Formula) []*term.Var { return free(s.meter, f) }

func free(m *budget.Meter, f *Formula) (vars []*term.Var) {
	hidden := map[int32]int{} // bound here, or already listed
	terms := termWalk{meter: m}
	walk(f, func(f *Formula) bool {
		m.Tick()
		terms.vars(func(v *term.Var) {
			if hidden[v.ID] == 0 {
				hidden[v.ID] = 1
				vars = append(vars, v)
			}
		}, f.Left, f.Right)
		for _, v := range f.Vars {
			hidden[v.ID]++
		}
		return true
	}, func(f *Formula) {
		for _, v := range f.Vars {
			hidden[v.ID]--
			terms.forget()
		}
	})
	return vars
}

func byAge(vars []*term.Var) []*term.Var {
	slices.SortFunc(vars, func(v, w *term.Var) int { return int(v.ID - w.ID) })
	return vars
}
