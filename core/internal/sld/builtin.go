package sld

// A Builtin is a predicate that is written in Go. It gets its arguments dereferenced, in a slice that it
// must not keep. If it fails, the machine undoes its bindings. It may throw, and it may end by
// returning what [Machine.Alternatives], [Machine.Call], [Machine.Subsidiary] or [Machine.MatchClauses] returns.
type Builtin func(args []Cell) bool

// A Retry tries for the next solution of a built-in, and reports too whether there may be more.
// It must keep no cell from one call to the next, but for atoms and small integers.
type Retry func(args []Cell) (ok, more bool)

// A Collector takes the solutions of a subsidiary tree. Its methods get the built-in's arguments.
type Collector interface {
	// Solution is called with the bindings of each solution, until it wants no more.
	Solution(args []Cell) (more bool)
	// Finish is called after that, with those bindings undone. It is the rest of the [Builtin].
	Finish(args []Cell) bool
	// Abandon is called in place of Finish if an exception passes, or the search is stopped.
	Abandon()
}

// callBuiltin takes a step by a built-in, or by what is left of one.
func (m *Machine) callBuiltin(run Builtin, kind StepKind, isStep bool) Outcome {
	m.next, m.kind = m.rest(m.at.goal), kind
	m.work(1)
	return m.finish(run(m.argumentsOf(m.at.goal)), isStep)
}

// finish ends a step that is not by a clause.
func (m *Machine) finish(ok bool, isStep bool) Outcome {
	if !ok {
		return m.fail(isStep)
	}
	if m.record != nil {
		m.record.resolved(m.kind, nil)
	}
	return m.descend()
}

// argumentsOf returns the arguments of a goal's first atom, in a slice that the next call reuses.
func (m *Machine) argumentsOf(g goal) []Cell {
	m.arguments = m.arguments[:0]
	for _, arg := range m.cells[g+1:][:m.cells[g].arity()] {
		m.arguments = append(m.arguments, m.Deref(arg))
	}
	return m.arguments
}

// Alternatives ends a built-in that may have several solutions.
func (m *Machine) Alternatives(next Retry) bool {
	c := m.pushChoice(laterSolutions, m.mark())
	c.state, c.step = next, m.kind
	return m.nextSolution()
}

// nextSolution asks the built-in of the last choice point, until it has a solution or no more.
func (m *Machine) nextSolution() bool {
	height := len(m.choices) - 1
	next := m.choices[height].state.(Retry)
	for {
		m.work(1)
		ok, more := next(m.argumentsOf(m.at.goal))
		if !more {
			m.choices[height].state = nil
			m.popTo(height)
		}
		if ok || !more {
			return ok
		}
		m.undo(m.choices[height].mark)
	}
}

// alternativesOn is Alternatives for a built-in that goes on with other arguments. They are put in a
// goal of their own, which takes the place of the built-in's, so that the collector keeps track of them.
func (m *Machine) alternativesOn(args []Cell, next Retry) bool {
	own := m.at.goal
	m.at.goal = m.pushAtom(m.New(Cons, args...), m.cells[own-linkCell])
	return m.Alternatives(next)
}

// ReplaceArguments gives the running built-in other arguments, as many as before. Its [Retry] or its [Collector] will get
// these. That is how it keeps terms of its own on the heap from one call to the next.
func (m *Machine) ReplaceArguments(args ...Cell) {
	own := m.at.goal
	m.at.goal = m.pushAtom(m.New(m.cells[own].functor(), args...), m.cells[own-linkCell])
}

// Call ends a built-in with a goal that takes its place. A cut in the goal is local to it.
func (m *Machine) Call(goal Cell) bool {
	m.next = m.pushTerm(m.callable(goal), len(m.choices), m.next)
	if m.kind == ByBuiltin {
		m.kind = ByCall
	}
	return true
}

// callable returns a term as a body, or throws if it is none.
func (m *Machine) callable(goal Cell) Cell {
	goal = m.Deref(goal)
	if goal.Kind() == Variable {
		m.InstantiationError()
	}
	body, ok := m.asBody(goal)
	if !ok {
		m.TypeError("callable", goal)
	}
	return body
}

// Subsidiary ends a built-in with a search of its own for the solutions of a goal.
func (m *Machine) Subsidiary(goal Cell, c Collector) bool {
	m.openSubsidiary(collecting, m.callable(goal))
	m.choices[len(m.choices)-1].state = c
	return true
}

// Continuation returns the atoms that follow the present one, up to the first that calls a predicate.
// It reports false if a subsidiary tree ends before that, or the goal does.
func (m *Machine) Continuation(until *Predicate) (atoms []Cell, ok bool) {
	for g := m.rest(m.at.goal); g != emptyGoal && m.cells[g].functor() != endFunctor; g = m.rest(g) {
		m.meter.Tick()
		atoms = append(atoms, m.atom(g))
		if m.cells[g].functor() == until.functor {
			return atoms, true
		}
	}
	return nil, false
}

// Current returns the atom that is being called. After [Uncaught] or [Aborted] it is the one that ended the search.
func (m *Machine) Current() Cell { return m.atom(m.at.goal) }

// Site returns the call from which the [Machine.Current] atom comes: its clause, which is nil for the query, and its
// position in that body. Only a clause with a Note and no Scope has sites. The atoms of any other take their caller's.
func (m *Machine) Site() (c *Clause, call int) {
	s := m.sites[m.cells[m.at.goal-siteCell].value()]
	return s.clause, s.call
}

// Caller returns the clause of [Machine.Site].
func (m *Machine) Caller() *Clause {
	c, _ := m.Site()
	return c
}
