package linear

import (
	"slices"
	"strconv"
	"strings"

	"fixlab/core/internal/term"
)

// opened is a clause after the rules of Definition 5.7 for ⅋ and ∀. Its constants have
// the lowest IDs, so that unification binds a variable to a constant and not the reverse.
type opened struct {
	head, body bag
	top        bool
	constants  []*term.Var
	vars       []term.Term
	twins      []int // of the body's atoms
}

func (p *program) openClause(c *clause) opened {
	body, bound, top := p.flatten(c.formula)
	o := opened{top: top}
	p.meter.Hold(c.head.bytes() + body.bytes() + (varBytes+termBytes)*(len(bound)+len(c.vars)))
	for i := range int32(len(bound)) {
		o.constants = append(o.constants, &term.Var{ID: i, Copy: i + 1, Name: constantName})
	}
	for _, v := range c.vars {
		o.vars = append(o.vars, &term.Var{ID: int32(len(bound)) + v.ID, Name: v.Name})
	}
	rename := func(v *term.Var) term.Term {
		if v.ID >= firstBound {
			return o.constants[v.ID-firstBound]
		}
		return o.vars[v.ID]
	}
	o.head = bag{c.head.counts, p.mapAtoms(term.Subst{}, c.head.atoms, rename)}
	o.body = bag{body.counts, p.mapAtoms(term.Subst{}, body.atoms, rename)}
	o.twins = p.twins(o.body.atoms)
	return o
}

// A judgment is one instance of I ⊩ G ▷ C; θ, for the body G of a clause.
type judgment struct {
	clause *clause
	from   *fact // nil for the rule of ⊤
	// variant holds the atoms of that fact, renamed apart, and met marks those that the body meets.
	variant []term.Term
	met     []bool
	theta   term.Subst
	// escapes, if not nil, is a new constant that gets out, so the judgment does not hold.
	escapes *term.Var
}

// output returns C, before θ.
func (j judgment) output() bag {
	if j.from == nil {
		return bag{}
	}
	return bag{j.from.counts.minus(j.clause.open.body.counts, nil), unused(j.variant, j.met)}
}

// An overlap pairs atoms of a body with atoms of a fact, in every way.
type overlap struct {
	*program
	judgment
	store   *term.Store
	twins   []int
	partner []int // for each atom of the body: an atom of the fact, or one of the two below
	yield   func(judgment)
}

const (
	cancelled = -1
	unpaired  = 1 << 30
)

// judge yields the judgments for the clause's body that use the fact. It leaves out those that are
// sure to be subsumed: atoms that are the same on both sides always meet, and some atom must meet.
// The judgment's met is good only during the call.
func (p *program) judge(c *clause, f *fact, yield func(judgment)) {
	if len(f.atoms) == 0 {
		yield(judgment{clause: c, from: f})
		return
	}
	body, first := c.open.body.atoms, int32(len(c.open.constants)+len(c.open.vars))
	o := overlap{program: p, store: term.NewStore(p.meter), twins: f.twins, partner: make([]int, len(body)), yield: yield}
	o.judgment = judgment{clause: c, from: f, met: make([]bool, len(f.atoms))}
	o.variant = p.mapAtoms(term.Subst{}, f.atoms, func(v *term.Var) term.Term {
		return p.newVar(first+v.ID, v.Name+"′")
	})
	p.meter.Work((len(f.counts) + len(body) + len(f.atoms)) / scanned)
	meets := !f.counts.within(f.counts.minus(c.open.body.counts, nil))
	for i, atom := range body {
		for j, other := range o.variant {
			p.meter.Tick()
			if term.Ground(atom) && available(j, o.twins, o.met) && term.Variant(p.meter, atom, other) {
				o.partner[i], o.met[j], meets = cancelled, true, true
				break
			}
		}
	}
	o.pair(0, term.Subst{}, meets)
}

// pair finds partners for the body's atoms from the ith on. It recurses only for an atom that gets one.
func (o *overlap) pair(i int, s term.Subst, meets bool) {
	o.meter.Enter()
	defer o.meter.Leave()
	open := &o.clause.open
	for ; i < len(open.body.atoms); i++ {
		o.meter.Work(1 + len(o.variant)/scanned)
		if o.partner[i] == cancelled {
			continue
		}
		first := 0
		if twin := open.twins[i]; twin >= 0 {
			first = o.partner[twin] + 1 // identical atoms take their partners in order
		}
		for j := first; j < len(o.variant); j++ {
			if available(j, o.twins, o.met) && o.unify(s, open.body.atoms[i], o.variant[j]) {
				o.partner[i], o.met[j] = j, true
				o.pair(i+1, o.store.Save(), true)
				o.met[j] = false
			}
		}
		o.partner[i] = unpaired
	}
	if meets {
		o.theta = s
		o.escapes = o.escaping()
		o.yield(o.judgment)
	}
}

func (o *overlap) unify(s term.Subst, a, b term.Term) bool {
	defer o.meter.ReleaseTo(o.meter.Held())
	o.store.Restore(s)
	o.meter.Work(len(o.clause.open.constants) / scanned)
	return o.store.Unify(a, b) &&
		!slices.ContainsFunc(o.clause.open.constants, func(c *term.Var) bool { return o.store.Lookup(c) != nil })
}

// escaping returns a new constant that occurs in Cθ or in what θ gives to the clause's variables.
func (o *overlap) escaping() *term.Var {
	if len(o.clause.open.constants) == 0 {
		return nil
	}
	for _, v := range o.variables(o.theta, append(unused(o.variant, o.met), o.clause.open.vars...)...) {
		if v.Name == constantName {
			return v
		}
	}
	return nil
}

// conclude returns the atoms with arguments of (Ĥ + C)θ (Definition 5.8), and the values of the
// clause's variables. Their variables are numbered from 0 and have distinct names.
func (p *program) conclude(j judgment) (atoms, values []term.Term) {
	open := &j.clause.open
	if len(open.head.atoms)+len(open.vars)+len(j.variant) == 0 {
		return nil, nil
	}
	all := p.mapAtoms(j.theta, slices.Concat(open.head.atoms, unused(j.variant, j.met), open.vars), p.tidyNames())
	size := len(all) - len(open.vars)
	return all[:size:size], all[size:]
}

// tidyNames returns a renaming to variables that can be typed: X, X1, X2, … in order of appearance.
func (p *program) tidyNames() func(*term.Var) term.Term {
	renamed, taken, tried := map[int32]*term.Var{}, map[string]bool{}, map[string]int{}
	return func(v *term.Var) term.Term {
		if renamed[v.ID] == nil {
			name := strings.TrimSuffix(v.Name, "′")
			if name == constantName {
				name = "C"
			}
			for stem := strings.TrimRight(name, "0123456789"); taken[name]; name = stem + strconv.Itoa(tried[stem]) {
				tried[stem]++
			}
			renamed[v.ID], taken[name] = p.newVar(int32(len(renamed)), name), true
		}
		return renamed[v.ID]
	}
}
