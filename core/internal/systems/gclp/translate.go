package gclp

import (
	"maps"
	"slices"
	"strconv"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/solver"
	"fixlab/core/internal/term"
)

// A program is a checked program in the language of Table 1.
type program struct {
	solver *solver.Solver
	meter  *budget.Meter
	// declarations is in the order of the text, after those of the predicates that have no clause.
	declarations []*declaration
	query        *query // nil if there is none
}

// A query is a positive goal beside any number of negative ones.
type query struct {
	positive *goal
	negated  []*goal // each without its ¬
	// negative is set if some conjunct is a negation, if only of a constraint.
	negative bool
	// asked holds the variables that an answer reports: the query's, and the globals that it reaches.
	asked []*term.Var
	// observed holds those and all that the negative goals share with the positive one.
	observed []*term.Var
	calls    []*goal
}

type translation struct {
	*program
	source   *check.Program
	table    *sorts.Table
	lowering *sorts.Lowering

	declared map[syntax.Predicate]*declaration
	globals  map[string]*term.Var
	isGlobal map[string]bool // by name, whether a clause mentions it or not
	// passed holds the globals that the clauses of the latest declaration have mentioned.
	passed map[*term.Var]bool
	// captures holds, for each call, the variables of the explicit `exists` around it that have a global's name.
	captures map[*goal]map[string]*term.Var
	shapes   term.Set
	choices  int

	// These hold within one sentence.
	formals  *solver.Substitution
	captured map[string]*term.Var
	calls    []*goal
}

// translate makes one declaration of each predicate's clauses, as Section 3 does.
func translate(job *engine.Job) *program {
	s, table := solver.New(job.Meter), job.Checked.(*sorts.Table)
	t := &translation{
		program: &program{solver: s, meter: job.Meter}, source: job.Program, table: table, lowering: table.Lower(s, job.Program),
		declared: map[syntax.Predicate]*declaration{}, globals: map[string]*term.Var{}, captures: map[*goal]map[string]*term.Var{},
	}
	t.isGlobal = map[string]bool{}
	for _, name := range t.source.Globals {
		t.isGlobal[name] = true
	}
	clauses := map[syntax.Predicate][]*syntax.Node{}
	for _, clause := range t.source.Clauses {
		t.meter.Tick()
		p := clause.Head().Predicate()
		clauses[p] = append(clauses[p], clause)
	}
	var defined []*declaration
	for _, p := range t.source.Predicates {
		defined = append(defined, t.declare(p, clauses[p]))
	}
	for _, d := range defined {
		var bodies []*goal
		t.passed = map[*term.Var]bool{}
		for _, clause := range clauses[d.predicate] {
			bodies, d.sources = append(bodies, t.clause(d, clause)), append(d.sources, clause.Span)
		}
		d.body, d.calls, t.calls = joined(or, bodies), t.calls, nil
	}
	if t.source.Query != nil {
		t.readQuery(t.source.Query)
	}
	t.declarations = append(t.declarations, defined...)
	t.passGlobals()
	for _, d := range t.declarations {
		t.finish(d.body)
	}
	if t.query != nil {
		t.finishQuery()
	}
	return t.program
}

func (t *translation) declare(p syntax.Predicate, clauses []*syntax.Node) *declaration {
	t.meter.Work(1 + p.Arity)
	t.meter.Hold(declarationBytes + pointerBytes*p.Arity)
	d := &declaration{predicate: p, body: told(solver.False)}
	// A formal keeps the name that its clauses give it, unless one of them uses that name elsewhere.
	places := map[string]int{} // where a name stands in the heads, from 1, or -1 if it has several uses
	for _, clause := range clauses {
		here := map[string]int{}
		for i, arg := range slices.Backward(clause.Head().Args) {
			if arg.Kind == syntax.Variable && !t.table.Variable(arg).Global {
				here[arg.Name] = i + 1
			}
		}
		for n := range clause.All() {
			t.meter.Tick()
			if n.Kind != syntax.Variable {
				continue
			}
			if place := here[n.Name]; place > 0 && (places[n.Name] == 0 || places[n.Name] == place) && !t.rebinds(clause, n, place) {
				places[n.Name] = place
			} else {
				places[n.Name] = -1
			}
		}
	}
	for i, sort := range t.table.Places(p) {
		name := "Z"
		if p.Arity > 1 {
			name += strconv.Itoa(i + 1)
		}
		for places[name] != 0 || t.isGlobal[name] {
			name += "z"
		}
		for _, clause := range slices.Backward(clauses) {
			if arg := clause.Head().Args[i]; arg.Kind == syntax.Variable && arg.Name[0] != '_' && places[arg.Name] == i+1 {
				name = arg.Name
			}
		}
		d.formals = append(d.formals, t.solver.Var(name, sort))
	}
	t.declared[p] = d
	return d
}

// rebinds reports whether n, which has the name of the head's argument at a place, is another variable.
func (t *translation) rebinds(clause, n *syntax.Node, place int) bool {
	return t.table.Variable(n) != t.table.Variable(clause.Head().Args[place-1])
}

// clause returns ∃ locals (formals = head's arguments ∧ body). A variable that first stands as a whole argument is the formal itself.
func (t *translation) clause(d *declaration, clause *syntax.Node) *goal {
	t.formals = t.solver.Substitution()
	var (
		parts   []*goal
		locals  []*term.Var
		args    = clause.Head().Args
		formals = map[*sorts.Variable]int{}
	)
	for i, arg := range args {
		if v := t.table.Variable(arg); v != nil && !v.Global && formals[v] == 0 {
			formals[v] = i + 1
			t.formals.Set(t.lowering.Var(v), d.formals[i])
		}
	}
	for i, arg := range args {
		if formals[t.table.Variable(arg)] != i+1 {
			parts = append(parts, told(solver.Equal(d.formals[i], t.formals.Term(t.lowering.Term(arg)))))
		}
	}
	for _, v := range t.table.Free(clause) {
		switch w := t.lowering.Var(v); {
		case v.Global:
			t.globals[v.Name] = w
			if !t.passed[w] {
				t.passed[w] = true
				d.globals = append(d.globals, w)
			}
		case formals[v] == 0:
			locals = append(locals, w)
		}
	}
	t.meter.Work(1 + len(args))
	t.meter.Hold(goalBytes * (1 + len(parts)))
	if clause.Is(":-", 2) {
		parts = append(parts, t.goals(clause.Args[1].Split(","))...)
	}
	g := hiding(locals, joined(and, parts))
	g.source = clause.Span
	return g
}

func (t *translation) goals(nodes []*syntax.Node) []*goal {
	goals := make([]*goal, len(nodes))
	for i, n := range nodes {
		goals[i] = t.goal(n)
	}
	return goals
}

func (t *translation) goal(n *syntax.Node) (g *goal) {
	t.meter.Enter()
	defer t.meter.Leave()
	t.meter.Hold(goalBytes)
	switch t.source.Form(n) {
	case check.Atom:
		g = &goal{kind: call, callee: t.declared[n.Predicate()]}
		if g.callee == nil {
			g.callee = t.declare(n.Predicate(), nil)
			t.declarations = append(t.declarations, g.callee)
		}
		for _, arg := range n.Args {
			g.args = append(g.args, t.formals.Term(t.lowering.Term(arg)))
		}
		t.calls = append(t.calls, g)
		if t.captured != nil {
			t.captures[g] = t.captured
		}
	case check.And:
		g = joined(and, t.goals(n.Split(n.Name)))
	case check.Or:
		g = joined(or, t.goals(n.Split(n.Name)))
	case check.Braces:
		return t.goal(n.Args[0])
	case check.Exists:
		outer, vars := t.captured, t.lowering.Locals(n)
		t.captured = t.capturing(vars)
		g = hiding(vars, t.goal(n.Args[1]))
		t.captured = outer
	default:
		g = told(t.formals.Formula(t.lowering.Constraint(n)))
	}
	g.source = n.Span
	return g
}

// capturing returns what is captured inside an `exists` of the variables.
func (t *translation) capturing(vars []*term.Var) map[string]*term.Var {
	globals := slices.DeleteFunc(slices.Clone(vars), func(v *term.Var) bool { return !t.isGlobal[v.Name] })
	if len(globals) == 0 {
		return t.captured
	}
	size := len(t.captured) + len(globals)
	t.meter.Work(size)
	t.meter.Hold(entryBytes * size)
	inner := make(map[string]*term.Var, size)
	maps.Copy(inner, t.captured)
	for _, v := range globals {
		inner[v.Name] = v
	}
	return inner
}

func (t *translation) readQuery(n *syntax.Node) {
	q := &query{asked: t.lowering.Asked()}
	t.formals = t.solver.Substitution()
	var positive []*goal
	for _, conjunct := range n.Split(",") {
		negative := t.source.Form(conjunct) == check.Not
		q.negative = q.negative || negative
		if negative && t.source.HasAtom(conjunct) {
			q.negated = append(q.negated, hiding(t.lowering.Locals(conjunct), t.goal(conjunct.Args[0])))
		} else {
			positive = append(positive, t.goal(conjunct))
		}
	}
	q.positive, q.calls, t.query = joined(and, positive), t.calls, q
}

// general returns the query that asks for all of a declaration's meaning.
func (d *declaration) general() *query {
	vars := d.parameters()
	// Its shape is no other goal's, which at worst delays a recurrence by a step.
	g := &goal{kind: call, callee: d, args: asTerms(vars), free: vars, shape: 1 << 30}
	return &query{positive: g, asked: vars, observed: vars, calls: []*goal{g}}
}

// reached returns the declarations that the calls depend on, in the program's order.
func (p *program) reached(calls []*goal) []*declaration {
	seen := map[*declaration]bool{}
	for todo := slices.Clone(calls); len(todo) > 0; todo = todo[1:] {
		p.meter.Tick()
		if !seen[todo[0].callee] {
			seen[todo[0].callee], todo = true, append(todo, todo[0].callee.calls...)
		}
	}
	p.meter.Work(len(p.declarations))
	return slices.DeleteFunc(slices.Clone(p.declarations), func(d *declaration) bool { return !seen[d] })
}

// scratch runs f, which keeps nothing that it makes.
func (p *program) scratch(f func()) {
	defer p.meter.ReleaseTo(p.meter.Held())
	f()
}
