package sld

import (
	"iter"
	"math"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Machine holds a program, and makes one search at a time. After a limit has stopped it, it is of no more use.
type Machine struct {
	heap
	compiler compiler
	added    int // the number of clauses
	indexes  []*index

	choices []choice
	query   int        // the address of the query's first variable
	record  *recording // nil if there is no recorder

	// slots holds the values of the variables of the clause in use, and parents the address
	// of the structure that is being matched at each level of its head.
	slots   []cell
	parents []int32
	// columns is scratch space for choosing an index.
	columns []int
}

// A node is a goal of the search tree, with the clauses that it has yet to try.
type node struct {
	goal   goal
	depth  int32 // the steps from the query to here
	cursor cursor
}

// A choice is a choice point: a node to come back to.
type choice struct {
	node
	mark mark
}

// An Outcome is what one step came to.
type Outcome uint8

// The outcomes of a step.
const (
	Resolved  Outcome = iota // a clause replaced the first atom, and atoms remain
	Succeeded                // the same, and no atom remains
	Failed                   // no clause at all has a head that unifies with the first atom
)

// New returns a machine with no clauses. recorder may be nil.
func New(meter *budget.Meter, recorder Recorder) *Machine {
	m := &Machine{heap: heap{meter: meter}, indexes: []*index{noIndex: nil}}
	m.headers = map[functor]cell{}
	m.compiler.heap = &m.heap
	m.alloc(1) // nothing is at address 0, which stands for the empty goal
	if recorder != nil {
		m.record = &recording{heap: &m.heap, recorder: recorder, store: term.NewStore(meter)}
	}
	return m
}

// Solve searches for all the answers to a query of one or more atoms, and yields the outcome
// of each step. The query's terms are over vars, whose IDs are 0, 1, 2, …
func (m *Machine) Solve(query []Call, vars []*term.Var) iter.Seq[Outcome] {
	return func(yield func(Outcome) bool) {
		before := m.mark()
		m.search(m.start(query, vars), yield)
		m.choices = m.choices[:0]
		m.undo(before)
		if m.record != nil {
			m.record.forget(len(m.cells))
		}
	}
}

// start puts a query on the heap.
func (m *Machine) start(query []Call, vars []*term.Var) goal {
	first := len(m.cells)
	m.compiler.begin(len(vars), true)
	code := m.compiler.body(query)
	m.slots = slices.Grow(m.slots[:0], m.compiler.slots)[:m.compiler.slots]
	m.parents = slices.Grow(m.parents[:0], m.compiler.levels)[:m.compiler.levels]

	m.query = m.alloc(len(vars))
	for i := range vars {
		variable := tagged(reference, m.query+i)
		m.cells[m.query+i], m.slots[i] = variable, variable
	}
	g := m.push(&code, emptyGoal)
	if m.record != nil {
		m.record.start(first, m.query, vars)
	}
	m.setTrailing()
	return g
}

// search is the machine's loop. Each turn either goes down to a new node, or comes back to an old one.
func (m *Machine) search(query goal, yield func(Outcome) bool) {
	at, isNew := node{goal: query}, true
	for {
		next, resolved := m.resolve(&at, isNew)
		switch {
		case resolved && next != emptyGoal:
			if !yield(Resolved) {
				return
			}
			at.goal, isNew = next, true
			at.depth++
			continue
		case resolved:
			if !yield(Succeeded) {
				return
			}
		case isNew:
			if !yield(Failed) {
				return
			}
		}
		if len(m.choices) == 0 {
			return
		}
		at, isNew = m.backtrack(), false
	}
}

// resolve replaces the first atom of a node's goal by the body of the next clause whose head
// unifies with it. It leaves a choice point only if a later clause may unify too.
func (m *Machine) resolve(at *node, isNew bool) (next goal, resolved bool) {
	atom := int(at.goal)
	p := m.symbolAt(atom).predicate
	var keys keys
	for i := range min(len(keys), p.arity) {
		keys[i] = m.keyOf(m.deref(m.cells[atom+1+i]))
	}
	if isNew {
		at.cursor = cursor{}
		if len(p.clauses) > fewClauses {
			at.cursor = m.lookUp(p, atom)
		}
		m.seek(p, &at.cursor, &keys)
	}

	before, trailBelow := m.mark(), m.trailBelow
	for at.cursor.clause != noClause {
		c := p.clauses[at.cursor.clause]
		m.advance(&at.cursor)
		m.seek(p, &at.cursor, &keys)
		isLast := at.cursor.clause == noClause
		if !isLast {
			m.trailBelow = max(trailBelow, len(m.cells))
		}
		m.work(c.work)
		if m.match(c.head, atom) {
			next = m.push(&c.body, m.rest(at.goal))
			if !isLast {
				m.choices = appendCounted(m.meter, m.choices, choice{*at, before})
			}
			if m.record != nil {
				m.record.resolved(int(at.depth), c, m.slots, before, next, isLast)
			}
			return next, true
		}
		if !isLast { // after the last, backtracking does this
			m.undo(before)
			m.trailBelow = trailBelow
		}
	}
	if m.record != nil {
		m.record.failed(int(at.depth), isNew)
	}
	return emptyGoal, false
}

// appendCounted is append for a stack that shrinks and grows. It holds memory for the stack's capacity.
func appendCounted[T any](meter *budget.Meter, stack []T, top T) []T {
	if n := len(stack); n == cap(stack) {
		stack = slices.Grow(stack, 1)
		meter.Hold((cap(stack) - n) * int(unsafe.Sizeof(top)))
	}
	return append(stack, top)
}

// backtrack pops the last choice point, and returns to its moment.
func (m *Machine) backtrack() node {
	last := &m.choices[len(m.choices)-1]
	m.choices = m.choices[:len(m.choices)-1]
	m.undo(last.mark)
	m.setTrailing()
	return last.node
}

// setTrailing has the trail list the bindings that backtracking must undo or, for a recorder, all of them.
func (m *Machine) setTrailing() {
	switch {
	case m.record != nil:
		m.trailBelow = math.MaxInt
	case len(m.choices) > 0:
		m.trailBelow = int(m.choices[len(m.choices)-1].mark.cells)
	default:
		m.trailBelow = 0
	}
}
