package linear

import (
	"slices"
	"strconv"

	"fixlab/core/internal/engine"
	"fixlab/core/internal/lang/syntax"
	"fixlab/core/internal/term"
)

// The sizes of the sample on which the models are compared.
const (
	sampleTerms = 6
	sampleAtoms = 24
	sampleSize  = 3
	smallBags   = 60
	edgeFacts   = 12
)

// A sampler chooses ground multisets over the program's symbols and some spare constants.
type sampler struct {
	*program
	names map[string]bool
	terms []term.Term
	small []bag
}

func (p *program) newSampler() *sampler {
	s := &sampler{program: p, names: map[string]bool{}}
	nodes := p.source.Clauses
	if p.source.Query != nil {
		nodes = append(slices.Clip(nodes), p.source.Query)
	}
	for _, root := range nodes {
		for n := range root.All() {
			p.meter.Tick()
			if n.Kind == syntax.Compound {
				s.names[n.Name] = true
			}
		}
	}
	var written []term.Term
	for _, c := range p.clauses {
		written = append(append(written, c.open.head.atoms...), c.open.body.atoms...)
	}
	s.chooseTerms(written)
	s.chooseSmall(s.chooseAtoms(written))
	return s
}

// spare returns a constant that the program does not have.
func (s *sampler) spare(i int32) term.Term {
	name := "k" + strconv.Itoa(int(i)+1)
	for s.names[name] {
		s.meter.Work(1 + len(name)/scanned)
		name += "_"
	}
	return term.NewFn(name)
}

// ground gives each variable a spare constant of its own.
func (s *sampler) ground(b bag) bag {
	return bag{b.counts, s.mapAtoms(term.Subst{}, b.atoms, func(v *term.Var) term.Term { return s.spare(v.ID) })}
}

func (s *sampler) chooseTerms(written []term.Term) {
	var terms term.Set
	terms.Add(s.meter, s.spare(0))
	for _, atom := range written {
		for _, arg := range atom.(*term.Fn).Args {
			if len(terms.Terms) < sampleTerms-1 {
				terms.Add(s.meter, term.Map(s.meter, term.Subst{}, arg, func(*term.Var) term.Term { return s.spare(0) }))
			}
		}
	}
	terms.Add(s.meter, s.spare(1))
	s.terms = terms.Terms
}

// chooseAtoms returns the places, and instances of the atoms as they are written, each as a multiset.
func (s *sampler) chooseAtoms(written []term.Term) (atoms []bag) {
	for place := range int32(min(len(s.places), sampleAtoms)) {
		atoms = append(atoms, bag{counts: counts{{place, 1}}})
	}
	var seen term.Set
	for shift := range s.terms {
		for _, atom := range written {
			if len(atoms) == sampleAtoms {
				return atoms
			}
			instance := term.Map(s.meter, term.Subst{}, atom, func(v *term.Var) term.Term {
				return s.terms[(shift+int(v.ID)*(shift/2))%len(s.terms)]
			})
			if _, added := seen.Add(s.meter, instance); added {
				atoms = append(atoms, bag{atoms: []term.Term{instance}})
			}
		}
	}
	return atoms
}

// chooseSmall takes the multisets of at most sampleSize atoms, or evenly spaced ones if they are too many.
func (s *sampler) chooseSmall(atoms []bag) {
	var all []bag
	var extend func(b bag, from int)
	extend = func(b bag, from int) {
		s.meter.Tick()
		all = append(all, b)
		for i := from; i < len(atoms) && b.size() < sampleSize; i++ {
			extend(b.plus(atoms[i]), i)
		}
	}
	extend(bag{}, 0)
	for i := range min(len(all), smallBags) {
		s.small = append(s.small, all[i*len(all)/min(len(all), smallBags)])
	}
}

// samples returns the small multisets, the query, and the edge of an iterate, where a fault
// would show: its latest facts, and each of those less one atom.
func (s *sampler) samples(it *iterates) []bag {
	all := slices.Clone(s.small)
	if s.query != nil {
		if b, _, top := s.flatten(s.query.formula); !top {
			all = append(all, s.ground(bag{b.counts, s.mapAtoms(term.Subst{}, b.atoms, s.tidyNames())}))
		}
	}
	for _, f := range it.all[max(0, len(it.all)-edgeFacts):] {
		b := s.ground(f.bag)
		all = append(all, b)
		s.meter.Work(min(b.size(), engine.CheckWork) * b.size())
		s.meter.Hold((len(b.counts) + len(b.atoms)) * b.bytes())
		for _, c := range b.counts {
			all = append(all, bag{b.counts.minus(counts{{c.key, 1}}, nil), b.atoms})
		}
		for i := range b.atoms {
			all = append(all, bag{b.counts, slices.Concat(b.atoms[:i], b.atoms[i+1:])})
		}
	}
	return all
}
