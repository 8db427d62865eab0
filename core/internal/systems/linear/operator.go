package linear

import (
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/term"
)

// An OpenClause is a clause after the rules of Definition 5.7 for ⅋ and ∀. Its constants have
// the lowest IDs, so that unification binds a variable to a constant and not the reverse.
type OpenClause struct {
	head, Body Multiset
	Top        bool        // the body holds ⊤
	Constants  []*term.Var // the new ones, one for each ∀
	vars       []term.Term // the clause's own
	twins      []int       // of the body's atoms
}

func (p *Program) openClause(c *Clause) OpenClause {
	body, bound, top := p.flatten(c.Formula)
	o := OpenClause{Top: top}
	p.Meter.Hold(c.Head.bytes() + body.bytes() + (varBytes+termBytes)*(len(bound)+len(c.Vars)))
	for i := range int32(len(bound)) {
		o.Constants = append(o.Constants, &term.Var{ID: i, Copy: i + 1, Name: constantName})
	}
	for _, v := range c.Vars {
		o.vars = append(o.vars, &term.Var{ID: int32(len(bound)) + v.ID, Name: v.Name})
	}
	rename := func(v *term.Var) term.Term {
		if v.ID >= firstBound {
			return o.Constants[v.ID-firstBound]
		}
		return o.vars[v.ID]
	}
	o.head = Multiset{c.Head.Counts, p.mapAtoms(term.Subst{}, c.Head.Atoms, rename)}
	o.Body = Multiset{body.Counts, p.mapAtoms(term.Subst{}, body.Atoms, rename)}
	o.twins = p.twins(o.Body.Atoms)
	return o
}

// A Judgment is one instance of I ⊩ G ▷ C; θ, for the body G of a clause.
type Judgment struct {
	Clause *Clause
	From   *Fact // nil for the rule of ⊤
	// Variant holds the atoms of that fact, renamed apart, and met marks those that the body meets.
	Variant []term.Term
	met     []bool
	Theta   term.Subst
	// Escapes, if not nil, is a new constant that gets out, so the judgment does not hold.
	Escapes *term.Var
}

// Output returns C, before θ.
func (j Judgment) Output() Multiset {
	if j.From == nil {
		return Multiset{}
	}
	return Multiset{j.From.Counts.minus(j.Clause.Open.Body.Counts, nil), unused(j.Variant, j.met)}
}

// Overlap returns the atoms of the fact that the body meets.
func (j Judgment) Overlap() Multiset {
	shared := Multiset{Counts: j.From.Counts.minus(j.Output().Counts, nil)}
	for i, atom := range j.Variant {
		if j.met[i] {
			shared.Atoms = append(shared.Atoms, atom)
		}
	}
	return shared
}

// Conclusion returns Ĥ + C, before θ.
func (j Judgment) Conclusion() Multiset { return j.Clause.Open.head.plus(j.Output()) }

// Domain returns the variables of the clause and of the output fact that the judgment's θ binds.
func (p *Program) Domain(j Judgment) []*term.Var {
	vars := p.variables(term.Subst{}, slices.Concat(j.Clause.Open.vars, unused(j.Variant, j.met))...)
	return slices.DeleteFunc(vars, func(v *term.Var) bool { return j.Theta.Lookup(v) == nil })
}

// An overlap pairs atoms of a body with atoms of a fact, in every way.
type overlap struct {
	*Program
	Judgment
	store   *term.Store
	twins   []int
	partner []int // for each atom of the body: an atom of the fact, or one of the two below
	yield   func(Judgment)
}

const (
	cancelled = -1      // the fact has the very same atom, so the two always meet
	unpaired  = 1 << 30 // it meets none, and so neither may an identical atom after it
)

// judge yields the judgments for the clause's body that use the fact. It leaves out those that are
// sure to be subsumed: atoms that are the same on both sides always meet, and some atom must meet.
// The judgment's met is valid only during the call of yield.
func (p *Program) judge(c *Clause, f *Fact, yield func(Judgment)) {
	if len(f.Atoms) == 0 {
		yield(Judgment{Clause: c, From: f})
		return
	}
	body := c.Open.Body.Atoms
	o := overlap{Program: p, store: term.NewStore(p.Meter), twins: f.twins, partner: make([]int, len(body)), yield: yield}
	o.Judgment = p.apart(c, f)
	p.Meter.Work((len(f.Counts) + len(body) + len(f.Atoms)) / elementsPerTick)
	meets := !f.Counts.within(f.Counts.minus(c.Open.Body.Counts, nil))
	for i, atom := range body {
		for j, other := range o.Variant {
			p.Meter.Tick()
			if term.Ground(atom) && available(j, o.twins, o.met) && term.Variant(p.Meter, atom, other) {
				o.partner[i], o.met[j] = cancelled, true
				meets = true
				break
			}
		}
	}
	o.pair(0, term.Subst{}, meets)
}

// apart returns the judgment in which the clause's body meets none of the fact's atoms with arguments.
func (p *Program) apart(c *Clause, f *Fact) Judgment {
	first := int32(len(c.Open.Constants) + len(c.Open.vars))
	variant := p.mapAtoms(term.Subst{}, f.Atoms, func(v *term.Var) term.Term { return p.newVar(first+v.ID, v.Name+"′") })
	return Judgment{Clause: c, From: f, Variant: variant, met: make([]bool, len(f.Atoms))}
}

// pair finds partners for the body's atoms from the ith on. meets is set if some atom has met one already.
// It recurses only for an atom that gets a partner.
func (o *overlap) pair(i int, s term.Subst, meets bool) {
	o.Meter.Enter()
	defer o.Meter.Leave()
	open := &o.Clause.Open
	for ; i < len(open.Body.Atoms); i++ {
		o.Meter.Work(1 + len(o.Variant)/elementsPerTick)
		if o.partner[i] == cancelled {
			continue
		}
		first := 0
		if twin := open.twins[i]; twin >= 0 {
			first = o.partner[twin] + 1 // identical atoms take their partners in order
		}
		for j := first; j < len(o.Variant); j++ {
			if available(j, o.twins, o.met) && o.unify(s, open.Body.Atoms[i], o.Variant[j]) {
				o.partner[i], o.met[j] = j, true
				o.pair(i+1, o.store.Save(), true)
				o.met[j] = false
			}
		}
		o.partner[i] = unpaired
	}
	if meets {
		o.Theta = s
		o.Escapes = o.escaping()
		o.yield(o.Judgment)
	}
}

// unify refuses to bind a new constant.
func (o *overlap) unify(s term.Subst, a, b term.Term) bool {
	defer o.Meter.ReleaseTo(o.Meter.Held())
	o.store.Restore(s)
	o.Meter.Work(len(o.Clause.Open.Constants) / elementsPerTick)
	return o.store.Unify(a, b) &&
		!slices.ContainsFunc(o.Clause.Open.Constants, func(c *term.Var) bool { return o.store.Lookup(c) != nil })
}

// escaping returns a new constant that occurs in Cθ or in what θ gives to the clause's variables.
func (o *overlap) escaping() *term.Var {
	if len(o.Clause.Open.Constants) == 0 {
		return nil
	}
	for _, v := range o.variables(o.Theta, append(unused(o.Variant, o.met), o.Clause.Open.vars...)...) {
		if IsConstant(v) {
			return v
		}
	}
	return nil
}

// conclude returns the atoms with arguments of (Ĥ + C)θ (Definition 5.8), and the values of the
// clause's variables. Their variables are numbered from 0 and have distinct names.
func (p *Program) conclude(j Judgment) (atoms, values []term.Term) {
	open := &j.Clause.Open
	if len(open.head.Atoms)+len(open.vars)+len(j.Variant) == 0 {
		return nil, nil
	}
	all := p.mapAtoms(j.Theta, slices.Concat(open.head.Atoms, unused(j.Variant, j.met), open.vars), p.plainNames())
	size := len(all) - len(open.vars)
	return all[:size:size], all[size:]
}

// Renamed returns a multiset with variables that a reader can type in place of its variables and new constants.
func (p *Program) Renamed(b Multiset) Multiset {
	return Multiset{b.Counts, p.mapAtoms(term.Subst{}, b.Atoms, p.plainNames())}
}

// plainNames returns a renaming to variables that can be typed: X, X1, X2, … in order of appearance.
func (p *Program) plainNames() func(*term.Var) term.Term {
	renamed, taken, tried := map[int32]*term.Var{}, map[string]bool{}, map[string]int{}
	return func(v *term.Var) term.Term {
		if renamed[v.ID] == nil {
			name := strings.TrimSuffix(v.Name, "′")
			if name == constantName {
				name = "C"
			}
			numbered := taken[name] || v.Copy == term.Numbered
			for stem := strings.TrimRight(name, "0123456789"); taken[name]; name = stem + strconv.Itoa(tried[stem]) {
				tried[stem]++
			}
			taken[name] = true
			renamed[v.ID] = p.newVar(int32(len(renamed)), name)
			if numbered {
				renamed[v.ID].Copy = term.Numbered
			}
		}
		return renamed[v.ID]
	}
}

// LeadsTo returns a fact from which the clause gives one that covers the target, or nil.
func (p *Program) LeadsTo(target Multiset, c *Clause, facts []*Fact) (found *Fact) {
	for _, f := range facts {
		held := p.Meter.Held()
		p.judge(c, f, func(j Judgment) {
			if j.Escapes == nil && found == nil {
				atoms, _ := p.conclude(j)
				if _, ok := p.cover(p.newPattern(Multiset{j.Output().Counts.plus(c.Head.Counts, nil), atoms}), target); ok {
					found = f
				}
			}
		})
		p.Meter.ReleaseTo(held)
		if found != nil {
			break
		}
	}
	return found
}
