package linear

import (
	"slices"
	"unsafe"

	"fixlab/core/internal/term"
	"fixlab/core/trace"
)

// A fact is a multiset that is provable, as are its instances and whatever holds one of them.
type fact struct {
	pattern
	frozen   bag
	twins    []int
	features counts
	mask     uint64
	struck   bool

	// origin gave it, with these values for the clause's variables.
	origin judgment
	values []term.Term
	entry  *trace.Entry
}

const factBytes = int(unsafe.Sizeof(fact{})) + 2*pointerBytes

// iterates holds S_P↑n as its minimal facts.
type iterates struct {
	*program
	index
	n, size int
	// latest holds the facts that came with iteration n. A judgment uses one fact, so only these can give anything new.
	latest []*fact
	users  map[int32][]*clause // the clauses by the places and predicates of their bodies

	// added and rejected, if not nil, are told of each candidate. by is nil if a constant escapes.
	added    func(f *fact, struck []*fact)
	rejected func(j judgment, candidate bag, by *fact)

	rest, sum counts // buffers: a candidate that is only counted needs no memory of its own
}

func (p *program) newIterates() *iterates {
	it := &iterates{program: p, users: map[int32][]*clause{}}
	for _, c := range p.clauses {
		p.meter.Work(1 + len(c.open.body.counts) + len(c.open.body.atoms))
		if !c.open.top {
			for _, key := range predicates(c.open.body) {
				it.users[key] = append(it.users[key], c)
			}
		}
	}
	return it
}

// predicates returns a key for each place and predicate of a multiset.
func predicates(b bag) (keys []int32) {
	for _, c := range b.counts {
		keys = append(keys, c.key)
	}
	for _, atom := range b.atoms {
		keys = append(keys, int32(term.Top(atom)|1<<31))
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// iterate goes from S_P↑n to S_P↑(n+1), and reports whether they differ.
func (it *iterates) iterate() bool {
	// A fact that is struck out in this iteration is still part of the last one, so the list is fixed now.
	before := slices.DeleteFunc(it.latest, func(f *fact) bool { return f.struck })
	it.n, it.latest = it.n+1, nil
	if it.n == 1 {
		for _, c := range it.clauses {
			if c.open.top {
				it.consider(judgment{clause: c})
			}
		}
	}
	var clauses []*clause
	for _, f := range before {
		clauses = clauses[:0]
		for _, key := range predicates(f.bag) {
			clauses = append(clauses, it.users[key]...)
		}
		it.meter.Work(1 + len(clauses))
		slices.SortFunc(clauses, func(a, b *clause) int { return a.number - b.number })
		for _, c := range slices.Compact(clauses) {
			held, kept := it.meter.Held(), false
			it.judge(c, f, func(j judgment) { kept = it.consider(j) || kept })
			if !kept {
				it.meter.ReleaseTo(held)
			}
		}
	}
	return len(it.latest) > 0
}

// consider keeps the judgment's conclusion unless a fact covers it. It reports whether it
// kept anything of the judgment, as a fact or to show it rejected.
func (it *iterates) consider(j judgment) (kept bool) {
	if j.escapes != nil && it.rejected == nil {
		return false
	}
	held := it.meter.Held()
	it.rest = it.rest[:0]
	if j.from != nil {
		it.rest = j.from.counts.minus(j.clause.open.body.counts, it.rest)
	}
	it.sum = it.rest.plus(j.clause.head.counts, it.sum[:0])
	it.meter.Work((len(it.sum) + len(j.clause.open.body.counts) + len(j.variant)) / scanned)
	atoms, values := it.conclude(j)
	candidate, frozen := bag{it.sum, atoms}, bag{it.sum, it.freeze(atoms)}
	var by *fact
	if j.escapes == nil {
		by = it.coverer(&it.root, it.features(candidate), frozen)
	}
	if by != nil && it.rejected == nil {
		it.meter.ReleaseTo(held)
		return false
	}
	candidate.counts, j.met = slices.Clone(it.sum), slices.Clone(j.met)
	it.meter.Hold(2*candidate.bytes() + len(j.met))
	frozen.counts = candidate.counts
	if by != nil || j.escapes != nil {
		it.rejected(j, candidate, by)
	} else {
		it.keep(&fact{pattern: it.newPattern(candidate), frozen: frozen, origin: j, values: values})
	}
	return true
}

func (it *iterates) keep(f *fact) {
	f.features = it.features(f.bag)
	it.meter.Work(len(f.features) / 4)
	it.meter.Hold(factBytes + featureBytes*len(f.features))
	if len(f.atoms) > 0 {
		f.twins = it.twins(f.atoms)
	}
	f.mask = f.features.mask()
	struck := it.strike(&it.index, f)
	it.add(f)
	it.latest, it.size = append(it.latest, f), it.size+1-len(struck)
	if it.added != nil {
		it.added(f, struck)
	}
}

// covering returns a fact that shows the multiset to be in ⟦S_P↑n⟧, or nil.
func (it *iterates) covering(b bag) *fact {
	defer it.meter.ReleaseTo(it.meter.Held())
	return it.coverer(&it.root, it.features(b), bag{b.counts, it.freeze(b.atoms)})
}

// reach iterates until a fact covers the multiset. It returns nil if the fixpoint has none.
func (it *iterates) reach(b bag) *fact {
	for it.iterate() {
		if f := it.covering(b); f != nil {
			return f
		}
	}
	return nil
}
