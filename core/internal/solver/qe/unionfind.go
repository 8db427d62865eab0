package qe

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
)

// A unionFind is a union-find over tree variables, with undo. In its model, a class
// with no symbol stands for a new constant that occurs nowhere else.
type unionFind struct {
	memory  budget.Account
	members map[int]*member
	trail   []saved
	acyclic bool // the occurs check has passed since the last change
	checks  int  // numbers the occurs checks
}

type member struct {
	variable int
	parent   *member // nil for the representative of a class, which alone has the rest
	next     *member // the members of a class form a ring
	size     int
	symbol   *Symbol
	owner    int // the member whose arguments are those of the class
	entered  int // the latest occurs check that reached the class
	left     int // the latest that finished with it
}

type saved struct {
	at  *member
	was member
}

// memberBytes allows for its place in the map, and for the two times that it is saved on the trail.
const memberBytes = int(unsafe.Sizeof(member{})+2*unsafe.Sizeof(saved{})) + entryBytes

func (f *unionFind) member(x int) *member {
	m := f.members[x]
	if m == nil {
		if f.members == nil {
			f.members = map[int]*member{}
		}
		f.memory.Hold(memberBytes)
		m = &member{variable: x, size: 1}
		m.next = m
		f.members[x] = m
	}
	return m
}

func (f *unionFind) class(x int) *member {
	m := f.member(x)
	for m.parent != nil {
		m = m.parent
	}
	return m
}

func (f *unionFind) save(m *member) {
	f.trail = append(f.trail, saved{m, *m})
	f.acyclic = false
}

func (f *unionFind) undo(length int) {
	for _, s := range slices.Backward(f.trail[length:]) {
		*s.at = s.was
	}
	f.trail = f.trail[:length]
}

// define assumes that the path x exists.
func (s *search) define(x int) {
	if v := s.Vars[x]; v.Parent >= 0 && s.trees.class(v.Parent).symbol != v.Under {
		s.shape(v.Parent, v.Under)
	}
}

// shape assumes that x has the symbol f.
func (s *search) shape(x int, f *Symbol) {
	s.Meter.Enter()
	defer s.Meter.Leave()
	s.define(x)
	switch c := s.trees.class(x); c.symbol {
	case nil:
		s.trees.save(c)
		c.symbol, c.owner = f, x
		s.uniteArguments(s.classMembers(c), f, x)
	case f:
		s.uniteArguments([]int{x}, f, c.owner)
	default:
		s.failed = true
	}
}

func (s *search) classMembers(c *member) []int {
	vars := []int{c.variable}
	for m := c.next; m != c; m = m.next {
		s.Meter.Tick()
		vars = append(vars, m.variable)
	}
	return vars
}

// uniteArguments equates the arguments of each of the variables with those of the owner.
func (s *search) uniteArguments(vars []int, f *Symbol, owner int) {
	for _, x := range vars {
		if x != owner && f.Arity > 0 {
			for i, arg := range s.arguments[branch{x, f}] {
				s.unite(arg, s.Arguments(owner, f)[i])
			}
		}
	}
}

func (s *search) unite(x, y int) {
	s.Meter.Enter()
	defer s.Meter.Leave()
	if s.Vars[x].Real {
		s.add(s.Same(x, y))
		return
	}
	a, b := s.trees.class(x), s.trees.class(y)
	if a == b || s.failed {
		return
	}
	if a.symbol == nil {
		a, b = b, a
	}
	symbol := a.symbol
	owner := a.owner
	adopted := []int{b.owner}
	switch {
	case symbol != nil && b.symbol == nil:
		adopted = s.classMembers(b)
	case symbol != b.symbol:
		s.failed = true
		return
	}
	if a.size < b.size {
		a, b = b, a
	}
	s.trees.save(a)
	s.trees.save(b)
	b.parent = a
	a.size += b.size
	a.symbol = symbol
	a.owner = owner
	a.next, b.next = b.next, a.next
	if symbol != nil {
		s.uniteArguments(adopted, symbol, owner)
	}
}

// occursCheck reports whether no class lies below itself.
func (s *search) occursCheck() bool {
	f := &s.trees
	if f.acyclic {
		return true
	}
	f.checks++
	var visit func(x int) bool
	visit = func(x int) bool {
		s.Meter.Enter()
		defer s.Meter.Leave()
		c := f.class(x)
		switch {
		case c.symbol == nil || c.symbol == Number || c.symbol.Arity == 0:
			return true
		case c.entered == f.checks:
			return c.left == f.checks
		}
		c.entered = f.checks
		for _, arg := range s.Arguments(c.owner, c.symbol) {
			if !visit(arg) {
				return false
			}
		}
		c.left = f.checks
		return true
	}
	f.acyclic = !slices.ContainsFunc(f.trail, func(s saved) bool { return !visit(s.at.variable) })
	return f.acyclic
}

// differences reports whether x and y have the same shape in the model, numbers
// apart. If so, it returns a disequation for each pair of corresponding numbers.
func (s *search) differences(x, y int) (ways []*Node, alike bool) {
	s.Meter.Enter()
	defer s.Meter.Leave()
	a, b := s.trees.class(x), s.trees.class(y)
	switch {
	case a == b:
		return nil, true
	case a.symbol == nil || a.symbol != b.symbol:
		return nil, false
	case a.symbol == Number:
		return []*Node{s.Not(s.Same(s.Value(a.owner), s.Value(b.owner)))}, true
	}
	for i, arg := range s.Arguments(a.owner, a.symbol) {
		more, alike := s.differences(arg, s.Arguments(b.owner, b.symbol)[i])
		if !alike {
			return nil, false
		}
		s.Meter.Work(len(more) / 16)
		ways = append(ways, more...)
		s.Meter.Fit(2 * wordBytes * len(ways))
	}
	return ways, true
}
