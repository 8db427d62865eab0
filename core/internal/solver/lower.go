package solver

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/solver/cad"
	"fixlab/core/internal/solver/poly"
	"fixlab/core/internal/solver/qe"
	"fixlab/core/internal/solver/rat"
	"fixlab/core/internal/term"
)

// maxDepth bounds a term that has to be taken apart into literals.
const maxDepth = 50_000

// A lowering turns formulas into quantifier-free nodes, innermost quantifiers first.
type lowering struct {
	*qe.Problem
	solver *Solver
	scope  map[int32]*slot
	names  map[int]term.Term // of the free variables
	given  []*qe.Node        // says that the free variables lie in their domains

	// While postponing is set, quantifiers are not eliminated but collected in prefix.
	postponing bool
	prefix     []qe.Block
	denied     bool // the block being lowered will be negated
	nested     bool // an enclosing formula has had its prefix collected

	refuted bool // an earlier conjunct is false, and so guards against a division by zero
}

// A slot is a variable in scope. A bound one gets its value when it is first
// met, so that an equation which defines it costs no elimination.
type slot struct {
	value *value
	block *block
}

// A block is the variables of adjacent existential quantifiers, and what they must satisfy.
type block struct {
	roots []int
	parts []*qe.Node
}

// A value is a tree variable, a number, or a symbol with arguments.
type value struct {
	symbol  *qe.Symbol // nil for a variable
	path    int        // the variable of package qe, if the value is one
	number  fraction
	args    []*value
	defined *qe.Node // the condition under which the term has a value
}

const loweredBytes = int(unsafe.Sizeof(value{}))

func (s *Solver) newLowering() *lowering {
	return &lowering{Problem: qe.New(s.meter), solver: s, scope: map[int32]*slot{}, names: map[int]term.Term{}}
}

func (l *lowering) variable(v *term.Var) *value {
	at := l.scope[v.ID]
	if at == nil {
		at = &slot{}
		l.scope[v.ID] = at
	}
	if at.value != nil {
		return at.value
	}
	l.Meter.Hold(2 * loweredBytes) // with its slot and its name
	sort := l.solver.Sort(v)
	x := l.NewVar(sort.numeric)
	at.value = l.path(x)
	if at.block == nil {
		l.names[x] = v
		l.given = append(l.given, l.within(at.value, sort))
	} else {
		at.block.roots = append(at.block.roots, x)
		at.block.parts = append(at.block.parts, l.within(at.value, sort))
	}
	return at.value
}

func (l *lowering) path(x int) *value {
	if l.Vars[x].Real {
		return &value{symbol: qe.Number, path: x, number: whole(poly.Var(x)), defined: l.True}
	}
	return &value{path: x, defined: l.True}
}

func (l *lowering) within(v *value, sort Sort) *qe.Node {
	if sort.domain == nil {
		return l.True
	}
	return l.member(v, sort.domain)
}

func (l *lowering) term(t term.Term) *value { return l.subterm(t, 0, map[*term.Fn]*value{}) }

func (l *lowering) subterm(t term.Term, depth int, done map[*term.Fn]*value) *value {
	l.Meter.Tick()
	if v, ok := t.(*term.Var); ok {
		return l.variable(v)
	}
	f, ok := t.(*term.Fn)
	switch {
	case !ok || operation(f) != nil:
		n := l.arithmetic(t)
		return &n
	case done[f] != nil:
		return done[f]
	case depth > maxDepth:
		budget.Stop(budget.Solver)
	}
	l.Meter.Enter()
	defer l.Meter.Leave()
	l.Meter.Hold(loweredBytes + budget.PointerBytes*len(f.Args))
	v := &value{symbol: l.Symbol(f.Name, len(f.Args)), defined: l.True}
	var guards []*qe.Node
	for _, arg := range f.Args {
		v.args = append(v.args, l.subterm(arg, depth+1, done))
		if defined := v.args[len(v.args)-1].defined; defined != l.True {
			guards = append(guards, defined)
		}
	}
	if guards != nil {
		v.defined = l.And(guards...)
	}
	done[f] = v
	return v
}

// arithmetic returns t as a number, which is defined only where t is one.
func (l *lowering) arithmetic(t term.Term) value {
	var guards []*qe.Node
	e := evaluation{Ring: l.Ring, leaf: func(t term.Term) (fraction, bool) {
		v, ok := t.(*term.Var)
		if !ok {
			return fraction{}, false
		}
		n := l.numeric(l.variable(v))
		guards = append(guards, n.defined)
		return n.number, n.defined != l.False
	}}
	var divisors []poly.Poly
	e.divisor = func(p poly.Poly) { divisors = append(divisors, p) }
	n := e.of(t)
	if e.zeroDivisor && !l.refuted {
		l.Meter.NoteZeroDivisor()
	}
	for _, divisor := range divisors {
		guards = append(guards, l.Sign(divisor, cad.Negative|cad.Positive))
	}
	return value{symbol: qe.Number, number: n, defined: l.And(append(guards, l.Truth(!e.undefined))...)}
}

func (l *lowering) numeric(v *value) *value {
	switch v.symbol {
	case qe.Number:
		return v
	case nil:
		return &value{symbol: qe.Number, number: whole(poly.Var(l.Value(v.path))), defined: l.Is(v.path, qe.Number)}
	}
	return &value{symbol: qe.Number, number: whole(poly.Poly{}), defined: l.False}
}

// compare relates two numbers that are defined.
func (l *lowering) compare(a fraction, signs cad.Signs, b fraction) *qe.Node {
	e := evaluation{Ring: l.Ring}
	d := e.subtract(a, b)
	if d.den.IsConst() || signs == signs.Flip() {
		return l.Sign(d.num, signs)
	}
	return l.Or(l.And(l.Sign(d.den, cad.Positive), l.Sign(d.num, signs)), l.And(l.Sign(d.den, cad.Negative), l.Sign(d.num, signs.Flip())))
}

func (l *lowering) equal(a, b *value) *qe.Node {
	parts := []*qe.Node{a.defined, b.defined}
	met := map[[2]*value]bool{}
	for todo := [][2]*value{{a, b}}; len(todo) > 0; {
		l.Meter.Tick()
		pair := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		a, b := pair[0], pair[1]
		if b.symbol == nil {
			a, b = b, a
		}
		switch {
		case b.symbol == nil:
			parts = append(parts, l.Same(a.path, b.path))
		case a.symbol == nil:
			parts = append(parts, l.Is(a.path, b.symbol))
			for i, x := range slices.Backward(l.Arguments(a.path, b.symbol)) {
				if b.symbol == qe.Number {
					todo = append(todo, [2]*value{l.path(x), b})
				} else {
					todo = append(todo, [2]*value{l.path(x), b.args[i]})
				}
			}
		case a.symbol != b.symbol:
			return l.False
		case a.symbol == qe.Number:
			parts = append(parts, l.compare(a.number, cad.Zero, b.number))
		case !met[pair]:
			met[pair] = true
			for i, arg := range slices.Backward(a.args) {
				todo = append(todo, [2]*value{arg, b.args[i]})
			}
		}
	}
	return l.And(parts...)
}

func (l *lowering) member(v *value, d *Domain) *qe.Node {
	if d.Low == nil {
		parts := make([]*qe.Node, len(d.Values))
		for i, t := range d.Values {
			parts[i] = l.equal(v, l.term(t))
		}
		return l.Or(parts...)
	}
	n := l.numeric(v)
	low := rat.FromInt(d.Low)
	high := rat.FromInt(d.High)
	if n.number.den.IsConst() {
		return l.And(n.defined, l.Whole(n.number.num, low, high))
	}
	k := l.NewVar(true)
	quotient := l.compare(n.number, cad.Zero, whole(poly.Var(k)))
	return l.And(n.defined, l.Exists([]int{k}, l.And(l.Whole(poly.Var(k), low, high), quotient)))
}

// formula lowers f, or its negation if holds is false.
func (l *lowering) formula(f *Formula, holds bool) *qe.Node {
	l.Meter.Tick()
	for f.Op == OpNot {
		l.Meter.Tick()
		f, holds = f.Parts[0], !holds
	}
	var n *qe.Node
	switch f.Op {
	case OpEqual, OpUnequal:
		n = l.equal(l.term(f.Left), l.term(f.Right))
		holds = holds == (f.Op == OpEqual)
	case OpIn:
		n = l.member(l.term(f.Left), f.Domain)
	case OpNumber:
		n = l.arithmetic(f.Left).defined
	case OpLess, OpAtMost, OpGreater, OpAtLeast:
		a, b := l.arithmetic(f.Left), l.arithmetic(f.Right)
		n = l.And(a.defined, b.defined, l.compare(a.number, signsOf[f.Op], b.number))
	default:
		return l.compound(f, holds)
	}
	if !holds {
		return l.Not(n)
	}
	return n
}
