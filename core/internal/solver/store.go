package solver

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/qe"
	"fixlab/core/internal/term"
)

// A Store is a conjunction that grows a constraint at a time.
//
// Equations that define a value are solved at once, at a cost that does not
// depend on the length of the conjunction. Other constraints wait in groups that
// share variables, and a group is looked at again only when it is touched.
type Store struct {
	solver *Solver
	values *term.Store // trees without arithmetic, numbers and other variables
	notes  *term.Store // for a variable with no value: a *definition, a *group or nil
	failed bool

	woken []*Formula // to be added again, since one of their variables got a value
}

// A group is a set of waiting constraints that are connected by shared variables.
// No variable is in two groups, and none in a group has a value or a definition.
type group struct {
	members []*Formula
	vars    []*term.Var
	open    bool // it is still being built, so no Mark refers to it and it may be changed in place
}

const groupBytes = int(unsafe.Sizeof(group{}))

// Hash lets a persistent substitution hold a group.
func (*group) Hash() uint32 { return 0 }

// A Mark is a state of a store. It costs no copy, and stays valid whatever the store does later.
type Mark struct {
	values, notes term.Subst
	failed        bool
}

// Values returns the trees, numbers and aliases that the store's equations had
// given at the mark. Reading them needs no solver, so a text may do it at any time.
func (m Mark) Values() term.Subst { return m.values }

// Failed reports whether the store was unsatisfiable at the mark.
func (m Mark) Failed() bool { return m.failed }

// NewStore returns the empty conjunction.
func (s *Solver) NewStore() *Store {
	return &Store{solver: s, values: term.NewStore(s.meter), notes: term.NewStore(s.meter)}
}

// Mark returns the present state.
func (st *Store) Mark() Mark { return Mark{st.values.Save(), st.notes.Save(), st.failed} }

// Undo returns to a mark. Marks can be visited in any order, so a search need not be depth-first.
func (st *Store) Undo(m Mark) {
	st.values.Restore(m.values)
	st.notes.Restore(m.notes)
	st.failed, st.woken = m.failed, nil
}

// Add conjoins f and reports whether the store is still satisfiable. Once it is not, it stays so until an Undo.
func (st *Store) Add(f *Formula) bool {
	for _, g := range st.absorb(f) {
		st.failed = st.failed || !st.check(g)
	}
	return !st.failed
}

// Allows reports whether the store would stay satisfiable with f.
func (st *Store) Allows(f *Formula) bool {
	defer st.solver.meter.ReleaseTo(st.solver.meter.Held())
	defer st.Undo(st.Mark())
	return st.Add(f)
}

// Entails reports whether f holds in every solution of the store.
func (st *Store) Entails(f *Formula) bool {
	if f.Op == OpEqual && st.identical(f.Left, f.Right) {
		return true
	}
	return !st.Allows(Not(f))
}

// identicalNodes bounds the pairs of subterms that identical compares.
const identicalNodes = 256

// identical reports whether the store's equations plainly make two terms one. It does not look
// inside a value that both share, so its cost does not grow with a list that a proof walks down.
func (st *Store) identical(left, right term.Term) bool {
	todo := [][2]term.Term{{left, right}}
	for range identicalNodes {
		st.solver.meter.Tick()
		pair := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		a, b := st.values.Walk(pair[0]), st.values.Walk(pair[1])
		f, _ := a.(*term.Fn)
		g, _ := b.(*term.Fn)
		// A variable's value holds no arithmetic. A term as it is written may, and that may have no value.
		_, leftIsVariable := pair[0].(*term.Var)
		_, rightIsVariable := pair[1].(*term.Var)
		switch {
		case a == b && (leftIsVariable || rightIsVariable):
		case f == nil && g == nil:
			if !term.Ground(a) || !term.Variant(st.solver.meter, a, b) {
				return false
			}
		case f == nil || g == nil || !f.SameSymbol(g) || operation(f) != nil:
			return false
		default:
			for i, arg := range f.Args {
				todo = append(todo, [2]term.Term{arg, g.Args[i]})
			}
		}
		if len(todo) == 0 {
			return true
		}
	}
	return false
}

// Project is [Solver.Project] for the store. It reads only what is connected with the variables.
func (st *Store) Project(keep []*term.Var) *Formula { return st.project(keep, nil) }

// Resolve returns t with the values that the store's equations give, and with its ground arithmetic done.
func (st *Store) Resolve(t term.Term) term.Term {
	s := st.solver
	return s.replaceArithmetic(st.resolve(t), func(f *term.Fn) term.Term {
		if term.Ground(f) {
			if value, ok := s.Evaluate(f); ok {
				return value
			}
		}
		return f
	})
}

// Peek returns the outermost layer of t's value, at a cost that does not depend
// on the size of a tree. It returns nil if that is not known yet.
func (st *Store) Peek(t term.Term) term.Term {
	t = st.values.Walk(t)
	if _, isVar := t.(*term.Var); isVar || operation(t) != nil {
		if n, ok := st.Resolve(t).(*term.Num); ok {
			return n
		}
		return nil
	}
	return t
}

func (st *Store) resolve(t term.Term) term.Term {
	return term.Map(st.solver.meter, st.values.Subst, t, st.definedTerm)
}

// resolver returns [Store.resolve] as a substitution, which can be applied to formulas.
func (st *Store) resolver() *Substitution {
	return st.solver.substitution(func(v *term.Var) term.Term { return st.resolve(v) })
}

// absorb adds f, and returns the groups that changed and are yet to be checked.
func (st *Store) absorb(f *Formula) (changed []*group) {
	a := addition{Store: st}
	a.add(f)
	for (len(st.woken) > 0 || a.solved) && !st.failed {
		woken := slices.Concat(st.woken, a.products)
		st.woken = nil
		a.products = nil
		a.solved = false
		for _, f := range woken {
			a.add(f)
		}
	}
	a.rest = append(a.products, a.rest...)
	if st.failed || len(a.rest) == 0 {
		return nil
	}
	resolve := st.resolver()
	for _, f := range a.rest {
		f = resolve.Formula(f)
		if value, ground := st.solver.decideGround(f); !ground {
			changed = append(changed, st.join(f))
		} else if !value {
			st.failed = true
		}
	}
	// Close each group, and list it once. One that was merged into another is closed already.
	return slices.DeleteFunc(changed, func(g *group) bool {
		first := g.open
		g.open = false
		return !first
	})
}

// join puts f into one group with all that shares a variable with it.
func (st *Store) join(f *Formula) *group {
	vars := st.solver.Free(f)
	var joined *group
	for _, v := range vars {
		if g := st.group(v); g != nil && g.open && (joined == nil || len(g.members) > len(joined.members)) {
			joined = g
		}
	}
	if joined == nil {
		st.solver.meter.Hold(groupBytes)
		joined = &group{open: true}
	}
	for _, v := range vars {
		g := st.group(v)
		switch g {
		case joined:
			continue
		case nil:
			g = &group{vars: []*term.Var{v}}
		}
		st.solver.meter.Work(len(g.members) + len(g.vars))
		st.solver.meter.Hold(budget.PointerBytes * (len(g.members) + len(g.vars)))
		joined.members = append(joined.members, g.members...)
		joined.vars = append(joined.vars, g.vars...)
		g.open = false
		for _, w := range g.vars {
			st.notes.Bind(w, joined)
		}
	}
	st.solver.meter.Hold(2 * budget.PointerBytes)
	joined.members = append(joined.members, f)
	return joined
}

func (st *Store) group(v *term.Var) *group {
	g, _ := st.notes.Lookup(v).(*group)
	return g
}

// check reports whether a new group is satisfiable. It replaces the members by their
// quantifier-free form if that is shorter, or if it saves eliminating a quantifier again.
func (st *Store) check(g *group) (satisfiable bool) {
	var shorter *Formula
	st.solver.ask(func(l *lowering) {
		all := And(g.members...)
		n := l.formula(all, true)
		satisfiable = l.Satisfiable(l.And(append(l.given, n)...))
		if satisfiable && (len(n.Split(qe.And)) < len(g.members) || quantified(all)) {
			shorter = l.raise(n)
		}
	})
	if shorter != nil {
		st.solver.countFormula(shorter)
		g.members = shorter.Split(OpAnd)
	}
	return satisfiable
}

func quantified(f *Formula) (found bool) {
	walk(f, func(f *Formula) bool {
		found = found || len(f.Vars) > 0
		return !found
	}, nil)
	return found
}
