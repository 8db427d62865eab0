package horn

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/systems/model"
	"fixlab/core/internal/term"
)

// A Fact is an atom that stands for all its instances, with the clause and the premises that gave it.
type Fact struct {
	Atom     term.Term
	Clause   *Clause
	Premises []*Fact // one for each atom of the clause's body
}

const factBytes = int(unsafe.Sizeof(Fact{}))

// An Operator is T (Def. 7.3) for interpretations that are given, and not built up from ∅.
type Operator struct {
	program *Program
	clauses []*Clause
	// equality is the fact X = X, which every interpretation has. It is nil if no clause needs it.
	equality *Fact
}

// NewOperator takes a program whose last clauses, so many, are facts. It returns the operator of the others, and those facts.
func NewOperator(p *Program, facts int) (*Operator, []*Fact) {
	t := &Operator{program: p, clauses: p.Clauses}
	if last := len(t.clauses) - 1; last >= 0 && t.clauses[last].Label == "=" {
		t.equality = &Fact{Atom: t.clauses[last].Head, Clause: t.clauses[last]}
		t.clauses = t.clauses[:last]
	}
	given := t.clauses[len(t.clauses)-facts:]
	t.clauses = t.clauses[:len(t.clauses)-facts]
	var distinct term.Set
	var all []*Fact
	for _, c := range given {
		if _, added := distinct.Add(p.Meter, c.Head); added {
			p.Meter.Hold(factBytes)
			all = append(all, &Fact{Atom: c.Head, Clause: c})
		}
	}
	return t, all
}

// IsEquality reports whether a premise is the fact X = X.
func (t *Operator) IsEquality(f *Fact) bool { return f == t.equality }

// A givenInterpretation is an interpretation all of whose atoms count as the newest, so that one run of a join uses them all.
type givenInterpretation struct {
	*interpretation
	clauses []*Clause
	// For each predicate, facts is in the order of its relation, and general holds those that have variables.
	facts, general [][]*Fact
}

// Interpret implements [model.Operator].
func (t *Operator) Interpret(facts []*Fact) model.Interpretation[*Fact] {
	m, predicates := t.program.Meter, len(t.program.Predicates)
	m.Work(predicates / relationsPerTick)
	m.Hold((int(unsafe.Sizeof(relation{})) + 2*budget.SliceBytes) * predicates)
	in := &givenInterpretation{
		interpretation: &interpretation{program: t.program, store: term.NewStore(m), relations: make([]relation, predicates)},
		clauses:        t.clauses, facts: make([][]*Fact, predicates), general: make([][]*Fact, predicates),
	}
	if t.equality != nil {
		in.add(t.equality)
	}
	for _, f := range facts {
		in.add(f)
	}
	return in
}

func (in *givenInterpretation) add(f *Fact) {
	i := f.Clause.Predicate.Index
	if _, added := in.relations[i].Add(in.program.Meter, f.Atom); !added {
		return
	}
	in.relations[i].known++
	in.facts[i] = append(in.facts[i], f)
	if !term.Ground(f.Atom) {
		in.general[i] = append(in.general[i], f)
	}
}

// Holds reports whether one fact has the atom as an instance. There are always more terms than
// the program names, so several facts together never cover an atom that none of them does.
func (in *givenInterpretation) Holds(f *Fact) bool {
	m, i := in.program.Meter, f.Clause.Predicate.Index
	defer m.ReleaseTo(m.Held())
	return in.relations[i].Find(m, f.Atom) >= 0 || slices.ContainsFunc(in.general[i], func(general *Fact) bool {
		m.Tick()
		in.store.Restore(term.Subst{})
		atom := in.store.Rename(f.Atom)
		return in.store.Unify(in.store.Rename(general.Atom), atom) && term.Variant(m, in.store.Detach(atom), f.Atom)
	})
}

// Consequences returns T of the interpretation, as a set up to renaming.
func (in *givenInterpretation) Consequences() (all []*Fact) {
	m := in.program.Meter
	var distinct term.Set
	for _, c := range in.clauses {
		in.newJoin(c).run(func(d Derivation) bool {
			if _, added := distinct.Add(m, d.Atom); !added {
				return false
			}
			m.Hold(factBytes + budget.PointerBytes*len(d.Premises))
			f := &Fact{Atom: d.Atom, Clause: c}
			for i, position := range d.Premises {
				f.Premises = append(f.Premises, in.facts[c.Body[i].Predicate.Index][position])
			}
			all = append(all, f)
			return true
		})
	}
	return all
}

// Instance returns the head and the body of a fact's clause, as its premises instantiate them.
func (t *Operator) Instance(f *Fact) (head term.Term, body []term.Term) {
	m := t.program.Meter
	store, frame := term.NewStore(m), make(term.Frame, len(f.Clause.Vars))
	atoms := []term.Term{store.Build(f.Clause.Head, frame)}
	for _, call := range f.Clause.Body {
		atoms = append(atoms, store.Build(call.Atom, frame))
	}
	for i, premise := range f.Premises {
		store.NextCopy()
		store.Unify(atoms[i+1], store.Rename(premise.Atom))
	}
	atoms = term.Resolve(m, store.Save(), term.Tuple(atoms...)).(*term.Fn).Args
	return atoms[0], atoms[1:]
}
