package uc

import (
	"unsafe"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A scope says which variable of the proof each variable of the source stands for.
type scope = term.Subst

// A constraint is one of the source, with its free variables.
type constraint struct {
	formula *solver.Formula
	free    []*term.Var
}

// entryBytes is an entry in one of a checker's maps, with room to grow.
const entryBytes = 4 * int(unsafe.Sizeof(uintptr(0)))

// image returns what a variable of the source stands for. A free variable of the query stands for itself.
func image(v *term.Var, in scope) term.Term {
	if w := in.Lookup(v); w != nil {
		return w
	}
	return v
}

// constraint returns a constraint of the source in the proof's variables.
func (c *Checker) constraint(n *syntax.Node, in scope) *solver.Formula {
	read, ok := c.constraints[n]
	if !ok {
		f := c.lower.Constraint(n)
		read = constraint{f, c.solver.Free(f)}
		c.meter.Hold(entryBytes * (1 + len(read.free)))
		c.constraints[n] = read
	}
	return c.rename(read, in)
}

func (c *Checker) rename(source constraint, in scope) *solver.Formula {
	sub := c.solver.Substitution()
	for _, v := range source.free {
		sub.Set(v, image(v, in))
	}
	return sub.Formula(source.formula)
}

// atom returns an atom of the source in the proof's variables.
func (c *Checker) atom(n *syntax.Node, in scope) *term.Fn {
	if c.atoms[n] == nil {
		c.meter.Hold(entryBytes)
		c.atoms[n] = c.lower.Term(n)
	}
	return term.Map(c.meter, term.Subst{}, c.atoms[n], func(v *term.Var) term.Term { return image(v, in) }).(*term.Fn)
}
