package unification

import (
	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Use is an atom of a goal, with the head of the clause that is tried on it.
type Use struct {
	Atom *term.Fn
	// Head is as it is written, and Copy is the subscript that renames it apart.
	// If Head is nil, the atom is an equation, and its own sides are unified.
	Head *term.Fn
	Copy int32
}

// OfResolution returns the problem that a step of resolution solves: each
// atom, under the substitution so far, must equal its renamed head.
func OfResolution(m *budget.Meter, subst term.Subst, uses ...Use) Problem {
	p := Problem{Pairs: make([][2]term.Term, len(uses)), KeepsOlder: true}
	var unused int32 // no variable so far has this ID, or a greater one
	for i, u := range uses {
		atom := term.Map(m, subst, u.Atom, func(v *term.Var) term.Term {
			unused = max(unused, v.ID+1)
			return v
		})
		p.Pairs[i][0] = atom
	}
	for i, u := range uses {
		if u.Head == nil {
			p.Pairs[i] = [2]term.Term(p.Pairs[i][0].(*term.Fn).Args)
			continue
		}
		base := unused
		p.Pairs[i][1] = term.Map(m, term.Subst{}, u.Head, func(v *term.Var) term.Term {
			m.Hold(term.VarBytes)
			unused = max(unused, base+v.ID+1)
			return &term.Var{ID: base + v.ID, Copy: u.Copy, Name: v.Name}
		})
	}
	return p
}
