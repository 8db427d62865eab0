package linear

import (
	"slices"

	"fixlab/core/internal/term"
)

// An Obstacle says why a clause's head does not fit a sequent.
type Obstacle struct {
	// Lacking holds the atoms without arguments that the sequent is short of.
	Lacking Counts
	// If there are none, Atom is the first of the head's other atoms that no choice found a partner for.
	Atom int
	// Fixed is a rigid variable that a match would have bound, and Escapes a constant that it would have taken out of scope.
	Fixed, Escapes *term.Var
}

// A headMatch sends the atoms of a clause's head to atoms of a sequent, in every way.
type headMatch struct {
	*Prover
	Obstacle
	sequent      *Sequent
	by           Move
	head, values []term.Term
	taken        []term.Term
	twins        []int
	used         []bool
	yield        func(*Sequent) bool
}

// Backchain yields the premises of bc with the clause, until yield returns false. If there
// are none, it returns the reason. The sequent must hold only atoms.
func (p *Prover) Backchain(n *Sequent, c *Clause, yield func(*Sequent) bool) Obstacle {
	p.Meter.Work(1 + len(n.Counts)/4)
	if !c.Head.Counts.within(n.Counts) {
		return Obstacle{Lacking: c.Head.Counts.minus(n.Counts, nil)}
	}
	for i, atom := range c.Head.Atoms {
		p.Meter.Work(len(n.Atoms))
		if !slices.ContainsFunc(n.Atoms, func(t term.Term) bool { return term.Top(t) == term.Top(atom) }) {
			return Obstacle{Atom: i}
		}
	}
	f := headMatch{Prover: p, sequent: n, by: Move{Clause: c}, used: make([]bool, len(n.Atoms)), yield: yield}
	if len(c.Head.Atoms) > 0 {
		held := p.Meter.Held()
		f.twins = p.twins(n.Atoms)
		p.Meter.ReleaseTo(held)
	}
	p.store.Restore(n.Subst)
	p.store.NextCopy()
	p.Meter.Work(len(c.Vars) / 4)
	for _, v := range c.Vars {
		f.values = append(f.values, p.store.Fresh(v))
	}
	f.head = p.mapAtoms(term.Subst{}, c.Head.Atoms, instantiate(f.values))
	if s := p.store.Save(); f.eachFits(s) {
		f.fit(0, s)
	}
	return f.Obstacle
}

// eachFits tries the later atoms of a long head by themselves. Without that, one that fits
// nowhere would be found only after every order of those before it had been tried.
func (f *headMatch) eachFits(s term.Subst) bool {
	for i := 2; i < len(f.head); i++ {
		if !slices.ContainsFunc(f.sequent.Atoms, func(atom term.Term) bool { return f.unify(s, f.head[i], atom) }) {
			f.Atom = i
			return false
		}
	}
	f.Obstacle = Obstacle{}
	return true
}

// fit finds partners for the head's atoms from the ith on, and reports whether yield wants more.
func (f *headMatch) fit(i int, s term.Subst) (more bool) {
	if i == len(f.head) {
		next := f.premise(s)
		return next == nil || f.yield(next)
	}
	f.Meter.Enter()
	defer f.Meter.Leave()
	f.Meter.Work(len(f.sequent.Atoms) / elementsPerTick)
	f.Atom = max(f.Atom, i)
	for j, atom := range f.sequent.Atoms {
		if !available(j, f.twins, f.used) || !f.unify(s, f.head[i], atom) {
			continue
		}
		f.used[j] = true
		f.taken = append(f.taken[:i], atom)
		if !f.fit(i+1, f.store.Save()) {
			return false
		}
		f.used[j] = false
	}
	return true
}

// unify refuses to bind what is rigid. Of two variables the younger is bound. So if a constant is bound
// to an unknown, that unknown is older than the constant, and may not hold it.
func (f *headMatch) unify(s term.Subst, a, b term.Term) bool {
	defer f.Meter.ReleaseTo(f.Meter.Held())
	var log []term.Binding
	f.store.Restore(s)
	f.store.Record(&log)
	ok := f.store.Unify(a, b)
	f.store.Record(nil)
	i := slices.IndexFunc(log, func(b term.Binding) bool { return f.rigid(b.Var) })
	if ok && i >= 0 {
		if v, isVar := log[i].Value.(*term.Var); isVar && !f.rigid(v) {
			f.Escapes = log[i].Var
		} else {
			f.Fixed = log[i].Var
		}
	}
	return ok && i < 0
}

// premise returns Gθ, 𝒜, or nil if θ gives an unknown a constant that came after it.
func (f *headMatch) premise(s term.Subst) *Sequent {
	n, levels := f.sequent, map[int32]int32{}
	for _, old := range n.scopes {
		for _, v := range f.variables(s, old.unknown) {
			if f.rigid(v) && v.ID >= old.level {
				f.Escapes = v
				return nil
			}
			if level, known := levels[v.ID]; !known || old.level < level {
				levels[v.ID] = old.level
			}
		}
	}
	f.Meter.Hold(bindingBytes * len(f.values))
	rest := Multiset{n.Counts.minus(f.by.Clause.Head.Counts, nil), f.mapAtoms(s, unused(n.Atoms, f.used), identity)}
	next := f.rewritten(n, f.by, s, f.mapAtoms(s, f.values, identity), rest)
	for _, v := range f.variables(term.Subst{}, slices.Concat(rest.Atoms, next.Values)...) {
		if f.rigid(v) {
			continue
		}
		level, known := levels[v.ID]
		if !known {
			level = v.ID
		}
		next.scopes = append(next.scopes, scope{v, level})
	}
	next.Taken = slices.Clone(f.taken)
	f.Meter.Hold(scopeBytes*cap(next.scopes) + termBytes*len(next.Taken))
	f.by.Nth++
	return next
}

// rewritten returns the premise of bc: the clause's body under its values, beside the rest of the sequent.
func (p *Prover) rewritten(n *Sequent, by Move, s term.Subst, values []term.Term, rest Multiset) *Sequent {
	next := &Sequent{Multiset: rest, Subst: s, Signature: n.Signature, Depth: n.Depth + 1, Below: n, By: by, Values: values}
	p.put(next, p.mapFormula(by.Clause.Formula, instantiate(values)))
	return next
}
