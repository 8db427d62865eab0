package linear

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A node is a sequent, with the derivation that leads up to it from the root.
type node struct {
	pending []*formula // those that are not atoms
	bag
	subst term.Subst
	// scopes holds the sequent's unknowns: the clause variables that no step has fixed yet.
	scopes    []scope
	signature *signature
	depth     int // the uses of bc below it
	closed    bool

	below *node
	by    move
	// If the move was bc, values holds θ and taken the atoms with arguments that the head met.
	values, taken []term.Term
	drawn         *trace.Sequent
	bar           *trace.Application
}

// A move is bc with a clause, in the nth way in which its head fits, or else the right rule of the nth pending formula.
type move struct {
	clause *clause
	nth    int
}

// A scope says that an unknown may hold only the constants with IDs below level: those in Σ when it came.
type scope struct {
	unknown *term.Var
	level   int32
}

// A signature lists the new constants, the latest first.
type signature struct {
	constant *term.Var
	before   *signature
}

// What the meter counts for a sequent, one of its unknowns, a binding and a new constant.
const (
	nodeBytes     = int(unsafe.Sizeof(node{}))
	scopeBytes    = int(unsafe.Sizeof(scope{}))
	bindingBytes  = 5 * varBytes // a variable, and the path to it in a persistent substitution
	constantBytes = int(unsafe.Sizeof(signature{})) + varBytes
)

// A prover applies the rules of Figure 1 to the sequents above one goal.
type prover struct {
	*program
	goal  *goal
	store *term.Store
}

func (p *program) newProver(g *goal) *prover { return &prover{p, g, term.NewStore(p.meter)} }

// rigid holds of new constants and of the goal's variables, which are universal.
func (p *prover) rigid(v *term.Var) bool {
	return v.Name == constantName || int(v.ID) < len(p.goal.vars)
}

func (p *prover) root() *node {
	n := &node{subst: term.Over(len(p.goal.vars))}
	p.put(n, p.goal.formula)
	return n
}

// put adds formulas to a sequent that is being made.
func (p *prover) put(n *node, formulas ...*formula) {
	var atoms, compound []*formula
	for _, f := range formulas {
		if f.form == check.Atom {
			atoms = append(atoms, f)
		} else {
			compound = append(compound, f)
		}
	}
	n.pending, n.bag = slices.Concat(compound, n.pending), bagOf(atoms).plus(n.bag)
	p.meter.Work(1 + len(n.pending) + len(n.counts) + len(n.atoms))
	p.meter.Hold(nodeBytes + pointerBytes*cap(n.pending) + countBytes*cap(n.counts) + termBytes*cap(n.atoms))
}

// right applies the right rule of the nth pending formula.
func (p *prover) right(n *node, nth int) *node {
	f := n.pending[nth]
	next := &node{
		pending: slices.Concat(n.pending[:nth], n.pending[nth+1:]), bag: n.bag, subst: n.subst, scopes: n.scopes,
		signature: n.signature, depth: n.depth, closed: f.form == check.Top, below: n, by: move{nth: nth},
	}
	if f.form != check.Forall {
		p.put(next, f.parts...)
		return next
	}
	p.meter.Hold(constantBytes)
	p.store.Restore(n.subst)
	c := p.store.Fresh(&term.Var{Name: constantName})
	c.Copy = 1
	if n.signature != nil {
		c.Copy += n.signature.constant.Copy
	}
	next.subst, next.signature = p.store.Save(), &signature{c, n.signature}
	p.put(next, p.mapFormula(f.parts[0], func(v *term.Var) term.Term {
		if v.ID == f.bound.ID {
			return c
		}
		return v
	}))
	return next
}

// settle applies right rules until only atoms are left, or ⊤r ends the proof. They lose no proof, in any order.
func (p *prover) settle(n *node) *node {
	for len(n.pending) > 0 && !n.closed {
		n = p.right(n, max(0, slices.IndexFunc(n.pending, func(f *formula) bool { return f.form == check.Top })))
	}
	return n
}

// An obstacle says why a clause's head does not fit a sequent.
type obstacle struct {
	lacking counts
	// Otherwise no choice of atoms got past this one of the head, unless one of these stood in the way.
	atom           int
	fixed, escapes *term.Var
}

// A fitting sends the atoms of a clause's head to atoms of a sequent, in every way.
type fitting struct {
	*prover
	obstacle
	node         *node
	by           move
	head, values []term.Term
	taken        []term.Term
	twins        []int
	used         []bool
	yield        func(*node) bool
}

// backchain yields the premises of bc with the clause, until yield returns false. The sequent holds only atoms.
func (p *prover) backchain(n *node, c *clause, yield func(*node) bool) obstacle {
	p.meter.Work(1 + len(n.counts)/4)
	if !c.head.counts.within(n.counts) {
		return obstacle{lacking: c.head.counts.minus(n.counts, nil)}
	}
	for i, atom := range c.head.atoms {
		p.meter.Work(len(n.atoms))
		if !slices.ContainsFunc(n.atoms, func(t term.Term) bool { return term.Top(t) == term.Top(atom) }) {
			return obstacle{atom: i}
		}
	}
	f := fitting{prover: p, node: n, by: move{clause: c}, used: make([]bool, len(n.atoms)), yield: yield}
	if len(c.head.atoms) > 0 {
		held := p.meter.Held()
		f.twins = p.twins(n.atoms)
		p.meter.ReleaseTo(held)
	}
	p.store.Restore(n.subst)
	p.store.NextCopy()
	p.meter.Work(len(c.vars) / 4)
	for _, v := range c.vars {
		f.values = append(f.values, p.store.Fresh(v))
	}
	f.head = p.mapAtoms(term.Subst{}, c.head.atoms, valued(f.values))
	if s := p.store.Save(); f.eachFits(s) {
		f.fit(0, s)
	}
	return f.obstacle
}

// eachFits tries the atoms of a long head one at a time, so that one which fits nowhere does not wait for every order of the others.
func (f *fitting) eachFits(s term.Subst) bool {
	for i := 2; i < len(f.head); i++ {
		if !slices.ContainsFunc(f.node.atoms, func(atom term.Term) bool { return f.unify(s, f.head[i], atom) }) {
			f.atom = i
			return false
		}
	}
	f.obstacle = obstacle{}
	return true
}

func (f *fitting) fit(i int, s term.Subst) (more bool) {
	if i == len(f.head) {
		next := f.premise(s)
		return next == nil || f.yield(next)
	}
	f.meter.Enter()
	defer f.meter.Leave()
	f.meter.Work(len(f.node.atoms) / scanned)
	f.atom = max(f.atom, i)
	for j, atom := range f.node.atoms {
		if !available(j, f.twins, f.used) || !f.unify(s, f.head[i], atom) {
			continue
		}
		f.used[j], f.taken = true, append(f.taken[:i], atom)
		if !f.fit(i+1, f.store.Save()) {
			return false
		}
		f.used[j] = false
	}
	return true
}

// unify refuses to bind what is rigid. The younger of two variables is the one bound, so a constant
// is bound to an unknown just when that is older than the constant, and may not hold it.
func (f *fitting) unify(s term.Subst, a, b term.Term) bool {
	defer f.meter.ReleaseTo(f.meter.Held())
	var log []term.Binding
	f.store.Restore(s)
	f.store.Record(&log)
	ok := f.store.Unify(a, b)
	f.store.Record(nil)
	i := slices.IndexFunc(log, func(b term.Binding) bool { return f.rigid(b.Var) })
	if ok && i >= 0 {
		if v, isVar := log[i].Value.(*term.Var); isVar && !f.rigid(v) {
			f.escapes = log[i].Var
		} else {
			f.fixed = log[i].Var
		}
	}
	return ok && i < 0
}

// premise returns Gθ, 𝒜, or nil if θ gives an unknown a constant that came after it.
func (f *fitting) premise(s term.Subst) *node {
	n, levels := f.node, map[int32]int32{}
	for _, old := range n.scopes {
		for _, v := range f.variables(s, old.unknown) {
			if f.rigid(v) && v.ID >= old.level {
				f.escapes = v
				return nil
			}
			if level, known := levels[v.ID]; !known || old.level < level {
				levels[v.ID] = old.level
			}
		}
	}
	f.meter.Hold(bindingBytes * len(f.values))
	rest := bag{n.counts.minus(f.by.clause.head.counts, nil), f.mapAtoms(s, unused(n.atoms, f.used), itself)}
	next := f.rewritten(n, f.by, s, f.mapAtoms(s, f.values, itself), rest)
	for _, v := range f.variables(term.Subst{}, slices.Concat(rest.atoms, next.values)...) {
		if level, known := levels[v.ID]; !f.rigid(v) && known {
			next.scopes = append(next.scopes, scope{v, level})
		} else if !f.rigid(v) {
			next.scopes = append(next.scopes, scope{v, v.ID})
		}
	}
	next.taken = slices.Clone(f.taken)
	f.meter.Hold(scopeBytes*cap(next.scopes) + termBytes*len(next.taken))
	f.by.nth++
	return next
}

// rewritten returns the premise of bc: the clause's body under its values, beside the rest of the sequent.
func (p *prover) rewritten(n *node, by move, s term.Subst, values []term.Term, rest bag) *node {
	next := &node{bag: rest, subst: s, signature: n.signature, depth: n.depth + 1, below: n, by: by, values: values}
	p.put(next, p.mapFormula(by.clause.formula, valued(values)))
	return next
}

// above returns the nodes after foot, up to n. If foot is nil, the first is the root.
func (n *node) above(foot *node) (path []*node) {
	for ; n != foot; n = n.below {
		path = append(path, n)
	}
	slices.Reverse(path)
	return path
}
