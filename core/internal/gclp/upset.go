package gclp

import (
	"slices"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// outlineLength bounds an outline, since a term can be far larger than its memory.
const outlineLength = 1 << 12

// An upset is ↑c₁ ∪ … ∪ ↑cₙ, a process, for simplified constraints on some variables.
// It holds a constraint just if that entails one of the cᵢ: entailing their disjunction is not enough.
type upset struct {
	*program
	vars    []*term.Var
	members []*solver.Formula
	index   outlines
}

// outlines is a discrimination tree. The key of a member is the symbols of its
// variables' values, in preorder, with a wildcard for all that is not a symbol.
type outlines struct {
	below   map[symbol]*outlines
	members []int
}

// A symbol is the hash of one and its arity. The zero symbol is the wildcard.
type symbol struct{ hash, arity uint32 }

func (p *program) upset(vars []*term.Var, members ...*solver.Formula) *upset {
	u := &upset{program: p, vars: vars}
	for _, f := range members {
		u.put(f)
	}
	return u
}

// outline returns f's key, and for each place in it the place after the subterm there.
func (u *upset) outline(f *solver.Formula) (key []symbol, after []int) {
	if f.Op == solver.OpExists {
		f = f.Parts[0]
	}
	values := map[term.Term]term.Term{}
	for _, part := range f.Split(solver.OpAnd) {
		if part.Op == solver.OpEqual {
			values[part.Left] = part.Right
		}
	}
	var visit func(t term.Term)
	visit = func(t term.Term) {
		u.meter.Tick()
		at := len(key)
		key, after = append(key, symbol{}), append(after, 0)
		switch t := t.(type) {
		case *term.Num:
			key[at].hash = t.Hash()
		case *term.Fn:
			if at < outlineLength && !slices.Contains([]string{"+", "-", "*", "/", "**"}, t.Name) {
				key[at] = symbol{term.Top(t), uint32(len(t.Args))}
				for _, arg := range t.Args {
					visit(arg)
				}
			}
		}
		after[at] = len(key)
	}
	for _, v := range u.vars {
		visit(values[v])
	}
	return key, after
}

func (u *upset) put(f *solver.Formula) {
	at := &u.index
	key, _ := u.outline(f)
	for _, s := range key {
		if at.below == nil {
			at.below = map[symbol]*outlines{}
		}
		if at.below[s] == nil {
			u.meter.Hold(256)
			at.below[s] = &outlines{}
		}
		at = at.below[s]
	}
	u.meter.Hold(128)
	at.members, u.members = append(at.members, len(u.members)), append(u.members, f)
}

// holds reports whether f entails a member.
func (u *upset) holds(f *solver.Formula) bool { return u.holder(f) >= 0 }

// holder returns the place of a member that f entails, or -1.
func (u *upset) holder(f *solver.Formula) int {
	if len(u.members) == 0 {
		return -1
	}
	found := -1
	key, after := u.outline(f)
	var search func(at *outlines, i int) bool
	search = func(at *outlines, i int) bool {
		if u.meter.Tick(); at == nil {
			return false
		}
		if i == len(key) {
			if j := slices.IndexFunc(at.members, func(j int) bool { return u.solver.Entails(f, u.members[j]) }); j >= 0 {
				found = at.members[j]
			}
			return found >= 0
		}
		return search(at.below[symbol{}], after[i]) || key[i] != symbol{} && search(at.below[key[i]], i+1)
	}
	u.scratch(func() { search(&u.index, 0) })
	return found
}

// add makes f a member unless it is false or the set holds it, and reports whether it did.
func (u *upset) add(f *solver.Formula) bool {
	if f == solver.False || u.holds(f) {
		return false
	}
	u.put(f)
	return true
}

// minimal returns the same set, whose members came by add, as an antichain in their order.
func (u *upset) minimal() *upset {
	if len(u.members) < 2 {
		return u
	}
	later := u.upset(u.vars)
	for _, f := range slices.Backward(u.members) {
		later.add(f)
	}
	if len(later.members) == len(u.members) {
		return u
	}
	slices.Reverse(later.members)
	return u.upset(u.vars, later.members...)
}

// beyond returns the members that another set does not hold.
func (u *upset) beyond(other *upset) []*solver.Formula {
	return slices.DeleteFunc(slices.Clone(u.members), other.holds)
}

// excluding returns what r says of the variables once every one of the results is denied.
// That is ↑r ∩ ¬C of Section 6, since the solver's constraints are closed under negation.
func (p *program) excluding(r *solver.Formula, results []*solver.Formula, vars []*term.Var) *solver.Formula {
	if len(results) == 0 {
		return p.solver.Project(r, vars)
	}
	return p.solver.Project(solver.And(r, solver.Not(solver.Or(results...))), vars)
}
