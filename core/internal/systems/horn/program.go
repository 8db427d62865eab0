package horn

import (
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/internal/term/notation"
	"fixlab/core/trace"
)

// A program is a set of definite clauses, with `;` as its reading says and `=` as a fact.
type program struct {
	meter      *budget.Meter
	clauses    []*clause
	predicates []*predicate // those with a clause
	query      *query       // nil if there is none

	source  *check.Program
	reading reading
	byName  map[syntax.Predicate]*predicate
}

type predicate struct {
	syntax.Predicate
	index       int // in program.predicates, if it has a clause
	clauses     []*clause
	disjunction *disjunction // nil for a predicate of the text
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

// The memory of the parts of a program, each with its places in the program's lists and maps.
const (
	predicateBytes = int(unsafe.Sizeof(predicate{}) + 3*unsafe.Sizeof(syntax.Predicate{}))
	clauseBytes    = int(unsafe.Sizeof(clause{})+unsafe.Sizeof(trace.Span{})) + 4*pointerBytes
	callBytes      = int(unsafe.Sizeof(call{}))
)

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

func topsOf(m *budget.Meter, s *term.Subst, atom *term.Fn) (t tops) {
	for i := range min(len(t), len(atom.Args)) {
		t[i] = term.Top(s.Follow(m, atom.Args[i]))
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

func compile(source *check.Program, m *budget.Meter, r reading) *program {
	p := &program{meter: m, source: source, reading: r, byName: map[syntax.Predicate]*predicate{}}
	for i, n := range source.Clauses {
		var scope syntax.Scope
		head, bodies := n, [][]*call{nil}
		if n.Is(":-", 2) {
			head = n.Args[0]
		}
		atom := p.term(head, &scope)
		if head != n {
			bodies = p.alternatives(n.Args[1], &scope)
		}
		for j, body := range bodies {
			label := strconv.Itoa(i + 1)
			if len(bodies) > 1 {
				label += "." + strconv.Itoa(j+1)
			}
			p.define(p.predicate(atom), &clause{label: label, sources: []trace.Span{n.Span}, head: atom, body: body, vars: scope.Vars})
		}
	}
	if source.Query != nil {
		var scope syntax.Scope
		bodies := p.alternatives(source.Query, &scope)
		m.Hold(clauseBytes * len(bodies))
		p.query = newQuery(scope.Vars, scope.Hidden(), bodies, []trace.Span{source.Query.Span})
	}
	if equality := p.byName[syntax.Predicate{Name: "=", Arity: 2}]; equality != nil {
		x := &term.Var{Name: "X"}
		p.define(equality, &clause{label: "=", head: term.NewFn("=", x, x), vars: []*term.Var{x}})
	}
	return p
}

// term returns an atom of the text as a pattern, and counts it.
func (p *program) term(atom *syntax.Node, scope *syntax.Scope) *term.Fn {
	for n := range atom.All() {
		p.meter.Tick()
		switch n.Kind {
		case syntax.List:
			p.meter.Hold(len(n.Args) * term.FnBytes(2))
		case syntax.Compound:
			p.meter.Hold(term.FnBytes(len(n.Args)))
		case syntax.Variable, syntax.Number:
			p.meter.Hold(term.VarBytes)
		}
	}
	t := scope.Term(atom).(*term.Fn)
	if p.source.Form(atom) == check.Equal {
		return term.NewFn("=", t.Args...)
	}
	return t
}

func (p *program) predicate(atom *term.Fn) *predicate {
	key := syntax.Predicate{Name: atom.Name, Arity: len(atom.Args)}
	if p.byName[key] == nil {
		p.meter.Hold(predicateBytes)
		p.byName[key] = &predicate{Predicate: key}
	}
	return p.byName[key]
}

func (p *program) define(of *predicate, c *clause) {
	p.meter.Tick()
	p.meter.Hold(clauseBytes)
	c.predicate, c.tops = of, topsOf(p.meter, &term.Subst{}, c.head)
	if len(c.predicate.clauses) == 0 {
		c.predicate.index = len(p.predicates)
		p.predicates = append(p.predicates, c.predicate)
	}
	c.predicate.clauses, p.clauses = append(c.predicate.clauses, c), append(p.clauses, c)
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

// atoms returns the body, with each disjunction written out.
func (c *clause) atoms() []term.Term {
	atoms := make([]term.Term, len(c.body))
	for i, call := range c.body {
		atoms[i] = call.shown(call.atom)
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
		func(v *term.Var) term.Term {
			if v == unnamed {
				return v
			}
			return &term.Var{ID: v.ID, Copy: number, Name: v.Name}
		}).(*term.Fn)
	return notation.Clause(term.Subst{}, all.Args[0], all.Args[1:])
}
