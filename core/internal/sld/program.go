package sld

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A Predicate is a list of clauses in one machine.
type Predicate struct {
	header  cell
	arity   int
	clauses []*clause

	// byArgument holds, for each argument that has one, the index on its outermost symbol.
	byArgument []*index
	// deep holds the indexes on whole terms, each over one or more arguments.
	deep []*index
}

// A Call is an atom of a body or of a query.
type Call struct {
	Predicate *Predicate
	Args      []term.Term
}

// A Clause is Head :- Body. Its terms are patterns over Vars, whose IDs are 0, 1, 2, …
type Clause struct {
	Head Call
	Body []Call
	Vars []*term.Var
}

// A clause is a [Clause], compiled.
type clause struct {
	keys   keys
	work   int // of one use
	head   []instruction
	body   body
	number int // in the order of [Machine.Add]
	vars   []*term.Var
	// args has, for each argument of the head, the term if it is ground, or else its header, or 0 for a variable.
	args []cell
}

const (
	predicateBytes = int(unsafe.Sizeof(Predicate{}))
	// clauseBytes includes the clause's place in its predicate, with the spare room there.
	clauseBytes = int(unsafe.Sizeof(clause{})) + 2*budget.PointerBytes
)

// NewPredicate returns a predicate with no clauses. It is distinct from any other of the same name.
func (m *Machine) NewPredicate(name string, arity int) *Predicate {
	m.meter.Hold(predicateBytes)
	p := &Predicate{arity: arity}
	p.header = headerOf(m.newSymbol(symbol{functor: functor{name, arity}, predicate: p}))
	return p
}

// Add makes a clause the last of its predicate. It must not be called during a search.
func (m *Machine) Add(source Clause) {
	p := source.Head.Predicate
	m.meter.Hold(clauseBytes + cellBytes*p.arity)
	c := &clause{number: m.added, vars: source.Vars, args: make([]cell, p.arity)}
	m.added++

	m.compiler.begin(len(source.Vars), false)
	c.head = m.compiler.head(source.Head)
	c.body = m.compiler.body(source.Body)
	c.work = 1 + (len(c.head)+len(c.body.code))/budget.CheapPerTick
	for _, in := range c.head {
		if in.level == 0 && (in.op == groundTerm || in.op == compound) {
			c.args[in.argument-1] = in.value
		}
	}
	for i := range min(len(c.keys), p.arity) {
		c.keys[i] = m.keyOf(c.args[i])
	}

	p.clauses = append(p.clauses, c)
	for _, x := range slices.Concat(p.byArgument, p.deep) {
		if x != nil {
			m.insert(x, c)
		}
	}
}
