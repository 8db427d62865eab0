package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
)

// A Machine makes the very steps of the depth-first search, some ten times
// faster, and can show none of them. It runs when only the answers are wanted.
//
// A goal is a list on the heap. Each atom there is its predicate, the address of the next atom or 0, and its arguments.
type Machine struct {
	heap
	constants  term.Set
	ofConstant []int
	functions  map[syntax.Predicate]int
	predicates []*Predicate
	numbers    map[*Predicate]int
	code       [][]compiled // by predicate and clause

	compiled int // the patterns made so far

	values  [2]int // where the query's variables start and end
	slots   []cell
	choices []machineChoice
}

type machineChoice struct{ goal, clause, cells, trail int32 }

const choiceBytes = int(unsafe.Sizeof(machineChoice{}))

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
	// flattened is a deep term, as the list of its compound subterms. Each stands before
	// its own arguments, and finds them in the slots that follow the clause's variables.
	flattened
)

const patternBytes = int(unsafe.Sizeof(pattern{}))

// nestedLevels bounds the depth of a pattern, and so of the functions that recurse on it.
const nestedLevels = 64

type compiled struct {
	head []pattern
	body []pattern // each one's cell is its predicate
	work int       // of one use, beyond what a step costs anyway
}

// NewMachine compiles a program.
func NewMachine(p *Program) *Machine {
	m := &Machine{heap: heap{meter: p.Meter}, functions: map[syntax.Predicate]int{}, numbers: map[*Predicate]int{}}
	m.alloc(1) // so that no goal is at 0
	for _, c := range p.Clauses {
		n := m.number(c.Predicate)
		code := m.compile(c)
		m.code[n] = append(m.code[n], code)
	}
	return m
}

func (m *Machine) number(p *Predicate) int {
	if _, known := m.numbers[p]; !known {
		m.numbers[p], m.predicates, m.code = len(m.predicates), append(m.predicates, p), append(m.code, nil)
	}
	return m.numbers[p]
}

func (m *Machine) compile(c *Clause) compiled {
	seen := make([]bool, len(c.Vars))
	m.meter.Work(1 + len(seen)/cheapPerTick)
	m.meter.Hold(int(unsafe.Sizeof(compiled{})))
	m.needSlots(len(c.Vars))
	before := m.compiled
	code := compiled{head: m.patterns(c.Head.Args, seen, 0), body: m.newPatterns(len(c.Body))}
	for i, call := range c.Body {
		code.body[i] = pattern{cell: cell(m.number(call.Predicate)), args: m.patterns(call.Atom.Args, seen, 0)}
	}
	code.work = (m.compiled - before) / cheapPerTick
	return code
}

func (m *Machine) needSlots(n int) {
	if n > len(m.slots) {
		m.slots = append(m.slots, make([]cell, n-len(m.slots))...)
	}
}

func (m *Machine) newPatterns(n int) []pattern {
	m.meter.Work(n)
	m.meter.Hold(patternBytes * n)
	m.compiled += n
	return make([]pattern, n)
}

// patterns compiles terms at some level of an atom. seen marks the variables that were met before.
func (m *Machine) patterns(terms []term.Term, seen []bool, level int) []pattern {
	all := m.newPatterns(len(terms))
	for i, t := range terms {
		f, before := compoundOf(t), m.compiled
		switch {
		case f == nil:
			all[i] = m.leaf(t, seen)
			continue
		case level == nestedLevels:
			all[i] = m.flatten(f, seen)
		default:
			all[i] = pattern{compound, m.header(f), m.patterns(f.Args, seen, level+1)}
		}
		if term.Ground(f) {
			all[i] = pattern{kind: groundTerm, cell: m.buildAny(&all[i])}
			m.meter.Release(patternBytes * (m.compiled - before))
			m.compiled = before
		}
	}
	return all
}

// compoundOf returns t if it has arguments, and otherwise nil.
func compoundOf(t term.Term) *term.Fn {
	if f, ok := t.(*term.Fn); ok && len(f.Args) > 0 {
		return f
	}
	return nil
}

// leaf compiles a variable or a constant.
func (m *Machine) leaf(t term.Term, seen []bool) pattern {
	if v, ok := t.(*term.Var); ok {
		if seen[v.ID] {
			return pattern{kind: laterOccurrence, cell: cell(v.ID)}
		}
		seen[v.ID] = true
		return pattern{kind: firstOccurrence, cell: cell(v.ID)}
	}
	n, added := m.constants.Add(m.meter, t)
	if added {
		m.ofConstant, m.symbols = append(m.ofConstant, len(m.symbols)), append(m.symbols, symbol{t, 0, term.Top(t)})
	}
	return pattern{kind: groundTerm, cell: tagged(constant, m.ofConstant[n])}
}

// flatten lists a term's compound subterms breadth first. They are compiled, as they are built, from the last to the first.
func (m *Machine) flatten(root *term.Fn, seen []bool) pattern {
	subterms := []*term.Fn{root}
	for i := 0; i < len(subterms); i++ {
		for _, arg := range subterms[i].Args {
			if f := compoundOf(arg); f != nil {
				subterms = append(subterms, f)
			}
		}
	}
	parts, slot := m.newPatterns(len(subterms)), len(seen)+len(subterms)
	m.needSlots(slot)
	for i, f := range slices.Backward(subterms) {
		args := m.newPatterns(len(f.Args))
		for k, arg := range f.Args {
			if compoundOf(arg) == nil {
				args[k] = m.leaf(arg, seen)
			}
		}
		for k, arg := range slices.Backward(f.Args) {
			if compoundOf(arg) != nil {
				slot--
				args[k] = pattern{kind: laterOccurrence, cell: cell(slot)}
			}
		}
		parts[i] = pattern{compound, m.header(f), args}
	}
	return pattern{flattened, cell(len(seen)), parts}
}

func (m *Machine) header(f *term.Fn) cell { return cell(m.function(f)) << 1 }

func (m *Machine) function(f *term.Fn) int {
	key := syntax.Predicate{Name: f.Name, Arity: len(f.Args)}
	if _, known := m.functions[key]; !known {
		m.functions[key], m.symbols = len(m.symbols), append(m.symbols, symbol{f, len(f.Args), term.Top(f)})
	}
	return m.functions[key]
}

// fill writes terms to the cells from an address on, and reports whether all are ground.
func (m *Machine) fill(at int, args []pattern) (ground bool) {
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
		case flattened:
			c = m.buildAny(p)
		case groundTerm:
		}
		m.cells[at+i], ground = c, ground && m.ground(c)
	}
	return ground
}

// build puts a compound pattern on the heap. It is freed before any binding that it relies on is undone.
func (m *Machine) build(p *pattern) cell {
	at := m.alloc(1 + len(p.args))
	m.cells[at] = p.cell
	if m.fill(at+1, p.args) {
		m.cells[at] |= groundBit
	}
	return tagged(structure, at)
}

// buildAny is build for a pattern that may be flattened.
func (m *Machine) buildAny(p *pattern) cell {
	if p.kind == compound {
		return m.build(p)
	}
	for i := range slices.Backward(p.args) {
		m.slots[int(p.cell)+i] = m.build(&p.args[i])
	}
	return m.slots[p.cell]
}

// match unifies patterns with the cells from an address on.
func (m *Machine) match(args []pattern, at int) bool {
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
		case p.kind == flattened:
			if !m.unify(m.buildAny(p), c) {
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
func (m *Machine) push(body []pattern, rest int) int {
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

// Solve explores all that lies below an alternative of the query. It calls step
// for each step: and says whether that is a success.
func (m *Machine) Solve(query *Clause, step func(success bool)) {
	code := m.compile(query)
	values := m.alloc(len(code.head))
	m.fill(values, code.head)
	m.values = [2]int{values, values + len(code.head)}
	m.older, m.trail = 0, nil
	for goal, from := m.push(code.body, 0), 0; ; {
		next, moved := m.resolve(goal, from)
		if moved || from == 0 {
			step(moved && next == 0)
		}
		goal, from = next, 0
		if moved && next != 0 {
			continue
		}
		if len(m.choices) == 0 {
			return
		}
		goal, from = m.backtrack()
	}
}

// resolve rewrites the goal's first atom by the first clause that fits, from the given one on.
func (m *Machine) resolve(goal, from int) (next int, moved bool) {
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
		if i+1 < len(p.Clauses) {
			later = p.candidate(m.meter, tops, i+1)
		}
		if later >= 0 {
			if len(m.choices) == cap(m.choices) {
				m.meter.Hold(choiceBytes * len(m.choices) / 2)
			}
			m.older = len(m.cells)
			m.choices = append(m.choices, machineChoice{int32(goal), int32(later), int32(m.older), int32(len(m.trail))})
		}
		code := &m.code[n][i]
		m.work(code.work)
		if m.match(code.head, goal+2) {
			return m.push(code.body, int(m.cells[goal+1])), true
		}
		i = later
		if later >= 0 {
			m.backtrack()
		}
	}
	return 0, false
}

func (m *Machine) backtrack() (goal, clause int) {
	c := m.choices[len(m.choices)-1]
	m.undo(int(c.trail))
	m.cells, m.choices, m.older = m.cells[:c.cells], m.choices[:len(m.choices)-1], 0
	if len(m.choices) > 0 {
		m.older = int(m.choices[len(m.choices)-1].cells)
	}
	return int(c.goal), int(c.clause)
}

// Values returns the values of the query's variables at a success.
func (m *Machine) Values() []term.Term { return m.terms(m.cells[m.values[0]:m.values[1]]) }
