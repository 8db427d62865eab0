package harrop

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A scope is the part of a proof above ∀R or ⇒C_R.
//
// Inside it, the store holds the conjunction of everything: what was known
// before, the assumed constraint, and what the steps inside require. On leaving
// it, all that is wrapped as ∀y(…) or C ⇒ (…), and added to the store as it was
// on entry. An unsatisfiable inside is thus a failure under ∀, but gives ¬C under C ⇒.
type scope struct {
	outer *scope
	entry solver.Mark
	// It binds vars, or else assumes a constraint.
	vars    []*term.Var
	assumed *solver.Formula
	// visible holds the variables that the inside can say anything about.
	visible []*term.Var
	// universal is set if this scope or one around it is of ∀.
	universal bool
	// assuming is the innermost scope, from this one outward, that assumes a constraint.
	assuming *scope

	// proved is set once the search has proved the goal inside. A vacuous proof
	// adds nothing after that, because its answer ¬C entails every C ⇒ D.
	proved bool
}

// A closing records the store at the moment when a proof left a scope.
type closing struct {
	scope  *scope
	inside solver.Mark
	before *closing
}

const scopeBytes = int(unsafe.Sizeof(scope{}) + unsafe.Sizeof(closing{}) + unsafe.Sizeof(task{}))

func (s *scope) innermostAssuming() *scope {
	if s == nil {
		return nil
	}
	return s.assuming
}

// open enters a scope above a sequent.
func (p *Prover) open(at *Sequent, vars []*term.Var, assumed *solver.Formula) *scope {
	s := &scope{outer: at.scope, entry: p.Store.Mark(), vars: vars, assumed: assumed, assuming: at.scope.innermostAssuming()}
	s.visible = slices.Clone(Distinct(append(p.freeIn(at), vars...)))
	s.universal = assumed == nil || at.UnderForall()
	p.Meter.Hold(scopeBytes + budget.PointerBytes*len(s.visible))
	if assumed != nil {
		s.assuming = s
		p.Store.Add(assumed)
	}
	return s
}

// Distinct returns the variables without repeats, the oldest first.
func Distinct(vars []*term.Var) []*term.Var {
	slices.SortFunc(vars, func(v, w *term.Var) int { return int(v.ID - w.ID) })
	return slices.Compact(vars)
}

// Leave takes a store out of a scope: it wraps what the store says of the visible
// variables, and adds that to the store as it was on entry. It reports whether
// there was anything to add, and whether the store is satisfiable.
func Leave(store *solver.Store, entry solver.Mark, visible, vars []*term.Var, assumed *solver.Formula) (added, ok bool) {
	inside := store.Project(visible)
	store.Undo(entry)
	if inside == solver.True {
		return false, !entry.Failed()
	}
	if assumed != nil {
		inside = solver.Implies(assumed, inside)
	}
	return true, store.Add(solver.Forall(vars, inside))
}

func (p *Prover) close(s *scope) (added, ok bool) {
	p.Meter.Tick()
	return Leave(p.Store, s.entry, s.visible, s.vars, s.assumed)
}

// require adds a constraint, and reports whether the whole of c(Δ, τ, G) so far
// is still satisfiable. If it is so only because an assumed constraint can be
// false, the store is left unsatisfiable: the state is vacuous.
func (p *Prover) require(f *solver.Formula, in *scope) bool {
	if p.Store.Mark().Failed() {
		return true
	}
	ok := p.Store.Add(f)
	inside := p.Store.Mark()
	vacuous := !ok
	for s := in; s != nil && (!ok || s.universal); s = s.outer {
		var added bool
		added, ok = p.close(s)
		if !added {
			break
		}
		vacuous = vacuous || !ok
	}
	p.Store.Undo(inside)
	if vacuous {
		p.Store.Add(solver.False)
	}
	return ok
}
