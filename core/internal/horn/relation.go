package horn

import (
	"iter"
	"slices"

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
	byHash map[uint32][]int32
	loose  []int32 // those with a variable there
	size   int
}

func (r *relation) index(arg, arity int) *index {
	if r.indexes == nil {
		r.indexes = make([]*index, arity)
	}
	if r.indexes[arg] == nil {
		r.indexes[arg] = &index{byHash: map[uint32][]int32{}}
	}
	x := r.indexes[arg]
	for ; x.size < r.known; x.size++ {
		if h := r.Terms[x.size].(*term.Fn).Args[arg].Hash(); h == 0 {
			x.loose = append(x.loose, int32(x.size))
		} else {
			x.byHash[h] = append(x.byHash[h], int32(x.size))
		}
	}
	return x
}

// fewAtoms is the size up to which a scan beats an index.
const fewAtoms = 4

// candidates yields the positions in [from, to) of the atoms that may unify with
// the pattern under the frame. It uses the argument that leaves the fewest.
func (r *relation) candidates(s *term.Subst, pattern *term.Fn, frame term.Frame, from, to int) iter.Seq[int] {
	return func(yield func(int) bool) {
		var lists [2][]int32
		fewest := to - from
		for i, arg := range pattern.Args {
			if v, ok := arg.(*term.Var); ok {
				arg = s.Walk(frame[v.ID])
			}
			if arg == nil || !term.Ground(arg) || fewest <= fewAtoms {
				continue
			}
			x := r.index(i, len(pattern.Args))
			exact, loose := within(x.byHash[arg.Hash()], from, to), within(x.loose, from, to)
			if len(exact)+len(loose) < fewest {
				lists, fewest = [2][]int32{exact, loose}, len(exact)+len(loose)
			}
		}
		for n := range fewest {
			position := from + n
			if fewest < to-from {
				if n < len(lists[0]) {
					position = int(lists[0][n])
				} else {
					position = int(lists[1][n-len(lists[0])])
				}
			}
			if !yield(position) {
				return
			}
		}
	}
}

func within(positions []int32, from, to int) []int32 {
	start, _ := slices.BinarySearch(positions, int32(from))
	end, _ := slices.BinarySearch(positions, int32(to))
	return positions[start:end]
}
