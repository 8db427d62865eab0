package gclp

import (
	"slices"

	"fixlab/core/internal/solver"
)

// pickWork is the work after which the search for a consistent disjunct is left to the solver.
const pickWork = 300_000

// consistent decides sat(con(G′)), where the store holds the terminal parts of G′,
// and leaves a witness there. Most moves agree with the witness of the goal before.
func (m *machine) consistent(c *config, rest []*part, told *solver.Formula, added []*goal) bool {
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
		m.meter.Tick()
		all = append(all, p.goal)
	}
	return m.satisfy(all)
}

// satisfy adds one side of each disjunction among the parts to the store, and reports whether that can be done.
func (m *machine) satisfy(parts []*goal) (found bool) {
	open := m.disjunctions(parts, nil)
	if open == nil {
		return true
	}
	before, held := m.store.Mark(), m.meter.Held()
	if m.meter.Try(pickWork, func() { found = m.pick(open) }) {
		return found
	}
	m.store.Undo(before)
	m.meter.ReleaseTo(held)
	return m.store.Add(m.con(&goal{kind: and, parts: parts}))
}

// An agenda is a list of goals that are still to be dealt with.
type agenda struct {
	*goal
	next *agenda
}

func (m *machine) disjunctions(parts []*goal, rest *agenda) *agenda {
	for _, g := range slices.Backward(parts) {
		if g.kind == or && !m.silent(g) {
			rest = &agenda{g, rest}
		}
	}
	return rest
}

// pick searches the union to which Table 2 reduces con(G) for a consistent member.
func (m *machine) pick(open *agenda) bool {
	// A choice is a disjunction whose sides from next on are still to be tried.
	type choice struct {
		open   *agenda
		next   int
		before solver.Mark
		held   int64
	}
	for choices := []choice{{open, 0, m.store.Mark(), m.meter.Held()}}; len(choices) > 0; {
		c := &choices[len(choices)-1]
		m.store.Undo(c.before)
		m.meter.ReleaseTo(c.held)
		if c.next == len(c.open.parts) {
			choices = choices[:len(choices)-1]
			continue
		}
		s := m.spread(c.open.parts[c.next])
		c.next++
		if !m.store.Add(solver.And(s.constraints...)) {
			continue
		}
		rest := m.disjunctions(s.parts, c.open.next)
		if rest == nil {
			return true
		}
		choices = append(choices, choice{rest, 0, m.store.Mark(), m.meter.Held()})
	}
	return false
}
