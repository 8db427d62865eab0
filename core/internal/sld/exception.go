package sld

// An exception is a ball that has been thrown, or the reason why a search was aborted.
type exception struct {
	// flying is set from the panic that leaves the built-in until the machine's loop recovers it.
	flying bool
	ball   *Stored
	reason any
}

// Throw leaves a built-in with an exception.
func (m *Machine) Throw(ball Cell) {
	m.exception = exception{flying: true, ball: m.Store(ball)}
	panic(&m.exception)
}

// Abort leaves a built-in and ends the search. No catch/3 can stop that.
func (m *Machine) Abort(reason any) {
	m.exception = exception{flying: true, reason: reason}
	panic(&m.exception)
}

// Exception returns the ball, after [Uncaught].
func (m *Machine) Exception() Cell { return m.Fetch(m.exception.ball) }

// Reason returns what was given to [Machine.Abort], after [Aborted].
func (m *Machine) Reason() any { return m.exception.reason }

// Raise throws error(formal, context(Name/Arity, _)), for the built-in that is running.
func (m *Machine) Raise(formal Cell) {
	g := m.at.goal
	if m.cells[g].functor() == endFunctor {
		g = m.choices[m.barrier(g)].goal
	}
	f := m.cells[g].functor()
	culprit := m.Compound(":", m.Atom("system"), m.Indicator(m.Name(f), m.Arity(f)))
	m.Throw(m.Compound("error", formal, m.Compound("context", culprit, m.NewVar())))
}

// InstantiationError raises the error for a variable where a value is needed.
func (m *Machine) InstantiationError() { m.Raise(m.Atom("instantiation_error")) }

// TypeError raises the error for a term that is not of the expected type.
func (m *Machine) TypeError(expected string, culprit Cell) {
	m.Raise(m.Compound("type_error", m.Atom(expected), culprit))
}

// DomainError raises the error for a term of the right type, which is not among the expected values.
func (m *Machine) DomainError(expected string, culprit Cell) {
	m.Raise(m.Compound("domain_error", m.Atom(expected), culprit))
}

func (m *Machine) throw(args []Cell) bool {
	if args[0].Kind() == Variable {
		m.InstantiationError()
	}
	m.Throw(args[0])
	return false
}

func (m *Machine) catch(args []Cell) bool { return m.openSubsidiary(catching, m.deferErrors(args[0])) }

// deferErrors returns a term as a body. If it is none, it returns a goal that will raise that error.
func (m *Machine) deferErrors(goal Cell) Cell {
	if body, ok := m.asBody(goal); ok {
		return body
	}
	return m.New(callFunctor, goal)
}

// unwind looks for the catch/3 that takes the exception. Those that are active have their markers in the goal.
func (m *Machine) unwind() Outcome {
	e := &m.exception
	e.flying = false
	if e.ball == nil {
		return m.giveUp(Aborted)
	}
	if m.record != nil {
		m.record.raised(m.Exception())
	}
	for g := m.rest(m.at.goal); g != emptyGoal; g = m.rest(g) {
		m.meter.Tick()
		if m.cells[g].functor() != endFunctor || m.choices[m.barrier(g)].kind != catching {
			continue
		}
		if m.tryCatch(m.barrier(g)) {
			*e = exception{}
			return m.descend()
		}
	}
	return m.giveUp(Uncaught)
}

// tryCatch reports whether the catch/3 of a choice point takes the ball. If so, it returns there, and the recovery is the next goal.
// As in SWI-Prolog, and unlike the standard, the catcher must unify with the ball before the goal's bindings are undone.
// A dif is looked at only after that: if it fails, so does catch/3.
func (m *Machine) tryCatch(height int) bool {
	c := m.choices[height]
	if !m.Tentatively(func() bool { return m.unify(m.Deref(m.cells[c.goal+2]), m.Deref(m.Exception())) }) {
		return false
	}
	m.dropChoices(height + 1)
	m.undo(c.mark)
	m.at = c.node
	m.popTo(height)
	recovery := m.Atom("fail")
	if catcher, ball := m.cells[c.goal+2], m.Exception(); m.Unifiable(catcher, ball) {
		m.Unify(catcher, ball)
		recovery = m.deferErrors(m.Deref(m.cells[c.goal+3]))
	}
	m.next = m.pushTerm(recovery, height, m.rest(c.goal))
	if m.record != nil {
		m.record.resolved(Caught, nil)
	}
	return true
}

// giveUp ends the search. It undoes no binding, so that [Machine.Current] is the atom as it was called.
func (m *Machine) giveUp(outcome Outcome) Outcome {
	m.dropChoices(0)
	m.failing = true
	return outcome
}
