package linear

import (
	"maps"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/lang/sorts"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// firstBound is the ID of the first quantified variable. No store counts that far, so none binds or captures one.
const firstBound = 1 << 30

// constantName is the name of every new constant. No variable of the source starts in lower case.
const constantName = "c"

// A formula is a goal: an Atom, a Par, a Forall, Top or Bot.
type formula struct {
	form  check.Form
	atom  *term.Fn
	place int32 // of an atom without arguments
	bound *term.Var
	parts []*formula
}

// A goal is a formula whose free variables have the IDs 0, 1, 2, …
type goal struct {
	*formula
	vars    []*term.Var
	sources []trace.Span
}

// A clause is head ∘− goal.
type clause struct {
	goal
	number int
	head   bag
	open   opened
}

// What the meter counts for a node of a formula or of a term, a variable, and a clause with its entries in the indexes.
const (
	formulaBytes = int(unsafe.Sizeof(formula{})) + pointerBytes
	fnBytes      = int(unsafe.Sizeof(term.Fn{}))
	varBytes     = int(unsafe.Sizeof(term.Var{}))
	clauseBytes  = 2 * int(unsafe.Sizeof(clause{}))
)

type program struct {
	source  *check.Program
	meter   *budget.Meter
	clauses []*clause
	// byHead lists each clause under the key of one atom of its head.
	byHead map[int64][]*clause
	query  *goal
	// places holds the atoms without arguments, in order of appearance.
	places  []*term.Fn
	placeOf map[string]int32
	// scratch serves the tests that leave no binding behind.
	scratch *term.Store
}

// checkClauses refuses the one thing that the common checks let by: a fact under a quantifier.
func checkClauses(p *check.Program, report *syntax.Report) any {
	for _, n := range p.Clauses {
		n = unquantified(p, n)
		if p.Form(n) != check.LinearRule {
			report.Errorf(n.Span, "A linear clause needs a body. To say that this is provable, end it with `o- top`.")
		}
	}
	return sorts.CheckValues(p, report)
}

func unquantified(p *check.Program, n *syntax.Node) *syntax.Node {
	for p.Form(n) == check.Forall {
		n = n.Args[1]
	}
	return n
}

func compile(source *check.Program, m *budget.Meter) *program {
	p := &program{source: source, meter: m, placeOf: map[string]int32{}, byHead: map[int64][]*clause{}, scratch: term.NewStore(m)}
	for i, n := range source.Clauses {
		m.Hold(clauseBytes)
		rule, r := unquantified(source, n), p.newReader()
		head, _, _ := p.flatten(r.formula(rule.Args[0]))
		c := &clause{number: i + 1, head: head, goal: r.goal(rule.Args[1], n.Span)}
		c.open = p.openClause(c)
		key := headKeys(head)[0]
		p.clauses, p.byHead[key] = append(p.clauses, c), append(p.byHead[key], c)
	}
	if source.Query != nil {
		p.query = new(p.newReader().goal(source.Query, source.Query.Span))
	}
	return p
}

// headKeys returns a key for each atom of b, and last the key of an empty head.
func headKeys(b bag) (keys []int64) {
	for _, c := range b.counts {
		keys = append(keys, -1-int64(c.key))
	}
	for _, atom := range b.atoms {
		keys = append(keys, int64(term.Top(atom)))
	}
	return append(keys, 0)
}

// candidates returns, in order, the clauses whose heads may be part of b.
func (p *program) candidates(b bag) (clauses []*clause) {
	keys := headKeys(b)
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		clauses = append(clauses, p.byHead[key]...)
	}
	p.meter.Work(len(b.counts) + len(b.atoms) + len(clauses))
	slices.SortFunc(clauses, func(a, b *clause) int { return a.number - b.number })
	return clauses
}

// aside runs f on a copy of the program with a small budget of its own, for what is
// worked out only when a reader looks. It reports whether f came to its end.
func (p *program) aside(work int64, f func(*program)) (finished bool) {
	q := *p
	q.meter, q.places, q.placeOf = budget.New(32<<20, 0, nil), slices.Clip(p.places), maps.Clone(p.placeOf)
	q.scratch = term.NewStore(q.meter)
	return q.meter.Aside(work, func() { f(&q) })
}

// A reader lowers one clause or query, and gives each quantifier a variable of its own.
type reader struct {
	*program
	scope       syntax.Scope
	meaning     map[int32]*term.Var // by the scope's ID, which goes by name alone
	free        []*term.Var
	quantifiers int32
}

func (p *program) newReader() *reader { return &reader{program: p, meaning: map[int32]*term.Var{}} }

func (r *reader) goal(n *syntax.Node, at trace.Span) goal {
	f := r.formula(n)
	return goal{formula: f, vars: r.free, sources: []trace.Span{at}}
}

func (r *reader) formula(n *syntax.Node) *formula {
	r.meter.Enter()
	defer r.meter.Leave()
	r.meter.Hold(formulaBytes)
	f := &formula{form: r.source.Form(n)}
	switch f.form {
	case check.Par:
		for _, part := range n.Split("|") {
			f.parts = append(f.parts, r.formula(part))
		}
	case check.Forall:
		return r.quantified(check.Bound(n), n.Args[1])
	case check.Atom:
		for part := range n.All() {
			r.meter.Tick()
			r.meter.Hold(writtenBytes(part))
		}
		f.atom = term.Map(r.meter, term.Subst{}, r.scope.Term(n), r.variable).(*term.Fn)
		if len(f.atom.Args) == 0 {
			f.place = r.place(f.atom)
		}
	default:
	}
	return f
}

// writtenBytes is about the memory of the term that a node becomes, without that of its arguments.
func writtenBytes(n *syntax.Node) int {
	switch n.Kind {
	case syntax.Variable:
		return 0
	case syntax.List:
		return fnBytes + (fnBytes+2*termBytes)*len(n.Args)
	default:
		return fnBytes + termBytes*len(n.Args)
	}
}

// quantified returns one Forall for each variable, the first outermost.
func (r *reader) quantified(vars []*syntax.Node, body *syntax.Node) *formula {
	type binder struct {
		id           int32
		outer, bound *term.Var
	}
	binders := make([]binder, len(vars))
	for i, n := range vars {
		r.meter.Tick()
		r.meter.Hold(formulaBytes)
		v := r.scope.Term(n).(*term.Var)
		binders[i] = binder{v.ID, r.meaning[v.ID], r.newVar(firstBound+r.quantifiers, v.Name)}
		r.quantifiers++
		r.meaning[v.ID] = binders[i].bound
	}
	f := r.formula(body)
	for _, b := range slices.Backward(binders) {
		r.meaning[b.id] = b.outer
		f = &formula{form: check.Forall, bound: b.bound, parts: []*formula{f}}
	}
	return f
}

func (r *reader) variable(v *term.Var) term.Term {
	if r.meaning[v.ID] == nil {
		r.meaning[v.ID] = r.newVar(int32(len(r.free)), v.Name)
		r.free = append(r.free, r.meaning[v.ID])
	}
	return r.meaning[v.ID]
}

func (p *program) newVar(id int32, name string) *term.Var {
	p.meter.Work(len(name) / scanned)
	p.meter.Hold(varBytes + len(name))
	return &term.Var{ID: id, Name: name}
}

func (p *program) place(atom *term.Fn) int32 {
	place, known := p.placeOf[atom.Name]
	if !known {
		place = int32(len(p.places))
		p.placeOf[atom.Name], p.places = place, append(p.places, atom)
	}
	return place
}

// flatten returns a formula's atoms and quantified variables, and whether it holds ⊤.
func (p *program) flatten(whole *formula) (atoms bag, bound []*term.Var, top bool) {
	var leaves []*formula
	for todo := []*formula{whole}; len(todo) > 0; {
		p.meter.Tick()
		f := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch f.form {
		case check.Top:
			top = true
		case check.Atom:
			leaves = append(leaves, f)
		case check.Forall:
			bound = append(bound, f.bound)
		default:
		}
		for _, part := range slices.Backward(f.parts) {
			todo = append(todo, part)
		}
	}
	return bagOf(leaves), bound, top
}

// mapFormula replaces each free variable of f, and each of a quantifier that has been taken off.
func (p *program) mapFormula(f *formula, leaf func(*term.Var) term.Term) *formula {
	if len(f.parts) == 0 && (f.atom == nil || term.Ground(f.atom)) {
		p.meter.Tick()
		return f
	}
	p.meter.Enter()
	defer p.meter.Leave()
	p.meter.Hold(formulaBytes + pointerBytes*len(f.parts))
	g := &formula{form: f.form, bound: f.bound, parts: make([]*formula, len(f.parts))}
	if f.atom != nil {
		g.atom = term.Map(p.meter, term.Subst{}, f.atom, leaf).(*term.Fn)
	}
	for i, part := range f.parts {
		g.parts[i] = p.mapFormula(part, leaf)
	}
	return g
}

// valued gives a clause's variables their values, and leaves quantified ones alone.
func valued(values []term.Term) func(*term.Var) term.Term {
	return func(v *term.Var) term.Term {
		if v.ID >= firstBound {
			return v
		}
		return values[v.ID]
	}
}

// variables returns the variables and new constants of terms under s, in order of appearance.
func (p *program) variables(s term.Subst, terms ...term.Term) (found []*term.Var) {
	if len(terms) == 0 {
		return nil
	}
	defer p.meter.ReleaseTo(p.meter.Held())
	seen := map[int32]bool{}
	term.Map(p.meter, s, term.Tuple(terms...), func(v *term.Var) term.Term {
		if !seen[v.ID] {
			seen[v.ID], found = true, append(found, v)
		}
		return v
	})
	return found
}
