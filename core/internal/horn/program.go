package horn

import (
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/check"
	"fixlab/core/internal/notation"
	"fixlab/core/internal/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A program is a set of definite clauses, with `;` multiplied out and `=` as a fact.
type program struct {
	meter      *budget.Meter
	clauses    []*clause
	predicates []*predicate // those with a clause
	query      *query       // nil if there is none

	source *check.Program
	byName map[syntax.Predicate]*predicate
}

type predicate struct {
	syntax.Predicate
	index   int // in program.predicates, if it has a clause
	clauses []*clause
}

// A clause's terms are patterns over its vars.
type clause struct {
	label     string // "3", or "3.2" for the second alternative of clause 3
	sources   []trace.Span
	predicate *predicate
	head      *term.Fn
	body      []*call
	vars      []*term.Var
	tops      tops
}

// A call is an atom of a body, as it is written.
type call struct {
	atom      *term.Fn
	predicate *predicate
}

// A query is held as clauses, one for each alternative, whose head is the tuple
// of the variables that an answer reports.
type query struct {
	alternatives []*clause
	vars         []*term.Var // all of them
	shown        []*term.Var
	named        []*term.Var // the shown, and then the others that the user named
	tuple        *term.Fn
}

// tops holds the outermost symbols of an atom's first arguments, to rule clauses out cheaply.
type tops [3]uint32

func topsOf(s *term.Subst, atom *term.Fn) (t tops) {
	for i := range min(len(t), len(atom.Args)) {
		t[i] = term.Top(s.Walk(atom.Args[i]))
	}
	return t
}

// candidate returns the first clause from start on that an atom with these tops may unify with, or -1.
func (p *predicate) candidate(m *budget.Meter, t tops, start int) int {
	differ := func(a, b uint32) bool { return a != b && a != 0 && b != 0 }
	for i := start; i < len(p.clauses); i++ {
		m.Tick()
		if h := &p.clauses[i].tops; !differ(t[0], h[0]) && !differ(t[1], h[1]) && !differ(t[2], h[2]) {
			return i
		}
	}
	return -1
}

func compile(source *check.Program, m *budget.Meter) *program {
	p := &program{meter: m, source: source, byName: map[syntax.Predicate]*predicate{}}
	for i, n := range source.Clauses {
		var scope syntax.Scope
		head, bodies := n, [][]*call{nil}
		if n.Is(":-", 2) {
			head = n.Args[0]
		}
		atom := scope.Term(head).(*term.Fn)
		if head != n {
			bodies = p.alternatives(n.Args[1], &scope)
		}
		for j, body := range bodies {
			label := strconv.Itoa(i + 1)
			if len(bodies) > 1 {
				label += "." + strconv.Itoa(j+1)
			}
			p.define(&clause{label: label, sources: []trace.Span{n.Span}, head: atom, body: body, vars: scope.Vars})
		}
	}
	if source.Query != nil {
		var scope syntax.Scope
		bodies := p.alternatives(source.Query, &scope)
		p.query = newQuery(scope.Vars, scope.Hidden(), bodies, []trace.Span{source.Query.Span})
	}
	if p.byName[syntax.Predicate{Name: "=", Arity: 2}] != nil {
		x := &term.Var{Name: "X"}
		p.define(&clause{label: "=", head: term.NewFn("=", x, x), vars: []*term.Var{x}})
	}
	return p
}

func (p *program) predicate(atom *term.Fn) *predicate {
	key := syntax.Predicate{Name: atom.Name, Arity: len(atom.Args)}
	if p.byName[key] == nil {
		p.byName[key] = &predicate{Predicate: key}
	}
	return p.byName[key]
}

func (p *program) define(c *clause) {
	p.meter.Hold(160)
	c.predicate, c.tops = p.predicate(c.head), topsOf(&term.Subst{}, c.head)
	if len(c.predicate.clauses) == 0 {
		c.predicate.index = len(p.predicates)
		p.predicates = append(p.predicates, c.predicate)
	}
	c.predicate.clauses, p.clauses = append(c.predicate.clauses, c), append(p.clauses, c)
}

// alternatives returns a goal's disjunctive normal form. `false` is an atom with no clauses.
func (p *program) alternatives(goal *syntax.Node, scope *syntax.Scope) [][]*call {
	switch p.source.Form(goal) {
	case check.True:
		return [][]*call{nil}
	case check.Or:
		var all [][]*call
		for _, part := range goal.Split(";") {
			all = append(all, p.alternatives(part, scope)...)
		}
		return all
	case check.And:
		all := [][]*call{nil}
		for _, part := range goal.Split(",") {
			all = p.product(all, p.alternatives(part, scope))
		}
		return all
	default:
		atom := scope.Term(goal).(*term.Fn)
		return [][]*call{{{atom: atom, predicate: p.predicate(atom)}}}
	}
}

func (p *program) product(lefts, rights [][]*call) (all [][]*call) {
	for _, left := range lefts {
		for _, right := range rights {
			copied := len(right)
			if len(rights) > 1 {
				left, copied = slices.Clip(left), copied+len(left)
			}
			p.meter.Work(1 + copied/8)
			p.meter.Hold(64 + 16*copied)
			all = append(all, append(left, right...))
		}
	}
	return all
}

func newQuery(vars, hidden []*term.Var, bodies [][]*call, sources []trace.Span) *query {
	q := &query{vars: vars}
	var args []term.Term
	for _, v := range vars {
		if !strings.HasPrefix(v.Name, "_") {
			q.shown, args = append(q.shown, v), append(args, v)
		}
	}
	q.tuple, q.named = term.Tuple(args...), slices.Concat(q.shown, hidden)
	for _, body := range bodies {
		q.alternatives = append(q.alternatives, &clause{sources: sources, head: q.tuple, body: body, vars: vars})
	}
	return q
}

// general returns the query p(X1, …, Xn).
func (p *predicate) general() *query {
	vars, args := make([]*term.Var, p.Arity), make([]term.Term, p.Arity)
	for i := range vars {
		vars[i] = &term.Var{ID: int32(i), Name: syntax.Anonymous(i)[1:]}
		args[i] = vars[i]
	}
	return newQuery(vars, nil, [][]*call{{{atom: term.NewFn(p.Name, args...), predicate: p}}}, nil)
}

// answer returns what s says of the query's variables.
func (q *query) answer(s term.Subst) trace.Text { return notation.Answer(s, q.named, q.tuple.Args) }

// answerOf does the same for a detached instance of the query's tuple.
func (q *query) answerOf(instance term.Term) trace.Text {
	return notation.Answer(term.Subst{}, q.named, instance.(*term.Fn).Args)
}

func (q *query) text() trace.Text {
	return notation.List(len(q.alternatives), " ; ", func(i int) trace.Text {
		if body := q.alternatives[i].atoms(); len(body) > 0 {
			return notation.Terms(term.Subst{}, body)
		}
		return notation.Symbol("true")
	})
}

func (c *clause) atoms() []term.Term {
	atoms := make([]term.Term, len(c.body))
	for i, call := range c.body {
		atoms[i] = call.atom
	}
	return atoms
}

// name is the clause as the subject of a sentence.
func (c *clause) name() string {
	if c.label == "=" {
		return "The fact X = X"
	}
	return "Clause " + c.label
}

// lowerName is the same within a sentence.
func (c *clause) lowerName() string { return strings.ToLower(c.name()[:1]) + c.name()[1:] }

// renamed returns the clause with a subscript on its variables; 0 leaves it as written.
func (c *clause) renamed(number int32) trace.Text {
	all := term.Map(budget.New(0, 0, nil), term.Subst{}, term.Tuple(append([]term.Term{c.head}, c.atoms()...)...),
		func(v *term.Var) term.Term { return &term.Var{ID: v.ID, Copy: number, Name: v.Name} }).(*term.Fn)
	return notation.Clause(term.Subst{}, all.Args[0], all.Args[1:])
}
