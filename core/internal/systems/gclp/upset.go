package gclp

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// outlineLength bounds an outline, since a term can be far larger than its memory. So it bounds the recursion that makes one.
const outlineLength = 1 << 12

// An upset is ↑c₁ ∪ … ∪ ↑cₙ, a process, for simplified constraints on some variables.
// It holds a constraint just if that entails one of the cᵢ: entailing their disjunction is not enough.
type upset struct {
	*program
	vars    []*term.Var
	members []*solver.Formula
	index   outlines
	indexed int // the members in the index, which a single one does not need
}

// outlines is a discrimination tree. The key of a member is the symbols of its
// variables' values, in preorder, with a wildcard for all that is not a symbol.
type outlines struct {
	firstSymbol symbol
	first       *outlines // most nodes have no other child
	others      map[symbol]*outlines
	members     []int
}

const outlinesBytes = int(unsafe.Sizeof(outlines{})) + entryBytes

// A symbol is the hash of one and its arity. The zero symbol is the wildcard.
type symbol struct{ hash, arity uint32 }

func (p *program) upset(vars []*term.Var, members ...*solver.Formula) *upset {
	p.meter.Hold(int(unsafe.Sizeof(upset{})))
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
		u.meter.Tick()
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
	u.meter.Hold(formulaBytes + 4*pointerBytes)
	for u.members = append(u.members, f); len(u.members) > 1 && u.indexed < len(u.members); u.indexed++ {
		at := &u.index
		key, _ := u.outline(u.members[u.indexed])
		for _, s := range key {
			if at.under(s) == nil {
				u.meter.Hold(outlinesBytes)
				at.grow(s)
			}
			at = at.under(s)
		}
		at.members = append(at.members, u.indexed)
	}
}

func (o *outlines) under(s symbol) *outlines {
	if o.first != nil && o.firstSymbol == s {
		return o.first
	}
	return o.others[s]
}

func (o *outlines) grow(s symbol) {
	switch {
	case o.first == nil:
		o.firstSymbol, o.first = s, &outlines{}
	case o.others == nil:
		o.others = map[symbol]*outlines{s: {}}
	default:
		o.others[s] = &outlines{}
	}
}

// holds reports whether f entails a member.
func (u *upset) holds(f *solver.Formula) bool { return u.holder(f) >= 0 }

// holder returns the place of a member that f entails, or -1.
func (u *upset) holder(f *solver.Formula) int {
	return u.find(f, func(member *solver.Formula) bool { return u.solver.Entails(f, member) })
}

// exceeds reports whether some member is strictly weaker than f.
func (u *upset) exceeds(f *solver.Formula) bool {
	return u.find(f, func(member *solver.Formula) bool { return u.solver.Entails(f, member) && !u.solver.Entails(member, f) }) >= 0
}

// find returns the place of a member that passes a test, among those of which f's outline is an instance, or -1.
func (u *upset) find(f *solver.Formula, test func(member *solver.Formula) bool) int {
	if len(u.members) == 0 {
		return -1
	}
	found := -1
	key, after := u.outline(f)
	if len(u.members) == 1 {
		if u.fits(key, after, u.members[0]) {
			u.scratch(func() {
				found = slices.IndexFunc(u.members, test)
			})
		}
		return found
	}
	u.scratch(func() { found = u.search(key, after, test) })
	return found
}

// search is find within the index. It tries a wildcard before a symbol.
func (u *upset) search(key []symbol, after []int, test func(member *solver.Formula) bool) int {
	type position struct {
		at *outlines
		i  int
	}
	for todo := []position{{&u.index, 0}}; len(todo) > 0; {
		u.meter.Tick()
		at, i := todo[len(todo)-1].at, todo[len(todo)-1].i
		todo = todo[:len(todo)-1]
		if i == len(key) {
			if j := slices.IndexFunc(at.members, func(j int) bool { return test(u.members[j]) }); j >= 0 {
				return at.members[j]
			}
			continue
		}
		if next := at.under(key[i]); next != nil && key[i] != (symbol{}) {
			todo = append(todo, position{next, i + 1})
		}
		if next := at.under(symbol{}); next != nil {
			todo = append(todo, position{next, after[i]})
		}
	}
	return -1
}

// fits reports whether an outline is an instance of a member's.
func (u *upset) fits(key []symbol, after []int, member *solver.Formula) bool {
	general, _ := u.outline(member)
	i := 0
	for _, s := range general {
		switch s {
		case symbol{}:
			i = after[i]
		case key[i]:
			i++
		default:
			return false
		}
	}
	return true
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
