package linear

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/term"
)

// A Sequent is P ⊢Σ Δ, with the derivation that leads up to it from the root.
type Sequent struct {
	// Δ is the formulas that are not atoms, and the atoms.
	Pending []*Formula
	Multiset
	Subst term.Subst
	// scopes holds the sequent's unknowns: the clause variables that no step has fixed yet.
	scopes    []scope
	Signature *Signature
	Depth     int  // the uses of bc below it
	Closed    bool // ⊤r has ended the proof

	// Below is the conclusion of the rule whose premise this is, and By that rule.
	Below *Sequent
	By    Move
	// If the move was bc, Values holds θ and Taken the atoms with arguments that the head met.
	Values, Taken []term.Term
}

// A Move is bc with a clause, in the Nth way in which its head fits. With no clause, it is the right rule of the Nth pending formula.
type Move struct {
	Clause *Clause
	Nth    int
}

// A scope says that an unknown may hold only the constants with IDs below level: those in Σ when it came.
type scope struct {
	unknown *term.Var
	level   int32
}

// A Signature lists the new constants, the latest first.
type Signature struct {
	Constant *term.Var
	Before   *Signature
}

// What the meter counts for a sequent, one of its unknowns, a binding and a new constant.
const (
	nodeBytes     = int(unsafe.Sizeof(Sequent{}))
	scopeBytes    = int(unsafe.Sizeof(scope{}))
	bindingBytes  = 5 * varBytes // a variable, and the path to it in a persistent substitution
	constantBytes = int(unsafe.Sizeof(Signature{})) + varBytes
)

// A Prover applies the rules of Figure 1 to the sequents above one goal.
type Prover struct {
	*Program
	Goal  *Goal
	store *term.Store
}

// NewProver returns a prover for the goal.
func (p *Program) NewProver(g *Goal) *Prover { return &Prover{p, g, term.NewStore(p.Meter)} }

// rigid holds of new constants and of the goal's variables, which are universal.
func (p *Prover) rigid(v *term.Var) bool {
	return IsConstant(v) || int(v.ID) < len(p.Goal.Vars)
}

// HasUnknowns reports whether a sequent's atoms have a variable that a later step may bind.
func (p *Prover) HasUnknowns(n *Sequent) bool {
	return slices.ContainsFunc(p.variables(term.Subst{}, n.Atoms...), func(v *term.Var) bool { return !p.rigid(v) })
}

// Root returns the sequent that holds the goal alone.
func (p *Prover) Root() *Sequent {
	n := &Sequent{Subst: term.Over(len(p.Goal.Vars))}
	p.put(n, p.Goal.Formula)
	return n
}

// put adds formulas to a sequent that is being made.
func (p *Prover) put(n *Sequent, formulas ...*Formula) {
	var atoms, compound []*Formula
	for _, f := range formulas {
		if f.Form == check.Atom {
			atoms = append(atoms, f)
		} else {
			compound = append(compound, f)
		}
	}
	n.Pending = slices.Concat(compound, n.Pending)
	n.Multiset = multisetOf(atoms).plus(n.Multiset)
	p.Meter.Work(1 + len(n.Pending) + len(n.Counts) + len(n.Atoms))
	p.Meter.Hold(nodeBytes + budget.PointerBytes*cap(n.Pending) + countBytes*cap(n.Counts) + termBytes*cap(n.Atoms))
}

// Right applies the right rule of the nth pending formula.
func (p *Prover) Right(n *Sequent, nth int) *Sequent {
	f := n.Pending[nth]
	next := &Sequent{
		Pending: slices.Concat(n.Pending[:nth], n.Pending[nth+1:]), Multiset: n.Multiset, Subst: n.Subst, scopes: n.scopes,
		Signature: n.Signature, Depth: n.Depth, Closed: f.Form == check.Top, Below: n, By: Move{Nth: nth},
	}
	if f.Form != check.Forall {
		p.put(next, f.Parts...)
		return next
	}
	p.Meter.Hold(constantBytes)
	p.store.Restore(n.Subst)
	c := p.store.Fresh(&term.Var{Name: constantName})
	c.Copy = 1
	if n.Signature != nil {
		c.Copy += n.Signature.Constant.Copy
	}
	next.Subst = p.store.Save()
	next.Signature = &Signature{c, n.Signature}
	p.put(next, p.mapFormula(f.Parts[0], func(v *term.Var) term.Term {
		if v.ID == f.Bound.ID {
			return c
		}
		return v
	}))
	return next
}

// Decompose applies right rules until only atoms are left, or ⊤r ends the proof. They lose no proof, in any order.
func (p *Prover) Decompose(n *Sequent) *Sequent {
	for len(n.Pending) > 0 && !n.Closed {
		n = p.Right(n, max(0, slices.IndexFunc(n.Pending, func(f *Formula) bool { return f.Form == check.Top })))
	}
	return n
}

// PathFrom returns the sequents above start, up to and with n. If start is nil, the first is the root.
func (n *Sequent) PathFrom(start *Sequent) (path []*Sequent) {
	for ; n != start; n = n.Below {
		path = append(path, n)
	}
	slices.Reverse(path)
	return path
}
