package solver

import (
	"slices"

	"fixlab/core/internal/solver/qe"
	"fixlab/core/internal/term"
)

// compound lowers a connective or a quantifier, or its negation.
func (l *lowering) compound(f *Formula, holds bool) *qe.Node {
	if len(f.Vars) == 0 || l.nested || !l.suitsDecomposition(f) {
		return l.block(f, holds)
	}
	l.nested, l.postponing, l.prefix = true, true, nil
	defer func() { l.nested = false }()
	matrix := l.block(f, holds)
	l.postponing = false
	return l.Alternating(l.prefix, matrix, func() *qe.Node { return l.block(f, holds) })
}

// suitsDecomposition reports whether f has several quantifiers, and so few variables,
// all real, that one cylindrical decomposition may eliminate them all.
func (l *lowering) suitsDecomposition(f *Formula) bool {
	const mostVars, mostNodes = 4, 200
	var (
		vars               []*term.Var
		quantifiers, nodes int
		fits               func(*Formula) bool
	)
	fits = func(f *Formula) bool {
		eachVar(l.Meter, func(v *term.Var) {
			if len(vars) <= mostVars && !slices.Contains(vars, v) {
				vars = append(vars, v)
			}
		}, f.Left, f.Right)
		l.Meter.Tick()
		quantifiers, nodes = quantifiers+min(len(f.Vars), 1), nodes+1
		return len(vars) <= mostVars && nodes <= mostNodes && !slices.ContainsFunc(f.Parts, func(part *Formula) bool { return !fits(part) })
	}
	return fits(f) && quantifiers > 1 && !slices.ContainsFunc(vars, func(v *term.Var) bool { return l.solver.Sort(v) != Real })
}

// block lowers f as a conjunction under existential quantifiers, or as the negation of one.
func (l *lowering) block(f *Formula, holds bool) (n *qe.Node) {
	l.Meter.Enter()
	defer l.Meter.Leave()
	conjunctive := f.Op == OpAnd || f.Op == OpExists
	b := &block{}
	if l.postponing {
		outer, place := l.denied, len(l.prefix)
		l.denied = outer != (holds != conjunctive)
		l.prefix = append(l.prefix, qe.Block{Universal: l.denied})
		l.gather(b, f, conjunctive)
		n = l.And(b.parts...)
		l.prefix[place].Roots = b.roots
		l.denied = outer
	} else {
		l.gather(b, f, conjunctive)
		n = l.Exists(b.roots, l.And(b.parts...))
	}
	if holds != conjunctive {
		return l.Not(n)
	}
	return n
}

func equation(f *Formula, holds bool) bool {
	return f.Op == OpEqual && holds || f.Op == OpUnequal && !holds
}

// gather adds to the block the conjuncts of f, or of its negation.
func (l *lowering) gather(b *block, f *Formula, holds bool) {
	type shadow struct {
		id    int32
		outer *slot
	}
	var shadows []shadow
	bind := func(vars []*term.Var) {
		l.Meter.Work(len(vars))
		for _, v := range vars {
			shadows = push(shadows, shadow{v.ID, l.scope[v.ID]})
			l.scope[v.ID] = &slot{block: b}
		}
	}
	unbind := func(count int) {
		for _, s := range slices.Backward(shadows[len(shadows)-count:]) {
			l.scope[s.id] = s.outer
		}
		shadows = shadows[:len(shadows)-count]
	}
	// The scope is restored even if a quota runs out, because another method then continues with it.
	defer func(refuted bool) {
		unbind(len(shadows))
		l.refuted = refuted
	}(l.refuted)
	conjuncts(l.Meter, f, holds, func(f *Formula, holds bool) bool {
		if !equation(f, holds) || !l.define(b, f.Left, f.Right) && !l.define(b, f.Right, f.Left) {
			n := l.formula(f, holds) // it may add to b.parts
			b.parts = append(b.parts, n)
			l.refuted = l.refuted || n == l.False
		}
		return true
	}, bind, func(vars []*term.Var) { unbind(len(vars)) })
}

// define takes an equation as the definition of a variable of the block that has not been met yet.
func (l *lowering) define(b *block, left, right term.Term) bool {
	v, ok := left.(*term.Var)
	if !ok {
		return false
	}
	at := l.scope[v.ID]
	if at == nil || at.block != b || at.value != nil {
		return false
	}
	t := l.term(right)
	sort := l.solver.Sort(v)
	if sort.numeric {
		t = l.numeric(t)
	}
	if at.value != nil || t.symbol == qe.Number && !t.number.den.IsConst() {
		return false
	}
	b.parts = append(b.parts, t.defined, l.within(t, sort))
	l.Meter.Hold(2*loweredBytes + t.number.num.Bytes())
	defined := *t
	defined.defined = l.True
	at.value = &defined
	return true
}
