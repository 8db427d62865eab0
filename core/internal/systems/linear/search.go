package linear

import (
	"cmp"
	"encoding/binary"
	"slices"

	"fixlab/core/internal/term"
)

// A Search looks for a proof breadth first, so it finds one with the fewest uses of bc.
// A sequent that it has met before, up to renaming, is not followed again.
type Search struct {
	*Prover
	// Recorder may be nil.
	Recorder SearchRecorder
	// MaxDepth, if not 0, bounds the uses of bc. cut is set if that bound left a sequent untried.
	MaxDepth int
	cut      bool
	// Deepest is the depth of the last sequent that was tried.
	Deepest int
	seen    term.Set
}

// A SearchRecorder is told each step of a search.
type SearchRecorder interface {
	// Stepped is told of each use of bc, with the right rules after it. repeated is set if the search has met its result before.
	Stepped(from, to *Sequent, repeated bool)
	// Stuck is told of a sequent that no clause fits.
	Stuck(n *Sequent)
}

// Seen counts the sequents that the search has met, up to renaming.
func (s *Search) Seen() int { return len(s.seen.Terms) }

// Run returns the top of a proof of a sequent that [Prover.Decompose] has returned, or nil.
func (s *Search) Run(start *Sequent) *Sequent {
	if start.Closed {
		return start
	}
	s.seen.Add(s.Meter, s.key(start))
	var proof *Sequent
	for queue := []*Sequent{start}; len(queue) > 0; queue = queue[1:] {
		n, moved := queue[0], false
		if s.MaxDepth > 0 && n.Depth-start.Depth == s.MaxDepth {
			s.cut = true
			break
		}
		s.Deepest = n.Depth
		for _, c := range s.candidates(n.Multiset) {
			s.Backchain(n, c, func(next *Sequent) bool {
				moved = true
				next = s.Decompose(next)
				repeated := !next.Closed && s.repeats(next)
				if next.Closed {
					proof = next
				} else if !repeated {
					queue = append(queue, next)
				}
				if s.Recorder != nil {
					s.Recorder.Stepped(n, next, repeated)
				}
				return proof == nil
			})
			if proof != nil {
				return proof
			}
		}
		if !moved && s.Recorder != nil {
			s.Recorder.Stuck(n)
		}
	}
	return nil
}

// repeats reports whether the search has met a sequent before, and notes that it has now.
func (s *Search) repeats(n *Sequent) bool {
	_, added := s.seen.Add(s.Meter, s.key(n))
	return !added
}

// key returns a term such that sequents whose keys are variants have the same proofs. Its arguments are the
// atoms. Its name encodes the counts, and which unknown may hold which constant. Those sets of constants are
// nested, so it is enough to count, for each constant, the unknowns that may not hold it, and the reverse.
func (s *Search) key(n *Sequent) term.Term {
	name := binary.AppendUvarint(nil, uint64(len(n.Counts)))
	for _, c := range n.Counts {
		name = binary.AppendUvarint(binary.AppendUvarint(name, uint64(c.Key)), uint64(c.N))
	}
	atoms := s.sorted(n.Atoms)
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
	s.Meter.Hold(fnBytes + len(name) + termBytes*len(atoms))
	return term.NewFn(string(name), atoms...)
}

// sorted orders atoms by their shapes. Those of one shape keep their order, so a repetition
// may be noticed late; but a sequent has only finitely many orders.
func (p *Program) sorted(atoms []term.Term) []term.Term {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	blank := term.NewFn("")
	shapes := p.mapAtoms(term.Subst{}, atoms, func(*term.Var) term.Term { return blank })
	order := make([]int, len(atoms))
	for i := range order {
		order[i] = i
	}
	p.Meter.Work(len(atoms))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(shapes[i].Hash(), shapes[j].Hash()) })
	result := make([]term.Term, len(atoms))
	for i, j := range order {
		result[i] = atoms[j]
	}
	return result
}
