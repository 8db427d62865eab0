package horn

import (
	"fixlab/core/internal/syntax"
	"fixlab/core/internal/term"
)

// A machine makes the very steps of the depth-first search, some ten times
// faster, and can show none of them. It runs when only the answers are wanted.
//
// A goal is a list on the heap. Each atom there is its predicate, the address of the next atom or 0, and its arguments.
type machine struct {
	heap
	constants  term.Set
	ofConstant []int
	functions  map[syntax.Predicate]int
	predicates []*predicate
	numbers    map[*predicate]int
	code       [][]compiled // by predicate and clause

	slots   []cell
	choices []machineChoice
}

type machineChoice struct{ goal, clause, cells, trail int32 }

// A pattern is a compiled term. Variables are met in the same order whether a
// pattern is matched or built, so it is known which occurrence is the first.
type pattern struct {
	kind patternKind
	cell cell // of a ground term, which is on the heap already; or a header; or a variable's slot
	args []pattern
}

type patternKind uint8

const (
	firstOccurrence patternKind = iota
	laterOccurrence
	groundTerm
	compound
)

type compiled struct {
	head []pattern
	body []pattern // each one's cell is its predicate
}

func newMachine(p *program) *machine {
	m := &machine{heap: heap{meter: p.meter}, functions: map[syntax.Predicate]int{}, numbers: map[*predicate]int{}}
	m.alloc(1) // so that no goal is at 0
	for _, c := range p.clauses {
		n := m.number(c.predicate)
		code := m.compile(c)
		m.code[n] = append(m.code[n], code)
	}
	return m
}

func (m *machine) number(p *predicate) int {
	if _, known := m.numbers[p]; !known {
		m.numbers[p], m.predicates, m.code = len(m.predicates), append(m.predicates, p), append(m.code, nil)
	}
	return m.numbers[p]
}

func (m *machine) compile(c *clause) compiled {
	seen := make([]bool, len(c.vars))
	if len(c.vars) > len(m.slots) {
		m.slots = make([]cell, len(c.vars))
	}
	code := compiled{head: m.patterns(c.head.Args, seen)}
	for _, call := range c.body {
		code.body = append(code.body, pattern{cell: cell(m.number(call.predicate)), args: m.patterns(call.atom.Args, seen)})
	}
	return code
}

func (m *machine) patterns(terms []term.Term, seen []bool) []pattern {
	m.meter.Work(len(terms))
	m.meter.Hold(32 * len(terms))
	all := make([]pattern, len(terms))
	for i, t := range terms {
		switch f, _ := t.(*term.Fn); {
		case f != nil && len(f.Args) > 0:
			all[i] = pattern{compound, cell(m.function(f)) << 1, m.patterns(f.Args, seen)}
			if term.Ground(f) {
				all[i] = pattern{kind: groundTerm, cell: m.build(&all[i])}
			}
		case term.Ground(t):
			n, added := m.constants.Add(m.meter, t)
			if added {
				m.ofConstant, m.symbols = append(m.ofConstant, len(m.symbols)), append(m.symbols, symbol{t, 0, term.Top(t)})
			}
			all[i] = pattern{kind: groundTerm, cell: tagged(constant, m.ofConstant[n])}
		default:
			id := t.(*term.Var).ID
			all[i], seen[id] = pattern{kind: map[bool]patternKind{true: laterOccurrence}[seen[id]], cell: cell(id)}, true
		}
	}
	return all
}

func (m *machine) function(f *term.Fn) int {
	key := syntax.Predicate{Name: f.Name, Arity: len(f.Args)}
	if _, known := m.functions[key]; !known {
		m.functions[key], m.symbols = len(m.symbols), append(m.symbols, symbol{f, len(f.Args), term.Top(f)})
	}
	return m.functions[key]
}

// fill writes terms to the cells from an address on, and reports whether all are ground.
func (m *machine) fill(at int, args []pattern) (ground bool) {
	ground = true
	for i := range args {
		c := args[i].cell
		switch p := &args[i]; p.kind {
		case firstOccurrence:
			c = tagged(reference, at+i)
			m.slots[p.cell] = c
		case laterOccurrence:
			c = m.deref(m.slots[p.cell])
		case compound:
			c = m.build(p)
		case groundTerm:
		}
		m.cells[at+i], ground = c, ground && m.ground(c)
	}
	return ground
}

// build puts a compound pattern on the heap. It is freed before any binding that it relies on is undone.
func (m *machine) build(p *pattern) cell {
	at := m.alloc(1 + len(p.args))
	if m.cells[at] = p.cell; m.fill(at+1, p.args) {
		m.cells[at] |= groundBit
	}
	return tagged(structure, at)
}

// match unifies patterns with the cells from an address on.
func (m *machine) match(args []pattern, at int) bool {
	for i := range args {
		p, c := &args[i], m.deref(m.cells[at+i])
		switch {
		case p.kind == firstOccurrence:
			m.slots[p.cell] = c
		case p.kind == laterOccurrence:
			if own := m.deref(m.slots[p.cell]); own != c && !m.unify(own, c) {
				return false
			}
		case p.kind == groundTerm:
			if p.cell != c && !m.unify(p.cell, c) {
				return false
			}
		case c.tag() == reference:
			value := m.build(p)
			if !m.ground(value) && m.occurs(c, value) {
				return false
			}
			m.bind(c, value)
		case c.tag() != structure || m.cells[c.value()]&^groundBit != p.cell || !m.match(p.args, c.value()+1):
			return false
		}
	}
	return true
}

// push puts a body in front of the rest of the goal, and returns the new goal.
func (m *machine) push(body []pattern, rest int) int {
	first, previous := rest, 0
	for i := range body {
		at := m.alloc(2 + len(body[i].args))
		m.cells[at], m.cells[at+1] = body[i].cell, cell(rest)
		m.fill(at+2, body[i].args)
		if i == 0 {
			first = at
		} else {
			m.cells[previous+1] = cell(at)
		}
		previous = at
	}
	return first
}

// solve explores all that lies below an alternative of the query. It calls step
// for each step: with the values of the query's variables if that is a success.
func (m *machine) solve(query *clause, step func(success bool, values []cell)) {
	code := m.compile(query)
	values := m.alloc(len(code.head))
	m.fill(values, code.head)
	m.older, m.trail = 0, nil
	for goal, from := m.push(code.body, 0), 0; ; {
		next, moved := m.resolve(goal, from)
		if moved || from == 0 {
			step(moved && next == 0, m.cells[values:][:len(code.head)])
		}
		if goal, from = next, 0; moved && next != 0 {
			continue
		}
		if len(m.choices) == 0 {
			return
		}
		goal, from = m.backtrack()
	}
}

// resolve rewrites the goal's first atom by the first clause that fits, from the given one on.
func (m *machine) resolve(goal, from int) (next int, moved bool) {
	n := m.cells[goal]
	p := m.predicates[n]
	var tops tops
	for i := range min(len(tops), p.Arity) {
		if c := m.deref(m.cells[goal+2+i]); c.tag() != reference {
			tops[i] = m.symbolOf(c).top
		}
	}
	for i := p.candidate(m.meter, tops, from); i >= 0; {
		later := -1
		if i+1 < len(p.clauses) {
			later = p.candidate(m.meter, tops, i+1)
		}
		if later >= 0 {
			if len(m.choices) == cap(m.choices) {
				m.meter.Hold(8 * len(m.choices))
			}
			m.older = len(m.cells)
			m.choices = append(m.choices, machineChoice{int32(goal), int32(later), int32(m.older), int32(len(m.trail))})
		}
		if code := &m.code[n][i]; m.match(code.head, goal+2) {
			return m.push(code.body, int(m.cells[goal+1])), true
		}
		if i = later; later >= 0 {
			m.backtrack()
		}
	}
	return 0, false
}

func (m *machine) backtrack() (goal, clause int) {
	c := m.choices[len(m.choices)-1]
	m.undo(int(c.trail))
	if m.cells, m.choices, m.older = m.cells[:c.cells], m.choices[:len(m.choices)-1], 0; len(m.choices) > 0 {
		m.older = int(m.choices[len(m.choices)-1].cells)
	}
	return int(c.goal), int(c.clause)
}
