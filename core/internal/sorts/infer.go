package sorts

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/check"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

type inference struct {
	*Table
	solver  *solver.Solver
	program *check.Program
	report  *syntax.Report

	named   map[string]*solver.Domain
	globals map[string]*Variable
	all     []*Variable
	uses    []use
	// evaluating is the place to blame if a limit stops the inference.
	evaluating trace.Span

	sentence  *syntax.Node
	negation  *syntax.Node // the innermost one around the place being read
	unbound   map[string]*Variable
	bound     map[string]*Variable
	written   map[string]bool // the names in the sentence, once they are needed
	anonymous int
}

// A use is a term that must fit the sort of a class, or a variable of the class in arithmetic.
type use struct {
	class *class
	node  *syntax.Node
}

// What evaluating the ground terms of one program may spend.
const checkWork, checkBits = 20_000_000, 100_000

// Check is the static check of the systems with constraints. It returns a *Table.
func Check(p *check.Program, report *syntax.Report) any {
	m := budget.New(0, checkBits, nil)
	in := newInference(solver.New(m), p, report)
	if !m.Aside(checkWork, in.infer) {
		report.Errorf(in.evaluating, "A value here is too large to compute: it is over the limit on one number.")
	}
	return in.Table
}

// Infer finds the sorts of a checked program and its query, and reports values
// outside a declared sort. It uses s only to evaluate ground terms, so the table
// serves any solver.
func Infer(s *solver.Solver, p *check.Program, report *syntax.Report) *Table {
	in := newInference(s, p, report)
	in.infer()
	return in.Table
}

func newInference(s *solver.Solver, p *check.Program, report *syntax.Report) *inference {
	return &inference{
		Table: &Table{
			variables: map[*syntax.Node]*Variable{}, locals: map[*syntax.Node][]*Variable{}, free: map[*syntax.Node][]*Variable{},
			places: map[syntax.Predicate][]*class{}, domains: map[*syntax.Node]*solver.Domain{},
		},
		solver: s, program: p, report: report,
		named: map[string]*solver.Domain{}, globals: map[string]*Variable{}, bound: map[string]*Variable{},
	}
}

func (in *inference) infer() {
	in.declare()
	for _, sentence := range append(slices.Clip(in.program.Clauses), in.program.Query) {
		if sentence != nil {
			in.sentence, in.unbound, in.written, in.anonymous = sentence, map[string]*Variable{}, nil, 0
			in.formula(sentence)
		}
	}
	for _, v := range in.all {
		v.Sort = v.class.sort()
	}
	// Later reads then change nothing, so runs can share the table.
	for _, classes := range in.places {
		for i, c := range classes {
			classes[i] = &class{declared: &declaration{sort: c.sort()}}
		}
	}
	for _, u := range in.uses {
		in.evaluating = u.node.Span
		in.fit(u)
	}
}

func (in *inference) placesOf(p syntax.Predicate) []*class {
	if in.places[p] == nil {
		for range p.Arity {
			in.places[p] = append(in.places[p], newClass())
		}
	}
	return in.places[p]
}

func (in *inference) newVariable(name string) *Variable {
	if name == "_" {
		name = in.unusedName()
	}
	v := &Variable{Name: name, class: newClass()}
	in.all = append(in.all, v)
	return v
}

// unusedName returns the next of _A … _Z, _A1, … that the sentence does not have, so that each _ can be told apart.
func (in *inference) unusedName() string {
	if in.written == nil {
		in.written = map[string]bool{}
		for n := range in.sentence.All() {
			in.written[n.Name] = true
		}
	}
	for {
		name := syntax.Anonymous(in.anonymous)
		if in.anonymous++; !in.written[name] {
			return name
		}
	}
}

func (in *inference) variable(n *syntax.Node) *class {
	v := in.bound[n.Name]
	if v == nil {
		v = in.unbound[n.Name]
	}
	switch {
	case n.Name == "_" && in.negation != nil:
		v = in.newVariable(n.Name)
		in.locals[in.negation] = append(in.locals[in.negation], v)
	case n.Name == "_" || v == nil:
		if v = in.globals[n.Name]; v == nil {
			v = in.newVariable(n.Name)
		}
		in.unbound[n.Name], in.free[in.sentence] = v, append(in.free[in.sentence], v)
	}
	in.variables[n] = v
	return v.class
}

func (in *inference) formula(n *syntax.Node) {
	switch form := in.program.Form(n); form {
	case check.Atom:
		for i, c := range in.placesOf(n.Predicate()) {
			if arg := n.Args[i]; !in.stands(arg, c) {
				in.conflict(arg, c)
			}
		}
	case check.Equal, check.Unequal:
		c, outer := newClass(), in.negation
		// As in Prolog, X \= [_|_] says that X is no such list, while dif has no variable of its own.
		if form == check.Unequal && n.Name != "dif" {
			in.negation = n
		}
		in.stands(n.Args[0], c)
		in.stands(n.Args[1], c)
		in.negation = outer
	case check.Order:
		in.arithmetic(n)
	case check.Member:
		in.membership(n)
	case check.Forall, check.Exists:
		in.quantifier(n)
	case check.Not:
		outer := in.negation
		in.negation = n
		in.formula(n.Args[0])
		in.negation = outer
	case check.And, check.Or, check.Par:
		for _, part := range n.Split(n.Name) {
			in.formula(part)
		}
	default:
		for _, part := range n.Args {
			in.formula(part)
		}
	}
}

func (in *inference) quantifier(n *syntax.Node) {
	for _, b := range check.Bound(n) {
		v, outer := in.newVariable(b.Name), in.bound[b.Name]
		// A quantifier captures the global of its name in the clauses that it calls.
		if global := in.globals[b.Name]; global != nil {
			global.class.unite(v.class)
		}
		in.bound[b.Name], in.variables[b], in.locals[n] = v, v, append(in.locals[n], v)
		defer func() { in.bound[b.Name] = outer }()
	}
	in.formula(n.Args[1])
}

// stands notes that the term n is of the class. It reports false if n is a variable of another declared sort.
func (in *inference) stands(n *syntax.Node, c *class) bool {
	if n.Kind == syntax.Variable {
		return c.unite(in.variable(n))
	}
	if len(in.program.Types) > 0 {
		in.uses = append(in.uses, use{c, n})
	}
	c = c.find()
	c.number = c.number || n.Kind == syntax.Number || check.IsArithmetic(n)
	in.inside(n, c.shape)
	return true
}

var cons = syntax.Predicate{Name: term.Cons, Arity: 2}

// inside notes that the term n has the shape.
func (in *inference) inside(n *syntax.Node, s *shape) {
	switch {
	case n.Kind == syntax.Variable:
		s.unite(in.variable(n).find().shape)
	case n.Kind == syntax.Number || check.IsArithmetic(n):
		in.arithmetic(n)
	case n.Kind == syntax.List:
		for _, item := range n.Args {
			args := s.under(cons)
			in.inside(item, args[0])
			s = args[1]
		}
		if n.Tail == nil {
			s.under(syntax.Predicate{Name: term.Nil})
		} else {
			in.inside(n.Tail, s)
		}
	default:
		for i, arg := range s.under(n.Predicate()) {
			in.inside(n.Args[i], arg)
		}
	}
}

func (in *inference) arithmetic(n *syntax.Node) {
	for v := range n.All() {
		if v.Kind == syntax.Variable {
			c := in.variable(v).find()
			c.number, in.uses = true, append(in.uses, use{c, v})
		}
	}
}

// membership reads `in` as a constraint: its left side meets the values, but does not take the domain for its sort.
func (in *inference) membership(n *syntax.Node) {
	d := in.named[n.Args[1].Name]
	if written := check.ReadDomain(n.Args[1]); written != nil {
		d = in.domain(written)
	}
	in.domains[n] = d
	c := newClass()
	c.number = d.Sort().Numeric()
	for _, value := range d.Values {
		meet(c.shape, value)
	}
	in.stands(n.Args[0], c)
}

// meet notes that a ground term has the shape.
func meet(s *shape, t term.Term) {
	if f, ok := t.(*term.Fn); ok {
		for i, arg := range s.under(syntax.Predicate{Name: f.Name, Arity: len(f.Args)}) {
			meet(arg, f.Args[i])
		}
	}
}
