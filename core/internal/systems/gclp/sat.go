package gclp

import (
	"slices"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// pickWork is the work after which the search for a consistent disjunct is left to the solver.
const pickWork = 300_000

// consistent decides sat(con(G′)) for a move from c, given a store that holds the terminal parts of G′.
// If so, it leaves a witness in the store. It first tries to extend c's witness, which mostly works.
func (m *Machine) consistent(c *Config, rest []*Part, told *solver.Formula, added []*Goal) bool {
	store := m.store.Mark()
	if len(rest) == 0 || c.witness == c.store {
		return m.satisfy(added)
	}
	m.store.Undo(c.witness)
	if m.store.Add(told) && m.satisfy(added) {
		return true
	}
	m.store.Undo(store)
	all := slices.Clone(added)
	for _, p := range slices.Backward(rest) {
		m.Meter.Tick()
		all = append(all, p.Goal)
	}
	return m.satisfy(all)
}

// satisfy adds one side of each disjunction among the parts to the store, and reports whether that can be done.
func (m *Machine) satisfy(parts []*Goal) (found bool) {
	open := m.disjunctions(parts, nil)
	if open == nil {
		return true
	}
	before, held := m.store.Mark(), m.Meter.Held()
	if m.Meter.Try(pickWork, func() { found = m.pick(open) }) {
		return found
	}
	m.store.Undo(before)
	m.Meter.ReleaseTo(held)
	return m.store.Add(m.con(&Goal{Kind: And, Parts: parts}))
}

// An agenda is a list of goals that are still to be dealt with.
type agenda struct {
	*Goal
	next *agenda
}

// disjunctions puts on an agenda those of the parts that constrain anything.
func (m *Machine) disjunctions(parts []*Goal, rest *agenda) *agenda {
	for _, g := range slices.Backward(parts) {
		if g.Kind == Or && !m.unconstrained(g) {
			rest = &agenda{g, rest}
		}
	}
	return rest
}

// pick searches the union to which Table 2 reduces con(G) for a consistent member.
func (m *Machine) pick(open *agenda) bool {
	// A choice is a disjunction whose sides from next on are still to be tried.
	type choice struct {
		open   *agenda
		next   int
		before solver.Mark
		held   int64
	}
	for choices := []choice{{open, 0, m.store.Mark(), m.Meter.Held()}}; len(choices) > 0; {
		c := &choices[len(choices)-1]
		m.store.Undo(c.before)
		m.Meter.ReleaseTo(c.held)
		if c.next == len(c.open.Parts) {
			choices = choices[:len(choices)-1]
			continue
		}
		s := m.decompose(c.open.Parts[c.next])
		c.next++
		if !m.store.Add(solver.And(s.constraints...)) {
			continue
		}
		rest := m.disjunctions(s.parts, c.open.next)
		if rest == nil {
			return true
		}
		choices = append(choices, choice{rest, 0, m.store.Mark(), m.Meter.Held()})
	}
	return false
}

// Witness returns what the member of con(G) that passed the check says of some variables.
func (m *Machine) Witness(c *Config, vars []*term.Var) *solver.Formula {
	m.store.Undo(c.witness)
	return m.store.Project(vars)
}

// Conflict explains a move that [Machine.Try] has refused. needs is what the move says of its part's
// variables, and has is what con(G) says of those that needs mentions. has is nil if needs is False.
func (m *Machine) Conflict(c *Config, mv *Move) (needs, has *solver.Formula) {
	var vars []*term.Var
	for _, value := range c.Parts[mv.Index].values {
		vars = append(vars, value.(*term.Var))
	}
	vars = distinct(m.Meter, vars, nil)
	s := m.replacement(mv)
	needs = m.Solver.Project(solver.And(append(s.constraints, m.con(&Goal{Kind: And, Parts: s.parts}))...), vars)
	if needs == solver.False {
		return needs, nil
	}
	unneeded := distinct(m.Meter, vars, m.Solver.Free(needs))
	return needs, m.Approximant(c, distinct(m.Meter, vars, unneeded))
}
