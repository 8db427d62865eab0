package linear

import (
	"cmp"
	"fmt"
	"slices"
	"unsafe"

	"fixlab/core/internal/term"
)

// A Member is a ground multiset of some T_P↑n.
type Member struct {
	Multiset
	// Index is its place in the part of the Herbrand base.
	Index int
	// Clause gave it, since its body with the rest of the multiset is Premise. A clause with ⊤ needs none.
	Clause  *Clause
	Premise Multiset
	// From is the member that Premise is. It is nil if Premise lies outside the bounds.
	From *Member
	// Symbolic is a fact of S_P↑n that stands for it.
	Symbolic *Fact
}

const memberBytes = int(unsafe.Sizeof(Member{}))

// Ground holds T_P↑N (Definition 4.5) on a finite part of the Herbrand base, beside S_P↑N.
//
// A clause may lead from that part to a multiset outside it. To leave such a step out would put members
// in the wrong iterate, or in none. So that multiset is looked up in ⟦S_P↑(N−1)⟧, as Proposition 5 allows.
type Ground struct {
	*Sampler
	// Now is S_P↑N.
	Now *Iterates
	// Size bounds the multisets of Base.
	Size int
	Base []Multiset

	before   *Iterates // S_P↑(N−1)
	universe []term.Term
	keys     term.Set  // of Base, in its order
	members  []*Member // for each of Base, or nil
}

// NewGround returns T_P↑0 on the multisets of at most size atoms, whose terms are no deeper than depth. A size of 0 is the usual one.
func (p *Program) NewGround(size, depth int) *Ground {
	g := &Ground{Sampler: p.NewSampler(), Now: p.NewIterates(nil), before: p.NewIterates(nil)}
	sig := g.signature()
	g.universe = g.termsTo(sig, depth)
	atoms := g.groundAtoms(sig, g.universe)
	g.Size = cmp.Or(size, sizeFor(len(atoms)))
	g.Base = p.multisetsOf(atoms, g.Size)
	for _, b := range g.Base {
		p.Meter.Hold(term.FnBytes(b.Size()))
		g.keys.Add(p.Meter, g.Key(b))
	}
	g.members = make([]*Member, len(g.Base))
	return g
}

// Iterate goes on to the next iterate of both operators. It returns the new facts and the new members, in the order of those facts.
func (g *Ground) Iterate() (facts []*Fact, added []*Member) {
	if g.Now.N > 0 {
		g.before.Iterate()
	}
	g.Now.Iterate()
	for i, b := range g.Base {
		g.Meter.Tick()
		if g.members[i] != nil {
			continue
		}
		if m := g.derive(b); m != nil {
			g.Meter.Hold(memberBytes + m.Premise.bytes())
			m.Index = i
			added = append(added, m)
		}
	}
	for _, m := range added {
		g.members[m.Index] = m
	}
	slices.SortStableFunc(added, func(a, b *Member) int { return cmp.Compare(a.Symbolic.Index, b.Symbolic.Index) })
	return slices.DeleteFunc(slices.Clone(g.Now.latest), func(f *Fact) bool { return f.Subsumed }), added
}

// derive returns the multiset as a member of the next iterate, or nil if it is none.
func (g *Ground) derive(b Multiset) *Member {
	defer g.Meter.ReleaseTo(g.Meter.Held())
	m := &Member{Multiset: b, Symbolic: g.Now.Covering(b)}
	t := concrete{g.Program, g.universe, func(premise Multiset) bool {
		m.Premise, m.From = premise, nil
		if premise.Size() <= g.Size {
			if i := g.keys.Find(g.Meter, g.Key(premise)); i >= 0 {
				m.From = g.members[i]
				return m.From != nil
			}
		}
		return g.before.Covering(premise) != nil
	}}
	m.Clause, _ = g.derivesWithHelp(t, g.Now, b)
	if (m.Clause == nil) != (m.Symbolic == nil) {
		panic("linear: T_P and S_P differ on a ground multiset")
	}
	if m.Clause == nil {
		return nil
	}
	if m.Clause.Open.Top {
		m.Premise, m.From = Multiset{}, nil
	}
	return m
}

// groundIterates decides membership in T_P↑n by its definition alone, with no bound on the multisets that it meets.
type groundIterates struct {
	*Sampler
	levels   []groundLevel // from n = 1
	borrowed bool
}

// A groundLevel holds what is known of one T_P↑n. S_P↑n only suggests values for a body's own variables.
type groundLevel struct {
	symbolic *Iterates
	asked    term.Set
	holds    []bool
}

func (g *groundIterates) holds(n int, b Multiset) bool {
	if n == 0 {
		return false
	}
	g.Meter.Enter()
	defer g.Meter.Leave()
	level := &g.levels[n-1]
	i, isNew := level.asked.Add(g.Meter, g.Key(b))
	if isNew {
		t := concrete{g.Program, g.terms, func(premise Multiset) bool { return g.holds(n-1, g.withConstants(n, premise)) }}
		c, borrowed := g.derivesWithHelp(t, level.symbolic, b)
		g.borrowed = g.borrowed || borrowed
		level.holds = append(level.holds, c != nil)
	}
	return level.holds[i]
}

// withConstants gives each quantified variable a constant. Its name holds n, so no earlier step has made it.
func (g *groundIterates) withConstants(n int, b Multiset) Multiset {
	return Multiset{b.Counts, g.mapAtoms(term.Subst{}, b.Atoms, func(v *term.Var) term.Term {
		return g.unusedConstant(fmt.Sprintf("c%d_%d", n, v.ID-firstBound))
	})}
}
