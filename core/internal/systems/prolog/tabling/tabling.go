// Package tabling is SLG resolution for the predicates that a Prolog program declares with table/1.
//
// Each call of such a predicate has a table, which it shares with its variants. The first call runs the
// clauses in a subsidiary tree, followed by add_answer/2, which enters a solution and fails. A call that meets
// a table which is still being filled becomes a consumer: its continuation, up to the next add_answer/2, is
// copied off the heap, to be resumed once for each answer. When the consumers of a group of tables that depend
// on one another have seen all the answers, those tables are complete, and only then does a caller outside get any.
//
// This follows Desouter, van Dooren and Schrijvers, "Tabling as a library with delimited control" (2015).
// The groups are found as in Gabow's path-based search for strong components.
package tabling

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/sld"
)

// An Obstacle is why a call of a tabled predicate cannot be answered rightly.
type Obstacle uint8

// The obstacles.
const (
	// UnknownOption is a mode or an option in its declaration that is not obeyed here, such as `as subsumptive`.
	UnknownOption Obstacle = iota
	// Incomplete is a negation, a condition, a catch/3 or a findall/3 around the call, on whose outcome its table depends.
	Incomplete
)

// A Space holds the tables of one run.
type Space struct {
	m      *sld.Machine
	refuse func(*sld.Predicate, Obstacle)
	// These are the private built-ins that fill the tables.
	addAnswer, resume, update *sld.Predicate

	moded    map[*sld.Predicate]bool
	tables   []*table // by number
	variants map[string]*table
	// open holds the tables that are not complete, oldest first, and groups parts them.
	open   []*table
	groups []*group
	key    []byte // scratch space
}

// A table holds the answers to one call.
type table struct {
	number   int
	of       *tabled
	variant  string
	position int // in Space.open
	complete bool

	// answers holds instances of the call, in the order in which they came, and nil for one that a better has replaced.
	answers   []*sld.Stored
	positions map[string]int // by the key of an answer's indexed arguments
	consumers []*consumer
	// bytes is the memory of the answers, and openBytes that of what is dropped on completion.
	bytes, openBytes int
}

// A group is the open tables from a position on, up to the next group. They may all depend on one another.
type group struct {
	first int
	// waiting holds the consumers that have answers yet to see.
	waiting []*consumer
}

// A consumer is a suspended call of an open table.
type consumer struct {
	table   *table
	goal    *sld.Stored // the list [Call|Continuation]
	seen    int         // of the table's answers
	waiting bool
}

// These include the places of each in the maps and slices, with their spare room.
const (
	tableBytes    = int(unsafe.Sizeof(table{})) + 4*budget.SliceBytes
	openBytes     = int(unsafe.Sizeof(group{})) + 12*budget.SliceBytes
	answerBytes   = 2 * budget.PointerBytes
	positionBytes = 2 * budget.SliceBytes
	consumerBytes = int(unsafe.Sizeof(consumer{})) + 4*budget.PointerBytes
)

// New returns a space with no tables. refuse must abort the search.
func New(m *sld.Machine, refuse func(*sld.Predicate, Obstacle)) *Space {
	s := &Space{m: m, refuse: refuse, moded: map[*sld.Predicate]bool{}, variants: map[string]*table{}}
	private := func(name string, arity int, run sld.Builtin) *sld.Predicate {
		p := m.NewPredicate(name, arity)
		p.Builtin = run
		return p
	}
	s.addAnswer = private("add_answer", 2, s.add)
	s.update = private("update_answer", 2, s.replace)
	s.resume = private("next_consumer", 2, s.nextConsumer)
	return s
}

// Clear forgets the tables that are complete.
func (s *Space) Clear() {
	for _, t := range s.tables {
		s.m.Meter().Tick()
		if t.complete {
			s.forget(t)
		}
	}
}

// forget makes later calls start afresh. A call that is reading the answers keeps them, so they stay counted.
func (s *Space) forget(t *table) {
	if s.variants[t.variant] == t {
		delete(s.variants, t.variant)
	}
}

// call is the built-in that stands for a tabled predicate.
func (s *Space) call(p *tabled, args []sld.Cell) bool {
	m := s.m
	if p.hasUnknownOption {
		s.refuse(p.Predicate, UnknownOption)
	}
	goal := p.general(m, args)
	if len(m.Residue(goal)) > 0 {
		m.TypeError("free_of_attvar", goal)
	}
	s.key = m.AppendKey(s.key[:0], goal)
	if t := s.variants[string(s.key)]; t != nil {
		return s.read(t)
	}
	t := &table{number: len(s.tables), of: p, variant: string(s.key), position: len(s.open), positions: map[string]int{}}
	m.Pin(tableBytes + len(t.variant))
	s.pinWhileOpen(t, openBytes)
	s.tables, s.variants[t.variant] = append(s.tables, t), t
	s.open = append(s.open, t)
	s.groups = append(s.groups, &group{first: t.position})

	work := m.New(p.clauses.Functor(), m.Args(goal)...)
	add := m.New(s.addAnswer.Functor(), sld.Small(t.number), goal)
	return m.Subsidiary(m.Conjunction([]sld.Cell{work, add}), &generator{s, t})
}

func (s *Space) pinWhileOpen(t *table, bytes int) {
	t.openBytes += bytes
	s.m.Pin(bytes)
}

// read gives the present call the answers of its table, now or when they come.
func (s *Space) read(t *table) bool {
	m := s.m
	if !t.complete {
		s.suspend(t)
		return false
	}
	next := 0
	return len(t.answers) > 0 && m.Alternatives(func(args []sld.Cell) (ok, more bool) {
		answer := m.Fetch(t.answers[next])
		next++
		ok = true
		for i := 0; ok && i < len(args); i++ {
			ok = m.Unify(args[i], m.Arg(answer, i))
		}
		return ok, next < len(t.answers)
	})
}

// suspend makes the present call a consumer of an open table.
func (s *Space) suspend(t *table) {
	m := s.m
	rest, ok := m.Continuation(s.addAnswer)
	if !ok {
		s.refuse(t.of.Predicate, Incomplete)
	}
	call := m.New(t.of.Functor(), m.Args(m.Current())...)
	c := &consumer{table: t, goal: m.Store(m.New(sld.Cons, call, m.Conjunction(rest)))}
	s.pinWhileOpen(t, consumerBytes+c.goal.Bytes())
	t.consumers = append(t.consumers, c)
	for s.lastGroup().first > t.position {
		inner := s.lastGroup()
		s.groups = s.groups[:len(s.groups)-1]
		m.Meter().Work(1 + len(inner.waiting)/budget.CheapPerTick)
		s.lastGroup().waiting = append(s.lastGroup().waiting, inner.waiting...)
	}
	s.wake(c)
}

func (s *Space) lastGroup() *group { return s.groups[len(s.groups)-1] }

// leads reports whether an open table depends on no older one.
func (s *Space) leads(t *table) bool { return s.lastGroup().first == t.position }

// wake has a consumer wait its turn, if it has answers to see.
func (s *Space) wake(c *consumer) {
	s.m.Meter().Tick()
	if !c.waiting && c.seen < len(c.table.answers) {
		c.waiting = true
		s.lastGroup().waiting = append(s.lastGroup().waiting, c)
	}
}

// nextConsumer is next_consumer(Table, Goal). Each solution is the continuation of a consumer in the table's group, with a new answer.
func (s *Space) nextConsumer(args []sld.Cell) bool {
	m, leader := s.m, s.tables[args[0].Int()]
	return m.Alternatives(func(args []sld.Cell) (ok, more bool) {
		g := s.lastGroup()
		if !s.leads(leader) || len(g.waiting) == 0 {
			return false, false
		}
		c := g.waiting[0]
		if c.seen >= len(c.table.answers) {
			c.waiting, g.waiting = false, g.waiting[1:]
			return false, true
		}
		answer := c.table.answers[c.seen]
		c.seen++
		if answer == nil {
			return false, true
		}
		goal := m.Fetch(c.goal)
		return m.Unify(m.Arg(goal, 0), m.Fetch(answer)) && m.Unify(args[1], m.Arg(goal, 1)), true
	})
}

// A generator is the [sld.Collector] of the subsidiary trees that fill a table. They have no solutions of their own.
type generator struct {
	*Space
	table *table
}

func (*generator) Solution([]sld.Cell) bool { return true }

func (g *generator) Finish([]sld.Cell) bool {
	m, t := g.m, g.table
	switch {
	case !g.leads(t):
	case len(g.lastGroup().waiting) > 0:
		goal := m.NewVar()
		next := m.New(g.resume.Functor(), sld.Small(t.number), goal)
		return m.Subsidiary(m.Conjunction([]sld.Cell{next, goal}), g)
	default:
		for _, done := range g.closeFrom(t.position) {
			done.complete = true
		}
	}
	return g.read(t)
}

// Abandon drops the table and the younger ones that are open, since they may lack answers.
func (g *generator) Abandon() {
	for _, t := range g.closeFrom(g.table.position) {
		g.forget(t)
		g.m.Unpin(t.bytes)
		t.answers = nil
	}
}

// closeFrom takes the tables from a position on out of those that are open, and returns them.
func (s *Space) closeFrom(position int) []*table {
	closed := s.open[position:]
	s.open = s.open[:position]
	for len(s.groups) > 0 && s.lastGroup().first >= position {
		s.groups = s.groups[:len(s.groups)-1]
	}
	for _, t := range closed {
		s.m.Meter().Work(1 + len(t.answers)/budget.CheapPerTick)
		s.m.Unpin(t.openBytes)
		t.positions, t.consumers = nil, nil
		t.answers = slices.DeleteFunc(t.answers, func(a *sld.Stored) bool { return a == nil })
	}
	return closed
}
