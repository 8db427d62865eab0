package sld

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
)

const (
	// fewClauses is the most clauses that are scanned without looking for a better index.
	fewClauses = 8
	// maxDeepIndexes bounds those of one predicate, whose arguments have exponentially many subsets.
	maxDeepIndexes = 16
	// hashedSymbols is how much of an argument a deep index reads.
	hashedSymbols = 64
)

// keys holds the outermost symbols of an atom's first arguments. They rule most clauses out without a match.
type keys [3]key

func (k *keys) clash(with *keys) bool {
	differ := func(a, b key) bool { return a != b && a != anyKey && b != anyKey }
	return differ(k[0], with[0]) || differ(k[1], with[1]) || differ(k[2], with[2])
}

// An index parts a predicate's clauses into chains by a hash of some arguments, its columns.
// Each chain is in the order of the clauses. A call tries two chains, merged: that of its
// own hash, and that of the clauses which have no hash because of a variable.
type index struct {
	number  int32 // in Machine.indexes
	columns []int
	// deep is set if the hash is of whole terms. If not, it is the key of the one column.
	deep     bool
	chains   map[uint32]chain
	unhashed chain
	next     []int32 // for each clause, the one after it in its chain
}

type chain struct{ first, last, length int32 }

const (
	indexBytes = int(unsafe.Sizeof(index{})) + 2*budget.PointerBytes + 8*chainBytes // a map starts with room for eight
	// These two allow for the spare room of a map and of a slice.
	chainBytes = 2 * int(unsafe.Sizeof(uint32(0))+unsafe.Sizeof(chain{}))
	linkBytes  = 2 * int(unsafe.Sizeof(int32(0)))
)

// A cursor runs through the clauses that a call may unify with. The zero cursor runs through all of them.
type cursor struct {
	index  int32
	clause int32 // the next to try, by its position in the predicate
	other  int32 // the next of the chain that clause is not in
}

const (
	noIndex  = 0
	noClause = math.MaxInt32
)

// advance moves a cursor on by one clause.
func (m *Machine) advance(c *cursor) {
	if c.index == noIndex {
		c.clause++
		return
	}
	next := m.indexes[c.index].next[c.clause]
	c.clause, c.other = min(next, c.other), max(next, c.other)
}

// seek moves a cursor on until its clause does not clash with a call's keys, or else to noClause.
func (m *Machine) seek(p *Predicate, c *cursor, call *keys) {
	for int(c.clause) < len(p.clauses) {
		if !call.clash(&p.clauses[c.clause].keys) {
			return
		}
		m.meter.Tick()
		m.advance(c)
	}
	c.clause = noClause
}

// lookUp returns the cursor with the fewest clauses for the atom at an address. It tries the outermost
// symbol of each bound argument. If that leaves many clauses, it tries the ground arguments together.
func (m *Machine) lookUp(p *Predicate, atom int) cursor {
	best, fewest := cursor{}, len(p.clauses)
	try := func(x *index, hash uint32) {
		if c, count := x.find(hash); count < fewest {
			best, fewest = c, count
		}
	}
	args := m.cells[atom+1:][:p.arity]
	for i, arg := range args {
		m.work(1)
		if k := m.keyOf(m.deref(arg)); k != anyKey {
			try(m.indexOn(p, i), uint32(k))
		}
		if fewest <= fewClauses {
			return best
		}
	}

	var hash uint32
	columns, hasStructure := m.columns[:0], false
	for i, arg := range args {
		arg = m.deref(arg)
		// A column in which many heads have a variable would leave all of those unhashed.
		if arg.tag() == reference || int(p.byArgument[i].unhashed.length) > fewest/2 {
			continue
		}
		if extended, ok := m.hashTerm(hash, arg); ok {
			hash = extended
			columns = append(columns, i)
			hasStructure = hasStructure || arg.tag() == structure
		}
	}
	m.columns = columns
	if len(columns) > 1 || hasStructure {
		if x := m.deepIndexOn(p, columns); x != nil {
			try(x, hash)
		}
	}
	return best
}

// find returns a cursor for a hash, and the number of its clauses.
func (x *index) find(hash uint32) (c cursor, count int) {
	hashed := x.chains[hash]
	a, b := hashed.start(), x.unhashed.start()
	return cursor{index: x.number, clause: min(a, b), other: max(a, b)}, int(hashed.length + x.unhashed.length)
}

func (c chain) start() int32 {
	if c.length == 0 {
		return noClause
	}
	return c.first
}

// indexOn returns the index on the outermost symbol of an argument.
func (m *Machine) indexOn(p *Predicate, column int) *index {
	if p.byArgument == nil {
		m.meter.Hold(budget.PointerBytes * p.arity)
		p.byArgument = make([]*index, p.arity)
	}
	if p.byArgument[column] == nil {
		p.byArgument[column] = m.newIndex(p, []int{column}, false)
	}
	return p.byArgument[column]
}

// deepIndexOn returns the deep index on some arguments, or nil if the predicate may have no more.
func (m *Machine) deepIndexOn(p *Predicate, columns []int) *index {
	for _, x := range p.deep {
		if slices.Equal(x.columns, columns) {
			return x
		}
	}
	if len(p.deep) == maxDeepIndexes {
		return nil
	}
	x := m.newIndex(p, slices.Clone(columns), true)
	p.deep = append(p.deep, x)
	return x
}

func (m *Machine) newIndex(p *Predicate, columns []int, deep bool) *index {
	m.meter.Hold(indexBytes + int(unsafe.Sizeof(columns[0]))*len(columns))
	x := &index{
		number: int32(len(m.indexes)), columns: columns, deep: deep,
		chains: map[uint32]chain{}, next: make([]int32, 0, len(p.clauses)),
	}
	m.indexes = append(m.indexes, x)
	for _, c := range p.clauses {
		m.insert(x, c)
	}
	return x
}

// insert enters the next of a predicate's clauses in an index.
func (m *Machine) insert(x *index, c *clause) {
	m.meter.Tick()
	m.meter.Hold(linkBytes)
	hash, ok := m.hashHead(x, c)
	if !ok {
		x.unhashed = x.extend(x.unhashed)
		return
	}
	old := x.chains[hash]
	if old.length == 0 {
		m.meter.Hold(chainBytes)
	}
	x.chains[hash] = x.extend(old)
}

// extend returns a chain with the next of the predicate's clauses at its end.
func (x *index) extend(c chain) chain {
	position := int32(len(x.next))
	x.next = append(x.next, noClause)
	if c.length == 0 {
		return chain{first: position, last: position, length: 1}
	}
	x.next[c.last] = position
	return chain{first: c.first, last: position, length: c.length + 1}
}

// hashHead returns a clause's hash in an index, or reports false if it has none.
func (m *Machine) hashHead(x *index, c *clause) (hash uint32, ok bool) {
	if !x.deep {
		k := m.keyOf(c.args[x.columns[0]])
		return uint32(k), k != anyKey
	}
	for _, column := range x.columns {
		if !m.ground(c.args[column]) {
			return 0, false
		}
		hash, _ = m.hashTerm(hash, c.args[column])
	}
	return hash, true
}

// hashTerm extends a hash by the first symbols of a term, breadth first, or reports false if it
// meets a variable among them. So if two terms both have a hash and unify, their hashes are equal.
func (h *heap) hashTerm(hash uint32, root cell) (extended uint32, ok bool) {
	const multiplier = 0x9e3779b1 // 2³² over the golden ratio
	var buffer [hashedSymbols]cell
	queue := append(buffer[:0], root)
	for i := 0; i < len(queue); i++ {
		h.work(1)
		c := h.deref(queue[i])
		if c.tag() == reference {
			return 0, false
		}
		hash = bits.RotateLeft32((hash^uint32(h.keyOf(c)))*multiplier, 15) * multiplier
		if c.tag() == structure {
			args := h.args(c)
			queue = append(queue, args[:min(len(args), hashedSymbols-len(queue))]...)
		}
	}
	return hash, true
}
