package tabling

import "fixlab/core/internal/sld"

// A tabled predicate is a built-in that looks at the tables. A private predicate runs its clauses.
type tabled struct {
	*sld.Predicate
	clauses *sld.Predicate
	modes   []mode
	isModed bool
	// hasUnknownOption makes each call a refusal. An error in the directive would leave the predicate to run with no table.
	hasUnknownOption bool
}

// A mode says which values of an argument a table keeps, among the answers that agree in the indexed arguments.
type mode struct {
	name string
	// predicate is the name in lattice(Name/3) or po(Name/2).
	predicate string
}

const indexed = "index"

// Declare is table/1. own returns the predicate that has, or will have, the program's clauses for a name.
func (s *Space) Declare(spec sld.Cell, own func(name string, arity int) *sld.Predicate) {
	type part struct {
		spec             sld.Cell
		hasUnknownOption bool
	}
	m := s.m
	for todo := []part{{spec: spec}}; len(todo) > 0; todo = todo[1:] {
		m.Meter().Tick()
		switch c, unknown := todo[0].spec, todo[0].hasUnknownOption; {
		case c.Kind() == sld.Variable:
			m.InstantiationError()
		case c == sld.Nil:
		case m.Is(c, ",", 2) || m.Has(c, sld.Cons):
			todo = append(todo, part{m.Arg(c, 0), unknown}, part{m.Arg(c, 1), unknown})
		case m.Is(c, "as", 2):
			todo = append(todo, part{m.Arg(c, 0), unknown || !m.Is(m.Arg(c, 1), "variant", 0)})
		case m.Is(c, ":", 2):
			todo = append(todo, part{m.Arg(c, 1), unknown})
		case m.Is(c, "/", 2):
			s.declare(own(s.indicator(c, 0)), nil, unknown)
		case m.Is(c, "//", 2):
			s.declare(own(s.indicator(c, 2)), nil, unknown)
		case c.IsCallable():
			modes, known := s.modes(c)
			s.declare(own(m.Name(m.FunctorOf(c)), len(m.Args(c))), modes, unknown || !known)
		default:
			m.TypeError("predicate_indicator", c)
		}
	}
}

// indicator reads Name/Arity, for a predicate with so many more arguments.
func (s *Space) indicator(c sld.Cell, more int) (name string, arity int) {
	m := s.m
	left, right := m.Arg(c, 0), m.Arg(c, 1)
	switch {
	case left.Kind() == sld.Variable || right.Kind() == sld.Variable:
		m.InstantiationError()
	case left.Kind() != sld.Atom:
		m.TypeError("atom", left)
	case right.Kind() != sld.Integer || right.Int() < 0:
		m.TypeError("nonneg", right)
	}
	return m.Text(left), int(right.Int()) + more
}

// modes reads a head such as path(_, _, min).
func (s *Space) modes(head sld.Cell) (modes []mode, known bool) {
	m := s.m
	for _, arg := range m.Args(head) {
		switch {
		case arg.Kind() == sld.Variable || m.Is(arg, indexed, 0) || m.Is(arg, "+", 0):
			modes = append(modes, mode{name: indexed})
		case m.Is(arg, "-", 0):
			modes = append(modes, mode{name: "first"})
		case m.Is(arg, "first", 0) || m.Is(arg, "last", 0) || m.Is(arg, "min", 0) || m.Is(arg, "max", 0) || m.Is(arg, "sum", 0):
			modes = append(modes, mode{name: m.Text(arg)})
		case m.Is(arg, "lattice", 1) || m.Is(arg, "po", 1):
			modes = append(modes, mode{m.Name(m.FunctorOf(arg)), s.predicateName(m.Arg(arg, 0))})
		default:
			return nil, false
		}
	}
	return modes, true
}

// predicateName reads Name/Arity, a name, or a head.
func (s *Space) predicateName(c sld.Cell) string {
	if s.m.Is(c, "/", 2) {
		name, _ := s.indicator(c, 0)
		return name
	}
	if !c.IsCallable() {
		s.m.TypeError("callable", c)
	}
	return s.m.Name(s.m.FunctorOf(c))
}

func (s *Space) declare(p *sld.Predicate, modes []mode, hasUnknownOption bool) {
	t := &tabled{Predicate: p, clauses: s.m.NewPredicate(p.Name, p.Arity), modes: modes, hasUnknownOption: hasUnknownOption}
	for _, mode := range modes {
		t.isModed = t.isModed || mode.name != indexed
	}
	s.moded[p] = t.isModed
	t.clauses.Alias(p)
	t.clauses.Builtin = nil
	p.Builtin = func(args []sld.Cell) bool { return s.call(t, args) }
}

// Tables reports whether p is tabled, and whether with modes. The space may be nil.
func (s *Space) Tables(p *sld.Predicate) (isTabled, isModed bool) {
	if s != nil {
		isModed, isTabled = s.moded[p]
	}
	return isTabled, isModed
}

// general returns the call with some arguments, and with a new variable for each that is not indexed.
func (t *tabled) general(m *sld.Machine, args []sld.Cell) sld.Cell {
	if !t.isModed {
		return m.New(t.Functor(), args...)
	}
	general := make([]sld.Cell, len(args))
	for i, mode := range t.modes {
		general[i] = args[i]
		if mode.name != indexed {
			general[i] = m.NewVar()
		}
	}
	return m.New(t.Functor(), general...)
}

// join returns the value to keep, given the old one and a new one. If a goal must compute it, it returns that too, and otherwise [].
func (mode mode) join(m *sld.Machine, old, next sld.Cell) (value, goal sld.Cell) {
	switch mode.name {
	case "last":
		return next, sld.Nil
	case "min":
		if m.Compare(next, old) < 0 {
			return next, sld.Nil
		}
	case "max":
		if m.Compare(next, old) > 0 {
			return next, sld.Nil
		}
	case "sum":
		value = m.NewVar()
		return value, m.Compound("is", value, m.Compound("+", old, next))
	case "lattice":
		value = m.NewVar()
		return value, m.Compound("once", m.Compound(mode.predicate, old, next, value))
	case "po":
		value = m.NewVar()
		keep := m.Compound("->", m.Compound(mode.predicate, old, next), m.Compound("=", value, old))
		return value, m.Compound(";", keep, m.Compound("=", value, next))
	}
	return old, sld.Nil
}
