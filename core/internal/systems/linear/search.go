package linear

import (
	"cmp"
	"encoding/binary"
	"slices"

	"fixlab/core/internal/term"
)

// A search looks for a proof breadth first, so it finds one with the fewest uses of bc.
// A sequent that it has met before, up to renaming, is not followed again.
type search struct {
	*prover
	seen term.Set
	// most, if not 0, bounds the uses of bc. cut is set if that bound left a sequent untried.
	most int
	cut  bool
	// deepest is the depth of the last sequent that was tried.
	deepest int
	// stepped and stuck, if not nil, are told of each use of bc with the right rules after it, and of each dead end.
	stepped func(from, to *node, repeated bool)
	stuck   func(*node)
}

// run returns the top of a proof of the settled sequent, or nil.
func (s *search) run(start *node) *node {
	if start.closed {
		return start
	}
	s.seen.Add(s.meter, s.key(start))
	var proof *node
	for queue := []*node{start}; len(queue) > 0; queue = queue[1:] {
		n, moved := queue[0], false
		if s.most > 0 && n.depth-start.depth == s.most {
			s.cut = true
			break
		}
		s.deepest = n.depth
		for _, c := range s.candidates(n.bag) {
			s.backchain(n, c, func(next *node) bool {
				next, moved = s.settle(next), true
				fresh := next.closed
				if next.closed {
					proof = next
				} else if _, fresh = s.seen.Add(s.meter, s.key(next)); fresh {
					queue = append(queue, next)
				}
				if s.stepped != nil {
					s.stepped(n, next, !fresh)
				}
				return proof == nil
			})
			if proof != nil {
				return proof
			}
		}
		if !moved && s.stuck != nil {
			s.stuck(n)
		}
	}
	return nil
}

// key returns a term whose variants are keys of sequents with the same proofs. Its arguments are the
// atoms. Its name holds the counts, and which unknown may hold which constant: since those sets
// are nested, it is enough to say how many of the other kind each variable is kept apart from.
func (s *search) key(n *node) term.Term {
	name := binary.AppendUvarint(nil, uint64(len(n.counts)))
	for _, c := range n.counts {
		name = binary.AppendUvarint(binary.AppendUvarint(name, uint64(c.key)), uint64(c.n))
	}
	atoms := s.sorted(n.atoms)
	vars, levelOf := s.variables(term.Subst{}, atoms...), map[int32]int32{}
	for _, scope := range n.scopes {
		levelOf[scope.unknown.ID] = scope.level
	}
	var constants, levels []int32
	for _, v := range vars {
		if s.rigid(v) {
			constants = append(constants, v.ID)
		} else {
			levels = append(levels, levelOf[v.ID])
		}
	}
	slices.Sort(constants)
	slices.Sort(levels)
	for _, v := range vars {
		if s.rigid(v) {
			older, _ := slices.BinarySearch(levels, v.ID+1)
			name = binary.AppendUvarint(name, uint64(2*older))
		} else {
			older, _ := slices.BinarySearch(constants, levelOf[v.ID])
			name = binary.AppendUvarint(name, uint64(2*(len(constants)-older)+1))
		}
	}
	s.meter.Hold(fnBytes + len(name) + termBytes*len(atoms))
	return term.NewFn(string(name), atoms...)
}

// sorted orders atoms by their shapes. Those of one shape keep their order, so a repetition
// may be noticed late; but a sequent has only finitely many orders.
func (p *program) sorted(atoms []term.Term) []term.Term {
	defer p.meter.ReleaseTo(p.meter.Held())
	blank := term.NewFn("")
	shapes := p.mapAtoms(term.Subst{}, atoms, func(*term.Var) term.Term { return blank })
	order := make([]int, len(atoms))
	for i := range order {
		order[i] = i
	}
	p.meter.Work(len(atoms))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(shapes[i].Hash(), shapes[j].Hash()) })
	result := make([]term.Term, len(atoms))
	for i, j := range order {
		result[i] = atoms[j]
	}
	return result
}
