package linear

import (
	"maps"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A Goal is a formula whose free variables have the IDs 0, 1, 2, …
type Goal struct {
	*Formula
	Vars    []*term.Var
	Sources []trace.Span
}

// A Clause is head ∘− goal.
type Clause struct {
	Goal
	Number int // from 1
	Head   Multiset
	Open   OpenClause
}

// What the meter counts for a node of a formula or of a term, a variable, and a clause with its entries in the indexes.
const (
	formulaBytes = int(unsafe.Sizeof(Formula{})) + budget.PointerBytes
	fnBytes      = int(unsafe.Sizeof(term.Fn{}))
	varBytes     = int(unsafe.Sizeof(term.Var{}))
	clauseBytes  = 2 * int(unsafe.Sizeof(Clause{}))
)

// A Program is a checked program, compiled.
type Program struct {
	Source  *check.Program
	Meter   *budget.Meter
	Clauses []*Clause
	// byHead lists each clause under the key of one atom of its head.
	byHead map[int64][]*Clause
	Query  *Goal
	// Places holds the atoms without arguments, in order of appearance.
	Places  []*term.Fn
	placeOf map[string]int32
	// scratch serves the tests that leave no binding behind.
	scratch *term.Store
}

// Unquantified returns a clause without the quantifiers around it.
func Unquantified(p *check.Program, n *syntax.Node) *syntax.Node {
	for p.Form(n) == check.Forall {
		n = n.Args[1]
	}
	return n
}

// Compile reads a checked program, each of whose clauses has a body.
func Compile(source *check.Program, m *budget.Meter) *Program {
	p := &Program{Source: source, Meter: m, placeOf: map[string]int32{}, byHead: map[int64][]*Clause{}, scratch: term.NewStore(m)}
	for i, n := range source.Clauses {
		m.Hold(clauseBytes)
		rule, r := Unquantified(source, n), p.newReader()
		head, _, _ := p.flatten(r.formula(rule.Args[0]))
		c := &Clause{Number: i + 1, Head: head, Goal: r.goal(rule.Args[1], n.Span)}
		c.Open = p.openClause(c)
		key := headKeys(head)[0]
		p.byHead[key] = append(p.byHead[key], c)
		p.Clauses = append(p.Clauses, c)
	}
	if source.Query != nil {
		p.Query = p.ReadGoal(source.Query)
	}
	return p
}

// ReadGoal compiles a goal. Any of its atoms without arguments that is new joins the places.
func (p *Program) ReadGoal(n *syntax.Node) *Goal { return new(p.newReader().goal(n, n.Span)) }

// Fire returns the marking after the clause, as a transition of a Petri net, has fired.
func (c *Clause) Fire(marking Counts) Counts {
	return marking.minus(c.Head.Counts, nil).plus(c.Open.Body.Counts, nil)
}

// headKeys returns a key for each atom of b, and last the key of an empty head.
func headKeys(b Multiset) (keys []int64) {
	for _, c := range b.Counts {
		keys = append(keys, -1-int64(c.Key))
	}
	for _, atom := range b.Atoms {
		keys = append(keys, int64(term.Top(atom)))
	}
	return append(keys, 0)
}

// candidates returns, in order, the clauses whose heads may be part of b.
func (p *Program) candidates(b Multiset) (clauses []*Clause) {
	keys := headKeys(b)
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		clauses = append(clauses, p.byHead[key]...)
	}
	p.Meter.Work(len(b.Counts) + len(b.Atoms) + len(clauses))
	slices.SortFunc(clauses, func(a, b *Clause) int { return a.Number - b.Number })
	return clauses
}

// isolatedBytes is the memory that [Program.Isolated] allows.
const isolatedBytes = 32 << 20

// Isolated runs f on a copy of the program with a small budget of its own, so that
// a reader's question leaves the run as it is. It reports whether f came to its end.
func (p *Program) Isolated(work int64, f func(*Program)) (finished bool) {
	q := *p
	q.Meter = budget.New(isolatedBytes, 0, nil)
	q.Places, q.placeOf = slices.Clip(p.Places), maps.Clone(p.placeOf)
	q.scratch = term.NewStore(q.Meter)
	return q.Meter.Attempt(work, func() { f(&q) })
}
