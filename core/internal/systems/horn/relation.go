package horn

import (
	"slices"

	"fixlab/core/internal/budget"
	"fixlab/core/internal/term"
)

// A relation holds the atoms of one predicate, up to renaming, in the order in
// which they were derived. While T^(n+1) is computed, those below old are from
// before T^n, those below known are T^n, and the rest are not yet to be used.
type relation struct {
	term.Set
	old, known int
	indexes    []*index // for each argument, made when first needed
}

// An index finds the atoms that may have a given ground term as one argument.
type index struct {
	byHash    map[uint32][]int32
	nonGround []int32 // those with a variable there
	size      int
}

// What an index takes, with spare room: for each atom, for each distinct hash, and when it holds one atom.
const (
	positionBytes = budget.PointerBytes
	bucketBytes   = 2 * (budget.PointerBytes + budget.SliceBytes)
	indexBytes    = 5 * bucketBytes
)

// index returns the index on one argument, up to date with the atoms that are known.
func (r *relation) index(m *budget.Meter, arg, arity int) *index {
	if r.indexes == nil {
		m.Hold(budget.PointerBytes * arity)
		r.indexes = make([]*index, arity)
	}
	if r.indexes[arg] == nil {
		m.Hold(indexBytes)
		r.indexes[arg] = &index{byHash: map[uint32][]int32{}}
	}
	x := r.indexes[arg]
	for ; x.size < r.known; x.size++ {
		m.Tick()
		m.Hold(positionBytes)
		if h := r.Terms[x.size].(*term.Fn).Args[arg].Hash(); h == 0 {
			x.nonGround = append(x.nonGround, int32(x.size))
		} else {
			bucket := x.byHash[h]
			if bucket == nil {
				m.Hold(bucketBytes)
			}
			x.byHash[h] = append(bucket, int32(x.size))
		}
	}
	return x
}

// fewAtoms is the size up to which a scan beats an index.
const fewAtoms = 4

// positions are the places of some atoms in a relation: those in the lists, and then those in [from, to).
type positions struct {
	exact, nonGround []int32
	from, to         int
}

// take removes the first position and returns it, or -1.
func (p *positions) take() int {
	if len(p.exact) == 0 {
		p.exact = p.nonGround
		p.nonGround = nil
	}
	switch {
	case len(p.exact) > 0:
		first := p.exact[0]
		p.exact = p.exact[1:]
		return int(first)
	case p.from < p.to:
		p.from++
		return p.from - 1
	}
	return -1
}

// candidates returns the positions in [from, to) of the atoms that may unify with
// the pattern under the frame. It uses the argument that leaves the fewest.
func (r *relation) candidates(s *term.Store, pattern *term.Fn, frame term.Frame, from, to int) positions {
	best := positions{from: from, to: to}
	fewest := to - from
	s.Meter.Work(len(pattern.Args) / budget.CheapPerTick)
	for i, arg := range pattern.Args {
		if v, ok := arg.(*term.Var); ok {
			arg = s.Walk(frame[v.ID])
		}
		if arg == nil || !term.Ground(arg) || fewest <= fewAtoms {
			continue
		}
		x := r.index(s.Meter, i, len(pattern.Args))
		exact := within(x.byHash[arg.Hash()], from, to)
		nonGround := within(x.nonGround, from, to)
		if len(exact)+len(nonGround) < fewest {
			best = positions{exact: exact, nonGround: nonGround}
			fewest = len(exact) + len(nonGround)
		}
	}
	return best
}

// within returns the part of a sorted list that lies in [from, to).
func within(sorted []int32, from, to int) []int32 {
	start, _ := slices.BinarySearch(sorted, int32(from))
	end, _ := slices.BinarySearch(sorted, int32(to))
	return sorted[start:end]
}
