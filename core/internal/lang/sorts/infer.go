package sorts

import (
	"cmp"
	"iter"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/trace"
)

type inference struct {
	*Table
	solver  *solver.Solver
	meter   *budget.Meter
	program *check.Program
	report  *syntax.Report

	named   map[string]*solver.Domain
	globals map[string]*Variable
	all     []*Variable
	uses    []use
	// predicates holds the keys of places, in order of appearance.
	predicates []syntax.Predicate
	// memberships holds each `in`, with the class of its left side.
	memberships []use
	// evaluated holds the variables that stand alone to the right of `is`.
	evaluated []*syntax.Node
	// universal holds the variables that the query binds with forall.
	universal []*Variable
	// overAllValues is set once a forall, a negation or an implication has been read.
	overAllValues bool
	// trees is set in the systems where arithmetic is a tree.
	trees bool
	// evaluating is the place to blame if a limit stops the inference.
	evaluating trace.Span

	sentence  *syntax.Node
	head      bool         // the place being read is in the head of a clause
	negation  *syntax.Node // the innermost one around the place being read
	unbound   map[string]*Variable
	bound     map[string]*Variable
	written   map[string]bool // the names in the sentence, once they are needed
	anonymous int
}

// A use is a term that stands where a shape is, or a variable of the shape in arithmetic.
type use struct {
	// class is nil inside a tree.
	class *class
	shape *shape
	node  *syntax.Node
	head  bool
}

const (
	useBytes = int(unsafe.Sizeof(use{}))
	// entryBytes is what one entry takes in a map from nodes.
	entryBytes    = 2 * int(unsafe.Sizeof([2]*syntax.Node{}))
	variableBytes = int(unsafe.Sizeof(Variable{})) + classBytes + entryBytes
)

// checkWork is what evaluating one ground term of a program may spend.
const checkWork = 20_000_000

// Check is the static check of the systems with constraints. It returns a *Table.
func Check(p *check.Program, report *syntax.Report) any {
	in := newInference(solver.New(p.Meter), p, report)
	in.checked(in.infer)
	return in.Table
}

// checked runs a part of the inference, and reports a value that cannot be computed as an error.
func (in *inference) checked(part func()) {
	switch limit := budget.Catch(part); limit {
	case "":
	case budget.Number, budget.Solver:
		in.report.Errorf(in.evaluating, "A value here is too large to compute: it is over the limit on one number.")
	default:
		budget.Stop(limit)
	}
}

// evaluate runs a computation on the values at a place of the source.
func (in *inference) evaluate(at trace.Span, compute func()) {
	in.evaluating = at
	if !in.meter.Try(checkWork, compute) {
		budget.Stop(budget.Number)
	}
}

// Infer finds the sorts of a checked program and its query, and reports values
// outside a declared sort. It uses s only to evaluate ground terms, so the table
// serves any solver.
func Infer(s *solver.Solver, p *check.Program, report *syntax.Report) *Table {
	in := newInference(s, p, report)
	in.infer()
	return in.Table
}

// Together finds the sorts of two programs that passed [Check] with the same query.
// A variable of the query ranges over the values that it meets in either.
func Together(m *budget.Meter, programs [2]*check.Program) (tables [2]*Table) {
	var both [2]*inference
	for i, p := range programs {
		both[i] = newInference(solver.New(m), p, &syntax.Report{})
		both[i].meter = m
		both[i].read()
		both[i].shareDeclared()
	}
	// Joining shapes would carry one program's declarations into the other.
	shared := map[*class]*declaration{}
	for _, in := range both {
		for c := range in.classes() {
			shared[c] = cmp.Or(c.declared, c.shape.find().shared)
		}
	}
	for c, declared := range shared {
		c.declared, c.shape.find().shared = declared, nil
	}
	theirs := both[1].Free(programs[1].Query)
	for i, v := range both[0].Free(programs[0].Query) {
		v.class.find().shape.unite(theirs[i].class.find().shape)
	}
	for i, in := range both {
		in.settle()
		tables[i] = in.Table
	}
	return tables
}

func newInference(s *solver.Solver, p *check.Program, report *syntax.Report) *inference {
	return &inference{
		Table: &Table{
			variables: map[*syntax.Node]*Variable{}, locals: map[*syntax.Node][]*Variable{}, free: map[*syntax.Node][]*Variable{},
			places: map[syntax.Predicate][]*class{}, domains: map[*syntax.Node]*solver.Domain{},
		},
		solver: s, meter: p.Meter, program: p, report: report,
		named: map[string]*solver.Domain{}, globals: map[string]*Variable{}, bound: map[string]*Variable{},
		unbound: map[string]*Variable{},
	}
}

func (in *inference) infer() {
	in.read()
	for _, u := range in.uses {
		in.meter.Tick()
		if u.class != nil {
			in.fit(u)
		}
	}
	in.shareDeclared()
	in.warnOfSymbolsAfterIs()
	in.settle()
}

// read unites the classes and the shapes of the whole program and its query.
func (in *inference) read() {
	in.declare()
	for _, clause := range in.program.Clauses {
		in.readSentence(clause, true)
	}
	if in.program.Query != nil {
		reals := in.realPlaces()
		in.readSentence(in.program.Query, false)
		if in.program.HasArithmetic() {
			in.warnOfWidening(reals)
		}
	}
}

func (in *inference) readSentence(n *syntax.Node, clause bool) {
	if len(in.unbound) > 0 {
		in.unbound = map[string]*Variable{}
	}
	in.sentence, in.head, in.written, in.anonymous = n, clause, nil, 0
	in.formula(n)
}

// settle fixes the sorts. Later reads then change nothing, so runs can share the table.
func (in *inference) settle() {
	for _, v := range in.all {
		v.Sort = v.class.sort()
	}
	for _, classes := range in.places {
		for i, c := range classes {
			classes[i] = &class{shape: &shape{}, declared: &declaration{sort: c.sort()}}
		}
	}
}

// classes yields the class of each place and each variable, perhaps more than once.
func (in *inference) classes() iter.Seq[*class] {
	return func(yield func(*class) bool) {
		for _, p := range in.predicates {
			for _, c := range in.places[p] {
				if !yield(c.find()) {
					return
				}
			}
		}
		for _, v := range in.all {
			if !yield(v.class.find()) {
				return
			}
		}
	}
}
