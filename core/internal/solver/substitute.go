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
	subscript := s.copies
	sub := s.substitution(func(v *term.Var) term.Term { return s.newVar(v.Name, subscript, s.Sort(v)) })
	sub.subscript = subscript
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
	if !f.atomic() && len(f.Parts) == 0 {
		return f
	}
	sub.solver.meter.Tick()
	g := &Formula{Op: f.Op, Domain: f.Domain, Parts: make([]*Formula, len(f.Parts))}
	if f.Left != nil {
		g.Left = sub.Term(f.Left)
	}
	if f.Right != nil {
		g.Right = sub.Term(f.Right)
	}
	sub.within(f.Vars, func(fresh []*term.Var) {
		g.Vars = fresh
		for i, part := range f.Parts {
			g.Parts[i] = sub.Formula(part)
		}
	})
	return g
}

// within calls visit while the variables are replaced by new ones.
func (sub *Substitution) within(vars []*term.Var, visit func(fresh []*term.Var)) {
	fresh, outer := make([]*term.Var, len(vars)), make([]term.Term, len(vars))
	for i, v := range vars {
		if fresh[i] = sub.solver.twin(v); sub.subscript != 0 {
			fresh[i].Copy = sub.subscript
		}
		outer[i], sub.values[v.ID] = sub.values[v.ID], fresh[i]
	}
	visit(fresh)
	for i, v := range slices.Backward(vars) {
		sub.values[v.ID] = outer[i]
	}
}

// Free returns the free variables of f in order of appearance.
func (s *Solver) Free(f *Formula) []*term.Var { return free(s.meter, f) }

func free(m *budget.Meter, f *Formula) (vars []*term.Var) {
	hidden := map[int32]int{} // bound here, or already listed
	var visit func(*Formula)
	visit = func(f *Formula) {
		m.Tick()
		eachVar(m, func(v *term.Var) {
			if hidden[v.ID] == 0 {
				hidden[v.ID], vars = 1, append(vars, v)
			}
		}, f.Left, f.Right)
		for _, v := range f.Vars {
			hidden[v.ID]++
		}
		for _, part := range f.Parts {
			visit(part)
		}
		for _, v := range f.Vars {
			hidden[v.ID]--
		}
	}
	visit(f)
	return vars
}

// eachVar visits the variables of the terms, which may be nil, from left to right and perhaps repeatedly.
func eachVar(m *budget.Meter, visit func(*term.Var), terms ...term.Term) {
	const shortWalk = 64
	var (
		buffer [16]term.Term
		seen   map[*term.Fn]bool
	)
	todo := append(buffer[:0], terms...)
	slices.Reverse(todo)
	for count := 0; len(todo) > 0; count++ {
		m.Tick()
		t := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if count == shortWalk {
			seen = map[*term.Fn]bool{}
		}
		switch t := t.(type) {
		case *term.Var:
			visit(t)
		case *term.Fn:
			if term.Ground(t) || seen[t] {
				continue
			}
			if seen != nil {
				seen[t] = true
			}
			for _, arg := range slices.Backward(t.Args) {
				todo = append(todo, arg)
			}
		}
	}
}

func byAge(vars []*term.Var) []*term.Var {
	slices.SortFunc(vars, func(v, w *term.Var) int { return int(v.ID - w.ID) })
	return vars
}
