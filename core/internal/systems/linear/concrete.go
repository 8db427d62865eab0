package linear

import (
	"slices"

	"fixlab/core/internal/lang/check"
	"fixlab/core/internal/term"
)

// triedValues bounds the instances of a clause that are tried for one fit of its head.
const triedValues = 64

// concrete decides membership in T_P(⟦I⟧) by Definitions 4.4 and 4.5, on ground multisets. It tries
// ground instances of whole clauses, and knows nothing of overlaps, output facts or escaping constants.
type concrete struct {
	*iterates // I
	// terms holds values for the variables that only a body has.
	terms []term.Term
}

// derives reports whether the multiset is Ĥθ + C for some θ over the terms, with ⟦I⟧ ⊨ Gθ ▷ C.
func (t concrete) derives(b bag) bool {
	return slices.ContainsFunc(t.clauses, func(c *clause) bool {
		t.meter.Work(1 + (len(b.counts)+len(b.atoms))/scanned)
		return c.head.counts.within(b.counts) && t.matchHead(c, b, 0, term.Subst{}, make([]bool, len(b.atoms)))
	})
}

func (t concrete) matchHead(c *clause, b bag, i int, s term.Subst, used []bool) bool {
	if i == len(c.head.atoms) {
		return t.tryValues(c, b, s)
	}
	t.meter.Enter()
	defer t.meter.Leave()
	t.meter.Work(len(b.atoms) / scanned)
	for j, atom := range b.atoms {
		t.scratch.Restore(s)
		if used[j] || !t.scratch.Unify(c.head.atoms[i], atom) {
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

func (t concrete) tryValues(c *clause, b bag, s term.Subst) bool {
	values := make([]term.Term, len(c.vars))
	for choice := range triedValues {
		t.meter.Work(len(c.vars) / scanned)
		digits := choice
		for i, v := range c.vars {
			values[i] = s.Lookup(v)
			if values[i] == nil {
				values[i], digits = t.terms[digits%len(t.terms)], digits/len(t.terms)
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
func (t concrete) derivesBy(c *clause, values []term.Term, b bag) bool {
	defer t.meter.ReleaseTo(t.meter.Held())
	rest := slices.Clone(b.atoms)
	for _, atom := range t.mapAtoms(term.Subst{}, c.head.atoms, valued(values)) {
		t.meter.Work(len(rest) / scanned)
		i := slices.IndexFunc(rest, func(other term.Term) bool { return term.Variant(t.meter, atom, other) })
		if i < 0 {
			return false
		}
		rest = slices.Delete(rest, i, i+1)
	}
	return c.head.counts.within(b.counts) &&
		t.satisfies([]*formula{t.mapFormula(c.formula, valued(values))}, bag{b.counts.minus(c.head.counts, nil), rest})
}

// satisfies is ⟦I⟧ ⊨ Δ ▷ C. A quantified variable is frozen by the test of membership, and so is a new constant.
func (t concrete) satisfies(context []*formula, output bag) bool {
	var atoms []*formula
	for ; len(context) > 0; context = context[1:] {
		switch f := context[0]; f.form {
		case check.Top:
			return true
		case check.Atom:
			atoms = append(atoms, f)
		default:
			context = append(context, f.parts...)
		}
	}
	return t.covering(bagOf(atoms).plus(output)) != nil
}
