package linear

import (
	"slices"

	"fixlab/core/internal/systems/model"
	"fixlab/core/internal/term"
)

// An Operator is S_P (Definition 5.8) for interpretations that are given, and not built up from ∅.
type Operator struct {
	*Program
	clauses []*Clause
}

// NewOperator takes a program whose last clauses, so many, have ⊤ for a body. It returns the operator
// of the other clauses, and the heads of those last ones as facts.
func NewOperator(p *Program, facts int) (*Operator, []*Fact) {
	own := len(p.Clauses) - facts
	var all []*Fact
	for _, c := range p.Clauses[own:] {
		alone := &Iterates{Program: p}
		alone.consider(Judgment{Clause: c})
		all = append(all, alone.All...)
	}
	return &Operator{p, p.Clauses[:own]}, all
}

type givenInterpretation struct {
	*Operator
	facts []*Fact
	// minimal indexes copies of the facts, since an index marks those that it drops.
	minimal *Iterates
}

// Interpret implements [model.Operator].
func (t *Operator) Interpret(facts []*Fact) model.Interpretation[*Fact] {
	in := &givenInterpretation{t, facts, &Iterates{Program: t.Program}}
	for _, f := range facts {
		if !in.Holds(f) {
			in.minimal.keep(&Fact{pattern: f.pattern, frozen: f.frozen})
		}
	}
	return in
}

// Holds reports whether some fact covers the given one (Proposition 4).
func (in *givenInterpretation) Holds(f *Fact) bool { return in.minimal.Covering(f.Multiset) != nil }

// Consequences returns the minimal facts of S_P of the interpretation. Unlike an iteration from ∅, it
// needs the judgments in which the body meets nothing of a fact, since that fact may not be among them.
func (in *givenInterpretation) Consequences() []*Fact {
	image := &Iterates{Program: in.Program}
	for _, c := range in.clauses {
		if c.Open.Top {
			image.consider(Judgment{Clause: c})
			continue
		}
		for _, f := range in.facts {
			in.Meter.Tick()
			held, kept := in.Meter.Held(), false
			in.judge(c, f, func(j Judgment) { kept = image.consider(j) || kept })
			if len(f.Atoms) > 0 {
				kept = image.consider(in.apart(c, f)) || kept
			}
			if !kept {
				in.Meter.ReleaseTo(held)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(image.All), func(f *Fact) bool { return f.Subsumed })
}

// Instance returns the head and the body of the clause that gave a fact, as its judgment instantiates them.
func (t *Operator) Instance(f *Fact) (head Multiset, body *Formula) {
	c, values := f.Origin.Clause, instantiate(f.values)
	return Multiset{c.Head.Counts, t.mapAtoms(term.Subst{}, c.Head.Atoms, values)}, t.mapFormula(c.Formula, values)
}
