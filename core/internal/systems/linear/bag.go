package linear

import (
	"cmp"
	"math"
	"slices"
	"unsafe"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A bag is a multiset of atoms. Those without arguments are counted, and never unified.
type bag struct {
	counts counts
	atoms  []term.Term
}

// counts is a sparse vector: its keys increase, and no n is 0.
type counts []count

type count struct{ key, n int32 }

// What the meter counts for one element of a list.
const (
	countBytes   = int(unsafe.Sizeof(count{}))
	termBytes    = int(unsafe.Sizeof(term.Term(nil)))
	pointerBytes = int(unsafe.Sizeof(&count{}))
)

// scanned is how many elements of a list can be looked at for one unit of work.
const scanned = 16

func bagOf(atoms []*formula) (b bag) {
	for _, f := range atoms {
		if len(f.atom.Args) == 0 {
			b.counts = append(b.counts, count{f.place, 1})
		} else {
			b.atoms = append(b.atoms, f.atom)
		}
	}
	b.counts = b.counts.tidy()
	return b
}

func (b bag) size() int {
	size := len(b.atoms)
	for _, c := range b.counts {
		size += int(c.n)
	}
	return size
}

func (b bag) bytes() int { return countBytes*len(b.counts) + termBytes*len(b.atoms) }

func (b bag) plus(other bag) bag {
	return bag{b.counts.plus(other.counts, nil), slices.Concat(b.atoms, other.atoms)}
}

// tidy sorts entries in place, and adds up those of one key.
func (a counts) tidy() counts {
	slices.SortFunc(a, func(x, y count) int { return cmp.Compare(x.key, y.key) })
	sum := a[:0]
	for _, c := range a {
		if last := len(sum) - 1; last >= 0 && sum[last].key == c.key {
			sum[last].n += c.n
		} else {
			sum = append(sum, c)
		}
	}
	return sum
}

// plus appends a + b to sum. It stops the run if an atom would have more copies than a count can hold.
func (a counts) plus(b, sum counts) counts {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].key < b[0].key:
			sum, a = append(sum, a[0]), a[1:]
		case a[0].key > b[0].key:
			sum, b = append(sum, b[0]), b[1:]
		case a[0].n > math.MaxInt32-b[0].n:
			budget.Stop(budget.Number)
		default:
			sum, a, b = append(sum, count{a[0].key, a[0].n + b[0].n}), a[1:], b[1:]
		}
	}
	return append(append(sum, a...), b...)
}

// minus appends the multiset difference a \ b to rest.
func (a counts) minus(b, rest counts) counts {
	for _, c := range a {
		for len(b) > 0 && b[0].key < c.key {
			b = b[1:]
		}
		if len(b) > 0 && b[0].key == c.key {
			c.n -= b[0].n
		}
		if c.n > 0 {
			rest = append(rest, c)
		}
	}
	return rest
}

// within is multiset inclusion, a ≼ b.
func (a counts) within(b counts) bool {
	for _, c := range a {
		for len(b) > 0 && b[0].key < c.key {
			b = b[1:]
		}
		if len(b) == 0 || b[0].key != c.key || b[0].n < c.n {
			return false
		}
	}
	return true
}

// mapAtoms applies s to atoms, and then leaf to their variables.
func (p *program) mapAtoms(s term.Subst, atoms []term.Term, leaf func(*term.Var) term.Term) []term.Term {
	if len(atoms) == 0 {
		return nil
	}
	return term.Map(p.meter, s, term.Tuple(atoms...), leaf).(*term.Fn).Args
}

func itself(v *term.Var) term.Term { return v }

// unused returns the atoms that are not marked.
func unused(atoms []term.Term, used []bool) (rest []term.Term) {
	for i, atom := range atoms {
		if !used[i] {
			rest = append(rest, atom)
		}
	}
	return rest
}

// twins gives, for each atom, the latest one before it that is identical, or -1.
// Of identical atoms only the first free one need be tried.
func (p *program) twins(atoms []term.Term) []int {
	twin, frozen, latest := make([]int, len(atoms)), p.freeze(atoms), map[uint32]int{}
	p.meter.Work(len(atoms) / scanned)
	for i, atom := range frozen {
		j, known := latest[atom.Hash()]
		twin[i], latest[atom.Hash()] = -1, i
		if known && term.Variant(p.meter, frozen[j], atom) {
			twin[i] = j
		}
	}
	return twin
}

// available reports whether atom j is free, and the first such among its twins.
func available(j int, twin []int, used []bool) bool {
	return !used[j] && (twin[j] < 0 || used[twin[j]])
}
