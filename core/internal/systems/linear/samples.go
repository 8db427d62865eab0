package linear

import (
	"slices"
	"strconv"

	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
)

// The sizes of the sample on which the models are compared.
const (
	sampleTerms    = 6  // ground terms
	sampleAtoms    = 24 // atoms over those
	sampleSize     = 3  // atoms in a small multiset
	smallMultisets = 60 // small multisets
	edgeFacts      = 12 // latest facts of an iterate
)

// largestFact caps a factor in the work that is counted for a fact, so that the product cannot overflow.
const largestFact = 1_000_000

// A Sampler chooses ground multisets over the program's symbols and some new constants, and tells which of them each model holds.
type Sampler struct {
	*Program
	names map[string]bool // the program's symbols
	terms []term.Term
	small []Multiset
}

// NewSampler chooses the part of the sample that is the same at every depth.
func (p *Program) NewSampler() *Sampler {
	s := &Sampler{Program: p, names: map[string]bool{}}
	nodes := p.Source.Clauses
	if p.Source.Query != nil {
		nodes = append(slices.Clip(nodes), p.Source.Query)
	}
	for _, root := range nodes {
		for n := range root.All() {
			p.Meter.Tick()
			if n.Kind == syntax.Compound {
				s.names[n.Name] = true
			}
		}
	}
	var written []term.Term
	for _, c := range p.Clauses {
		written = append(append(written, c.Open.head.Atoms...), c.Open.Body.Atoms...)
	}
	s.chooseTerms(written)
	s.chooseSmall(s.chooseAtoms(written))
	return s
}

// newConstant returns a constant that the program does not have.
func (s *Sampler) newConstant(i int32) term.Term {
	return s.unusedConstant("k" + strconv.Itoa(int(i)+1))
}

// unusedConstant returns a constant with the name, or with a longer one if the program has that.
func (s *Sampler) unusedConstant(name string) term.Term {
	for s.names[name] {
		s.Meter.Work(1 + len(name)/elementsPerTick)
		name += "_"
	}
	return term.NewFn(name)
}

// ground gives each variable a new constant of its own.
func (s *Sampler) ground(b Multiset) Multiset {
	return Multiset{b.Counts, s.mapAtoms(term.Subst{}, b.Atoms, func(v *term.Var) term.Term { return s.newConstant(v.ID) })}
}

func (s *Sampler) chooseTerms(written []term.Term) {
	var terms term.Set
	terms.Add(s.Meter, s.newConstant(0))
	for _, atom := range written {
		for _, arg := range atom.(*term.Fn).Args {
			if len(terms.Terms) < sampleTerms-1 {
				terms.Add(s.Meter, term.Map(s.Meter, term.Subst{}, arg, func(*term.Var) term.Term { return s.newConstant(0) }))
			}
		}
	}
	terms.Add(s.Meter, s.newConstant(1))
	s.terms = terms.Terms
}

// chooseAtoms returns the places, and instances of the atoms as they are written, each as a multiset.
func (s *Sampler) chooseAtoms(written []term.Term) (atoms []Multiset) {
	for place := range int32(min(len(s.Places), sampleAtoms)) {
		atoms = append(atoms, Multiset{Counts: Counts{{place, 1}}})
	}
	var seen term.Set
	for shift := range s.terms {
		for _, atom := range written {
			if len(atoms) == sampleAtoms {
				return atoms
			}
			instance := term.Map(s.Meter, term.Subst{}, atom, func(v *term.Var) term.Term {
				return s.terms[(shift+int(v.ID)*(shift/2))%len(s.terms)]
			})
			if _, added := seen.Add(s.Meter, instance); added {
				atoms = append(atoms, Multiset{Atoms: []term.Term{instance}})
			}
		}
	}
	return atoms
}

// chooseSmall takes the multisets of at most sampleSize atoms, or evenly spaced ones if they are too many.
func (s *Sampler) chooseSmall(atoms []Multiset) {
	var all []Multiset
	var extend func(b Multiset, from int)
	extend = func(b Multiset, from int) {
		s.Meter.Tick()
		all = append(all, b)
		for i := from; i < len(atoms) && b.Size() < sampleSize; i++ {
			extend(b.plus(atoms[i]), i)
		}
	}
	extend(Multiset{}, 0)
	for i := range min(len(all), smallMultisets) {
		s.small = append(s.small, all[i*len(all)/min(len(all), smallMultisets)])
	}
}

// samples returns the small multisets, the query, and the edge of an iterate, where a fault
// would show: its latest facts, and each of those less one atom.
func (s *Sampler) samples(it *Iterates) []Multiset {
	all := slices.Clone(s.small)
	if s.Query != nil {
		if b, _, top := s.flatten(s.Query.Formula); !top {
			all = append(all, s.ground(s.Renamed(b)))
		}
	}
	for _, f := range it.All[max(0, len(it.All)-edgeFacts):] {
		b := s.ground(f.Multiset)
		all = append(all, b)
		s.Meter.Work(min(b.Size(), largestFact) * b.Size())
		s.Meter.Hold((len(b.Counts) + len(b.Atoms)) * b.bytes())
		for _, c := range b.Counts {
			all = append(all, Multiset{b.Counts.minus(Counts{{c.Key, 1}}, nil), b.Atoms})
		}
		for i := range b.Atoms {
			all = append(all, Multiset{b.Counts, slices.Concat(b.Atoms[:i], b.Atoms[i+1:])})
		}
	}
	return all
}
