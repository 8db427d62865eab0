package sld

import "fixlab/core/internal/term"

// EndMarker stands after the goal of a subsidiary tree, for a recorder. A node that starts with it is a success of that tree.
var EndMarker = term.NewFn("$end")

// mostCallArguments is the greatest N of call/N.
const mostCallArguments = 12

var control = []struct {
	indicator
	run func(*Machine, []Cell) bool
}{
	{indicator{"true", 0}, func(*Machine, []Cell) bool { return true }},
	{indicator{"fail", 0}, func(*Machine, []Cell) bool { return false }},
	{indicator{"false", 0}, func(*Machine, []Cell) bool { return false }},
	{indicator{"!", 0}, (*Machine).cut},
	{indicator{",", 2}, func(m *Machine, _ []Cell) bool { return m.Call(m.Current()) }},
	{indicator{";", 2}, (*Machine).or},
	{indicator{"|", 2}, (*Machine).or},
	{indicator{"->", 2}, func(m *Machine, args []Cell) bool { return m.openSubsidiary(ifThen, args[0]) }},
	{indicator{"*->", 2}, func(m *Machine, args []Cell) bool { return m.openSubsidiary(softIfThen, args[0]) }},
	{indicator{`\+`, 1}, opening(negation)},
	{indicator{"not", 1}, opening(negation)},
	{indicator{"once", 1}, opening(onlyOnce)},
	{indicator{"ignore", 1}, opening(ignoring)},
	{indicator{"catch", 3}, (*Machine).catch},
	{indicator{"throw", 1}, (*Machine).throw},
}

// InstallControl defines Prolog's control constructs.
func (m *Machine) InstallControl() {
	define := func(name string, arity int, run func(*Machine, []Cell) bool) {
		p := m.Predicate(name, arity)
		p.Builtin = func(args []Cell) bool { return run(m, args) }
		p.Defined = true
	}
	for _, c := range control {
		define(c.name, c.arity, c.run)
	}
	for arity := 1; arity <= mostCallArguments; arity++ {
		define("call", arity, (*Machine).callWithArguments)
	}
}

// IsControl reports whether [Machine.InstallControl] defines a predicate.
func IsControl(name string, arity int) bool {
	for _, c := range control {
		if c.indicator == (indicator{name, arity}) {
			return true
		}
	}
	return name == "call" && arity >= 1 && arity <= mostCallArguments
}

func (m *Machine) cut([]Cell) bool {
	m.cutTo(m.barrier(m.at.goal))
	m.kind = ByCut
	return true
}

func (m *Machine) or(args []Cell) bool {
	switch left := args[0]; {
	case m.Has(left, ifFunctor):
		return m.openSubsidiary(ifThenElse, m.Arg(left, 0))
	case m.Has(left, softIfFunctor):
		return m.openSubsidiary(softIfThenElse, m.Arg(left, 0))
	}
	m.pushChoice(rightBranch, m.mark())
	m.next, m.kind = m.pushTerm(args[0], m.barrier(m.at.goal), m.next), ByLeft
	return true
}

func (m *Machine) callWithArguments(args []Cell) bool {
	closure := args[0]
	if len(args) == 1 || !closure.IsCallable() {
		return m.Call(closure)
	}
	for m.Is(closure, ":", 2) && m.Arg(closure, 1).IsCallable() { // there is one module
		closure = m.Arg(closure, 1)
	}
	var buffer [mostCallArguments]Cell
	all := buffer[:0]
	if closure.Kind() == Compound {
		for i := range m.args(closure) {
			all = append(all, m.Arg(closure, i))
		}
	}
	all = append(all, args[1:]...)
	return m.Call(m.Compound(m.Name(m.FunctorOf(closure)), all...))
}

// opening returns a control construct whose one argument is the goal of a subsidiary tree.
func opening(kind choiceKind) func(*Machine, []Cell) bool {
	return func(m *Machine, args []Cell) bool { return m.openSubsidiary(kind, m.callable(args[0])) }
}

// openSubsidiary replaces the present atom by a body and a marker. The marker's barrier is the height
// of the atom's choice point, and a cut in the body leaves that one.
func (m *Machine) openSubsidiary(kind choiceKind, body Cell) bool {
	height := len(m.choices)
	m.pushChoice(kind, m.mark())
	marker := m.pushAtom(tagged(Atom, int(endFunctor)), linkTo(m.next, height))
	m.next, m.kind = m.pushTerm(body, height+1, marker), Opened
	return true
}

// closeSubsidiary is the step of the marker, at a solution of a subsidiary tree.
func (m *Machine) closeSubsidiary([]Cell) bool {
	height := m.barrier(m.at.goal)
	c := &m.choices[height]
	opener, kind := c.goal, c.kind
	m.kind = Closed
	switch kind {
	case negation:
		m.cutTo(height)
		return false
	case collecting:
		if !c.state.(Collector).Solution(m.argumentsOf(opener)) {
			m.cutTo(height + 1)
		}
		return false
	case ifThenElse, ifThen, onlyOnce, ignoring:
		m.cutTo(height)
	default:
		m.keepSolutions(height)
	}
	if kind == catching || kind == onlyOnce || kind == ignoring {
		return true
	}
	conditional := m.atom(opener)
	if !m.Has(conditional, ifFunctor) && !m.Has(conditional, softIfFunctor) {
		conditional = m.Arg(conditional, 0)
	}
	m.next = m.pushTerm(m.Arg(conditional, 1), m.barrier(opener), m.next)
	return true
}

// keepSolutions leaves a subsidiary tree that backtracking may enter again: that of catch/3, or of a soft if.
func (m *Machine) keepSolutions(height int) {
	c := &m.choices[height]
	if c.kind == softIfThenElse && m.record != nil {
		m.record.recorder.Pruned(int(c.depth), nil)
	}
	if c.kind != catching {
		c.kind = committed
	}
	if height == len(m.choices)-1 {
		m.dropChoices(height)
	}
}
