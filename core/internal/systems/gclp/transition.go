package gclp

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A config is a goal in a computation, with the move that led to it.
type config struct {
	// parts holds those that are not terminal, the longest waiting first.
	parts []*part
	// store is the conjunction of the terminal parts.
	store solver.Mark
	// witness is the store with one side of each disjunction: the ↑cⱼ by which Table 2 shows sat(con(G)).
	witness solver.Mark

	parent *config
	move   move
	// written is the whole goal, in a config that starts a computation.
	written *goal
	depth   int32
	calls   int32 // the calls unfolded so far, which is the subscript of the latest variables
	passed  int32 // the moves in a row that passed the first part over

	memory
	under *denial // set within a negative goal
	shown *shown  // set in a traced run
}

// A part is a call or a disjunction that runs in parallel with the others.
type part struct {
	*goal
	born int32 // the depth of the first config that had it
}

// A move is one derivation by Table 3.
type move struct {
	index int // of the part that moves
	// sides holds what each use of Disjunction or Choice keeps, from the outside in.
	sides []side
	// call is what Recursion rewrites, or nil if the move ends in Choice.
	call *goal
	// link is what takes the call's place, once the move has been tried.
	link *goal
}

type side struct{ of, kept *goal }

const (
	configBytes = int(unsafe.Sizeof(config{}) + unsafe.Sizeof(waiter{}))
	partBytes   = int(unsafe.Sizeof(part{}))
	sideBytes   = int(unsafe.Sizeof(side{}))
)

// A machine makes transitions.
type machine struct {
	*program
	store *solver.Store
	// borrowed is set in a machine that must leave the run's configs as they are.
	borrowed bool
}

func newMachine(p *program) *machine { return &machine{program: p, store: p.solver.NewStore()} }

// start returns the config of a goal under a constraint, and whether its con is consistent.
func (m *machine) start(pattern *goal, given *solver.Formula) (*config, bool) {
	c := &config{written: m.instance(pattern, m.solver.Substitution(), nil, 0)}
	s := m.spread(c.written)
	c.parts = m.queue(nil, s.parts, 0)
	m.store.Undo(m.solver.NewStore().Mark())
	consistent := m.store.Add(solver.And(append(s.constraints, given)...))
	c.store = m.store.Mark()
	if consistent && !m.satisfy(s.parts) {
		consistent = m.store.Add(solver.False)
	}
	c.witness = m.store.Mark()
	return c, consistent
}

// moves yields the moves of a part, allowed or not. Unless all are wanted, a side
// of a disjunction moves only by its first part: fairness brings the others' turn,
// and a part that cannot move now never can.
// The moves share the array of their sides, until [machine.try] gives one its own.
func (m *machine) moves(g *goal, mv move, all bool, yield func(move) bool) bool {
	m.meter.Enter()
	defer m.meter.Leave()
	if g.kind == call {
		mv.call = g
		return yield(mv)
	}
	for _, kept := range g.parts {
		inner := mv
		inner.sides = append(inner.sides, side{g, kept})
		parts := m.spread(kept).parts
		if len(parts) == 0 && !yield(inner) {
			return false
		}
		for i, part := range parts {
			if (all || i == 0) && !m.moves(part, inner, all, yield) {
				return false
			}
		}
	}
	return true
}

// redex returns the smallest goal that the move rewrites.
func (mv *move) redex() *goal {
	if mv.call != nil {
		return mv.call
	}
	return mv.sides[len(mv.sides)-1].of
}

// brings returns what the move puts in place of its part.
func (m *machine) brings(mv *move) (s spread) {
	for i, side := range mv.sides {
		moved := mv.call
		if i+1 < len(mv.sides) {
			moved = mv.sides[i+1].of
		}
		before := len(s.parts)
		s.add(m.meter, side.kept)
		staying := slices.DeleteFunc(s.parts[before:], func(g *goal) bool { return g == moved })
		s.parts = s.parts[:before+len(staying)]
	}
	if mv.link != nil {
		s.add(m.meter, mv.link)
	}
	return s
}

// try makes a move, or returns nil if the consistency check refuses it. One check
// of the whole goal stands for those of all the rules, since it implies them.
func (m *machine) try(c *config, mv *move) *config {
	m.meter.Hold(sideBytes * len(mv.sides))
	mv.sides = slices.Clone(mv.sides)
	calls := c.calls
	if mv.call != nil {
		calls++
		mv.link = m.unfold(mv.call, calls)
	}
	s, held := m.brings(mv), m.meter.Held()
	told := solver.And(s.constraints...)
	m.store.Undo(c.store)
	if !m.store.Add(told) {
		m.meter.ReleaseTo(held)
		return nil
	}
	store, rest := m.store.Mark(), c.parts[1:]
	if mv.index > 0 {
		m.meter.Hold(pointerBytes * len(c.parts))
		m.meter.Work(len(c.parts) / 8)
		rest = slices.Concat(c.parts[:mv.index], c.parts[mv.index+1:])
	}
	if !m.consistent(c, rest, told, s.parts) {
		m.meter.ReleaseTo(held)
		return nil
	}
	m.meter.Hold(configBytes + partBytes*len(s.parts))
	next := &config{
		parts: m.queue(rest, s.parts, c.depth+1), store: store, witness: m.store.Mark(),
		parent: c, move: *mv, depth: c.depth + 1, calls: calls, memory: c.memory, under: c.under,
	}
	if mv.index > 0 {
		next.passed = c.passed + 1
	}
	return next
}

// queue puts new parts behind the others. Configs share an array as long as no two need the same slot.
func (m *machine) queue(rest []*part, added []*goal, born int32) []*part {
	if len(added) > 0 && (m.borrowed || cap(rest) < len(rest)+len(added) || rest[:len(rest)+1][len(rest)] != nil) {
		m.meter.Work(len(rest) / 8)
		m.meter.Hold(2 * pointerBytes * (len(rest) + len(added)))
		rest = append(make([]*part, 0, 2*(len(rest)+len(added))), rest...)
	}
	for _, g := range added {
		rest = append(rest, &part{g, born})
	}
	return rest
}

// unfold returns the right side of the Recursion rule. A formal whose argument is
// a variable is replaced by it, which is what the two diagonal constraints come to.
func (m *machine) unfold(c *goal, subscript int32) *goal {
	m.meter.Hold(goalBytes)
	l := &goal{kind: link, callee: c.callee, args: c.args, pattern: c.pattern, up: c, height: c.height}
	sub := m.solver.Substitution()
	var ties []*solver.Formula
	for i, formal := range c.callee.parameters() {
		if v, ok := c.args[i].(*term.Var); ok && m.solver.Sort(v) == m.solver.Sort(formal) {
			sub.Set(formal, v)
			continue
		}
		m.meter.Hold(formulaBytes + 2*pointerBytes)
		v := m.rename(formal, sub, subscript)
		l.vars, ties = append(l.vars, v), append(ties, solver.Equal(v, c.args[i]))
	}
	l.formula, l.parts = solver.And(ties...), []*goal{m.instance(c.callee.body, sub, l, subscript)}
	return l
}

func (m *machine) rename(v *term.Var, sub *solver.Substitution, subscript int32) *term.Var {
	fresh := m.solver.Var(v.Name, m.solver.Sort(v))
	fresh.Copy = subscript
	sub.Set(v, fresh)
	return fresh
}

// instance copies a pattern into a computation.
func (m *machine) instance(pattern *goal, sub *solver.Substitution, up *goal, subscript int32) *goal {
	m.meter.Enter()
	defer m.meter.Leave()
	m.meter.Work((len(pattern.vars) + len(pattern.args) + len(pattern.free)) / 4)
	m.meter.Hold(goalBytes + pointerBytes*(len(pattern.parts)+len(pattern.vars)) + termBytes*(len(pattern.args)+len(pattern.free)))
	g := &goal{kind: pattern.kind, callee: pattern.callee, pattern: pattern, up: up}
	if up != nil {
		g.height = up.inside()
	}
	if pattern.formula != nil {
		g.formula = sub.Formula(pattern.formula)
	}
	for _, v := range pattern.vars {
		g.vars = append(g.vars, m.rename(v, sub, subscript))
	}
	for _, arg := range pattern.args {
		g.args = append(g.args, sub.Term(arg))
	}
	for _, v := range pattern.free {
		g.values = append(g.values, sub.Var(v))
	}
	for _, part := range pattern.parts {
		g.parts = append(g.parts, m.instance(part, sub, g, subscript))
	}
	return g
}

// result returns what the terminal parts of c say of some variables.
func (m *machine) result(c *config, vars []*term.Var) *solver.Formula {
	m.store.Undo(c.store)
	return m.store.Project(vars)
}

// approximant returns what con(G) says of some variables.
func (m *machine) approximant(c *config, vars []*term.Var) *solver.Formula {
	var pending []*solver.Formula
	for _, p := range c.parts {
		pending = append(pending, m.con(p.goal))
	}
	m.store.Undo(c.store)
	m.store.Add(solver.And(pending...))
	return m.store.Project(vars)
}
