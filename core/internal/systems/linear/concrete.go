package linear

import (
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/term"
)

// triedValues bounds the instances of a clause that are tried for one fit of its head.
const triedValues = 64

// concrete decides membership in T_P(I) by Definitions 4.4 and 4.5, on ground multisets. It tries
// ground instances of whole clauses, and knows nothing of overlaps, output facts or escaping constants.
type concrete struct {
	*Program
	// terms holds values for the variables that only a body has.
	terms []term.Term
	// holds is membership in I. The only variables of its multiset are quantified ones, which stand for new constants.
	holds func(Multiset) bool
}

// derives returns a clause by which the multiset is Ĥθ + C for some θ over the terms, with I ⊨ Gθ ▷ C, or nil.
func (t concrete) derives(b Multiset) *Clause {
	for _, c := range t.Clauses {
		t.Meter.Work(1 + (len(b.Counts)+len(b.Atoms))/elementsPerTick)
		if c.Head.Counts.within(b.Counts) && t.matchHead(c, b, 0, term.Subst{}, make([]bool, len(b.Atoms))) {
			return c
		}
	}
	return nil
}

// derivesWithHelp is derives. Values for a body's own variables cannot all be tried, so it tries those too
// by which a symbolic iterate covers the multiset, and reports whether it did. The definition of T_P still judges them.
func (s *Sampler) derivesWithHelp(t concrete, symbolic *Iterates, b Multiset) (c *Clause, borrowed bool) {
	c = t.derives(b)
	if c != nil {
		return c, false
	}
	f := symbolic.Covering(b)
	if f == nil {
		return nil, false
	}
	use := s.NewProver(&Goal{}).follow(&Sequent{Multiset: b}, f)
	if !t.derivesBy(f.Origin.Clause, s.ground(Multiset{Atoms: use.Values}).Atoms, b) {
		return nil, true
	}
	return f.Origin.Clause, true
}

// matchHead matches the head's atoms from the ith on, in every way, and then tries values for the other variables.
func (t concrete) matchHead(c *Clause, b Multiset, i int, s term.Subst, used []bool) bool {
	if i == len(c.Head.Atoms) {
		return t.tryValues(c, b, s)
	}
	t.Meter.Enter()
	defer t.Meter.Leave()
	t.Meter.Work(len(b.Atoms) / elementsPerTick)
	for j, atom := range b.Atoms {
		t.scratch.Restore(s)
		if used[j] || !t.scratch.Unify(c.Head.Atoms[i], atom) {
			continue
		}
		used[j] = true
		if t.matchHead(c, b, i+1, t.scratch.Save(), used) {
			return true
		}
		used[j] = false
	}
	return false
}

func (t concrete) tryValues(c *Clause, b Multiset, s term.Subst) bool {
	values := make([]term.Term, len(c.Vars))
	for choice := range triedValues {
		t.Meter.Work(len(c.Vars) / elementsPerTick)
		digits := choice // in base len(t.terms), one for each variable that the head leaves free
		for i, v := range c.Vars {
			values[i] = s.Lookup(v)
			if values[i] == nil {
				values[i] = t.terms[digits%len(t.terms)]
				digits /= len(t.terms)
			}
		}
		if digits > 0 {
			break
		}
		if t.derivesBy(c, values, b) {
			return true
		}
	}
	return false
}

// derivesBy is derives for one ground instance of one clause.
func (t concrete) derivesBy(c *Clause, values []term.Term, b Multiset) bool {
	defer t.Meter.ReleaseTo(t.Meter.Held())
	rest := slices.Clone(b.Atoms)
	for _, atom := range t.mapAtoms(term.Subst{}, c.Head.Atoms, instantiate(values)) {
		t.Meter.Work(len(rest) / elementsPerTick)
		i := slices.IndexFunc(rest, func(other term.Term) bool { return term.Variant(t.Meter, atom, other) })
		if i < 0 {
			return false
		}
		rest = slices.Delete(rest, i, i+1)
	}
	return c.Head.Counts.within(b.Counts) &&
		t.satisfies([]*Formula{t.mapFormula(c.Formula, instantiate(values))}, Multiset{b.Counts.minus(c.Head.Counts, nil), rest})
}

// satisfies is I ⊨ Δ ▷ C.
func (t concrete) satisfies(context []*Formula, output Multiset) bool {
	var atoms []*Formula
	for ; len(context) > 0; context = context[1:] {
		switch f := context[0]; f.Form {
		case check.Top:
			return true
		case check.Atom:
			atoms = append(atoms, f)
		default:
			context = append(context, f.Parts...)
		}
	}
	return t.holds(multisetOf(atoms).plus(output))
}
