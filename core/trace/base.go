package trace

// A Base is the ground atoms of a program, which are sorted into three sets. Its changes are *Sorting.
type Base struct {
	Groups []*BaseGroup
	// Sortings is in order of steps.
	Sortings []*Sorting
}

// A BaseGroup is the atoms of one predicate.
type BaseGroup struct {
	Name  Text
	Atoms []*GroundAtom
}

// A GroundAtom is a member of a base.
type GroundAtom struct {
	Text Text
	// SortedBy is nil until a step sorts it. [Trace.Add] sets it.
	SortedBy *Sorting
}

// A Fate is the set that an atom is in.
type Fate uint8

// The fates.
const (
	Unsorted Fate = iota
	InSuccessSet
	InFiniteFailureSet
	InInfiniteFailureSet
)

// A Sorting puts some atoms, perhaps none, into one set.
type Sorting struct {
	Stamp
	// Round is the n of the iterates T↑n and T↓n that it belongs to.
	Round int
	Fate  Fate
	Atoms []*GroundAtom
}

// FateAt returns the set that the atom is in at a step.
func (a *GroundAtom) FateAt(step int) Fate {
	if a.SortedBy == nil || a.SortedBy.Step > step {
		return Unsorted
	}
	return a.SortedBy.Fate
}

func (b *Base) add(step int, change any) {
	s := change.(*Sorting)
	s.Step = step
	b.Sortings = append(b.Sortings, s)
	for _, a := range s.Atoms {
		a.SortedBy = s
	}
}
